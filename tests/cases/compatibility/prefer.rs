use parser::ast::{Derived, Otherwise};

fn main() {
    assert_eq!(accepted!(parse("IF IF a ELSE b")), "if(if(a, b), -)");
    assert_eq!(accepted!(parse("IF IF a ELSE b ELSE c")), "if(if(a, b), c)");
    assert_eq!(expected!(parse("IF a b")), r#""ELSE" end of input"#);
    assert_eq!(expected!(parse("IF a ELSE b ELSE")), "end of input");

    assert_eq!(accepted!(parse_runs("a b; c d e")), [2, 3]);

    let Derived::If { derived, otherwise, .. } = accepted!(parse_derived("IF IF a ELSE b")) else {
        panic!()
    };
    assert!(matches!(otherwise, Otherwise::Empty { .. }));
    assert_eq!(derived.span().range(), 3..14);

    assert_eq!(accepted!(parse_lambda("a + b + c")), "((a+b)+c)");
    assert_eq!(accepted!(parse_lambda("FN a + b")), "fn[(a+b)]");
}
