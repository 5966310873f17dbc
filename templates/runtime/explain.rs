//! Puts into words why the machine could not go on.

use super::TokenKind;
use super::alloc::{format, string::String, vec::Vec};
use super::error::{Error, ErrorKind};
use super::machine::Machine;
use super::table::{Lexeme, Table};

/// For a text and an offset: the starts of the lexemes up to there that more text could turn into
/// a longer token, each with that token's kind.
pub type Unfinished<'u> = dyn Fn(&str, usize) -> Vec<(usize, TokenKind)> + 'u;

/// The error at `tokens[index]`.
pub fn unexpected(
    machine: &mut Machine,
    input: &str,
    tokens: &[Lexeme],
    index: usize,
    unfinished: &Unfinished,
) -> Error {
    let (table, found) = (machine.table, tokens[index]);
    let mut expected = table.kinds.to_vec();
    expected.retain(|&kind| kind != found.kind && machine.can_start(&tokens[..index], &[kind]));
    let span = found.span.range();
    let is_at_end = table.kinds.last() == Some(&found.kind);
    // {% if has.indentation %}
    // The end of input also ends the last line and the open blocks.
    let is_at_end = is_at_end || span.start == input.len();
    // {% endif %}
    let may_fit = |&begun: &(usize, TokenKind)| fits(machine, &tokens[..index], begun);
    let is_incomplete = is_at_end || unfinished(input, span.start).iter().any(may_fit);
    let mut message = format!("expected {}, found ", listing(table, &expected));
    message.push_str(&describe(table, input, found));
    if expected.is_empty() {
        message = format!("unexpected {}", describe(table, input, found));
    }
    let name = meant(machine, input, tokens, index, unfinished).map(|it| table.names[it as usize]);
    match (name.filter(|name| !name.starts_with('"')), input[span.end..].chars().next()) {
        (Some(name), None | Some('\n' | '\r')) => message = format!("unterminated {name}"),
        (Some(name), Some(next)) => {
            message = format!("invalid {name}: {next:?} cannot follow {}", quote(&input[span]));
        }
        (None, _) => {}
    }
    // {% if has.indentation %}
    if found.span.start == found.span.end && found.kind as usize == table.kinds.len() {
        let empty = tokens[..index].iter().rev().filter(|it| it.span.start == it.span.end);
        let earlier = empty.map(|it| it.span.start as usize);
        message = super::indentation::message(input, found.span.start as usize, earlier);
    }
    // {% endif %}
    let mut error = Error::new(ErrorKind::Unexpected, input, found.span, message);
    (error.0.expected, error.0.is_incomplete) = (expected, is_incomplete);
    error
}

/// If `tokens[index]` is text that no token matches, the token that it is the start of.
pub fn meant(
    machine: &mut Machine,
    input: &str,
    tokens: &[Lexeme],
    index: usize,
    unfinished: &Unfinished,
) -> Option<TokenKind> {
    if (tokens[index].kind as usize) < machine.table.kinds.len() {
        return None;
    }
    let span = tokens[index].span.range();
    let mut begun = unfinished(&input[..span.end], span.start);
    begun.retain(|&(start, _)| start == span.start);
    let fitting = begun.iter().find(|&&begun| fits(machine, &tokens[..index], begun));
    fitting.or(begun.first()).map(|&(_, kind)| kind)
}

/// Whether a token of this kind could stand at this offset.
fn fits(machine: &mut Machine, tokens: &[Lexeme], (start, kind): (usize, TokenKind)) -> bool {
    let before = tokens.partition_point(|token| (token.span.start as usize) < start);
    machine.table.contains(machine.table.trivia, kind)
        || machine.can_start(&tokens[..before], &[kind])
}

/// A token's name, or the text that is no token.
pub fn describe(table: &Table, input: &str, token: Lexeme) -> String {
    if (token.kind as usize) < table.kinds.len() {
        return table.names[token.kind as usize].into();
    }
    let text = &input[token.span.range()];
    match text.chars().next() {
        Some('\u{a0}' | '\u{202f}') => "a no-break space".into(),
        Some('\u{feff}') => "a byte order mark".into(),
        Some('‘' | '’' | '“' | '”') => format!("the curly quote {}", quote(text)),
        _ => quote(text),
    }
}

fn quote(text: &str) -> String {
    match text.char_indices().rev().nth(19) {
        Some((cut, _)) if cut > 0 => format!("…{:?}", &text[cut..]),
        _ => format!("{text:?}"),
    }
}

/// `a, b or c`. In a long list, a word stands for each set that is there as a whole.
fn listing(table: &Table, expected: &[TokenKind]) -> String {
    const LONG: usize = 8;
    const MOST: usize = 16;
    let (mut rest, mut words) = (expected.to_vec(), Vec::new());
    for &(set, word) in table.summaries {
        let size = table.sets[set as usize].iter().map(|&(low, high)| usize::from(high - low) + 1);
        let present = rest.iter().filter(|&&kind| table.contains(set, kind));
        if rest.len() > LONG && present.count() == size.sum::<usize>() {
            rest.retain(|&kind| !table.contains(set, kind));
            words.push(word);
        }
    }
    for name in rest.iter().map(|&kind| table.names[kind as usize]) {
        // Several tokens may go by one name, as in different modes.
        if !words.iter().take(MOST + 1).any(|&word| word == name) {
            words.push(name);
        }
    }
    match &words[..] {
        _ if words.len() > MOST + 1 => {
            format!("{} or one of {} others", words[..MOST].join(", "), words.len() - MOST)
        }
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}
