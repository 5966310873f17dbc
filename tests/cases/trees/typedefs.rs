use parser::tree::NodeKind::{Pointer, Product, Type};

fn main() {
    let text = "a * b; type a a * b; c * * d; type c; c * d;";
    let tree = checked_tree!(text, true, &mut Vec::new());
    let kinds = tree.root().children().map(|node| node.kind());
    let kinds: Vec<_> = kinds.filter(|kind| matches!(kind, Pointer | Product | Type)).collect();
    assert_eq!(kinds, [Product, Type, Pointer, Product, Type, Pointer]);
    assert_eq!(tree.errors().len(), 2);

    // Each block has run once, repairs or not.
    let mut types = Vec::new();
    parser::tree::parse(text, &mut types);
    assert_eq!(types, ["a", "c"]);
}
