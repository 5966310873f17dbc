//! Generated parsers need only `core` and `alloc`.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod expression;
pub mod external;
pub mod features;
pub mod json;
pub mod lua {
    // For the grammar's own actions.
    use alloc::{format, vec};

    include!("lua.rs");
}

pub fn is_expression(text: &str) -> bool {
    expression::parse(text).is_ok()
}

/// It would clash with that of `std`, if a parser brought `std` in.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
