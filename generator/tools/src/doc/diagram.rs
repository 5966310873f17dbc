//! Railroad diagrams, in which rules and named tokens link to their definitions.

use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::Link;
use ll1_core::base::source::Source;
use ll1_core::grammar::{
    Alternative, AlternativeId, Element, ElementKind, Grammar, Guard, Rule, TokenId,
};
use ll1_core::syntax::List;

/// A sequence goes on in a new row after this many pixels.
const ROW_WIDTH: i64 = 760;
/// Characters of a Rust guard that are shown.
const CONDITION_LENGTH: usize = 40;

type Piece = Box<dyn Node>;

pub(super) struct Painter<'p> {
    pub source: &'p Source,
    pub grammar: &'p Grammar,
}

impl Painter<'_> {
    pub fn rule(&self, rule: &Rule) -> String {
        let level_of = |&id: &AlternativeId| self.grammar.alternatives[id].level;
        let levels = rule.alternatives.chunk_by(|a, b| level_of(a) == level_of(b));
        let levels = levels.zip(&rule.levels).zip(1..).map(|((alternatives, level), number)| {
            let label = match (number, level.directive()) {
                (_, None) if rule.levels.len() == 1 => return self.choice(alternatives),
                (1, None) => "level 1, the tightest".to_owned(),
                (_, None) => format!("level {number}"),
                (_, Some(directive)) => format!("level {number}, {directive}"),
            };
            Box::new(LabeledBox::new(self.choice(alternatives), Comment::new(label)))
        });
        let whole: Vec<Piece> =
            vec![Box::new(SimpleStart), one_of(levels.collect()), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(whole));
        // With a view box alone, a browser would stretch it to the width of the page.
        let width = diagram.compute_geometry().width;
        diagram.attr("width".to_owned()).or_insert(width.to_string());
        diagram.to_string()
    }

    fn choice(&self, alternatives: &[AlternativeId]) -> Piece {
        one_of(self.grammar.each(alternatives).map(|it| self.alternative(it)).collect())
    }

    fn alternative(&self, alternative: &Alternative) -> Piece {
        let guard = alternative.guard.iter().map(|(guard, _)| self.guard(guard));
        let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
        for piece in guard.chain(alternative.symbols().map(|element| self.element(element))) {
            let own = piece.compute_geometry().width;
            if width > 0 && width + own > ROW_WIDTH {
                rows.push(Sequence::new(std::mem::take(&mut row)));
                width = 0;
            }
            width += own;
            row.push(piece);
        }
        match (rows.is_empty(), row.is_empty()) {
            (true, true) => Box::new(Empty),
            (true, false) => Box::new(Sequence::new(row)),
            (false, _) => Box::new(Stack::from_iter(rows.into_iter().chain([Sequence::new(row)]))),
        }
    }

    fn guard(&self, guard: &Guard) -> Piece {
        match guard {
            Guard::Prefer => Box::new(Comment::new("%prefer".to_owned())),
            Guard::Rust(code) => {
                let text = code.text.split_whitespace().collect::<Vec<_>>().join(" ");
                let shown: String = text.chars().take(CONDITION_LENGTH).collect();
                let rest = if shown == text { "" } else { "…" };
                Box::new(Comment::new(format!("if {shown}{rest}")))
            }
            Guard::Syntactic { negated, alternatives } => {
                let label = if *negated { "unless ahead" } else { "if ahead" };
                Box::new(LabeledBox::new(self.choice(alternatives), Comment::new(label.to_owned())))
            }
        }
    }

    fn element(&self, element: &Element) -> Piece {
        match &element.kind {
            ElementKind::Token(token) => self.token(*token),
            ElementKind::Rule(rule, _) => {
                let name = &self.grammar.rules[*rule].name.text;
                linked(NonTerminal::new(name.clone()), name)
            }
            ElementKind::Group(alternatives) => self.choice(alternatives),
            ElementKind::Optional(item) => Box::new(Optional::new(self.element(item))),
            ElementKind::List(list) => self.list(list),
            ElementKind::Position(position) => {
                Box::new(Comment::new(position.directive().to_owned()))
            }
            ElementKind::Block(_) => Box::new(Empty),
        }
    }

    fn token(&self, id: TokenId) -> Piece {
        match &self.grammar.tokens[id].name {
            Some(name) => linked(Terminal::new(name.clone()), name),
            None if self.source.is_bnf() => Box::new(Terminal::new(self.grammar.token_sample(id))),
            None => Box::new(Terminal::new(self.grammar.token_text(id))),
        }
    }

    fn list(&self, list: &List<Element>) -> Piece {
        let separator =
            || list.separator.as_ref().map_or(Box::new(Empty) as Piece, |it| self.element(it));
        let mut items: Piece = Box::new(Repeat::new(self.element(&list.item), separator()));
        if list.trailing {
            // A group drawn twice would double the picture at each depth.
            let again = match list.separator.as_deref().and_then(Element::group) {
                Some(_) => Box::new(Comment::new("separator".to_owned())),
                None => separator(),
            };
            items = Box::new(Sequence::new(vec![items, Box::new(Optional::new(again))]));
        }
        if list.may_be_empty { Box::new(Optional::new(items)) } else { items }
    }
}

fn one_of(mut pieces: Vec<Piece>) -> Piece {
    if pieces.len() == 1 { pieces.remove(0) } else { Box::new(Choice::new(pieces)) }
}

fn linked(node: impl Node + 'static, name: &str) -> Piece {
    Box::new(railroad::Link::new(node, format!("#{}", Link::to(name).anchor)))
}
