use parser::{Error, ErrorKind};

fn assert_ends_well<T>(result: Result<T, Error>) {
    assert!(result.err().is_none_or(|error| error.kind() == ErrorKind::TooDeep));
}

fn nested(count: usize, opener: &str, closer: &str) -> String {
    [&opener.repeat(count), "1", &closer.repeat(count)].concat()
}

fn main() {
    let brackets = "(".repeat(1_000_000);
    assert_eq!(parser::parse(&brackets).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(parser::parse_nest(&brackets).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(parser::parse_nest(&("(".repeat(200) + &")".repeat(200))).unwrap(), 200);
    assert!(parser::parse(&nested(200, "(", ")")).is_ok());
    assert!(parser::parse(&nested(1_999, "1+", "")).is_ok());

    for (opener, closer) in [("1+", ""), ("1^", ""), ("-", ""), ("", "!"), ("", "[1]"), ("1[", "]")] {
        assert_ends_well(parser::parse(&nested(100_000, opener, closer)));
    }
    // Chains inside chains, on either side: each is short, but the tree is as deep as all of them.
    let chain = "+1".repeat(1_000);
    assert_ends_well(parser::parse(&nested(100, "(", &format!("{chain})"))));
    assert_ends_well(parser::parse(&nested(100, "1+(", &format!("){chain}"))));
    assert_ends_well(parser::parse_wrapped(&nested(100, "1+(", &format!("){}", "+()".repeat(1_000)))));
    assert_ends_well(parser::parse_right(&"1".repeat(200_000)));

    // A list has no limit, and neither have chains side by side.
    assert!(parser::parse_wrapped(&format!("1+({})", "1+()+()".repeat(100_000))).is_ok());
}
