fn main() {
    assert_eq!(parser::parse(r#"{*/\"}"#).unwrap(), ('}', "{", "}\"{", "*/"));
}
