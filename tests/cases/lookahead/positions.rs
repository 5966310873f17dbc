fn main() {
    let parsed = |input| parser::parse(input).unwrap_or_else(|error| error.to_string());
    assert_eq!(parsed("return a\nb"), "return(a) b");
    assert_eq!(parsed("return\na; b"), "return() a b");
    assert_eq!(parsed("a>>b"), "shift(a,b)");
    assert_eq!(parsed("a> >b"), r#"1:4: unexpected ">" after a space"#);
    assert_eq!(parsed("a<b>"), "a<b>");
    assert_eq!(parsed("a<b"), "less(a,b)");
    assert!(parser::parse("a <b>").is_err());
}
