fn main() {
    let cases = [
        ("1 ab", "\"ab\""),
        ("2 ab", "ab."),
        ("3 ab", "Span { start: 0, end: 4 }"),
        ("4 ab 04", "{  ab}"),
        ("5 12 06 02", "012.00"),
        ("6 ab", "abab"),
        ("7 ab;", "ab!"),
        ("8 255 ab", "ff"),
        ("9 ab", "\n1{a}"),
    ];
    for (input, value) in cases {
        assert_eq!(parser::parse(input).unwrap(), value);
    }
}
