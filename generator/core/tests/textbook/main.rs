//! How `.bnf` files are read: the productions that result, and what is said about them.

mod layout;
mod symbols;

use ll1_core::base::diagnostic::{Diagnostic, Diagnostics};
use ll1_core::base::source::Source;
use ll1_core::syntax::{self, Alternative, Element, ElementKind};

const SILENT: &[&str] = &[];
const NOTE: &[&str] = &["reading"];
const WARNING: &[&str] = &["ambiguous-symbol"];

/// The rules as `S: a S | ε`, separated by ` / `. EBNF is shown in `«…»`.
fn read(text: &str) -> (String, Vec<Diagnostic>) {
    let (source, mut diagnostics) = (Source::new("g.bnf", text), Diagnostics::default());
    let file = syntax::read(&source, &mut diagnostics);
    let rules =
        file.rules.iter().map(|it| format!("{}: {}", it.name.text, choice(&it.alternatives)));
    (rules.collect::<Vec<_>>().join(" / "), diagnostics.into_diagnostics(&source))
}

fn choice(alternatives: &[Alternative]) -> String {
    let sequence = |alternative: &Alternative| match &alternative.elements[..] {
        [] => "ε".to_owned(),
        elements => elements.iter().map(element).collect::<Vec<_>>().join(" "),
    };
    alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | ")
}

fn element(element: &Element) -> String {
    match &element.kind {
        ElementKind::Name(name, ..) => name.text.clone(),
        ElementKind::Literal(text) => text.clone(),
        ElementKind::Group(alternatives) => format!("«{}»", choice(alternatives)),
        ElementKind::Optional(item) => format!("{}«?»", self::element(item)),
        ElementKind::List(list) => {
            format!("{}«{}»", self::element(&list.item), if list.may_be_empty { '*' } else { '+' })
        }
        _ => panic!("textbook notation has no such element"),
    }
}

/// Each row has a file, its rules, and the codes of its diagnostics. Any line ending must do.
#[track_caller]
fn assert_reads(rows: &[(&str, &str, &[&str])]) {
    let mut failures = String::new();
    for &(text, rules, codes) in rows {
        let saved = [
            text.into(),
            format!("\u{feff}{text}\n").replace('\n', "\r\n"),
            text.replace('\n', "\r"),
        ];
        for text in saved {
            let (found, diagnostics) = read(&text);
            let found_codes: Vec<&str> = diagnostics.iter().map(Diagnostic::code).collect();
            if (found.as_str(), &found_codes[..]) != (rules, codes) {
                failures += &format!(
                    "\n{text:?}\n  is     {found} {found_codes:?}\n  wanted {rules} {codes:?}"
                );
                break;
            }
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn no_mixture_of_notation_panics() {
    let pieces: Vec<&str> =
        "S A e E' <a> <b c> < > -> --> → : = ::= | || ( ) [ ] { } * + ? ; . , ' \" “ \
        ” /* */ (* *) // # % $ ε є \\ 1. (2) - / ∣ é ⟨ ⟩ %start"
            .split(' ')
            .chain([" ", " ", " ", "  ", "\t", "\n", "\n", "\nS -> ", "\nA : ", "\n | "])
            .collect();
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    };
    for _ in 0..3_000 {
        let body: String = (0..below(24)).map(|_| pieces[below(pieces.len())]).collect();
        let text = ["S -> ", "S : ", ""][below(3)].to_owned() + &body;
        let shown = std::panic::catch_unwind(|| read(&text).1.first().map(ToString::to_string));
        assert!(shown.is_ok(), "{text:?}");
    }
}
