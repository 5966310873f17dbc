use parser::Value::{Boolean, Integer, List, Table, Text};

fn main() {
    let input = "a = 1_000 # one\n\n[b.\"c d\"]\ne = [\n  true,\n  { f = '''x\ny''' },\n]\n";
    let inner = Table([("f".to_owned(), Text("x\ny"))].into());
    let right = [("a".to_owned(), Integer(1000)), ("b.c d.e".to_owned(), List(vec![Boolean(true), inner]))];
    assert_eq!(parser::parse(input).unwrap(), right.into());
    assert_eq!(parser::parse("a = 1\na = 2").unwrap_err().to_string(), "2:1: a is set twice");
    assert!(parser::parse("a = [1,\n").unwrap_err().is_incomplete());
}
