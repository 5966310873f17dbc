use std::error::Error as _;
use std::num::{IntErrorKind, ParseIntError};

use parser::{ErrorKind, Pair, TokenKind};

fn main() {
    values();
    failures();
    order();
}

fn values() {
    assert_eq!(accepted!(parse("10 - 3", &mut vec![])), 27);
    assert_eq!(accepted!(parse_total("4", &mut vec![])), 8);
    assert_eq!(accepted!(parse_checked("(#3 #10)", &mut vec![])), 7);
    assert_eq!(accepted!(parse_pair("width = #80", &mut vec![])), Pair("width", 80));
    accepted!(parse_nothing("1 #2 #3", &mut vec![]));
    assert_eq!(accepted!(parse_passed("[]", &mut vec![])), None);
    assert_eq!(accepted!(parse_passed("[! #1, #2]", &mut vec![])), Some(vec![1, 2]));
    assert_eq!(accepted!(parse_nested("a + b + c", &mut vec![])), "abc/a");
    assert_eq!(accepted!(parse_unchanged("a 1", &mut vec![])), 2);

    let (first, inner, whole) = accepted!(parse_spanned(" ab ( c )  ", &mut vec![]));
    assert_eq!([first.range(), inner.range(), whole.range()], [1..3, 4..9, 1..9]);
}

fn failures() {
    let error = parser::parse_checked("(#1\n #256 )", &mut vec![]).unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 5..9));
    assert_eq!((error.line(), error.column()), (2, 2));
    assert!(error.expected().is_empty() && !error.is_incomplete());
    let cause = error.source().unwrap().downcast_ref::<ParseIntError>().unwrap();
    assert_eq!(*cause.kind(), IntErrorKind::PosOverflow);
    assert_eq!(error.to_string(), format!("2:2: {cause}"));

    let error = parser::parse_checked(" (#2 #1) ", &mut vec![]).unwrap_err();
    assert_eq!(error.span().range(), 1..8);
    assert_eq!(error.source().unwrap().to_string(), "out of order");

    let error = parser::parse_total("1 99999999999 2", &mut vec![]).unwrap_err();
    assert_eq!(error.span().range(), 2..13, "a group's action fails at the group's alternative");

    let error = rejected!(parse_checked("! no !", &mut vec![]));
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 0..4));
    assert_eq!(error.source().unwrap().to_string(), "`no` is refused");

    // Whichever comes first in the text is reported, a failed action or a wrong token.
    assert_eq!(parser::parse_early("300 300", &mut vec![]).unwrap_err().kind(), ErrorKind::Action);
    let error = rejected!(parse_early("3 300", &mut vec![]));
    assert_eq!(error.expected(), [TokenKind::Word]);
    assert!(error.source().is_none());
}

fn order() {
    let mut log = Vec::new();
    parser::parse_traced("a, (b), c", &mut log).unwrap();
    assert_eq!(log.join(" "), "enter a comma enter b leave done group comma c leave done");

    log.clear();
    parser::parse_traced("a, b, 5", &mut log).unwrap_err();
    assert_eq!(log.join(" "), "enter a comma b comma", "explaining an error runs nothing again");

    with_tree! {
        log.clear();
        assert!(parser::tree::parse_traced("a, (b)", &mut log).errors().is_empty());
        assert_eq!(log.join(" "), "enter comma enter leave leave");

        log.clear();
        assert_eq!(parser::tree::parse_traced("a, (b", &mut log).errors().len(), 1);
        assert_eq!(log.join(" "), "enter comma enter leave leave");
    }
}
