fn main() {
    assert!(matches!(parser::parse("(a)"), Ok(parser::ast::Value::Name(_))));
}
