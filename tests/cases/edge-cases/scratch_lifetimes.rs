fn main() {
    assert_eq!(parser::parse("a b; ; c;").unwrap(), [vec!["a", "b"], vec![], vec!["c"]]);
}
