//! Groups lines into statements, and passes over titles.

mod classify;

use super::mentions::Mentions;
use super::words::{is_name_char, normalised};
use super::{Part, Reader, Statement, heads, symbols};
use crate::base::diagnostic::{Code, Diag};
use crate::base::source::Span;
use classify::{Line, is_ruler};

const RULE_HELP: &str = "write `A -> b C | ε`; a line that goes on with a rule starts with `|`";

pub(super) fn statements(reader: &mut Reader) -> Vec<Statement> {
    let (lines, mentions) = classify::lines(reader);
    let terminator = terminator(reader, &lines);
    let mut statements: Vec<Statement> = Vec::new();
    let (mut titles, mut above) = (Vec::new(), None);
    for line in &lines {
        let part = |start, starts_alternative| Part {
            span: Span::new(start, line.span.end),
            starts_alternative,
        };
        let content = reader.slice(line.span);
        if let Some(head) = &line.head {
            let parts = vec![part(head.arrow.end, false)];
            statements.push(Statement { head: head.clone(), parts });
        } else if content.starts_with('|') {
            match statements.last_mut() {
                Some(statement) => statement.parts.push(part(line.span.start + 1, true)),
                None => {
                    let message = "a line that starts with `|` needs a rule above it";
                    reader.error(line.span, message, RULE_HELP);
                }
            }
        } else if is_ruler(content) {
            reader.is_plain = false;
        } else if let Some(statement) = statements.last_mut()
            && let Some(link) = link(reader, statement, line, terminator)
        {
            let start = line.span.start + if let Link::Arrow(length) = link { length } else { 0 };
            statement.parts.push(part(start, link != Link::Sequence));
            reader.is_plain = false;
            if link == Link::Alternative {
                let message = "each line below a head is read as one alternative";
                let first = statements[0].head.name.span;
                reader.report(Diag::new(Code::Reading, first, message));
            }
        } else if let Some(start) = start_symbol(reader, line.span) {
            reader.start = Some(start);
            reader.is_plain = false;
        } else if (statements.is_empty() || line.follows_blank || titles.last() == above.as_ref())
            && is_prose(reader, content, &mentions)
        {
            titles.push(line.span);
        } else {
            refuse(reader, line.span);
        }
        above = Some(line.span);
    }
    match statements.is_empty() {
        true => titles.iter().take(1).for_each(|&line| refuse(reader, line)),
        false => skip(reader, &titles),
    }
    statements
}

/// How a line without a head or a `|` goes on with the statement above it.
#[derive(Clone, Copy, PartialEq)]
enum Link {
    /// The line was only wrapped.
    Sequence,
    /// The head stands alone, and each line below it is an alternative.
    Alternative,
    /// The line repeats the arrow, of this length, and leaves out the nonterminal.
    Arrow(usize),
}

fn link(reader: &Reader, above: &Statement, line: &Line, terminator: Option<char>) -> Option<Link> {
    let content = reader.slice(line.span);
    let code = |part: &Part| reader.slice(symbols::before_comment(reader, part.span));
    let last = above.parts.last().map_or("", code);
    let arrow = reader.slice(above.head.arrow);
    let is_indented = line.indent > 0 && !line.follows_blank;
    if content.starts_with(arrow) && !heads::is_weak(arrow) {
        Some(Link::Arrow(arrow.len()))
    } else if heads::find_standard_arrow(content).is_some() && terminator.is_none() {
        None
    } else if matches!(content, ";" | ".")
        || terminator.is_some_and(|mark| !last.ends_with(mark))
        || last.ends_with('|') && !line.follows_blank
    {
        Some(Link::Sequence)
    } else if is_indented && above.parts.first().is_some_and(|first| code(first).is_empty()) {
        match above.parts.len() {
            1 => Some(Link::Sequence),
            _ => Some(Link::Alternative).filter(|_| arrow == ":" && !last.contains('|')),
        }
    } else {
        None
    }
}

/// The `;` or `.` that ends a line in nearly every rule. A rule then runs on until that mark.
fn terminator(reader: &Reader, lines: &[Line]) -> Option<char> {
    let first = lines.iter().position(|line| line.head.is_some())?;
    [';', '.'].into_iter().find(|&mark| {
        let ends = |line: &Line| {
            let code = reader.slice(symbols::before_comment(reader, line.span));
            let before_block = code.rsplit_once(" /*").or_else(|| code.rsplit_once(" (*"));
            before_block.map_or(code, |(before, _)| before.trim_end()).ends_with(mark)
        };
        let rules = || lines[first..].chunk_by(|_, next| next.head.is_none());
        rules().filter(|rule| rule.iter().any(ends)).count() * 4 > rules().count() * 3
    })
}

/// The nonterminal of `%start S` or `Start symbol: S`.
fn start_symbol(reader: &Reader, line: Span) -> Option<crate::syntax::Name> {
    let content = reader.slice(line);
    let captions = ["%start", "start symbol", "start", "axiom"];
    let caption = captions.into_iter().find(|caption| {
        content.get(..caption.len()).is_some_and(|it| it.eq_ignore_ascii_case(caption))
    })?;
    let rest = content[caption.len()..].trim_start().trim_start_matches([':', '=']);
    let name = heads::name(reader, Span::new(line.end - rest.len(), line.end))?;
    reader.nonterminals.contains(&name.text).then_some(name)
}

/// Whether a line is text for people, and not a rule that lacks its arrow.
fn is_prose(reader: &Reader, line: &str, mentions: &Mentions) -> bool {
    if line.contains('|') || heads::find_standard_arrow(line).is_some() {
        return false;
    }
    let is_symbol = |word: &str| {
        let word = normalised(word);
        reader.nonterminals.contains(&word) || !word.ends_with(':') && mentions.has(&word)
    };
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_ordinary =
        |word: &&str| word.chars().filter(|&c| is_name_char(c)).count() > 2 && !is_symbol(word);
    !words.first().is_some_and(|first| is_symbol(first))
        || words.iter().copied().filter(is_ordinary).count() * 2 >= words.len()
}

fn skip(reader: &mut Reader, titles: &[Span]) {
    let Some((&first, others)) = titles.split_first() else { return };
    let mut note =
        Diag::new(Code::Reading, first, "this line is no rule, and is skipped as a title");
    for &other in others.iter().take(20) {
        note = note.also(other, "and so is this");
    }
    reader.report(note.help("start a line with `//` to make it a comment"));
    reader.comments.extend(titles);
    reader.is_plain = false;
}

fn refuse(reader: &mut Reader, line: Span) {
    let content = reader.slice(line);
    match heads::find_standard_arrow(content) {
        Some((arrow, _)) => reader.error(
            Span::new(line.start, line.start + arrow),
            "expected one nonterminal before the arrow",
            "a name with spaces is written `<a name>`",
        ),
        None => reader.error(line, "this line has no `->`, `→` or `::=`", RULE_HELP),
    }
}
