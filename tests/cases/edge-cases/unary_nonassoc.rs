fn error_at<T>(result: Result<T, parser::Error>) -> Option<u32> {
    result.err().map(|error| error.span().start)
}

fn main() {
    assert_eq!(["x!", "x!!"].map(|it| error_at(parser::parse_postfix(it))), [None, Some(2)]);
    assert_eq!(["-x", "--x"].map(|it| error_at(parser::parse_prefix(it))), [None, Some(1)]);
    let inputs = ["-(-x)", "-x*-x!", "(x!)?", "-+x", "x*x!?"];
    assert_eq!(inputs.map(|it| error_at(parser::parse_mixed(it))), [None, None, None, Some(1), Some(4)]);
}
