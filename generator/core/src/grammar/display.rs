//! Tokens and alternatives as a grammar writes them, without labels or Rust code.

use super::model::{Alternative, AlternativeId, Element, ElementKind, Grammar, Guard, TokenId};

/// A literal in quotes, with everything invisible escaped.
pub fn quoted(text: &str) -> String {
    format!("{text:?}")
}

impl Grammar {
    /// `"+"`, `NUMBER` or `end of input`.
    pub fn token_text(&self, id: TokenId) -> String {
        let token = &self.tokens[id];
        match (&token.name, token.literal()) {
            (Some(name), _) => name.clone(),
            (None, Some(literal)) => quoted(literal),
            (None, None) => "end of input".to_owned(),
        }
    }

    /// What a parser's errors call the token: its display name, else its literal, else its name.
    pub fn token_display(&self, id: TokenId) -> String {
        let token = &self.tokens[id];
        let display = token.display.clone().or_else(|| token.literal().map(quoted));
        display.unwrap_or_else(|| self.token_text(id))
    }

    /// A token in an example input: a literal without its quotes, or a name.
    pub fn token_sample(&self, id: TokenId) -> String {
        let is_plain =
            |c: char| !c.is_whitespace() && (c.is_ascii_graphic() || c.escape_debug().len() == 1);
        match self.tokens[id].literal() {
            Some(literal) if literal.chars().all(is_plain) => literal.to_owned(),
            _ => self.token_text(id),
        }
    }

    pub fn alternative_text(&self, alternative: &Alternative) -> String {
        let is_shown = |element: &&Element| !matches!(element.kind, ElementKind::Block(_));
        let symbols = self.sequence_text(alternative.elements.iter().filter(is_shown));
        match &alternative.guard {
            None => symbols,
            Some((Guard::Prefer, _)) => format!("%prefer {symbols}"),
            Some((Guard::Rust(_), _)) => format!("&{{ … }} {symbols}"),
            Some((Guard::Syntactic { negated, alternatives }, _)) => {
                let sign = if *negated { '!' } else { '&' };
                format!("{sign}{} {symbols}", self.group_text(alternatives))
            }
        }
    }

    pub fn sequence_text<'e>(&self, elements: impl IntoIterator<Item = &'e Element>) -> String {
        let texts: Vec<String> =
            elements.into_iter().map(|element| self.element_text(element)).collect();
        if texts.is_empty() { "ε".to_owned() } else { texts.join(" ") }
    }

    pub fn element_text(&self, element: &Element) -> String {
        match &element.kind {
            ElementKind::Token(token) => self.token_text(*token),
            ElementKind::Rule(rule, _) => self.rules[*rule].name.text.clone(),
            ElementKind::Group(alternatives) => self.group_text(alternatives),
            ElementKind::Optional(item) => format!("{}?", self.element_text(item)),
            ElementKind::List(list) => {
                let item = self.element_text(&list.item);
                let sign = if list.may_be_empty { '*' } else { '+' };
                let trailing = if list.trailing { "?" } else { "" };
                match &list.separator {
                    Some(separator) => {
                        format!("{item} {sign}{sign}{trailing} {}", self.element_text(separator))
                    }
                    None => format!("{item}{sign}"),
                }
            }
            ElementKind::Position(position) => position.directive().to_owned(),
            ElementKind::Block(_) => "{ … }".to_owned(),
        }
    }

    pub fn group_text(&self, alternatives: &[AlternativeId]) -> String {
        let texts = self.each(alternatives).map(|alternative| self.alternative_text(alternative));
        format!("( {} )", texts.collect::<Vec<_>>().join(" | "))
    }
}
