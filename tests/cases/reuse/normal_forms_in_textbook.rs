fn main() {
    assert!(parser::parse("a b").is_ok() && parser::parse("b a").is_ok());
}
