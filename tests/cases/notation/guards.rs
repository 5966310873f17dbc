fn main() {
    let state = &mut Vec::new();
    assert_eq!(parser::parse("if if a else b:", state).unwrap(), "if(if(product, label), )");
    assert_eq!(parser::parse("t * x", state).unwrap(), "product");
    parser::parse("type t", state).unwrap();
    assert_eq!(parser::parse("t * x", state).unwrap(), "declaration");

    // A guard runs no action, and guards inside guards do not multiply.
    state.clear();
    assert_eq!(parser::parse_expression("((a)) => b", state).unwrap(), 2);
    assert_eq!(*state, ["name", "name", "arrow"]);
    let deep = "(".repeat(100) + "a" + &")".repeat(100);
    assert_eq!(parser::parse_expression(&deep, state).unwrap(), 1);

    assert_eq!(parser::parse_words("a b c.", state).unwrap(), 2);
    assert_eq!(parser::parse_counted("a b c d e", state, 2).unwrap(), 3);
}
