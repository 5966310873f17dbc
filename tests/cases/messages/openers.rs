/// The `^` in an input marks the token that is left open.
fn main() {
    let cases = [
        "^(a",
        "^[a, ",
        "^[(a), [b], (c);",
        "[a, ^((b);",
        "[a, ^(b];",
        "(^(a, b",
        "^if a then if b then c; end",
        "local ^function f(a) b;",
        "function f^(a",
        // These are not about a closer.
        "[a b];",
        "[a, ];",
        "a)",
        "a",
    ];
    for marked in cases {
        let input = marked.replace('^', "");
        let start = |error: &parser::Error| error.opener().map(|span| span.range().start);
        assert_eq!(start(&parser::parse(&input).unwrap_err()), marked.find('^'), "{marked}");
        assert_eq!(start(&parser::tree::parse(&input).errors()[0]), marked.find('^'), "{marked}");
    }
    let input = "if a then\n  b;";
    assert_eq!(
        parser::parse(input).unwrap_err().render("a.lua", input).split_once("input\n").unwrap().1,
        "  |\n2 |   b;\n  |     ^\na.lua:1:1: this \"if\" is still open\n  |\n1 | if a then\n  | ^^"
    );
}
