use std::collections::HashSet;

fn main() {
    let (low, high) = (accepted!(parse("a=0")), accepted!(parse_setting("a=1")));
    assert_eq!(HashSet::from([low, high, low]).len(), 2);
    assert!(low < high);
    assert!(matches!(high.level, parser::ast::Level::High { .. }));
}
