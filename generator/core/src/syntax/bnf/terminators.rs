//! Removes what ends every rule: a `;`, a `.`, a `,` or a number such as `(3)`.
//!
//! In `stmt -> print e ; | skip ;` the `;` is a terminal, so standing at each end is not enough.

use super::symbols::{self, Role, Symbol};
use super::words::is_punctuation;
use super::{Reader, Statement, epsilon, heads};
use crate::base::diagnostic::{Code, Diag};
use crate::base::sorted::SortedSet;
use crate::base::source::Span;

pub(super) fn remove(reader: &mut Reader, statements: &mut [Statement]) {
    remove_numbers(reader, statements);
    let endings: Vec<Option<Ending>> = statements.iter().map(|it| Ending::of(reader, it)).collect();
    let Some(first) = endings.iter().flatten().next() else { return };
    let mark = reader.slice(first.mark);
    let alike = || endings.iter().flatten().filter(|it| reader.slice(it.mark) == mark);
    // The last of a list of rules often has a full stop, or nothing.
    let last_differs = endings
        .last()
        .is_some_and(|last| last.as_ref().is_none_or(|last| reader.slice(last.mark) != mark));
    let is_list = last_differs
        && endings.len() > 2
        && alike().count() + 1 == endings.len()
        && alike().all(|ending| ending.is_attached);
    let ends_most = alike().count() * 4 >= endings.len() * 3;

    let names = SortedSet::from_iter(statements.iter().map(|it| it.head.name.text.as_str())).len();
    let is_like_yacc = heads::is_weak(reader.slice(statements[0].head.arrow));
    let is_also_terminal = alike().any(|ending| ending.ends_other_alternative);
    let is_terminator = (alike().count() == endings.len() || is_list || ends_most && is_like_yacc)
        && (is_like_yacc
            || names > 3
            || alike().any(|ending| ending.is_apart || ending.follows_quoted)
            || names > 1 && alike().all(|ending| ending.is_attached)
            || names > 1 && !is_also_terminal && alike().any(|ending| ending.has_bars));
    if !is_terminator && ends_most && !is_also_terminal {
        let message =
            format!("`{mark}` is read as a terminal, but may only mark the end of the rule");
        let other = "a rule ends with its line; to end it there, remove the mark";
        reader.ambiguous(first.mark, message, mark, other);
    }
    if is_terminator && !is_like_yacc {
        let message = format!("the `{mark}` after each rule is read as its end, not as a terminal");
        let help = format!("for the terminal, write it in quotes: \"{mark}\"");
        reader.report(Diag::new(Code::Reading, first.mark, message).help(help));
    }
    for (statement, ending) in statements.iter_mut().zip(endings) {
        if let Some(ending) = ending.filter(|it| is_terminator || it.is_alone) {
            statement.parts[ending.part].span.end = ending.mark.start;
            reader.is_plain = false;
        }
    }
}

/// The mark at the end of a statement, and what speaks for or against its being a terminator.
struct Ending {
    mark: Span,
    /// The index of the part that it stands in.
    part: usize,
    /// Whether no space stands before it, as in `a b;`.
    is_attached: bool,
    /// Whether it has a line to itself.
    is_alone: bool,
    /// Whether it has a line to itself or follows an `ε`, where no terminal would stand.
    is_apart: bool,
    /// Whether the statement quotes punctuation, and so would quote this as a terminal.
    follows_quoted: bool,
    has_bars: bool,
    ends_other_alternative: bool,
}

impl Ending {
    fn of(reader: &Reader, statement: &Statement) -> Option<Self> {
        let is_blank = |span| reader.slice(span).trim().is_empty();
        let index = statement.parts.iter().rposition(|part| !is_blank(part.span))?;
        let part = statement.parts[index];
        let span = reader.trimmed(part.span);
        let before = reader.slice(span).strip_suffix([';', '.', ','])?;
        let mark = Span::new(span.end - 1, span.end);
        if before.ends_with('.') || before.ends_with("&epsilon") {
            return None;
        }
        let mut words: Vec<Symbol> = Vec::new();
        let mut ends_other_alternative = false;
        let ends_with_mark = |words: &[Symbol]| {
            words.last().is_some_and(|it| it.is_bare() && it.text.ends_with(reader.slice(mark)))
        };
        for part in &statement.parts[..=index] {
            ends_other_alternative |= part.starts_alternative && ends_with_mark(&words);
            let within = Span::new(part.span.start, part.span.end.min(mark.start));
            for word in symbols::scan(reader, within, false) {
                ends_other_alternative |= word.is_bar() && ends_with_mark(&words);
                words.push(word);
            }
        }
        let line = reader.text[..mark.start].trim_end_matches([' ', '\t']);
        let is_alone = line.ends_with(['\n', '\r']);
        let is_quoted_punctuation = |word: &Symbol| {
            word.role == Role::Quoted && is_punctuation(&word.text) && !word.text.contains('|')
        };
        Some(Self {
            mark,
            part: index,
            is_attached: before.ends_with(|c: char| !c.is_whitespace() && c != '|'),
            is_alone,
            is_apart: is_alone
                || words.last().is_some_and(|it| it.is_bare() && epsilon::is_spelling(&it.text)),
            follows_quoted: words.iter().any(is_quoted_punctuation),
            has_bars: words.iter().any(Symbol::is_bar)
                || statement.parts.iter().any(|part| part.starts_alternative),
            ends_other_alternative,
        })
    }
}

/// Removes `(1)`, `(2)`, … if they count up along the ends of all lines.
fn remove_numbers(reader: &mut Reader, statements: &mut [Statement]) {
    let number = |span: Span| {
        let (before, last) = reader.slice(span).trim_end().rsplit_once([' ', '\t'])?;
        let digits = last.strip_prefix('(')?.strip_suffix(')')?;
        Some((digits.parse::<u32>().ok()?, span.start + before.len()))
    };
    let parts = statements.iter().flat_map(|statement| &statement.parts);
    let numbers: Option<Vec<_>> = parts.map(|part| number(part.span)).collect();
    let counts_up = |numbers: &Vec<(u32, usize)>| {
        numbers.len() > 1 && numbers.windows(2).all(|it| it[0].0.checked_add(1) == Some(it[1].0))
    };
    let parts = statements.iter_mut().flat_map(|statement| &mut statement.parts);
    for (part, (_, end)) in parts.zip(numbers.filter(counts_up).unwrap_or_default()) {
        part.span.end = end;
        reader.is_plain = false;
    }
}
