//! One-token edits.

use crate::contestants::Span;
use fastrand::Rng;

/// `span` of the intact text gives way to `token`. Either may be empty.
pub struct Fault {
    pub span: Span,
    token: String,
}

impl Fault {
    /// Deletes the token at `victim`, or puts one of `tokens` before it or in its place.
    pub fn draw(text: &str, victim: &Span, tokens: &[Span], rng: &mut Rng) -> Fault {
        let token = text[tokens[rng.usize(..tokens.len())].clone()].to_owned();
        match rng.u8(..3) {
            0 => Fault { span: victim.clone(), token: String::new() },
            1 => Fault { span: victim.start..victim.start, token },
            _ => Fault { span: victim.clone(), token },
        }
    }

    /// Spaces keep the neighbouring tokens from fusing.
    pub fn apply(&self, text: &str) -> String {
        format!("{} {} {}", &text[..self.span.start], self.token, &text[self.span.end..])
    }

    /// Where an offset that follows the fault ends up.
    pub fn shift(&self, offset: usize) -> usize {
        offset - self.span.len() + self.token.len() + 2
    }

    /// Where a span of the intact text ends up, or `None` if it contains the fault.
    pub fn relocate(&self, span: &Span) -> Option<Span> {
        if span.end <= self.span.start {
            Some(span.clone())
        } else if span.start >= self.span.end {
            Some(self.shift(span.start)..self.shift(span.end))
        } else {
            None
        }
    }

    pub fn describe(&self, intact: &str) -> String {
        match (&intact[self.span.clone()], self.token.as_str()) {
            ("", new) => format!("inserted `{new}`"),
            (old, "") => format!("deleted `{old}`"),
            (old, new) => format!("replaced `{old}` by `{new}`"),
        }
    }
}

/// The line of an offset, from 1.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn untouched_tokens_are_found_where_they_were_relocated() {
        let text = "f(abc,de)";
        let tokens = [0..1, 1..2, 2..5, 5..6, 6..8, 8..9];
        let mut rng = Rng::with_seed(0);
        for victim in tokens.iter().cycle().take(100) {
            let fault = Fault::draw(text, victim, &tokens, &mut rng);
            let damaged = fault.apply(text);
            for token in &tokens {
                match fault.relocate(token) {
                    Some(span) => assert_eq!(damaged[span], text[token.clone()]),
                    None => assert_eq!(*token, fault.span),
                }
            }
        }
    }
}
