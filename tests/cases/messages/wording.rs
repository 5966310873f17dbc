fn message<T>(result: Result<T, parser::Error>) -> String {
    result.err().unwrap().message().to_string()
}

fn main() {
    assert_eq!(message(parser::parse_string("\"abc")), "unterminated string");
    assert_eq!(message(parser::parse_boolean("tr")), r#"expected a boolean, found "tr""#);
    assert_eq!(message(parser::parse_boolean("fo")), r#"expected a boolean, found "fo""#);

    // The same tokens start both rules, but only one of them can start at each place.
    assert_eq!(message(parser::parse_field("=")), r#"expected type, found "=""#);
    assert_eq!(message(parser::parse_field("INT =")), r#"expected name or ".", found "=""#);

    // Only the other mode has a ":".
    assert_eq!(message(parser::parse_slice("A:")), r#"expected "=", found ":""#);
}
