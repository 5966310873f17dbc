use parser::TokenKind::{Block, Comma, Dedent, Eof, Indent, Newline, RParen, Set};
use parser::tree::{self, typed};

fn main() {
    let tree = tree::parse("block block:\n  # Inner.\n  set a(block, b)\n# Outer.\nset c()\n");
    let sets: Vec<_> = tree.root().descendants().filter_map(typed::StatementSet::cast).collect();
    let comments = sets.iter().map(|set| set.leading_comments().map(|it| it.text).collect());
    assert_eq!(comments.collect::<Vec<String>>(), ["# Inner.", "# Outer."]);
    // A soft keyword is in the field of the name that it stands for.
    assert_eq!(sets[0].values().map(|it| it.text).collect::<Vec<_>>(), ["block", "b"]);

    let at_end = |input: &str| tree::expected_at(input, input.len());
    assert_eq!(at_end("block a:"), [Newline]);
    assert_eq!(at_end("block a:\n  "), [Block, Set, Indent]);
    assert_eq!(at_end("block a:\n  set b(c"), [Comma, RParen]);
    assert_eq!(at_end("block a:\n  set b()\n"), [Block, Set, Dedent, Eof]);

    let error = parser::parse("set a(b\nset c()\n").unwrap_err();
    assert_eq!(error.opener().unwrap().range(), 5..6);
}
