use parser::{ErrorKind, Limits};

fn main() {
    assert!(parser::parse("((a))").unwrap());
    assert!(!parser::parse("(((a)))").unwrap());
    let deep = "(".repeat(5_000) + "a";
    let error = Limits::new().stack(20_000).parse(&deep).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
}
