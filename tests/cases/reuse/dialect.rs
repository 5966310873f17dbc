fn main() {
    assert_eq!(parser::parse("1 + 2 * 3; 2 * dozen").unwrap(), [7, 24]);
    assert_eq!(parser::parse("9 - 2 + 3; 9 - (2 + 3); 9 - 2 * 3").unwrap(), [10, 4, 3]);
    assert_eq!(parser::parse("5 max 1 + 2").unwrap(), [5]);
    assert!(parser::parse("1 + unless").unwrap_err().to_string().contains("found name"));
}
