//! An edit of the tokens, and what it does to the text.

use core::ops::Range;

use super::alloc::{format, string::String, vec::Vec};
use super::bytecode::Bytecode;
use super::error::{Repair, position};
use super::explain::describe;
// {% if has.positions %}
use super::input::Gap;
// {% endif %}
use super::input::Lexeme;
use super::{Span, TokenKind};

#[derive(Clone)]
pub struct Edit<'b> {
    pub removed: Range<usize>,
    pub inserted: Vec<TokenKind>,
    /// The text that it replaces.
    pub span: Span,
    /// What it writes before each inserted token, and after them. Empty until that matters.
    pub separators: Vec<&'b str>,
    // {% if has.indentation && has.positions %}
    /// The kinds of NEWLINE, INDENT and DEDENT.
    pub layout: Option<[TokenKind; 3]>,
    // {% endif %}
}

impl<'b> Edit<'b> {
    pub fn size(&self) -> usize {
        self.removed.len() + self.inserted.len()
    }

    /// Keeps the samples apart from one another and from the characters around them, unless it has
    /// its separators already. `edited` is the end of the repair before this one.
    pub fn separate(&mut self, bytecode: &Bytecode<'b>, input: &str, edited: Option<u32>) {
        if !self.separators.is_empty() {
            return;
        }
        let Range { start, end } = self.span.range();
        // The repair before may leave any character there.
        let before = if edited == Some(self.span.start) { "a" } else { &input[..start] };
        let mut last = before.chars().next_back();
        let stands_alone = |it: char| it.is_whitespace() || "(){},;".contains(it);
        let samples = self.inserted.iter().map(|&kind| bytecode.samples[kind as usize]);
        for text in samples.chain([&input[end..]]) {
            let pair = last.zip(text.chars().next());
            let may_fuse = pair.is_some_and(|(a, b)| !stands_alone(a) && !stands_alone(b));
            self.separators.push(if may_fuse { bytecode.space } else { "" });
            last = text.chars().next_back().or(last);
        }
    }

    pub fn text(&self, bytecode: &Bytecode<'_>) -> String {
        let samples = self.inserted.iter().map(|&kind| bytecode.samples[kind as usize]).chain([""]);
        self.separators.iter().zip(samples).flat_map(|(&before, sample)| [before, sample]).collect()
    }

    /// The inserted tokens. They are empty, at the end of the token before them.
    pub fn made_up(&self, tokens: &[Lexeme]) -> impl Iterator<Item = Lexeme> {
        let offset = end_before(tokens, self.removed.start) as usize;
        // {% if has.positions %}
        let mut gaps = self.gaps(tokens).into_iter();
        // {% endif %}
        self.inserted.clone().into_iter().map(move |kind| Lexeme {
            is_inserted: true,
            // {% if has.positions %}
            gap: gaps.next().unwrap_or(Gap::Space),
            // {% endif %}
            ..Lexeme::new(kind, offset, offset)
        })
    }
    // {% if has.positions %}

    /// What lies before each inserted token, and between them and the end of the span.
    fn gaps(&self, tokens: &[Lexeme]) -> Vec<Gap> {
        let mut gaps: Vec<Gap> = self.separators.iter().map(|it| Gap::of(it.as_bytes())).collect();
        let first = tokens[self.removed.start];
        if let Some(gap) = gaps.first_mut().filter(|_| first.span.start <= self.span.start) {
            *gap = joined(*gap, first.gap);
        }
        // {% if has.indentation %}
        // These tokens stand for a line break, and do not hide it.
        let last = tokens[..self.removed.start].last().map(|token| token.kind);
        for (gap, previous) in
            gaps.iter_mut().zip([last].into_iter().chain(self.inserted.iter().copied().map(Some)))
        {
            if self.layout.zip(previous).is_some_and(|(layout, kind)| layout.contains(&kind)) {
                *gap = Gap::LineBreak;
            }
        }
        // {% endif %}
        gaps
    }

    /// The gap of the token after the edit, if that starts at `start`.
    pub fn gap_after(&self, tokens: &[Lexeme], input: &str, start: u32) -> Gap {
        let trivia = input.as_bytes().get(self.span.end as usize..start as usize);
        joined(self.gaps(tokens).pop().unwrap_or(Gap::Nothing), Gap::of(trivia.unwrap_or_default()))
    }
    // {% endif %}

    pub fn repair(
        &self,
        bytecode: &Bytecode<'_>,
        input: &str,
        tokens: &[Lexeme],
        error_index: usize,
    ) -> Repair {
        let (removed, text) = (&tokens[self.removed.clone()], self.text(bytecode));
        let old = words(removed.len(), |index| {
            // {% if has.indentation %}
            let token = removed[index];
            if token.span.start == token.span.end && token.kind as usize == bytecode.kinds.len() {
                return "the wrong indentation".into();
            }
            // {% endif %}
            describe(bytecode, input, removed[index])
        });
        let name = |index: usize| bytecode.names[self.inserted[index] as usize].into();
        let new = words(self.inserted.len(), name);
        let mut message = match (old.is_empty(), new.is_empty()) {
            // {% if has.positions %}
            (true, true) if text == "\n" => "insert a line break".into(),
            (true, true) => "insert a space".into(),
            // {% endif %}
            (true, _) => format!("insert {new}"),
            (_, true) => format!("delete {old}"),
            _ => format!("replace {old} with {new}"),
        };
        if self.removed.start != error_index {
            let (line, column) = position(input, self.span.start);
            message = format!("{message} at {line}:{column}");
        }
        Repair { span: self.span, text, message }
    }
}

pub fn end_before(tokens: &[Lexeme], index: usize) -> u32 {
    tokens[..index].last().map_or(tokens[index].span.start, |token| token.span.end)
}

// {% if has.positions %}
/// The gap that two make together.
pub fn joined(first: Gap, second: Gap) -> Gap {
    if first as u8 > second as u8 { first } else { second }
}

// {% endif %}
fn words(count: usize, word: impl Fn(usize) -> String) -> String {
    // A name such as `end of line` would run into its neighbours.
    let has_phrase = || (0..count).map(&word).any(|it| !it.starts_with('"') && it.contains(' '));
    match count {
        0..=4 => {
            (0..count).map(&word).collect::<Vec<_>>().join(if has_phrase() { ", " } else { " " })
        }
        _ => format!("{} and {} more tokens", word(0), count - 1),
    }
}
