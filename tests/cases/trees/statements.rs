use parser::tree::NodeKind;

fn repairs(text: &str) -> Vec<String> {
    let tree = checked_tree!(text, false);
    tree.errors().iter().map(|error| error.repair().unwrap().to_string()).collect()
}

fn texts(text: &str, kind: NodeKind) -> Vec<String> {
    let tree = checked_tree!(text, false);
    let nodes = tree.root().descendants().filter(|node| node.kind() == kind);
    nodes.map(|node| node.text().to_owned()).collect()
}

fn main() {
    assert_eq!(texts(" x = a + b + c ; ", NodeKind::Sum), ["a + b + c", "a + b"]);
    assert_eq!(texts("x = a ^ b ^ c;", NodeKind::Power), ["a ^ b ^ c", "b ^ c"]);
    assert_eq!(texts("x = f(a /* 1 */, g(b));", NodeKind::Argument), ["a", "g(b)", "b"]);
    assert_eq!(texts(" /* only */ ", NodeKind::Program), [" /* only */ "]);

    assert_eq!(repairs("x = (a + b; y = c;"), [r#"insert ")""#]);
    assert_eq!(repairs("x = a y = b;"), [r#"insert ";""#]);
    assert_eq!(repairs("x = a;; y = b;"), [r#"delete ";""#]);
    assert_eq!(repairs("x + a; y = b;"), [r#"replace "+" with "=""#]);
    assert_eq!(repairs("x = ((a; y = b;"), [r#"insert ")" ")""#]);
    assert_eq!(repairs("{ { x = f(a"), [r#"insert ")" ";" "}" "}""#]);
    assert_eq!(repairs("x = \"open\n; y = b;"), [r#"replace "\"open" with string"#]);
    // The cause may lie well before the token that shows it.
    assert_eq!(repairs("if a + b + c + d; x = y;").len(), 1);
    assert_eq!(repairs("a + b + c { x = y; }"), [r#"insert "if" at 1:1"#]);
    assert_eq!(repairs("x = a < b < c;").len(), 1);
    assert_eq!(repairs("{ if }").len(), 1);
    assert_eq!(repairs("x = ; a = b; c = d; y = = e;").len(), 2);
    assert_eq!(texts("= ) ( ; a = b; c = d;", NodeKind::Assign).last().unwrap(), "c = d;");

    let many = "x = a; y = b; ) ".repeat(300);
    assert_eq!(repairs(&many).len(), 100);
    for piece in [")", "if ", "\"", "/*", "= + ", "x = a ^ ", "é"] {
        let garbage = piece.repeat(if piece == "if " { 300 } else { 5_001 });
        assert!(!checked_tree!(&garbage, true).errors().is_empty());
    }
    let chain = format!("x = a{};", " ^ a + a".repeat(20_000));
    assert!(parser::tree::parse(&chain).errors().is_empty());

    let deep = format!("x = {}", "(".repeat(200_000));
    let tree = parser::tree::parse(&deep);
    assert_eq!(tree.errors()[0].kind(), parser::ErrorKind::TooDeep);
    assert_eq!(tree.root().children().map(|leaf| leaf.text()).collect::<String>(), deep);
}
