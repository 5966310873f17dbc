use parser::TokenKind;
use parser::ast::{Line, OwnedToken, Value, Visitor};

fn read(input: String) -> Line {
    let mut length = 0;
    let line = parser::parse(&input, &mut length).unwrap();
    assert_eq!(length, line.key.text.len());
    line
}

struct Values(usize);

impl<'a> Visitor<'a> for Values {
    fn visit_value(&mut self, _: &'a Value) {
        self.0 += 1;
    }
}

fn main() {
    let line = std::thread::spawn(|| read("key - [a b] [] v # note".to_owned())).join().unwrap();
    let OwnedToken { kind, span, text } = line.key.clone();
    assert_eq!((kind, span.range(), text), (TokenKind::Name, 0..3, "key".to_owned()));
    assert_eq!(line.rows[0][1].text, "b");
    assert_eq!(line.value.span().range(), 15..16);
    let mut values = Values(0);
    values.visit_line(&line);
    assert_eq!(values.0, 1);
    assert_eq!([line.sign.unwrap().text, line.note.unwrap().text], ["-", "note"]);
    assert!(matches!(read("k 7".to_owned()).value, Value::Number(7, _)));
}
