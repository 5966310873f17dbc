use parser::Token;
use parser::tree::{self, Node, NodeKind, Tree, typed};

fn text<'t>(token: Option<Token<'t>>) -> Option<&'t str> {
    token.map(|token| token.text)
}

fn source<'t>(e: Option<typed::E<'t>>) -> Option<&'t str> {
    e.map(|e| e.node().text().trim())
}

/// The first argument of the first call.
fn argument<'t>(tree: &'t Tree) -> typed::E<'t> {
    let call = typed::File::cast(tree.root()).unwrap().calls().next().unwrap();
    call.arguments().unwrap().e().next().unwrap()
}

fn fields_and_lists() {
    let tree = tree::parse("open(1, nil); wait();");
    let file = typed::File::cast(tree.root()).unwrap();
    let calls = file.calls().map(|it| (text(it.name()), it.arguments().map(|it| it.e().count())));
    assert_eq!(calls.collect::<Vec<_>>(), [(Some("open"), Some(2)), (Some("wait"), None)]);
    let call: Node = file.calls().next().unwrap().node();
    assert_eq!((call.kind(), call.text()), (NodeKind::Call, "open(1, nil);"));
    assert!(typed::File::cast(call).is_none());
    assert!(typed::Call::cast(call.children().next().unwrap()).is_none());

    let typed::E::Number(number) = argument(&tree) else { panic!() };
    assert_eq!((number.text, number.node().kind()), ("1", NodeKind::E));
}

fn missing_children_shift_nothing() {
    for (input, from, to) in [("f([1:]);", Some("1"), None), ("f([:2]);", None, Some("2"))] {
        let tree = tree::parse(input);
        let typed::E::Range(range) = argument(&tree) else { panic!() };
        assert_eq!((source(range.from()), source(range.to())), (from, to));
    }
    for (input, left, right) in [("f(<a=>);", Some("a"), None), ("f(<=b>);", None, Some("b"))] {
        let tree = tree::parse(input);
        let typed::E::Pair(pair) = argument(&tree) else { panic!() };
        assert_eq!((text(pair.cast_()), text(pair.node_())), (left, right));
    }
    let tree = tree::parse("f({a: , b: 2});");
    let typed::E::Record(record) = argument(&tree) else { panic!() };
    let fields = record.fields().map(|it| (text(it.key()), source(it.value())));
    assert_eq!(fields.collect::<Vec<_>>(), [(Some("a"), None), (Some("b"), Some("2"))]);
}

fn operators_share_a_view() {
    let tree = tree::parse("f(1 + 2 * 3 - 4);");
    let mut seen = Vec::new();
    for sum in tree.root().descendants().filter_map(typed::EBinary::cast) {
        seen.push([source(sum.left()), text(sum.op()), source(sum.right())].map(Option::unwrap));
    }
    assert_eq!(seen, [["1 + 2 * 3", "-", "4"], ["1", "+", "2 * 3"], ["2", "*", "3"]]);
}

fn groups_are_not_in_the_untyped_tree() {
    let tree = tree::parse("f({a: [1:]});");
    let typed::E::Record(record) = argument(&tree) else { panic!() };
    let field = record.fields().next().unwrap();
    assert_eq!((field.span().range(), field.node()), (3..10, record.node()));
    assert_eq!(field.value().unwrap().node().parent(), Some(record.node()));
    assert_eq!(argument(&tree).node(), record.node().parent().unwrap());
    let children: Vec<&str> = record.node().children().map(|it| it.text()).collect();
    assert_eq!(children, ["{", "a", ":", " ", "[1:]", "}"]);
}

fn comments() {
    let tree = tree::parse("// One.\n/* Two. */ f({\n// Key.\na: 1});\ng();");
    let texts = |comments: tree::Comments| comments.map(|it| it.text.to_owned()).collect::<Vec<_>>();
    let calls: Vec<_> = typed::File::cast(tree.root()).unwrap().calls().collect();
    assert_eq!(texts(calls[0].leading_comments()), ["// One.", "/* Two. */"]);
    assert_eq!(texts(calls[0].node().leading_comments()).len(), 2);
    assert!(texts(calls[1].leading_comments()).is_empty());
    let typed::E::Record(record) = argument(&tree) else { panic!() };
    assert_eq!(texts(record.fields().next().unwrap().leading_comments()), ["// Key."]);
}

#[derive(Default)]
struct Log(Vec<String>);

impl<'t> typed::Visitor<'t> for Log {
    fn enters(&mut self, node: Node<'t>) -> bool {
        node.kind() != NodeKind::Range
    }

    fn visit_call(&mut self, call: typed::Call<'t>) {
        self.0.push(call.name().unwrap().text.to_owned());
    }

    fn leave_call(&mut self, _: typed::Call<'t>) {
        self.0.push(";".to_owned());
    }

    fn visit_record_fields(&mut self, field: typed::RecordFields<'t>) {
        self.0.push(field.key().unwrap().text.to_owned());
    }

    fn visit_e(&mut self, e: typed::E<'t>) {
        if let typed::E::Number(number) = e {
            self.0.push(number.text.to_owned());
        }
    }
}

fn visitor() {
    let (tree, mut log) = (tree::parse("f(1, {a: 2, b: }, [3:4]); g();"), Log::default());
    typed::walk(&mut log, tree.root());
    assert_eq!(log.0.concat(), "f1a2b;g;");

    let input = format!("f(1{});", "+1".repeat(100_000));
    let (tree, mut log) = (tree::parse(&input), Log::default());
    typed::walk(&mut log, tree.root());
    assert_eq!(log.0.len(), 100_003);
}

fn an_unfinished_root_keeps_what_was_complete() {
    let input = format!("f(); g({}", "[".repeat(1_000_000));
    let tree = tree::parse(&input);
    assert_eq!(typed::File::cast(tree.root()).unwrap().calls().count(), 1);
}

fn main() {
    fields_and_lists();
    missing_children_shift_nothing();
    operators_share_a_view();
    groups_are_not_in_the_untyped_tree();
    comments();
    visitor();
    an_unfinished_root_keeps_what_was_complete();
}
