//! Makes the indentation of the repaired text agree with the repaired tokens.
//!
//! INDENT and DEDENT have no text, so an edit of them says nothing yet of the text. Once all edits
//! are made, each line gets the indentation of the block that the tokens put it in. In `a⏎··b⏎··c`,
//! the deletion of the INDENT thus becomes a repair that replaces `··b⏎··` with `b⏎`.

use core::ops::Range;

use super::alloc::{string::String, vec::Vec};
use super::bytecode::Bytecode;
use super::error::Repair;
use super::input::Lexeme;
use super::lexer::Lexer;

/// Each change becomes part of the repair before it.
pub fn reindent(
    lexer: &Lexer<'_>,
    bytecode: &Bytecode<'_>,
    tokens: &[Lexeme],
    repairs: &mut [&mut Repair],
) {
    let (mut text, mut places, mut copied) = (String::new(), Vec::new(), 0);
    for repair in repairs.iter() {
        text += &lexer.input[copied..repair.span.start as usize];
        places.push(text.len()..text.len() + repair.text.len());
        text += &repair.text;
        copied = repair.span.end as usize;
    }
    text += &lexer.input[copied..];
    let mut changes = changes(lexer.anew(&text), bytecode, tokens).into_iter().peekable();
    let mut start = 0;
    for (index, repair) in repairs.iter_mut().enumerate() {
        // Its share of the text ends at the white space before the next repair.
        let own = places[index].clone();
        let next = places.get(index + 1).map_or(usize::MAX, |next| next.start);
        let end = text.get(..next).map_or(next, |it| it.trim_end_matches([' ', '\t']).len());
        let end = end.max(own.end);
        let (mut new, mut hull, mut copied) = (String::new(), own.clone(), None);
        while let Some((old, indentation)) = changes.peek().filter(|it| it.0.start < end).cloned() {
            let old_part = old.start.max(start)..old.end.min(end).max(start);
            hull.start = hull.start.min(old_part.start);
            hull.end = hull.end.max(old_part.end);
            new += &text[copied.unwrap_or(hull.start)..old_part.start];
            copied = Some(old_part.end);
            if old.end > end {
                break;
            }
            new += &indentation;
            changes.next();
        }
        repair.text = new + &text[copied.unwrap_or(hull.start)..hull.end];
        repair.span.start -= (own.start - hull.start) as u32;
        repair.span.end += (hull.end - own.end) as u32;
        start = end;
    }
}

/// The indentation of each line that disagrees with the tokens, and what it should be.
fn changes(
    mut lexer: Lexer<'_>,
    bytecode: &Bytecode<'_>,
    tokens: &[Lexeme],
) -> Vec<(Range<usize>, String)> {
    let (text, mut changes, mut levels) = (lexer.input, Vec::new(), Vec::<String>::new());
    let Some([newline, indent, dedent]) = lexer.layout() else { return changes };
    let (mut starts_line, mut opened, mut line) = (true, 0, 0);
    for token in tokens.iter().take_while(|token| !bytecode.is_end(token.kind)) {
        match token.kind {
            kind if kind == newline => starts_line = true,
            kind if kind == indent => opened += 1,
            kind if kind == dedent && opened > 0 => opened -= 1,
            kind if kind == dedent => _ = levels.pop(),
            _ if !skip_to_token(&mut lexer, bytecode, *token, &mut line) => break,
            _ if core::mem::take(&mut starts_line) => {
                let before = text[line..lexer.start].trim_start_matches(['\u{feff}', '\x0c']);
                let (start, actual) = (
                    lexer.start - before.len(),
                    &before[..before.len() - before.trim_start().len()],
                );
                for _ in 0..core::mem::take(&mut opened) {
                    let outer = levels.last().map_or("", String::as_str);
                    let is_within = actual.len() > outer.len() && actual.starts_with(outer);
                    levels.push(if is_within { actual.into() } else { [outer, " "].concat() });
                }
                let wanted = levels.last().map_or("", String::as_str);
                if actual != wanted {
                    changes.push((start..start + actual.len(), wanted.into()));
                }
            }
            _ => {}
        }
    }
    changes
}

/// Whether the next token that has a text is of the same kind as `token`. Moves `line` to where the
/// last line before it starts. As for the lexer, a line break in a comment or a continuation starts none.
fn skip_to_token(
    lexer: &mut Lexer<'_>,
    bytecode: &Bytecode<'_>,
    token: Lexeme,
    line: &mut usize,
) -> bool {
    loop {
        let kind = lexer.next_lexeme_among(&mut |kind| kind == token.kind);
        let is_written = lexer.start < lexer.end && !lexer.is_layout(kind);
        if bytecode.is_end(kind) || is_written && !bytecode.is_trivia(kind) {
            return kind == token.kind;
        }
        let text = &lexer.input[lexer.start..lexer.end];
        if let Some(at) = text.rfind(['\n', '\r']).filter(|_| text.trim().is_empty()) {
            *line = lexer.start + at + 1;
        }
    }
}
