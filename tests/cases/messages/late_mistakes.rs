fn main() {
    let message = |input| parser::parse(input).unwrap_err().to_string();
    assert_eq!(message("if (a) do"), "1:1: write then");
    assert_eq!(message("if a = b then"), "1:4: write ==");
    assert_eq!(message("let a"), "1:1: a variable needs a value");
    assert_eq!(message("if a b"), r#"1:6: expected "then" or "==", found NAME"#);

    for (input, repair) in [("if (a)", r#"insert "then""#), ("if a b then", r#"insert "==""#)] {
        let tree = parser::tree::parse(input);
        let [error] = tree.errors() else { panic!("{:?}", tree.errors()) };
        assert_eq!(error.repair().unwrap().to_string(), repair);
    }
}
