use parser::{ErrorKind, tree};

/// The value, after a check that the tree parser has the same verdict.
macro_rules! parsed {
    ($entry:ident, $input:expr) => {{
        let value = parser::$entry($input, &mut Vec::new()).map_err(|error| error.kind());
        let tree = tree::$entry($input, &mut Vec::new());
        assert_eq!(tree.errors().first().map(parser::Error::kind).as_ref(), value.as_ref().err());
        value
    }};
}

fn main() {
    assert_eq!(parsed!(parse_fixed, "a;"), Ok("strict"));
    assert_eq!(parsed!(parse_fixed, "ab;"), Ok("loose"));
    assert_eq!(parsed!(parse_fixed, "ab"), Ok("bare"));
    assert_eq!(parsed!(parse_fixed, "ab;;"), Err(ErrorKind::Unexpected));

    assert_eq!(parsed!(parse_counted, "2 ((a))"), Ok(true));
    assert_eq!(parsed!(parse_counted, "1 ((a))"), Ok(false));

    assert_eq!(parsed!(parse_tagged, "b b"), Ok(0));
    assert_eq!(parsed!(parse_tagged, "b /b"), Ok(1));
    assert_eq!(parsed!(parse_tagged, "b /i"), Ok(2));

    assert_eq!(parsed!(parse_known, "a, b, a"), Ok(vec![false, false, true]));

    assert_eq!(parsed!(parse_arrow, "(a) => (1)"), Ok(0));
    assert_eq!(parsed!(parse_arrow, "(a) => (b)"), Err(ErrorKind::Unexpected));
    let deep = "(".repeat(60) + "a" + &")".repeat(60);
    assert_eq!(parsed!(parse_arrow, &deep), Ok(60));

    assert_eq!(parsed!(parse_sum, "1^2^3!"), Ok(true));
}
