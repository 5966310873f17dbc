use parser::ast::{Call, E, Statement};
use parser::tree::{self, typed};
use parser::{ErrorKind, TokenKind};

/// The text and the message of each error of the tree parser. The first is where `parse` stops.
fn errors(input: &str) -> Vec<String> {
    let tree = tree::parse(input);
    let first = parser::parse(input).unwrap_err();
    assert_eq!((first.span(), first.message()), (tree.errors()[0].span(), tree.errors()[0].message()));
    tree.errors().iter().map(|it| format!("{}: {}", &input[it.span().range()], it.message())).collect()
}

fn reported_over_their_text() {
    assert_eq!(errors("let a = 1 != 2;"), ["!=: write ~= for inequality"]);
    assert_eq!(errors("let a = 1 ** 2;"), ["1 ** 2: write ^ for powers"]);
    assert_eq!(errors("set a <1>"), ["<1>: calls take ( )"]);
    assert_eq!(
        errors("goto x; let a = ; let b = 1 let c = b != 2;"),
        [
            "goto x;: there is no goto",
            r#";: expected a name or a number, found ";""#,
            ": a statement ends with ;",
            "!=: write ~= for inequality",
        ]
    );
    // One that is itself broken comes after its syntax error.
    assert_eq!(errors("goto x "), [r#": expected ";", found end of input"#, "goto x: there is no goto"]);
    assert_eq!(errors("goto x 1;"), [r#"1: expected ";", found a number"#, "goto x 1;: there is no goto"]);
    assert_eq!(errors(&"goto x;".repeat(500)).len(), 100);

    let error = parser::parse("let a = 1").unwrap_err();
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::Unexpected, true));
    assert!(!parser::parse("goto x;").unwrap_err().is_incomplete());

    assert_eq!(parser::parse_value("2 * +3").unwrap(), 2);
    for (input, message) in [("-1", "1:1: no negative numbers"), ("+ a b", "1:3: one number"), ("1*2/3", "1:1: no division")] {
        assert_eq!(parser::parse_value(input).unwrap_err().to_string(), message);
    }
}

fn never_expected() {
    let expected = |input| parser::parse(input).unwrap_err().expected().to_vec();
    assert_eq!(expected(";"), [TokenKind::Let, TokenKind::Set, TokenKind::Eof]);
    assert_eq!(expected("set ;"), [TokenKind::Name]);
    assert_eq!(expected("set a (1 ;"), [TokenKind::Comma, TokenKind::RParen, TokenKind::TildeEq]);
    // Once the input is inside a mistake, the message goes on with it.
    assert_eq!(expected("goto ;"), [TokenKind::Name]);
}

fn never_inserted() {
    for input in ["set (1)", "set", "set a", "let a = ;", "x;", "set a (1 2)", "set a 1>", "let a = 1 ? 2;"] {
        let (tree, mut repaired) = (tree::parse(input), input.to_owned());
        for repair in tree.errors().iter().rev().map(|error| error.repair().unwrap()) {
            repaired.replace_range(repair.span().range(), repair.text());
        }
        assert!(parser::parse(&repaired).is_ok(), "{input:?} became {repaired:?}");
    }
}

fn types_are_as_without_them() {
    let program = parser::parse("set a (1 ~= 2)").unwrap();
    let call = match &program.statement[0] {
        Statement::Set { target, call, .. } if target.text == "a" => call,
        Statement::Set { .. } | Statement::Let { .. } => panic!(),
    };
    let Call { arguments, .. } = call;
    assert!(matches!(arguments[..], [E::Compare { .. }]));

    let tree = tree::parse("set a <1 != 2>");
    let call = tree.root().descendants().find_map(typed::Call::cast).unwrap();
    assert_eq!(call.node().text(), "<1 != 2>");
    let compare = tree.root().descendants().find_map(typed::ECompare::cast).unwrap();
    assert_eq!(compare.op().unwrap().text, "!=");
}

fn main() {
    reported_over_their_text();
    never_expected();
    never_inserted();
    types_are_as_without_them();
}
