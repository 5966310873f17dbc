fn main() {
    assert_eq!(accepted!(parse("10 - 3 - 2")), 5);
    assert_eq!(accepted!(parse_counted("2: 5 6 7")), (vec![5, 6], vec![7]));
    assert_eq!(accepted!(parse_summed("1 + 2 + 3")), 6);
}
