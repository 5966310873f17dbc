use parser::ast::{File, Tree};

fn main() {
    let file: File = parser::parse(&String::from("[a, b] [(c); d] e f")).unwrap();
    assert_eq!((&*file.names[1].name.text, file.trees.len(), file.last.len()), ("b", 2, 2));
    assert!(matches!(file.trees[0], Tree::Inner { .. }));
}
