fn main() {
    assert_eq!(parser::parse("a,b").unwrap(), "a b");
}
