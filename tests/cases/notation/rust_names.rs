fn main() {
    let pair = parser::parse("a b c").unwrap();
    assert_eq!((pair.left, pair.right.text, pair.all.0.unwrap().text), ("a", "b", "c"));
    assert_eq!(parser::parse_hidden("a bcd").unwrap(), 5);
}
