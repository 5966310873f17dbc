fn main() {
    let text = parser::parse("a\n  b\n  #c\n          d\n#\n           ").unwrap();
    assert_eq!(Vec::from_iter(text.items.iter().map(|it| it.text)), ["a", "b", "\n  #", "c", "d", "\n#"]);
}
