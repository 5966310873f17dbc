use parser::ast::Datum;

fn main() {
    let program = parser::parse("-1 - #| a #| b |# |# `(a . ,@#(1)) ()").unwrap();
    let [Datum::Integer(-1, _), Datum::Symbol("-", _), Datum::Quoted { datum, .. }, Datum::List { items: None, .. }] = &program[..] else {
        panic!("{program:?}")
    };
    let Datum::List { items: Some(pair), .. } = &**datum else { panic!("{datum:?}") };
    assert_eq!(pair.tail.as_ref().unwrap().span().range(), 27..33);
    assert_eq!(parser::parse("( . a)").unwrap_err().span().range(), 2..3);
}
