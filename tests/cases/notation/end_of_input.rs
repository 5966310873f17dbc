fn kinds(input: &str) -> String {
    let kinds = parser::tokens(input).map(|token| format!("{:?}", token.kind));
    kinds.filter(|kind| kind != "Space" && kind != "Eof").collect::<Vec<_>>().join(" ")
}

fn main() {
    assert_eq!(kinds("a.b. c."), "Word Dot Word Stop Word Stop");
    assert_eq!(kinds("zoo zap zoo"), "Zoo Word LastWord");
    assert_eq!(kinds("===> ="), "Arrow Arrow");
    assert_eq!(kinds("<<a>>b<<é>"), "Comment Word Comment");
    assert_eq!(kinds("!!!"), "Bang Bye");
    assert!(parser::parse("a <<b").is_ok());
    assert!(parser::parse("= ").is_err() && parser::parse("==").is_err());
}
