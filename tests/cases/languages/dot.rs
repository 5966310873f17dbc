use parser::TokenKind;
use parser::ast::{self, Attribute, End, Statement, Visitor};

#[derive(Default)]
struct Found(Vec<String>);

impl<'a> Visitor<'a> for Found {
    fn visit_end(&mut self, end: &'a End<'a>) {
        if let End::Node { id, .. } = end {
            self.0.push(id.clone());
        }
        ast::walk_end(self, end);
    }

    fn visit_attribute(&mut self, attribute: &'a Attribute) {
        self.0.push(format!("{}={}", attribute.key, attribute.value));
    }
}

fn main() {
    let input = r#"STRICT DiGraph {
        rankdir = LR; NODE [shape = box] // defaults
        nodes:n -> "b" + "c" -> SubGraph s { d; é } [label = <<b>x</b>>, weight = -.5]
    }"#;
    let graph = parser::parse(input).unwrap();
    assert_eq!((graph.strict.is_some(), graph.kind.kind), (true, TokenKind::Digraph));
    assert!(matches!(&graph.body.statements[2], Statement::Chain { edges, .. } if edges.len() == 2));
    let mut found = Found::default();
    found.visit_graph(&graph);
    assert_eq!(found.0.join(" "), "rankdir=LR shape=box nodes bc d é label=<<b>x</b>> weight=-.5");

    let error = parser::parse("graph { a [label = <<b>x] }").unwrap_err();
    assert_eq!(error.to_string(), "1:20: unterminated HTML string");

    let broken = "graph { a -- b [x 1]; c -- -- d }";
    let columns: Vec<usize> = parser::tree::parse(broken).errors().iter().map(|it| it.column()).collect();
    assert_eq!(columns, [19, 28]);
}
