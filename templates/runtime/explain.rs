//! Puts into words why the machine could not go on.

use super::alloc::{format, string::String, vec::Vec};
use super::bytecode::Bytecode;
use super::error::{Error, ErrorKind};
// {% if has.positions %}
use super::input::Gap;
// {% endif %}
use super::input::Lexeme;
// {% if has.general_machine %}
use super::machine::Halt;
// {% endif %}
use super::{TokenKind, machine::Machine};
// {% if has.summaries %}
use super::{Op, bytecode::NONE, machine::Frame};
// {% endif %}

// {% if has.long_lists %}
/// A message lists so many tokens as they are.
const SHORT_LIST: usize = 8;
// {% endif %}
/// The most tokens that a message lists.
const MOST_LISTED: usize = 16;

/// For a text and an offset: the starts of the lexemes up to there that more text could turn into
/// a longer token, each with that token's kind.
pub type Unfinished<'u> = dyn Fn(&str, usize) -> Vec<(usize, TokenKind)> + 'u;

// {% if has.general_machine %}
/// The error in `tokens`, for which the rule functions have stopped at the token `stop`.
pub fn first_error(
    machine: &mut Machine<'_>,
    input: &str,
    tokens: &[Lexeme],
    stop: Lexeme,
    unfinished: &Unfinished<'_>,
) -> Error {
    match machine.run(tokens) {
        Err(Halt::Stuck) => {
            let index = machine.error_index(tokens);
            unexpected(machine, input, tokens, index, unfinished)
        }
        // {% if has.auto %}
        Err(Halt::Exhausted) => Error::too_complex(input, tokens[machine.state.taken].span),
        // {% endif %}
        _ => refused(machine.bytecode, input, stop),
    }
}

/// The error at a token that is wrong only for what a guard in Rust has said.
pub fn refused(bytecode: &Bytecode<'_>, input: &str, token: Lexeme) -> Error {
    let message = format!("unexpected {}", describe(bytecode, input, token));
    let mut error = Error::new(ErrorKind::Unexpected, input, token.span, message);
    error.0.is_incomplete = bytecode.is_end(token.kind);
    error
}

// {% endif %}
/// The error at `tokens[index]`.
pub fn unexpected(
    machine: &mut Machine<'_>,
    input: &str,
    tokens: &[Lexeme],
    index: usize,
    unfinished: &Unfinished<'_>,
) -> Error {
    let (bytecode, before, found) = (machine.bytecode, &tokens[..index], tokens[index]);
    // {% if has.predicates %}
    machine.focus_on(before);
    // {% endif %}
    let expected = expected(machine, before, found);
    let span = found.span.range();
    let is_at_end = bytecode.is_end(found.kind);
    // {% if has.indentation %}
    // The end of input also ends the last line and the open blocks.
    let is_at_end = is_at_end || span.start == input.len();
    // {% endif %}
    let may_fit = |&begun: &(usize, TokenKind)| fits(machine, before, begun);
    let is_incomplete = is_at_end || unfinished(input, span.start).iter().any(may_fit);
    let (mut words, mut shown) = (Vec::new(), describe(bytecode, input, found));
    let listed = &expected;
    // {% if has.summaries %}
    let listed = &summarise(machine, before, found, listed, &mut words);
    // {% endif %}
    for name in listed.iter().map(|&kind| bytecode.names[kind as usize]) {
        // Several tokens may go by one name, as in different modes.
        if !words.iter().take(MOST_LISTED + 1).any(|&word| word == name) {
            words.push(name);
        }
    }
    // Nor does a message expect what it found.
    words.retain(|&word| word != shown);
    // {% if has.positions %}
    let mut fits_after =
        |gap| gap != found.gap && machine.is_prefix(before, &[Lexeme { gap, ..found }]);
    if fits_after(Gap::Space) {
        shown += if found.gap == Gap::LineBreak {
            " on a new line"
        } else {
            " without a space before it"
        };
    } else if fits_after(Gap::LineBreak) {
        words.push("a line break");
    } else if fits_after(Gap::Nothing) {
        shown += " after a space";
    }
    // {% endif %}
    let (text, rest) = (&input[span.clone()], &input[span.end..]);
    let is_word = text.starts_with(is_letter) && text.chars().all(is_in_word);
    let begun = meant(machine, input, tokens, index, unfinished).filter(|_| !is_word);
    if is_word && found.kind as usize == bytecode.kinds.len() {
        let end = rest.find(|next| !is_in_word(next)).unwrap_or(rest.len());
        shown = quote(&input[span.start..span.end + end]);
    }
    let name = begun.map(|kind| without_article(bytecode.names[kind as usize]));
    let message = match (name.filter(|name| !name.starts_with('"')), rest.chars().next()) {
        (Some(name), None | Some('\n' | '\r')) => format!("unterminated {name}"),
        (Some(name), Some(next)) => {
            format!("invalid {name}: {next:?} cannot follow {}", quote(text))
        }
        _ if words.is_empty() => format!("unexpected {shown}"),
        _ => format!("expected {}, found {shown}", listing(&words)),
    };
    // {% if has.indentation %}
    let message = if span.is_empty() && found.kind as usize == bytecode.kinds.len() {
        wrong_indentation(input, before, span.start)
    } else {
        message
    };
    // {% endif %}
    let mut error = Error::new(ErrorKind::Unexpected, input, found.span, message);
    // {% if has.pairs %}
    error.0.opener = super::opener::unclosed(machine, input, before, found, &expected);
    // {% endif %}
    // {% if has.predicates %}
    machine.focus = None;
    // {% endif %}
    (error.0.expected, error.0.is_incomplete) = (expected, is_incomplete);
    error
}

// {% if has.indentation %}
fn wrong_indentation(input: &str, before: &[Lexeme], at: usize) -> String {
    let empty = before.iter().rev().filter(|it| it.span.start == it.span.end);
    let places = empty.map(|it| it.span.start as usize);
    let Some(other) = super::indentation::disagreement(input, at, places) else {
        return "the indentation of this line matches no open block".into();
    };
    let (line, _) = super::error::position(input, other as u32);
    format!("the tabs and spaces that indent this line disagree with those of line {line}")
}

// {% endif %}
/// The kinds of token that could stand after `before`, in the place of `found`.
pub fn expected(machine: &mut Machine<'_>, before: &[Lexeme], found: Lexeme) -> Vec<TokenKind> {
    let mut kinds = machine.bytecode.kinds.to_vec();
    kinds.retain(|&kind| kind != found.kind && can_follow(machine, before, found.with_kind(kind)));
    // {% if has.mistakes %}
    // The tokens so far may already be a known mistake, which can only go on as such.
    if kinds.is_empty() {
        kinds = machine.bytecode.kinds.to_vec();
        kinds.retain(|&kind| kind != found.kind && fits_mistake(machine, before, found, kind));
    }
    // {% endif %}
    kinds
}

// {% if has.mistakes %}
fn fits_mistake(
    machine: &mut Machine<'_>,
    before: &[Lexeme],
    found: Lexeme,
    kind: TokenKind,
) -> bool {
    can_follow(machine, before, Lexeme { is_guess: false, ..found.with_kind(kind) })
}

// {% endif %}
fn can_follow(machine: &mut Machine<'_>, before: &[Lexeme], next: Lexeme) -> bool {
    // {% if has.positions %}
    // More input may start with any gap.
    let gaps = [Gap::Nothing, Gap::LineBreak].map(|gap| Lexeme { gap, ..next });
    if next.span.start == next.span.end
        && gaps.iter().any(|&next| machine.is_prefix(before, &[next]))
    {
        return true;
    }
    // {% endif %}
    machine.is_prefix(before, &[next])
}

/// Roughly `is_alphabetic`, which would bring 3 kB of tables into a program.
pub fn is_letter(character: char) -> bool {
    let code = u32::from(character);
    let is_symbol =
        matches!(code, 0xd7 | 0xf7 | 0x2000..=0x303f | 0xfe00..=0xffff | 0x1f000..=0x1ffff);
    character.is_ascii_alphabetic() || code >= 0xc0 && !is_symbol
}

fn is_in_word(character: char) -> bool {
    is_letter(character) || matches!(character, '0'..='9' | '_')
}

fn without_article(name: &str) -> &str {
    ["a ", "an ", "the "].iter().find_map(|article| name.strip_prefix(article)).unwrap_or(name)
}

/// If `tokens[index]` is text that no token matches, the token that it is the start of.
pub fn meant(
    machine: &mut Machine<'_>,
    input: &str,
    tokens: &[Lexeme],
    index: usize,
    unfinished: &Unfinished<'_>,
) -> Option<TokenKind> {
    if (tokens[index].kind as usize) < machine.bytecode.kinds.len() {
        return None;
    }
    let span = tokens[index].span.range();
    let begun = unfinished(&input[..span.end], span.start);
    let here = begun.into_iter().filter(|it| it.0 == span.start);
    here.map(|it| (!fits(machine, &tokens[..index], it), it.1)).min().map(|(_, kind)| kind)
}

/// Whether a token of this kind could stand at this offset.
fn fits(machine: &mut Machine<'_>, tokens: &[Lexeme], (start, kind): (usize, TokenKind)) -> bool {
    let before = tokens.partition_point(|token| (token.span.start as usize) < start);
    machine.bytecode.contains(machine.bytecode.trivia, kind)
        || can_follow(machine, &tokens[..before], Lexeme::new(kind, start, start))
}

/// A token's name, or the text that is no token.
pub fn describe(bytecode: &Bytecode<'_>, input: &str, token: Lexeme) -> String {
    if (token.kind as usize) < bytecode.kinds.len() {
        return bytecode.names[token.kind as usize].into();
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
    let cut = text.len() - text.chars().rev().take(20).map(char::len_utf8).sum::<usize>();
    format!("{}{:?}", if cut > 0 { "…" } else { "" }, &text[cut..])
}

// {% if has.summaries %}
/// Adds a word for each rule with a description, and in a long list for each set that is there as a
/// whole. Gives the expected tokens that no word stands for.
fn summarise<'b>(
    machine: &mut Machine<'b>,
    before: &[Lexeme],
    found: Lexeme,
    expected: &[TokenKind],
    words: &mut Vec<&'b str>,
) -> Vec<TokenKind> {
    let mut rest = expected.to_vec();
    // {% if has.descriptions %}
    rest.retain(|&kind| {
        let description = description(machine, before, found.with_kind(kind));
        words.extend(description.filter(|word| !words.contains(word)));
        description.is_none()
    });
    // {% endif %}
    // {% if has.long_lists %}
    let bytecode = machine.bytecode;
    for (set, word, rule) in bytecode.summaries.iter().filter(|(set, ..)| *set != NONE) {
        let is_in_set = |kind: &TokenKind| bytecode.contains(*set, *kind);
        let mut absent = bytecode.kinds.iter().filter(|it| is_in_set(it) && !rest.contains(it));
        // {% if has.mistakes %}
        let mut absent = absent.by_ref().filter(|&&kind| {
            expected.contains(&kind) || !fits_mistake(machine, before, found, kind)
        });
        // {% endif %}
        if rest.len() <= SHORT_LIST || absent.next().is_some() {
            continue;
        }
        let Some(&first) = rest.iter().find(|kind| is_in_set(kind)) else { continue };
        if rule.is_empty()
            || calls(machine, before, found.with_kind(first)).iter().any(|it| rule.contains(it))
        {
            rest.retain(|kind| !is_in_set(kind));
            // Several rules may have operators.
            words.extend(Some(*word).filter(|word| !words.contains(word)));
        }
    }
    // {% endif %}
    rest
}

// {% endif %}
// {% if has.long_lists %}
/// The addresses of the rules that are called when `next` follows the tokens.
fn calls(machine: &mut Machine<'_>, before: &[Lexeme], next: Lexeme) -> Vec<u32> {
    let (first, _) = machine.try_next(before, next);
    machine.frames[first..].iter().filter_map(|frame| callee(machine, frame)).collect()
}

// {% endif %}
// {% if has.descriptions %}
/// The description of the outermost rule that has one and would start with `next`.
fn description<'b>(machine: &mut Machine<'b>, before: &[Lexeme], next: Lexeme) -> Option<&'b str> {
    let (first, after) = machine.try_next(before, next);
    let (mut index, mut outermost) = (after.frame as usize, None);
    while let Some(frame) = machine.frames.get(index).filter(|_| index >= first) {
        let address = callee(machine, frame)?;
        let mut rules = machine.bytecode.summaries.iter().take_while(|(set, ..)| *set == NONE);
        outermost = rules.find(|(.., rule)| rule.contains(&address)).map(|it| it.1).or(outermost);
        index = frame.caller.frame as usize;
    }
    outermost
}

// {% endif %}
// {% if has.summaries %}
fn callee(machine: &Machine<'_>, frame: &Frame) -> Option<u32> {
    match machine.bytecode.program[frame.caller.address as usize - 1] {
        Op::Call(callee) => Some(callee),
        // {% if has.precedence %}
        Op::Operand(callee, _) => Some(callee),
        // {% endif %}
        _ => None,
    }
}

// {% endif %}
/// `a, b or c`
fn listing(words: &[&str]) -> String {
    let mut text = String::new();
    for (index, word) in words.iter().enumerate() {
        // {% if has.long_lists %}
        if index == MOST_LISTED && index + 1 < words.len() {
            return format!("{text} or one of {} others", words.len() - index);
        }
        // {% endif %}
        let separator = if index + 1 == words.len() { " or " } else { ", " };
        text += if index > 0 { separator } else { "" };
        text += word;
    }
    text
}
