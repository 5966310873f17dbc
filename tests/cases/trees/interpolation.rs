fn main() {
    let tree = checked_tree!(r#"a = "x ${y"; b = "z"; c = d;"#, false);
    assert_eq!(repairs!(tree), [r#"insert "}""#]);
    assert_eq!(texts!(tree, Assignment), [r#"a = "x ${y";"#, r#"b = "z";"#, "c = d;"]);
}
