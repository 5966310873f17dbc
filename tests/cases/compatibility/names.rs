use parser::TokenKind;
use parser::ast::{self, Größe, Self_};

fn main() {
    let ast::Type { span: _, self_, r#match, größe } = accepted!(parse_type("? A - + . # while 1"));
    let Self_::Error(ast::Error { span: _, name, name2, name3 }) = self_ else { panic!() };
    let (ast::Name2 { span: minus }, ast::Name { span: plus }) = (name2, name3);
    assert_eq!((name.text, minus.start, plus.start), ("A", 4, 6));
    let ast::Option { span } = r#match;
    assert_eq!(span.range(), 8..9);
    assert!(matches!(größe, Größe::Marked { .. }));

    let Self_::Span(ast::Span { r#while, .. }) = accepted!(parse("! 2 while <=")).self_ else {
        panic!()
    };
    assert_eq!(r#while.kind, TokenKind::While);

    use TokenKind::{Digit1, ElseIf, FatArrow, LtEq, WhileLiteral};
    assert!(rejected!(parse("! 2")).expected().contains(&WhileLiteral));
    assert_eq!(rejected!(parse("! 2 while")).expected(), [LtEq, FatArrow, ElseIf, Digit1]);
}
