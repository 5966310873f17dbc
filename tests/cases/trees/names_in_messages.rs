fn main() {
    let error = parser::parse("let x").unwrap_err();
    assert_eq!(error.to_string(), "1:6: expected end of line, found end of input");
    assert_eq!(error.expected().len(), 2);

    let tree = parser::tree::parse("let");
    assert_eq!(tree.errors()[0].repair().unwrap().to_string(), "insert a name, end of line");
}
