//! Splits a text into lexemes exactly as the generated lexer does, by running the automaton.

#[path = "../../../../templates/lexer/contextual.rs"]
mod contextual;
#[path = "../../../../templates/lexer/indentation.rs"]
pub(super) mod indentation;
pub(super) mod numbered;
mod scanner;
#[path = "../../../../templates/lexer/stacks.rs"]
mod stacks;
mod state;

pub use state::{Checkpoint, Lexer};

// What the files that are shared with generated code expect of their parent.
extern crate alloc;
type TokenKind = LexemeKind;

use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{Grammar, ModeId, TokenId};
use ll1_core::lexer::Automaton;
use scanner::{Scan, Scanner};

const BOM: char = '\u{feff}';
/// A token that the input breaks off in may have fallen apart into several lexemes.
const LOOK_BACK: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lexeme {
    pub kind: LexemeKind,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LexemeKind {
    Token(TokenId),
    /// A U+FEFF at the very start.
    Bom,
    /// As much as could have begun a token, and at least one character. If it is empty, the line
    /// that it starts is wrongly indented.
    Unmatched,
}

impl LexemeKind {
    pub fn is_trivia(self, grammar: &Grammar) -> bool {
        match self {
            Self::Token(token) => grammar.tokens[token].skip,
            Self::Bom => true,
            Self::Unmatched => false,
        }
    }
}

/// Trivia is included, the end of input is not, and no token is contextual. Without an automaton
/// (`%external`), the input is tokens' names or literals with white space between them.
pub fn lex(grammar: &Grammar, automaton: Option<&Automaton>, input: &str) -> Vec<Lexeme> {
    let Some(automaton) = automaton else {
        let start = bom_length(input);
        let bom = (start > 0).then_some(Lexeme { kind: LexemeKind::Bom, start: 0, end: start });
        return bom.into_iter().chain(words(grammar, input, start)).collect();
    };
    let mut lexer = Lexer::new(grammar, automaton, input);
    let lexemes = std::iter::repeat_with(|| lexer.next_lexeme());
    lexemes.take_while(|lexeme| lexeme.kind != LexemeKind::Token(grammar.eof)).collect()
}

/// What the lexer finds at `start` if it is in `mode` there and the parser `allows` those contextual
/// tokens. Indentation is left aside.
pub fn first_lexeme(
    (grammar, automaton): (&Grammar, &Automaton),
    input: &str,
    (start, mode): (usize, ModeId),
    allows: &mut dyn FnMut(TokenId) -> bool,
) -> Lexeme {
    match Scanner::new(grammar, automaton, input).longest_among(mode, start, allows) {
        Scan::Token(token, end) => Lexeme { kind: LexemeKind::Token(token), start, end },
        Scan::Unclosed(_) => Lexeme { kind: LexemeKind::Unmatched, start, end: input.len() },
        Scan::Unmatched(end) => Lexeme { kind: LexemeKind::Unmatched, start, end },
    }
}

/// For the lexeme that starts at `at` and the three before it: its start, with each token that
/// more input could make of it, reaching past the present end. In order, and without repeats.
pub fn unfinished(
    grammar: &Grammar,
    automaton: Option<&Automaton>,
    input: &str,
    at: usize,
) -> Vec<(usize, TokenId)> {
    let Some(automaton) = automaton else { return Vec::new() };
    let (mut lexer, mut starts) = (Lexer::new(grammar, automaton, input), Vec::new());
    loop {
        let (mode, lexeme) = (lexer.mode(), lexer.next_lexeme());
        if lexeme.start > at || lexeme.start == input.len() {
            break;
        }
        if lexeme.start < lexeme.end && lexeme.kind != LexemeKind::Bom {
            starts.push((lexeme.start, mode));
        }
        // The parser may have split the text otherwise.
        if automaton.contextual.is_some() && lexeme.start < at && at < lexeme.end {
            starts.push((at, mode));
        }
    }
    let count = LOOK_BACK + usize::from(at < input.len());
    let (mut longer, mut found) = (input.to_owned(), Vec::new());
    for &(start, mode) in &starts[starts.len().saturating_sub(count)..] {
        let tail = &input[start..];
        let begun = |literal: &&String| starts_with(grammar, literal.as_bytes(), tail);
        let rests = automaton.literals.iter().filter(begun).map(|literal| &literal[tail.len()..]);
        for ending in automaton.completions.iter().map(String::as_str).chain(rests).chain([""]) {
            longer.truncate(input.len());
            longer.push_str(ending);
            let (mut scanner, mut hidden) = (Scanner::new(grammar, automaton, &longer), Vec::new());
            // A contextual token may hide others. Refusing each in turn brings them all out.
            if automaton.contextual.is_some() {
                scanner.longest_among(mode, start, &mut |token| {
                    hidden.push(token);
                    false
                });
            }
            for wanted in hidden.into_iter().chain([grammar.eof]) {
                scanner.forget_failures();
                match scanner.longest_among(mode, start, &mut |token| token == wanted) {
                    Scan::Token(token, end) if end > input.len() => found.push((start, token)),
                    Scan::Unclosed(token) => found.push((start, token)),
                    _ => {}
                }
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

fn bom_length(input: &str) -> usize {
    if input.starts_with(BOM) { BOM.len_utf8() } else { 0 }
}

fn starts_with(grammar: &Grammar, text: &[u8], literal: &str) -> bool {
    text.get(..literal.len()).is_some_and(|head| {
        head == literal.as_bytes()
            || grammar.settings.ignore_case && head.eq_ignore_ascii_case(literal.as_bytes())
    })
}

fn words(grammar: &Grammar, input: &str, mut start: usize) -> Vec<Lexeme> {
    let tokens = || grammar.tokens.entries();
    let names: SortedMap<&str, TokenId> =
        tokens().filter_map(|(id, token)| Some((token.name.as_deref()?, id))).collect();
    let literals: SortedMap<String, TokenId> = tokens()
        .filter_map(|(id, token)| Some((grammar.settings.folded(token.literal()?), id)))
        .collect();
    let mut lexemes = Vec::new();
    for piece in input[start..].split_inclusive(char::is_whitespace) {
        let word = piece.trim_end();
        if !word.is_empty() {
            let token = names.get(word).or_else(|| literals.get(&grammar.settings.folded(word)));
            let kind = token.map_or(LexemeKind::Unmatched, |&token| LexemeKind::Token(token));
            lexemes.push(Lexeme { kind, start, end: start + word.len() });
        }
        start += piece.len();
    }
    lexemes
}

#[cfg(test)]
mod tests {
    use super::*;
    use ll1_core::{base::diagnostic::Diagnostics, base::source::Source, checked::Checked};

    fn checked(grammar: &str) -> Checked {
        Checked::new(&Source::new("g.ll1", grammar), &mut Diagnostics::default()).unwrap()
    }

    /// The lexemes' texts, those that are unmatched marked with `!`.
    fn pieces(grammar: &str, input: &str) -> String {
        let Checked { grammar, automaton, .. } = checked(grammar);
        let lexemes = lex(&grammar, automaton.as_ref(), input).into_iter().map(|lexeme| {
            let mark = if lexeme.kind == LexemeKind::Unmatched { "!" } else { "" };
            [mark, &input[lexeme.start..lexeme.end]].concat()
        });
        lexemes.collect::<Vec<_>>().join("|")
    }

    #[test]
    fn falls_back_or_swallows_the_failed_prefix() {
        assert_eq!(pieces(r#"s = "." "..." "<=>";"#, "\u{feff}..<=𝄞"), "\u{feff}|.|.|!<=|!𝄞");
    }

    #[test]
    fn external_tokens_are_words() {
        assert_eq!(pieces(r#"%external; %token A; s = A "+";"#, " A  +\nB"), "A|+|!B");
    }

    #[test]
    fn more_input_could_finish_a_word_or_a_comment() {
        let Checked { grammar, automaton, .. } =
            checked(r#"%token ID = /[a-z]+/; %skip NOTE = "/*" .. "*/"; s = "if" ID "/";"#);
        let names = |input: &str, at| {
            let found = unfinished(&grammar, automaton.as_ref(), input, at).into_iter();
            found.map(|(start, token)| (start, grammar.token_text(token))).collect::<Vec<_>>()
        };
        assert_eq!(names("/i", 1), [(1, "\"if\"".to_owned()), (1, "ID".to_owned())]);
        assert_eq!(names("x/", 2), [(1, "NOTE".to_owned())]);
        assert_eq!(names("x/* y", 1), [(1, "NOTE".to_owned())]);
        assert_eq!(names("x/* */", 1), []);
    }
}
