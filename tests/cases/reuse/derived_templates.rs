use parser::ast::{PairNameNumber, TreeName};
use parser::tree::NodeKind;

fn main() {
    let text = r#"a: 1 "b": (c (d)) e: 2"#;
    let file = parser::parse(text).unwrap();
    let same: [PairNameNumber; 2] = [file.first, file.third];
    assert_eq!(same.map(|pair| (pair.key.text, pair.value)), [("a", 1), ("e", 2)]);
    assert!(matches!(file.second.value, TreeName::Branch { children, .. } if children.len() == 2));

    let tree = parser::tree::parse(text);
    let kinds = tree.root().children().map(|node| node.kind());
    let kinds: Vec<_> = kinds.filter(|kind| !matches!(kind, NodeKind::Token(_))).collect();
    let pairs = [NodeKind::PairNameNumber, NodeKind::PairStringTreeName, NodeKind::PairNameNumber];
    assert_eq!(kinds, pairs);
}
