fn main() {
    let statement = parser::parse("  x   ;  ").unwrap();
    assert_eq!(statement.name.span().range(), 2..3);
    assert_eq!(statement.span().range(), 2..7);
    for empty in [statement.gap.span(), statement.tail.span()] {
        assert_eq!(empty.start, empty.end);
    }
}
