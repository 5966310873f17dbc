//! Says of each line whether it starts a rule.

use crate::base::sorted::{SortedMap, SortedSet};
use crate::base::source::Span;
use crate::syntax::bnf::Reader;
use crate::syntax::bnf::heads::{self, Head};
use crate::syntax::bnf::mentions::Mentions;
use crate::syntax::bnf::words::{is_name_char, is_prime};

/// Words that start a line about the grammar, as in `Terminals: a b`.
const CAPTIONS: &str = "\
    alphabet author axiom date example exercise grammar input name nonterminals non-terminals note \
    productions rules start terminals title tokens variables vn vt";

pub(super) struct Line {
    /// Without its label and the white space at its ends.
    pub span: Span,
    pub indent: usize,
    pub follows_blank: bool,
    /// `None` if the line starts no rule.
    pub head: Option<Head>,
}

/// The lines that are neither blank nor comments, and the names that their bodies mention.
pub(super) fn lines(reader: &mut Reader) -> (Vec<Line>, Mentions) {
    let mut lines = split(reader);
    // A head that some body uses is a name, however much it looks like a label or a comment.
    let later_words =
        lines.iter().flat_map(|it| reader.slice(it.span).split([' ', '\t', '|']).skip(1));
    let later_words: SortedSet<&str> = later_words.collect();
    for line in &mut lines {
        find_head(reader, line, &later_words);
    }
    drop_comment_lines(reader, &mut lines, &later_words);
    join_split_heads(reader, &mut lines);
    let usual = usual_arrow(reader, &lines);
    let mut mentions = Mentions::default();
    for line in &mut lines {
        // In a file of colons, `T:T->T` is a rule for `T`.
        let other = heads::other(reader, line.span);
        line.head = other.filter(|it| reader.slice(it.arrow) == usual).or(line.head.take());
        match &line.head {
            Some(head) => mentions.add(&reader.text[head.arrow.end..line.span.end], ""),
            None if reader.slice(line.span).starts_with('|') => {
                mentions.add(reader.slice(line.span), "");
            }
            None => {}
        }
    }
    demote_captions(reader, &mut lines, usual, &mentions);
    reader.nonterminals = defined(&lines);
    (lines, mentions)
}

fn defined(lines: &[Line]) -> SortedSet<String> {
    lines.iter().filter_map(|line| Some(line.head.as_ref()?.name.text.clone())).collect()
}

/// Splits the text, and takes out the `//` lines and the block comments that start a line.
fn split(reader: &mut Reader) -> Vec<Line> {
    let text = reader.text;
    let mut at = text.len() - text.trim_start_matches('\u{feff}').len();
    let mut lines = Vec::new();
    let mut follows_blank = true;
    let mut delimiters = vec![("/*", "*/"), ("(*", "*)")];
    while at < text.len() {
        let end = text[at..].find(['\n', '\r']).map_or(text.len(), |length| at + length);
        let span = reader.trimmed(Span::new(at, end));
        let content = reader.slice(span);
        if let Some(index) = delimiters.iter().position(|it| content.starts_with(it.0)) {
            match text[span.start + 2..].find(delimiters[index].1) {
                Some(length) => {
                    at = span.start + length + 4;
                    reader.comments.push(Span::new(span.start, at));
                    reader.is_plain = false;
                }
                None => _ = delimiters.remove(index),
            }
            continue;
        }
        let is_blank = content.is_empty() || content.starts_with("//");
        if !is_blank {
            lines.push(Line { span, indent: span.start - at, follows_blank, head: None });
        } else if !content.is_empty() {
            reader.comments.push(span);
        }
        follows_blank = is_blank;
        at = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
    }
    lines
}

fn find_head(reader: &mut Reader, line: &mut Line, later_words: &SortedSet<&str>) {
    let content = reader.slice(line.span);
    if content.starts_with('|') {
        return;
    }
    let head = |span| heads::standard(reader, span).or_else(|| heads::other(reader, span));
    line.head = head(line.span);
    let Some(label) = heads::label_length(content) else { return };
    let rest = Span::new(line.span.start + label, line.span.end);
    let continues = reader.slice(rest).starts_with('|');
    let labelled = head(rest).filter(|_| !continues);
    let is_label = match (&line.head, &labelled) {
        (None, _) => continues || labelled.is_some(),
        (Some(whole), Some(labelled)) => {
            !later_words.contains(whole.name.text.as_str())
                && !heads::is_weak(reader.slice(labelled.arrow))
        }
        (Some(_), None) => false,
    };
    if is_label {
        (line.span, line.head) = (rest, labelled);
        reader.is_plain = false;
    }
}

/// Drops the lines that start with `#`, `;`, `%` or `--`, unless they are rules for such a name.
fn drop_comment_lines(reader: &mut Reader, lines: &mut Vec<Line>, later_words: &SortedSet<&str>) {
    let names = defined(lines);
    let has_plain_name = names.iter().any(|name| !name.starts_with('#'));
    let mut is_first = true;
    lines.retain(|line| {
        let content = reader.slice(line.span);
        let is_comment = match &line.head {
            Some(Head { name, arrow }) => name.text.strip_prefix('#').is_some_and(|bare| {
                let mut body = reader.text[arrow.end..line.span.end].split_whitespace();
                let is_start =
                    is_first && !names.contains(bare) && body.any(|word| names.contains(word));
                has_plain_name && !is_start && !later_words.contains(name.text.as_str())
            }),
            None if content.starts_with(';') => content[1..].contains(is_name_char),
            None if content.starts_with('%') => !content[1..].starts_with(char::is_alphabetic),
            None => content.starts_with('#') || content.starts_with("-- "),
        };
        if is_comment {
            reader.comments.push(line.span);
            reader.is_plain = false;
        }
        is_first &= is_comment || line.head.is_none();
        !is_comment
    });
}

/// Joins a name that is alone on its line to an arrow at the start of the next.
fn join_split_heads(reader: &mut Reader, lines: &mut Vec<Line>) {
    lines.dedup_by(|next, line| {
        let arrow = heads::arrow_length(reader.slice(next.span)).filter(|_| {
            line.head.is_none() && next.head.is_none() && !is_ruler(reader.slice(next.span))
        });
        let Some((length, name)) = arrow.and_then(|it| Some((it, heads::name(reader, line.span)?)))
        else {
            return false;
        };
        line.head =
            Some(Head { name, arrow: Span::new(next.span.start, next.span.start + length) });
        line.span.end = next.span.end;
        reader.is_plain = false;
        true
    });
}

/// Whether a line is only decoration: `-----`, `=====`, or the fence of a code block.
pub(super) fn is_ruler(line: &str) -> bool {
    line.starts_with("```") || line.len() > 2 && line.chars().all(|c| "-=*_~+ ".contains(c))
}

/// The arrow of most rules. A weak one does not count in a line that may be a caption.
fn usual_arrow<'r>(reader: &Reader<'r>, lines: &[Line]) -> &'r str {
    let mut counts = SortedMap::new();
    for head in lines.iter().filter_map(|line| line.head.as_ref()) {
        let arrow = reader.slice(head.arrow);
        let is_weak = heads::is_weak(arrow);
        *counts.entry((!is_weak, arrow)).or_insert(0) +=
            usize::from(!is_weak || !is_caption(&head.name.text));
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map_or("", |((_, arrow), _)| arrow)
}

fn is_caption(name: &str) -> bool {
    CAPTIONS.split(' ').any(|caption| caption.eq_ignore_ascii_case(name))
}

/// Takes the head away from lines such as `Grammar: sums`, whose `:` or `=` is no arrow.
fn demote_captions(reader: &Reader, lines: &mut [Line], usual: &str, mentions: &Mentions) {
    let names = defined(lines);
    let (mut rule_indent, mut is_open) = (None, false);
    for index in 0..lines.len() {
        let (line, next) = (&lines[index], lines.get(index + 1));
        if let Some(Head { name, arrow }) = &line.head {
            let body = &reader.text[arrow.end..line.span.end];
            let words = || body.split(|c| !is_name_char(c) && !is_prime(c) && !"<>".contains(c));
            let is_used = mentions.has(&name.text);
            let is_rule = match reader.slice(*arrow) {
                arrow if !heads::is_weak(arrow) => true,
                arrow if arrow == usual => {
                    let is_title = rule_indent.is_none()
                        && next.is_some_and(|next| next.head.is_some())
                        && is_caption(&name.text)
                        && !words().any(|word| names.contains(word));
                    is_used || !is_title
                }
                "=" => false,
                _ => match rule_indent {
                    Some(indent) => is_used && !is_open && line.indent <= indent,
                    None => {
                        !is_caption(&name.text)
                            && words().any(|word| names.contains(word))
                            && words().all(|word| word.len() < 3 || names.contains(word))
                    }
                },
            };
            match is_rule {
                true => rule_indent = Some(line.indent),
                false => lines[index].head = None,
            }
        }
        is_open = reader.slice(lines[index].span).ends_with('|');
    }
}
