fn main() {
    let inputs = ["first", "last", "statement", "inner", "lines a", "block", "guard", "cfg", "unit u"];
    let mut state = Vec::new();
    for (input, value) in inputs.into_iter().zip(1..) {
        assert_eq!(parser::parse(input, &mut state).unwrap(), value);
    }
    assert_eq!(state, [0, 6, 1]);
    assert_eq!(parser::parse("first ! ?", &mut state).unwrap(), 100);
    assert!(parser::tree::parse("block", &mut state).errors().is_empty());
    assert_eq!(state[3..], [0, 6]);
}
