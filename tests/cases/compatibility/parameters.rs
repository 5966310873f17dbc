fn main() {
    assert_eq!(accepted!(parse("(() ((())) ())")), 4);
    assert_eq!(accepted!(parse_scaled("1, 2, 3", 10, -1)), [9, 19, 29]);
    assert_eq!(accepted!(parse_section("abc 1 2")).entries, [3, 3]);
    assert_eq!(accepted!(parse_prefixed("do", &String::from("un"))), "undo");
    assert_eq!(accepted!(parse_power("2 ^ 2 ^ 2 + 13", 10)), 9);
    assert_eq!(rejected!(parse_scaled("1 2", 1, 0)).column(), 3);

    let (input, mut words) = (String::from("to be"), Vec::new());
    parser::parse_collect(&input, &mut words).unwrap();
    assert_eq!(words, ["to", "be"]);

    with_tree! {
        assert!(parser::tree::parse_collect("or not", &mut words).errors().is_empty());
        assert_eq!(words, ["to", "be", "or", "not"]);
    }
}
