//! The stages of ll1 that come before code generation: from a grammar's text to its decisions.
//!
//! This crate is a part of `ll1`, and has no stable API. It stands apart so that cargo can compile it
//! while it compiles askama. Programs use `ll1` or `ll1-build`.

#![doc(hidden)]

pub mod analysis;
pub mod base;
pub mod checked;
pub mod grammar;
pub mod ir;
pub mod lexer;
pub mod syntax;
