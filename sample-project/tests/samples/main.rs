//! The sample program as its users run it, and its parsers on inputs of extreme shapes.

mod commands;
mod cpython;
mod extremes;
mod javac;
mod luac;
mod program;
mod repairs;
mod saved;

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}
mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}
mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}
mod python {
    include!(concat!(env!("OUT_DIR"), "/python.rs"));
}

#[test]
fn the_checked_in_parser_is_fresh() {
    let grammar = ll1::Source::new("expression.ll1", include_str!("../../grammars/expression.ll1"));
    let checked_in = include_str!("../../src/expression.rs").replace("\r\n", "\n");
    assert!(
        ll1::generate(&grammar, &ll1::Options::new()).code() == Some(&checked_in),
        "run `cargo run -p generator -- gen sample-project/grammars/expression.ll1 \
         -o sample-project/src/expression.rs`"
    );
}
