use parser::{Error, ErrorKind, TokenKind};

fn main() {
    let after_the_sentence = parser::parse_numbers("1 2 )").unwrap_err();
    assert_eq!(after_the_sentence.span().range(), 4..5);
    assert_eq!(after_the_sentence.kind(), ErrorKind::Unexpected);
    assert!(!after_the_sentence.is_incomplete());

    let option_passed_over = parser::parse_binding("let 5").unwrap_err();
    assert_eq!(option_passed_over.expected(), [TokenKind::Mut, TokenKind::Id]);
    assert_eq!(option_passed_over.to_string(), r#"1:5: expected "mut" or ID, found NUM"#);

    let in_brackets = parser::parse_sum("( x").unwrap_err();
    assert_eq!(in_brackets.expected(), [TokenKind::Plus, TokenKind::RParen]);
    assert!(in_brackets.is_incomplete());

    let input = "1\r\n\u{a0}2 𝄞 3";
    let wide = parser::parse_numbers(input).unwrap_err();
    assert_eq!((&input[wide.span().range()], wide.line(), wide.column()), ("𝄞", 2, 4));
    assert!(wide.render("notes.txt", input).starts_with("notes.txt:2:4: expected "));

    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(wide);
    assert!(boxed.source().is_none());
    assert_eq!(size_of::<Error>(), size_of::<usize>());
}
