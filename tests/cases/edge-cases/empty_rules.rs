fn main() {
    for input in ["!", "p !", "p q !", "p q r p q !"] {
        assert!(parser::parse_cycle(input).is_ok(), "{input}");
    }
    for input in ["", "h", "t", "h t"] {
        assert!(parser::parse_through_others(input).is_ok(), "{input}");
    }
}
