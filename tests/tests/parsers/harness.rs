//! The harness itself: if it missed failures, every other test here would pass for nothing.

use ll1_tests::batch;

#[test]
fn each_kind_of_failure_is_laid_at_its_own_case() {
    let grammar = r#"s = "a";"#;
    let driver = |body: &str| format!("fn main() {{ parser::parse(\"a\").unwrap(); {body} }}");
    let echo = "std::io::copy(&mut std::io::stdin(), &mut std::io::stdout()).unwrap();";
    let mut batch = batch!("harness");
    batch.add("fine", grammar, &driver(echo));
    batch.add("conflict", r#"s = "a" | "a";"#, &driver(""));
    batch.add("warning", grammar, &driver("let unused = 1;"));
    batch.add("panic", grammar, &driver(r#"parser::parse("b").expect("no b");"#));
    batch.add("stack", grammar, &driver("std::hint::black_box([0_u8; 3 << 20]);"));
    let program = batch.compile();

    assert_eq!(program.run("fine", "echo"), Ok("echo".to_owned()));
    let causes = [
        ("conflict", "first-first"),
        ("warning", "unused variable"),
        ("panic", "no b"),
        ("stack", "overflow"),
    ];
    for (name, cause) in causes {
        let failure = program.run(name, "").unwrap_err();
        assert!(format!("{failure:?}").contains(cause), "{name}: {failure:?}");
    }
}
