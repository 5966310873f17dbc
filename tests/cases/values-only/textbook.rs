use parser::ast::{AProgram, Bar, EPrime};

fn main() {
    let AProgram { e, bar, .. } = accepted!(parse_a_program("id + (id) | a c"));
    assert!(matches!((e.e_prime, bar), (EPrime::Plus { .. }, Bar::Pipe { .. })));
    assert_eq!(expected!(parse("id (")), r#""+" "a" "b" "c" "|" end of input"#);
}
