//! Grammars and calling programs that use every construct and all of the generated API. Users have
//! written their like, so a change that needs one of them edited breaks a promise.

mod emitted;

use std::fs;

use ll1_tests::{batch, grammars_in};

const MACROS: &str = include_str!("../../cases/macros.rs");

/// Drivers put what concerns the tree parser inside `with_tree!`.
const DROP_TREE_CODE: &str = "macro_rules! with_tree { ($($code:tt)*) => {}; }";
const KEEP_TREE_CODE: &str = "macro_rules! with_tree { ($($code:tt)*) => { $($code)* }; }";

#[test]
fn every_construct_works() {
    let batch = batch!("compatibility").shared(DROP_TREE_CODE).shared(MACROS);
    batch.folder("cases/compatibility").folder("cases/values-only").compile().assert_all_pass();
}

#[test]
fn every_construct_works_beside_a_tree_parser() {
    let mut batch = batch!("compatibility-tree").shared(KEEP_TREE_CODE).shared(MACROS);
    for path in grammars_in("cases/compatibility") {
        let grammar = fs::read_to_string(&path).unwrap() + "%tree;\n";
        let driver = fs::read_to_string(path.with_extension("rs")).unwrap();
        batch.add(&path.file_name().unwrap().to_string_lossy(), grammar, &driver);
    }
    batch.folder("cases/tree-only").compile().assert_all_pass();
}
