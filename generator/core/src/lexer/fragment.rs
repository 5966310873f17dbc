//! Writes out each `(?&FRAGMENT)` in a pattern.

use std::ops::Range;

use crate::base::diagnostic::{Code, Diag, Diagnostics, nearest};
use crate::base::limits;
use crate::base::sorted::SortedMap;
use crate::base::source::Span;
use crate::grammar::Grammar;
use crate::syntax::{Fragment, Pattern, PatternBytes, Text, normalised};

pub(super) struct Fragments<'f> {
    grammar: &'f Grammar,
    definitions: SortedMap<&'f str, &'f Fragment>,
    /// `None` for a fragment with an error, which has been reported.
    expanded: SortedMap<&'f str, Option<String>>,
    /// Those being written out, outermost first.
    open: Vec<&'f str>,
}

impl<'f> Fragments<'f> {
    /// Checks every fragment, used or not.
    pub fn new(grammar: &'f Grammar, diagnostics: &mut Diagnostics) -> Self {
        let definitions =
            grammar.fragments.iter().rev().map(|fragment| (fragment.name.text.as_str(), fragment));
        let mut fragments = Self {
            grammar,
            definitions: definitions.collect(),
            expanded: SortedMap::new(),
            open: Vec::new(),
        };
        for fragment in &grammar.fragments {
            fragments.named(&fragment.name.text, fragment.name.span, diagnostics);
        }
        fragments
    }

    /// `span` is that of `regex` with its slashes.
    pub fn expand(
        &mut self,
        regex: &str,
        span: Span,
        diagnostics: &mut Diagnostics,
    ) -> Option<String> {
        let references = references(regex);
        // Stand-ins of the same length keep the places in error messages right.
        let mut masked = regex.to_owned();
        for reference in &references {
            masked.replace_range(
                reference.start + 2..reference.end - 1,
                &[":", &"a".repeat(reference.len() - 4)].concat(),
            );
        }
        super::regex::check(&masked, span)
            .map_err(|diagnostic| diagnostics.push(diagnostic))
            .ok()?;
        let (mut expanded, mut copied) = (String::new(), 0);
        for reference in references {
            let place = Span::new(span.start + 1 + reference.start, span.start + 1 + reference.end);
            let inner = self.named(
                &normalised(&regex[reference.start + 3..reference.end - 1]),
                place,
                diagnostics,
            )?;
            expanded.extend([&regex[copied..reference.start], "(?-x:", &inner, ")"]);
            copied = reference.end;
            if expanded.len() > limits::PATTERN_BYTES {
                break;
            }
        }
        expanded.push_str(&regex[copied..]);
        if expanded.len() > limits::PATTERN_BYTES {
            diagnostics.push(Diag::limit(
                span,
                limits::PATTERN_BYTES,
                "bytes in a pattern with its fragments written out",
            ));
            return None;
        }
        Some(expanded)
    }

    fn named(&mut self, name: &str, place: Span, diagnostics: &mut Diagnostics) -> Option<String> {
        let Some((&name, &fragment)) = self.definitions.get_key_value(name) else {
            let help = match nearest(name, self.definitions.keys().copied()) {
                Some(nearest) => format!("did you mean `(?&{nearest})`?"),
                None if self.grammar.tokens.iter().any(|it| it.name.as_deref() == Some(name)) => {
                    format!(
                        "`{name}` is a token: move its pattern into a `%fragment`, and use that in both"
                    )
                }
                None => format!("declare it: `%fragment {name} = /…/;`"),
            };
            diagnostics.push(
                Diag::new(Code::Undefined, place, format!("there is no fragment `{name}`"))
                    .help(help),
            );
            return None;
        };
        if let Some(first) = self.open.iter().position(|&open| open == name) {
            let message =
                format!("`{name}` contains itself: {} → {name}", self.open[first..].join(" → "));
            diagnostics.push(
                Diag::new(Code::Pattern, place, message)
                    .help("what nests needs a rule, or `%nested`"),
            );
            return None;
        }
        if self.open.len() == limits::NESTING {
            diagnostics.push(Diag::limit(place, limits::NESTING, "fragments inside one another"));
            return None;
        }
        if !self.expanded.contains_key(name) {
            self.open.push(name);
            let parts = fragment.patterns.iter().map(|pattern| self.part(pattern, diagnostics));
            let parts: Option<Vec<String>> = parts.collect();
            self.open.pop();
            self.expanded.insert(
                name,
                parts.map(|parts| match &parts[..] {
                    [only] => only.clone(),
                    _ => ["(?:", &parts.join(")|(?:"), ")"].concat(),
                }),
            );
        }
        self.expanded[name].clone()
    }

    fn part(&mut self, pattern: &Pattern, diagnostics: &mut Diagnostics) -> Option<String> {
        match (&pattern.text, &pattern.closer) {
            (_, Some(closer)) => {
                diagnostics.push(Diag::new(
                    Code::Pattern,
                    closer.span,
                    "only a token can be delimited, not a fragment",
                ));
                None
            }
            (Text::Literal(text), None) => Some(regex_syntax::escape(text)),
            (Text::Regex(regex), None) => {
                // A comment would swallow the `)` that is put after the fragment.
                let end = if PatternBytes::new(regex).ends_in_comment() { "\n" } else { "" };
                Some(self.expand(regex, pattern.span, diagnostics)? + end)
            }
        }
    }
}

/// Where `(?&NAME)` stands, outside classes, escapes and comments.
pub fn references(regex: &str) -> Vec<Range<usize>> {
    let (mut found, mut bytes) = (Vec::new(), PatternBytes::new(regex));
    while let Some((index, byte)) = bytes.next() {
        if byte == b'(' && regex[index..].starts_with("(?&") {
            let close = bytes.find(|&(_, next)| next == b')');
            found.extend(close.map(|(close, _)| index..close + 1));
        }
    }
    found
}
