use parser::{ErrorKind, Limits};

fn nested(count: usize, [head, opener, middle, closer, tail]: [&str; 5]) -> String {
    [head, &opener.repeat(count), middle, &closer.repeat(count), tail].concat()
}

/// A search has a budget in proportion to the input, so one that is quadratic ends with `TooComplex`
/// at these sizes. A quadratic automaton would not end in time.
fn parse_all() {
    let limits = Limits::new().stack(900 << 20);
    let shapes = [
        ["", "(", "a", ")", ";"],
        ["", "(", "a", ")", "= b;"],
        ["", "(", "a", ")", "-> b;"],
        ["", "(a)", "a", "", ";"],
        ["", "(a) ->", "a", "", ";"],
        ["", "a<a,", "a", "", ";"],
        ["", "a<", "a", "", ";"],
        ["", "a<", "a", ">", "b;"],
        ["", "a.", "a", "", "= b;"],
        ["", "a.", "a", "", ";"],
        ["", "a[", "a", "]", "= b;"],
        ["", "if a ", "a;", "else a;", ""],
        ["", "a.b[c] = (d) e; ", "", "", ""],
    ];
    for shape in shapes {
        let input = nested(10_000, shape);
        assert_eq!(limits.parse_program(&input).err().map(|it| it.kind()), None, "{shape:?}");
        let (wrong, place) = (input.clone() + "]", input.len());
        let error = limits.parse_program(&wrong).unwrap_err();
        assert_eq!((error.kind(), error.span().range().start), (ErrorKind::Unexpected, place));
    }
    let blocks = nested(10_000, ["", "do ", "a", " end ? ", ""]);
    assert!(limits.parse_blocks(&blocks).is_ok());
    assert!(limits.tree_blocks(&blocks).errors().is_empty());
    let batches = nested(10_000, ["", "a;", "go ", "b;", ""]);
    assert_eq!(limits.parse_batches(&batches).unwrap(), [10_000; 2]);
    assert_eq!(limits.parse_batches(&(batches + ";")).unwrap_err().kind(), ErrorKind::Unexpected);
}

fn main() {
    std::thread::Builder::new().stack_size(1 << 30).spawn(parse_all).unwrap().join().unwrap();

    assert!(parser::parse_ambiguous("a a a a ?").is_ok());
    let (input, limits) = ("a ".repeat(500) + "?", Limits::new().steps(5));
    assert_eq!(limits.parse_ambiguous(&input).unwrap_err().kind(), ErrorKind::TooComplex);
}
