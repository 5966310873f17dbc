use std::error::Error;
use std::num::ParseIntError;

use parser::ErrorKind;

fn main() {
    let log = &mut Vec::new();
    assert_eq!(parser::parse("1 + double (2 + 3)", log).unwrap(), 11);
    assert_eq!(parser::parse_scaled("1, 2", log, 10).unwrap(), [10, 20]);
    assert_eq!(parser::parse_first("x y", log).unwrap(), "x");
    let pairs = parser::parse_pairs("a = 1; b.", log).unwrap();
    assert_eq!(pairs, [("a", Some(1), false), ("b", None, true)]);

    let unparsed = parser::parse("1 + 300 ", log).unwrap_err();
    assert_eq!((unparsed.kind(), unparsed.span().range()), (ErrorKind::Action, 4..7));
    assert!(unparsed.source().unwrap().is::<ParseIntError>());
    let too_big = parser::parse(" 1 + 200 + 200 + 1", log).unwrap_err();
    assert_eq!((too_big.to_string().as_str(), too_big.span().range()), ("1:2: too big", 1..14));

    parser::parse_order("[a [b] c ]", log).unwrap();
    assert_eq!(*log, ["open", "a", "open", "b", "2..5", "c", "0..8"]);
    // Working out an error runs no action a second time.
    log.clear();
    parser::parse_order("[a b", log).unwrap_err();
    assert_eq!(log[..3], ["open", "a", "b"]);
    assert_eq!(log.iter().filter(|entry| *entry == "a").count(), 1);
}
