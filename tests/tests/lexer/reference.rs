//! A plain longest match over the `regex` crate, which shares nothing with the generator.

use std::cmp::Reverse;

use regex::Regex;

use crate::token_set::{Change, Form, TokenSet};

pub struct Reference<'r> {
    set: &'r TokenSet,
    matchers: Vec<Matcher<'r>>,
}

struct Matcher<'m> {
    token: usize,
    form: &'m Form,
    whole: Regex,
    begun: Regex,
    /// Finds the match that the `regex` crate prefers.
    preferred: Regex,
}

impl<'r> Reference<'r> {
    pub fn new(set: &'r TokenSet) -> Self {
        let exactly = |source: String| Regex::new(&format!("^(?:{source})$")).unwrap();
        let mut matchers = Vec::new();
        for (token, definition) in set.tokens.iter().enumerate() {
            for form in &definition.forms {
                let is_literal = matches!(form, Form::Literal(_) | Form::Delimited { .. });
                let (head, fold) = (form.head(), set.ignore_case && is_literal);
                let (whole, begun) = (exactly(head.source(fold)), exactly(head.beginnings(fold)));
                let preferred = Regex::new(&format!("^(?:{})", head.source(fold))).unwrap();
                matchers.push(Matcher { token, form, whole, begun, preferred });
            }
        }
        Self { set, matchers }
    }

    /// Each lexeme's kind and text.
    pub fn lex<'i>(&self, input: &'i str) -> Vec<(String, &'i str)> {
        self.lex_among(input, |_, _| true)
    }

    /// `allows` is given the number of tokens so far, less trivia, and a contextual token.
    pub fn lex_among<'i>(
        &self,
        input: &'i str,
        allows: impl Fn(usize, usize) -> bool,
    ) -> Vec<(String, &'i str)> {
        let mut rest = input.strip_prefix('\u{feff}').unwrap_or(input);
        let mut lexemes = Vec::from_iter((rest != input).then(|| ("Bom".to_owned(), &input[..3])));
        let (mut mode, mut outer_modes, mut count) = (0, Vec::new(), 0);
        while !rest.is_empty() {
            let (token, length) = self.first(rest, mode, |token| allows(count, token));
            count += usize::from(token.is_none_or(|token| !self.set.tokens[token].skip));
            let kind = token.map_or("Error".to_owned(), |token| format!("T{token}"));
            lexemes.push((kind, &rest[..length]));
            rest = &rest[length..];
            match token.and_then(|token| self.set.tokens[token].change) {
                Some(Change::Push(inner)) => outer_modes.push(std::mem::replace(&mut mode, inner)),
                Some(Change::Switch(other)) => mode = other,
                Some(Change::Pop) => mode = outer_modes.pop().unwrap_or(0),
                None => {}
            }
        }
        lexemes
    }

    /// The token that `text` starts with, if any, and the length of the lexeme.
    fn first(
        &self,
        text: &str,
        mode: usize,
        allows: impl Fn(usize) -> bool,
    ) -> (Option<usize>, usize) {
        let is_in = |it: &Matcher, mode| self.set.tokens[it.token].modes.contains(&mode);
        let is_tried =
            |it: &&Matcher| is_in(it, mode) || self.set.includes && mode == 1 && is_in(it, 0);
        let ends = || text.char_indices().map(|(index, it)| index + it.len_utf8());
        let (mut matches, mut furthest) = (Vec::new(), ends().next().unwrap());
        for matcher in self.matchers.iter().filter(is_tried) {
            for end in ends().take_while(|&end| matcher.begun.is_match(&text[..end])) {
                furthest = furthest.max(end);
                let is_match = match matcher.form {
                    Form::Lazy(_) => matcher.preferred.find(text).is_some_and(|it| it.end() == end),
                    _ => matcher.whole.is_match(&text[..end]),
                };
                matches.extend(is_match.then_some((matcher, end)));
            }
        }
        matches.sort_by_key(|&(matcher, end)| {
            let is_pattern = matches!(matcher.form, Form::Pattern(_) | Form::Lazy(_));
            let is_plain = is_pattern || matches!(matcher.form, Form::Literal(_));
            (is_plain, Reverse(end), !is_in(matcher, mode), is_pattern)
        });
        let Some(&(best, best_end)) = matches.first() else { return (None, furthest) };
        let is_contextual = |it: &Matcher| self.set.tokens[it.token].contextual;
        if is_contextual(best) {
            let is_word = |character: char| character.is_alphanumeric() || character == '_';
            matches.retain(|&(matcher, end)| {
                let is_literal = matches!(matcher.form, Form::Literal(_));
                !(is_literal && text[..end].ends_with(is_word) && text[end..].starts_with(is_word))
            });
            if matches.is_empty() {
                return (None, text.len() - text[best_end..].trim_start_matches(is_word).len());
            }
        }
        let allowed = matches.iter().find(|(it, _)| !is_contextual(it) || allows(it.token));
        let &(matcher, end) = allowed.unwrap_or(&matches[0]);
        match self.close(matcher.form, text, end) {
            Some(end) => (Some(matcher.token), end),
            None => (None, text.len()),
        }
    }

    fn close(&self, form: &Form, text: &str, mut at: usize) -> Option<usize> {
        match form {
            Form::Literal(_) | Form::Pattern(_) | Form::Lazy(_) => Some(at),
            Form::Repeating { before, after, closer, .. } => {
                let closer = closer.join(&text[before.len_utf8()..at - after.len_utf8()]);
                Some(at + text[at..].find(&closer)? + closer.len())
            }
            Form::Delimited { opener, closer, nested } => {
                let [text, opener, closer] = [text, opener, closer].map(|text| {
                    if self.set.ignore_case { text.to_lowercase() } else { text.to_owned() }
                });
                let mut depth = 1;
                while depth > 0 {
                    let close = text[at..].find(&closer)?;
                    match text[at..].find(&opener).filter(|&open| *nested && open < close) {
                        Some(open) => (at, depth) = (at + open + opener.len(), depth + 1),
                        None => (at, depth) = (at + close + closer.len(), depth - 1),
                    }
                }
                Some(at)
            }
        }
    }
}
