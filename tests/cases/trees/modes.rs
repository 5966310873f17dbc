fn main() {
    let tree = checked_tree!("a[1;b[2];c[3];", false);
    assert_eq!(repairs!(tree), [r#"insert "]""#]);
    assert_eq!(texts!(tree, Pair), ["a[1;", "b[2];", "c[3];"]);

    // This mode has no spaces to put between tokens.
    let tree = checked_tree!("a[1x];", false);
    assert_eq!(tree.errors()[0].repair().unwrap().text(), "");
}
