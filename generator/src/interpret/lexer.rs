//! Splits a text into lexemes exactly as the generated lexer does, by running the automaton.

use std::collections::{BTreeMap, HashSet};

use ll1_core::grammar::{Grammar, ModeId, Token, TokenId};
use ll1_core::lexer::{Accept, Automaton, Ending, StateId};
use ll1_core::syntax::ModeChange;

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
    /// As much as could have begun a token, and at least one character.
    Unmatched,
}

/// Skipped tokens are included, the end of input is not. Without an automaton (`%external`), the
/// input is tokens' names or literals with white space between them.
pub fn lex(grammar: &Grammar, automaton: Option<&Automaton>, input: &str) -> Vec<Lexeme> {
    let start = bom_length(input);
    let bom = (start > 0).then_some(Lexeme { kind: LexemeKind::Bom, start: 0, end: start });
    let mut lexemes = Vec::from_iter(bom);
    match automaton {
        Some(automaton) => lexemes.extend(Lexer::new(grammar, automaton, input, start)),
        None => lexemes.extend(words(grammar, input, start)),
    }
    lexemes
}

/// What the lexer finds at `at` if it is in `mode` there.
pub fn first_lexeme(
    grammar: &Grammar,
    automaton: &Automaton,
    input: &str,
    at: usize,
    mode: ModeId,
) -> Option<Lexeme> {
    Lexer::new(grammar, automaton, input, at).in_mode(mode).next()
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
    let mut lexer = Lexer::new(grammar, automaton, input, bom_length(input));
    let mut starts = Vec::new();
    while lexer.at <= at && lexer.at < input.len() {
        starts.push((lexer.at, lexer.modes.current));
        lexer.next();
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
            match Lexer::new(grammar, automaton, &longer, start).in_mode(mode).longest() {
                Scan::Token(token, end) if end > input.len() => found.push((start, token)),
                Scan::Unclosed(token) => found.push((start, token)),
                _ => {}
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
    let names: BTreeMap<&str, TokenId> =
        tokens().filter_map(|(id, token)| Some((token.name.as_deref()?, id))).collect();
    let literals: BTreeMap<String, TokenId> = tokens()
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

/// The lexer's mode, and those that it will return to.
#[derive(Clone)]
pub struct Modes {
    pub current: ModeId,
    outer: Vec<ModeId>,
}

impl Default for Modes {
    fn default() -> Self {
        Self { current: ModeId::DEFAULT, outer: Vec::new() }
    }
}

impl Modes {
    pub fn follow(&mut self, token: &Token) {
        match token.mode_change {
            Some(ModeChange::Push(mode)) => {
                self.outer.push(std::mem::replace(&mut self.current, mode))
            }
            Some(ModeChange::Pop) => self.current = self.outer.pop().unwrap_or(ModeId::DEFAULT),
            Some(ModeChange::Switch(mode)) => self.current = mode,
            None => {}
        }
    }
}

struct Lexer<'l> {
    grammar: &'l Grammar,
    automaton: &'l Automaton,
    input: &'l str,
    at: usize,
    modes: Modes,
    /// Where attempts have been in rescanned states. To come there again is to fail again.
    visited: HashSet<(StateId, usize)>,
}

/// What starts at a place, and where it ends.
enum Scan {
    Token(TokenId, usize),
    Unclosed(TokenId),
    Unmatched(usize),
}

impl<'l> Lexer<'l> {
    fn new(grammar: &'l Grammar, automaton: &'l Automaton, input: &'l str, at: usize) -> Self {
        let (modes, visited) = Default::default();
        Self { grammar, automaton, input, at, modes, visited }
    }

    fn in_mode(mut self, mode: ModeId) -> Self {
        self.modes.current = mode;
        self
    }

    fn longest(&mut self) -> Scan {
        let Automaton { alphabet, dfa, delimited, rescanned, .. } = self.automaton;
        let (mut state, mut end, mut longest) = (dfa.starts[self.modes.current], self.at, None);
        for character in self.input[self.at..].chars() {
            let Some(next) = dfa.states[state].next(alphabet.class(character)) else { break };
            (state, end) = (next, end + character.len_utf8());
            longest = dfa.states[state].accept.map(|accept| (accept, end)).or(longest);
            let is_rescanned = rescanned.binary_search(&state).is_ok();
            if is_rescanned && longest.is_some() && !self.visited.insert((state, end)) {
                break;
            }
        }
        match longest {
            Some((Accept::Token(token), end)) => Scan::Token(self.keyword(token, end), end),
            Some((Accept::Opener(id), end)) => match self.close(&delimited[id].ending, end) {
                Some(end) => Scan::Token(delimited[id].token, end),
                None => Scan::Unclosed(delimited[id].token),
            },
            None => {
                let first = self.input[self.at..].chars().next().map_or(0, char::len_utf8);
                Scan::Unmatched(end.max(self.at + first))
            }
        }
    }

    /// The keyword that the text up to `end` is, or else `host`.
    fn keyword(&self, host: TokenId, end: usize) -> TokenId {
        let keywords = self.automaton.keywords.get(&host);
        let word = || self.grammar.settings.folded(&self.input[self.at..end]);
        keywords.and_then(|keywords| keywords.get(&word())).copied().unwrap_or(host)
    }

    /// The end of the closer for an opener that ends at `body`.
    fn close(&self, ending: &Ending, body: usize) -> Option<usize> {
        let (opener, closer) = match ending {
            Ending::Text(closer) => (None, closer),
            Ending::Nested { opener, closer } => (Some(opener), closer),
            Ending::Repeating { .. } => {
                let closer = ending.closer(&self.input[self.at..body]);
                return self.input[body..].find(&closer).map(|found| body + found + closer.len());
            }
        };
        let (mut at, mut depth) = (body, 1_usize);
        while depth > 0 {
            let rest = self.input.as_bytes().get(at..)?;
            if starts_with(self.grammar, rest, closer) {
                (at, depth) = (at + closer.len(), depth - 1);
            } else if let Some(opener) = opener.filter(|it| starts_with(self.grammar, rest, it)) {
                (at, depth) = (at + opener.len(), depth + 1);
            } else {
                at += 1;
            }
        }
        Some(at)
    }
}

impl Iterator for Lexer<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        if self.at == self.input.len() {
            return None;
        }
        let (kind, end) = match self.longest() {
            Scan::Token(token, end) => {
                self.modes.follow(&self.grammar.tokens[token]);
                (LexemeKind::Token(token), end)
            }
            Scan::Unclosed(_) => (LexemeKind::Unmatched, self.input.len()),
            Scan::Unmatched(end) => (LexemeKind::Unmatched, end),
        };
        Some(Lexeme { kind, start: std::mem::replace(&mut self.at, end), end })
    }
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
