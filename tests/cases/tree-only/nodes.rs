use parser::TokenKind;
use parser::tree::{self, Node, NodeKind, Repair, Tree};

fn main() {
    nodes();
    repairs();
}

fn nodes() {
    let tree: Tree = tree::parse(" let a: t = (999);\n");
    assert!(tree.errors().is_empty(), "no action runs");
    assert_eq!(
        shape!(tree),
        "File(Binding(let a Annotation(: t) = Value(( Literal(999) )) ;))"
    );

    let root: Node = tree.root();
    assert_eq!((root.kind(), root.span().range(), root.parent()), (NodeKind::File, 0..19, None));
    let space = NodeKind::Token(TokenKind::Space);
    let children: Vec<_> = root.children().map(|child| child.kind()).collect();
    assert_eq!(children, [space, NodeKind::Binding, space]);

    let number = root.token_at(14).unwrap();
    assert_eq!((number.kind(), number.text()), (NodeKind::Token(TokenKind::Number), "999"));
    let around = std::iter::successors(number.parent(), Node::parent).map(|node| node.text());
    assert_eq!(around.take(3).collect::<Vec<_>>(), ["999", "(999)", "let a: t = (999);"]);
    assert_eq!(root.token_at(19), None);
    assert_eq!(root.walk().find(|&(_, node)| node == number).unwrap().0, 4);

    let outline = "\
Binding 0..8
  Let 0..3 \"let\"
  Space 3..4 \" \"
  Name 4..5 \"a\"
  Eq 5..6 \"=\"
  Literal 6..7
    Number 6..7 \"1\"
  Semicolon 7..8 \";\"
";
    assert_eq!(format!("{:?}", tree::parse_binding("let a=1;")), outline);
}

fn repairs() {
    let input = "let a = (1;\nlet b = 2;\nlet c = 3 4;\nlet d = 5;\nlet e ( 6;";
    let tree = tree::parse(input);
    assert_eq!(leaves!(tree), input);
    assert_eq!(tree.errors().iter().map(|error| error.line()).collect::<Vec<_>>(), [1, 3, 5]);
    assert_eq!(tree.errors()[0].to_string(), r#"1:11: expected ")", found ";" (insert ")")"#);
    assert_eq!(tree.errors()[0].repair().unwrap().to_string(), r#"insert ")""#);
    assert!(parser::parse(input).unwrap_err().repair().is_none());
    assert_eq!(tree.root().children().filter(|it| it.kind() == NodeKind::Binding).count(), 5);
    assert!(tree.root().descendants().any(|it| it.kind() == NodeKind::Skipped(TokenKind::Number)));

    let mut repaired = input.to_owned();
    for error in tree.errors().iter().rev() {
        let repair: &Repair = error.repair().unwrap();
        repaired.replace_range(repair.span().range(), repair.text());
    }
    assert_eq!(parser::parse(&repaired).unwrap().binding.len(), 5);
}
