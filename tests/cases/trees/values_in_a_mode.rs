fn main() {
    let tree = checked_tree!("a=\nb=2\nc=3\n", false);
    assert_eq!(repairs!(tree), ["insert a number"]);
    assert_eq!(texts!(tree, Entry), ["a=", "b=2", "c=3"]);
}
