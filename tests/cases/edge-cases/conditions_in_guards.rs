use parser::tree;

fn main() {
    let message = r#"1:3: expected ";", found end of input"#;
    assert_eq!(parser::parse_twice("ab").unwrap_err().to_string(), message);
    let tree = tree::parse_twice("ab");
    assert_eq!(Vec::from_iter(tree.errors().iter().map(|it| it.span().start)), [2]);

    for input in ["ac", "ab"] {
        assert!(parser::parse_inner(input).is_ok() && tree::parse_inner(input).errors().is_empty());
    }

    let error = parser::parse_late("xxx").unwrap_err();
    assert_eq!(error.to_string(), r#"1:3: expected "a", found "x""#);
    assert_eq!(tree::parse_late("xxx").errors()[0].expected(), error.expected());

    // Each guard reads to the end of the input. In quadratic time this would take half an hour.
    let comparisons = vec!["a<a"; 50_000].join(",");
    assert_eq!(parser::parse_list(&comparisons).unwrap().item.len(), 50_000);
    assert!(tree::parse_list(&comparisons).errors().is_empty());
}
