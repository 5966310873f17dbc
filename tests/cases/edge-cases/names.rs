fn main() {
    let input = "type self A gen ABC option option Result result box error A B span A Token A \
                 name A Name name A";
    let tree = parser::parse(input).unwrap();
    assert_eq!((tree.r#match.span().range(), tree.r#gen), (0..4, 3));
    assert!(tree.option.option.is_some() && tree.r#box.r#box.is_none());
    assert_eq!(tree.span().range(), 0..input.len());
    assert!(parser::parse_type("type").is_ok() && parser::parse_parse(input).is_ok());
}
