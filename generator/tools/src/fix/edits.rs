//! Changes to a text, none of which overlaps another.

use std::collections::BTreeMap;

use ll1_core::base::source::Span;

#[derive(Default)]
pub(super) struct Edits(BTreeMap<Span, String>);

impl Edits {
    /// Texts for the same place are joined.
    pub fn replace(&mut self, span: Span, text: &str) {
        self.0.entry(span).or_default().push_str(text);
    }

    pub fn insert(&mut self, offset: usize, text: &str) {
        self.replace(Span::at(offset), text);
    }

    pub fn overlaps(&self, span: Span) -> bool {
        let last = self.0.range(..Span::at(span.end + 1)).next_back();
        last.is_some_and(|(other, _)| other.end >= span.start)
    }

    /// `None` if there is no change.
    pub fn applied_to(&self, text: &str) -> Option<String> {
        let (mut result, mut copied) = (String::new(), 0);
        for (span, replacement) in &self.0 {
            result.extend([&text[copied..span.start.max(copied)], replacement]);
            copied = copied.max(span.end);
        }
        Some(result + &text[copied..]).filter(|result| result != text)
    }
}

/// The line that holds `offset`, without its line break.
pub(super) fn line_at(text: &str, offset: usize) -> Span {
    let start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    Span::new(start, text[offset..].find('\n').map_or(text.len(), |newline| offset + newline))
}

/// `span` with the line break after it, if it is all that its lines hold.
pub(super) fn with_own_lines(text: &str, span: Span) -> Span {
    let lines = line_at(text, span.start).to(line_at(text, span.end));
    let around = [&text[lines.start..span.start], &text[span.end..lines.end]];
    match around.iter().all(|around| around.trim().is_empty()) {
        true => Span::new(lines.start, text.len().min(lines.end + 1)),
        false => span,
    }
}
