fn main() {
    assert_eq!(parser::parse_passed("b = a 1, +a 2 !").unwrap(), 2);
    for (input, right) in [
        ("method 3", "3"),
        ("macro ac 1", "bc1"),
        ("shift 4", "8"),
        ("index 5", "[[], [5]]"),
        ("pattern 1", "Some(2)"),
    ] {
        assert_eq!(parser::parse_changed(input).unwrap(), right);
    }
    for (input, right) in [
        ("((4))", "1:3: too big"),
        ("(tail)", "1:2: a tail"),
        ("(statement)", "1:2: a statement"),
        ("unit ?", "1:6: nothing"),
    ] {
        assert_eq!(parser::parse_refused(input).unwrap_err().to_string(), right);
    }
    assert_eq!(parser::parse_keyed("1 2").unwrap(), [(1, 2)].into());
    assert_eq!(parser::parse_unfinished("").unwrap(), 0);
}
