//! Takes the comments out of bodies.
//!
//! `//` always starts one. But `/*`, `(*` and `#` are also terminals of the languages that courses
//! describe, as in `comment -> /* text */`.

use super::symbols::{self, Symbol};
use super::words::is_name_char;
use super::{Part, Reader, Statement, epsilon, heads};
use crate::base::source::Span;

pub(super) fn remove(reader: &mut Reader, statements: &mut [Statement]) {
    let has_comments_like = |opener: &str| {
        reader.comments.iter().any(|&comment| reader.slice(comment).starts_with(opener))
    };
    let has_hash_lines = has_comments_like("#");
    let has_blocks = has_comments_like("/*") || has_comments_like("(*");
    for statement in statements {
        let expects_blocks = has_blocks || heads::is_weak(reader.slice(statement.head.arrow));
        for part in std::mem::take(&mut statement.parts) {
            let code = symbols::before_comment(reader, part.span);
            let line_comment = reader.trimmed(Span::new(code.end, part.span.end));
            reader.comments.extend(Some(line_comment).filter(|it| it.start < it.end));
            let words = symbols::scan(reader, code, false);
            let mut found = blocks(reader, &words, expects_blocks);
            let after_blocks = found.last().map_or(0, |last| last.end);
            let hash = hash(reader, &words, has_hash_lines);
            found.extend(hash.filter(|hash| hash.start >= after_blocks));
            let mut rest = Part { span: Span::new(part.span.start, code.end), ..part };
            for comment in found {
                let span = Span::new(rest.span.start, comment.start);
                statement.parts.push(Part { span, ..rest });
                rest = Part { span: Span::new(comment.end, code.end), starts_alternative: false };
                reader.comments.push(comment);
                reader.is_plain = false;
            }
            statement.parts.push(rest);
        }
    }
}

/// The `/* … */` and `(* … *)` among the words of a line that are comments.
fn blocks(reader: &mut Reader, words: &[Symbol], expects_blocks: bool) -> Vec<Span> {
    let mut comments = Vec::new();
    let mut open: Option<(usize, &str)> = None;
    for (index, word) in words.iter().enumerate().filter(|(_, word)| word.is_bare()) {
        if open.is_none() && word.text.starts_with("/*") {
            open = Some((index, "*/"));
        } else if open.is_none() && word.text == "(*" {
            open = Some((index, "*)"));
        }
        let Some((first, closer)) = open else { continue };
        let Some(at) = reader.slice(word.span).rfind(closer) else { continue };
        let span = Span::new(words[first].span.start, word.span.start + at + 2);
        let Some(inside) = reader.text.get(span.start + 2..span.end - 2) else { continue };
        open = None;
        let inside: Vec<&str> = inside.split_whitespace().collect();
        let is_symbol = |word: &&str| reader.nonterminals.contains(*word) || *word == "|";
        let is_alone = (first == 0 || words[first - 1].is_bar())
            && words.get(index + 1).is_none_or(Symbol::is_bar);
        let says_empty = |word: &&str| epsilon::is_described_by(word) && !is_symbol(word);
        if expects_blocks || inside.iter().any(says_empty) || !is_alone && is_prose(reader, &inside)
        {
            comments.push(span);
        } else if !inside.iter().all(is_symbol) {
            let opener = &words[first];
            let message =
                format!("`{}` is read as a terminal, but may start a comment", opener.text);
            reader.ambiguous(opener.span, message, &opener.text, "start a comment with `//`");
        }
    }
    comments
}

/// The comment that a `#` starts after the symbols of a line.
fn hash(reader: &mut Reader, words: &[Symbol], has_hash_lines: bool) -> Option<Span> {
    let starts_comment = |it: &[Symbol]| {
        it[1].is_one_of("#") && !it[0].is_bar() && !it[0].touches(&it[1]) && !it[2].is_bar()
    };
    let at = words.windows(3).position(starts_comment)? + 1;
    let rest: Vec<&str> = words[at + 1..]
        .iter()
        .take_while(|word| !word.is_bar())
        .map(|word| word.text.as_str())
        .collect();
    let has_word = rest.iter().any(|word| is_ordinary_word(reader, word));
    if has_hash_lines && has_word {
        return Some(words[at].span.to(words.last()?.span));
    }
    if has_word && (is_prose(reader, &rest) || words[at].span.start > words[at - 1].span.end + 1) {
        let message = "`#` is read as a terminal, but may start a comment".to_owned();
        reader.ambiguous(words[at].span, message, "#", "start a comment with `//`");
    }
    None
}

fn is_prose(reader: &Reader, words: &[&str]) -> bool {
    words.iter().filter(|word| is_ordinary_word(reader, word)).count() >= 2
}

fn is_ordinary_word(reader: &Reader, word: &str) -> bool {
    word.chars().filter(|&c| is_name_char(c)).count() > 2 && !reader.nonterminals.contains(word)
}
