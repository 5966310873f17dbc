use parser::ast::{Header, Statement, StatementFor, Visitor};

struct Headers(usize);

impl<'a> Visitor<'a> for Headers {
    fn visit_header(&mut self, _: &'a Header<'a>) {
        self.0 += 1;
    }
}

fn main() {
    let tree = parser::parse("for i (a b) do each j do all (c d) (e f).").unwrap();
    assert_eq!(tree.span().range(), 0..41);
    let mut headers = Headers(0);
    headers.visit_statement(&tree);
    assert_eq!(headers.0, 3);

    let Statement::For(outer) = tree else { panic!() };
    let StatementFor { header, body, .. } = *outer;
    let header: Option<Box<Header>> = header;
    assert_eq!(header.unwrap().to.text, "b");
    // The variant's box is enough to end the cycle, and a list needs none.
    let Statement::For(inner) = body else { panic!() };
    let Statement::All { header, .. } = inner.body else { panic!() };
    let header: Vec<Header> = header;
    assert_eq!(header.len(), 2);

    let Ok(Statement::Number(number, _)) = parser::parse("7") else { panic!() };
    assert_eq!(number, Box::new(7));
    let Ok(Statement::Word(word)) = parser::parse("w") else { panic!() };
    assert_eq!(word.as_ref().text, "w");
    assert!(size_of::<Statement>() <= 40);
}
