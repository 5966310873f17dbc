//! The sample project's Java, JSON, Lua and Python parsers, as a user gets them.

pub mod java {
    include!(concat!(env!("OUT_DIR"), "/java.rs"));
}

pub mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

pub mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

pub mod python {
    include!(concat!(env!("OUT_DIR"), "/python.rs"));
}
