use std::error::Error as _;
use std::num::ParseIntError;

use parser::{Error, ErrorKind, Span};

fn main() {
    let input = "set\n  y = 1";
    let error = parser::parse(input).unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 6..7));
    assert_eq!((error.message(), &*error.to_string()), ("not declared", "2:3: not declared"));
    assert_eq!(parser::tree::parse(input).errors()[0].to_string(), "2:3: not declared");

    // A clone keeps the cause, with its type.
    let error = parser::parse("byte 300;").unwrap_err();
    let clone = error.clone();
    drop(error);
    assert_eq!(clone.span().range(), 5..8);
    assert!(clone.source().unwrap().is::<ParseIntError>());

    // A span that is backwards, too long and inside a character is made fit for indexing.
    let error = parser::parse("wild é").unwrap_err();
    assert_eq!(error.span().range(), 5..7);

    // An error from another parse is a cause like any other.
    let error = parser::parse("inner y").unwrap_err();
    assert_eq!(error.span().range(), 0..7);
    assert!(error.source().unwrap().is::<Error>());

    // Later stages can make errors of their own, and render them.
    let error = Error::at(Span { start: 6, end: 7 }, "unused");
    assert_eq!((error.line(), &*error.to_string()), (0, "unused"));
    assert_eq!(error.render("a", input), "a:2:3: unused\n  |\n2 |   y = 1\n  |   ^");

    let error = parser::parse("set =").unwrap_err();
    assert_eq!(error.clone().message(), r#"expected NAME, found "=""#);
}
