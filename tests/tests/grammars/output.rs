//! What can be said of a generated parser without compiling it.

use crate::parser;

#[test]
fn generating_twice_gives_the_same_bytes() {
    for path in ll1_tests::grammars_in("cases/notation") {
        let grammar = std::fs::read(path).unwrap();
        assert_eq!(parser("g.ll1", &grammar), parser("/some/where/else/g.ll1", &grammar));
    }
}

#[test]
fn size_is_linear_in_the_precedence_levels() {
    let size = |levels: usize| {
        let levels: String = (0..levels).map(|n| format!(r#"> %left e "o{n}" e "#)).collect();
        parser("g.ll1", format!(r#"e = "n" {levels};"#)).len()
    };
    let (first_thirty, next_thirty) = (size(31) - size(1), size(61) - size(31));
    assert!(next_thirty < first_thirty * 3 / 2, "{first_thirty} bytes, then {next_thirty}");
}

#[test]
fn a_file_name_stays_in_the_header_comment() {
    for name in
        ["a\"b*/.ll1", "a\nfn injected() {}\n.ll1", "a\rfn injected() {}.ll1", "a\u{202e}.ll1"]
    {
        let (plain, odd) = (parser("g.ll1", r#"s = "a";"#), parser(name, r#"s = "a";"#));
        assert_eq!(plain.lines().count(), odd.lines().count());
        let mut changed = odd.lines().zip(plain.lines()).filter(|(odd, plain)| odd != plain);
        assert!(
            changed.all(|(line, _)| line.starts_with("//") && !line.contains(['\r', '\u{202e}']))
        );
    }
}
