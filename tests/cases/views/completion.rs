use parser::tree::expected_at;

/// The kinds at the `|`.
fn at(marked: &str) -> String {
    let kinds = expected_at(&marked.replace('|', ""), marked.find('|').unwrap());
    kinds.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ").replace('"', "")
}

fn main() {
    let cases = [
        ("|", "let break { end of input"),
        ("let |", "mut NAME"),
        ("let a = (1|", ") +"),
        ("let a = 1 |) ) garbage", "; +"),
        ("{ let a = 1; |", "let break { }"),
        // Inside a token or a comment.
        ("let ab|c = 1;", "mut NAME"),
        ("let a = /* x|y */ 1;", "( NAME NUMBER"),
        // After errors.
        ("let = 1; let b = 2 let c = (|", "( NAME NUMBER"),
        ("{ let a = ? ; break; let b |", "="),
        ("let a = 1 let |", "mut NAME"),
    ];
    for (marked, kinds) in cases {
        assert_eq!(at(marked), kinds, "{marked}");
    }

    let input = "{ let mut é = (1 + x) + 2; break; } let y = z;";
    for token in parser::tokens(input).filter(|token| !token.kind.is_trivia()) {
        assert!(expected_at(input, token.span.range().start).contains(&token.kind), "{token:?}");
    }
    for offset in 0..input.len() + 9 {
        assert!(!expected_at(input, offset).is_empty());
    }
}
