//! An edit of an intact text.

use crate::contestants::Span;
use fastrand::Rng;

/// `span` of the intact text gives way to `text`. Either may be empty.
pub struct Damage {
    pub span: Span,
    pub text: String,
}

impl Damage {
    /// Deletes the token at `victim`, or puts one of `tokens` before it or in its place.
    pub fn of_token(text: &str, victim: &Span, tokens: &[Span], rng: &mut Rng) -> Damage {
        let token = &text[tokens[rng.usize(..tokens.len())].clone()];
        match rng.u8(..3) {
            0 => Damage::apart(text, victim.clone(), ""),
            1 => Damage::apart(text, victim.start..victim.start, token),
            _ => Damage::apart(text, victim.clone(), token),
        }
    }

    /// Spaces keep the neighbouring tokens from fusing, but the line's indentation stays as it is.
    fn apart(text: &str, mut span: Span, token: &str) -> Damage {
        if !text[line_start(text, span.start)..span.start].trim().is_empty() {
            return Damage { span, text: format!(" {token} ") };
        }
        if span.is_empty() || !token.is_empty() {
            return Damage { span, text: format!("{token} ") };
        }
        span.end = text.len() - text[span.end..].trim_start_matches(' ').len();
        Damage { span, text: String::new() }
    }

    pub fn apply(&self, text: &str) -> String {
        [&text[..self.span.start], &self.text, &text[self.span.end..]].concat()
    }

    /// Where an offset that follows the damage ends up.
    pub fn shift(&self, offset: usize) -> usize {
        offset - self.span.len() + self.text.len()
    }

    /// Where a span of the intact text ends up, or `None` if it contains the damage.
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
        match (intact[self.span.clone()].trim(), self.text.trim()) {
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

pub fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |at| at + 1)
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
            let damage = Damage::of_token(text, victim, &tokens, &mut rng);
            let damaged = damage.apply(text);
            for token in &tokens {
                match damage.relocate(token) {
                    Some(span) => assert_eq!(damaged[span], text[token.clone()]),
                    None => assert_eq!(*token, damage.span),
                }
            }
        }
    }
}
