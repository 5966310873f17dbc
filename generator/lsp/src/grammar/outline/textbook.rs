//! The outline of a `.bnf` file.

use ll1_core::base::source::{Source, Span};
use ll1_core::syntax::bnf::{Layout, layout};
use ll1_core::syntax::{ElementKind, elements_within};

use super::model::{Context, Definition, Kind, Outline, Spelling, Symbol};

pub fn outline(source: &Source, text: &str) -> Outline {
    let root = source.root();
    let range = |span: Span| root.original_offset(span.start)..root.original_offset(span.end);
    let Layout { file, heads, comments } = layout(source.text());
    let mut outline = Outline { is_textbook: true, ..Outline::default() };
    outline.contexts.push((0, Context::Elements(Vec::new())));
    comments.into_iter().for_each(|comment| outline.add_comment(range(comment), text));
    for start in &file.starts {
        outline.refer(range(start.span), Symbol::Name(start.text.clone()), Spelling::Notation);
    }
    let mut ends = Vec::new();
    for rule in &file.rules {
        ends.extend(rule.alternatives.iter().map(|alternative| alternative.span.end));
        for element in elements_within(&rule.alternatives) {
            let (span, symbol) = match &element.kind {
                ElementKind::Name(name, _) => (name.span, Symbol::Name(name.text.clone())),
                ElementKind::Literal(text) => (element.span, Symbol::Literal(text.clone())),
                _ => continue,
            };
            outline.refer(range(span), symbol, Spelling::Notation);
        }
    }
    ends.sort_unstable();
    // A nonterminal may have several productions, and each runs up to the next head.
    for (index, head) in heads.iter().enumerate() {
        let next = heads.get(index + 1).map_or(usize::MAX, |next| next.span.start);
        let end = ends[..ends.partition_point(|&end| end <= next)].last().copied().unwrap_or(0);
        let extent = range(Span::new(head.span.start, end.max(head.span.end)));
        outline.regions.push(extent.clone());
        let definition =
            Definition::new(Symbol::Name(head.text.clone()), Kind::Rule, range(head.span));
        outline.define(Definition { extent, ..definition });
    }
    outline
}
