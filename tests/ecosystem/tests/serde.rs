//! A derived tree that is written as JSON and read back is the same tree.

mod config {
    ll1_ecosystem_tests::parser!("config.ll1");
}

mod borrowing {
    ll1_ecosystem_tests::parser!("borrowing.ll1");
}

mod owning {
    ll1_ecosystem_tests::parser!("owning.ll1");
}

use serde_json::{from_reader, from_str, to_string};

#[test]
fn text_with_escapes_and_nested_options_survive() {
    let tree = config::parse("a; b =; c = [\"x\\\"\n\", -\"é\"];").unwrap();
    let json = to_string(&tree).unwrap();
    assert_eq!(from_str::<config::ast::Config>(&json).unwrap(), tree);
    assert_eq!(from_reader::<_, config::ast::Config>(json.as_bytes()).unwrap(), tree);
}

#[test]
fn stated_types_borrow_from_the_json() {
    let tree = borrowing::parse("a,(b,'\"c\")").unwrap();
    assert_eq!(from_str::<borrowing::ast::List>(&to_string(&tree).unwrap()).unwrap(), tree);
}

#[test]
fn owned_and_boxed_trees_survive() {
    let tree = owning::parse(r#""a"+"\""#).unwrap();
    assert_eq!(
        from_reader::<_, owning::ast::E>(to_string(&tree).unwrap().as_bytes()).unwrap(),
        tree
    );
}

#[test]
fn tokens_with_their_spans_and_kinds_survive() {
    let tokens: Vec<config::Token> = config::tokens("a = ?;").collect();
    assert_eq!(from_str::<Vec<config::Token>>(&to_string(&tokens).unwrap()).unwrap(), tokens);
}
