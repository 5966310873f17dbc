//! Draws the part in which two trees differ.
//!
//! A derivation lists the operators of a rule side by side, as in `a (+ a) (* a)`. They are nested
//! here as a parser would nest them, which is also where `%nonassoc` can rule a reading out.

use std::collections::VecDeque;

use super::derivation::Derivation;
use crate::analysis::Facts;
use crate::analysis::bnf::{Kind, Power};
use crate::analysis::conflicts::written::quote;
use crate::base::sorted::SortedSet;
use crate::base::source::Span;
use crate::grammar::TokenId;
use crate::syntax::Associativity;

#[derive(PartialEq)]
enum Tree {
    /// An index into the text.
    Token(usize),
    Node {
        start: usize,
        label: String,
        /// The group, option or loop that it stands for, if any.
        part: Option<Span>,
        children: Vec<Tree>,
    },
}

/// `None` if one of them may break a `%nonassoc`.
pub(super) fn draw(
    facts: Facts,
    derivations: [&Derivation; 2],
    tokens: &[TokenId],
) -> Option<[String; 2]> {
    let build = |shows_parts| {
        let [one, other] = derivations.map(|it| Builder { facts, shows_parts }.rule(it));
        Some([one?, other?])
    };
    let trees = build(false).filter(|[one, other]| one != other).or_else(|| build(true))?;
    let [one, other] = difference(&trees[0], &trees[1]);
    let words: Vec<String> = tokens.iter().map(|&it| facts.grammar.token_sample(it)).collect();
    Some(
        [[one, other], [other, one]].map(|[tree, counterpart]| {
            Drawing { words: &words, counterpart }.lines(tree).join("\n")
        }),
    )
}

/// The innermost nodes with one label that hold all the differences.
fn difference<'t>(one: &'t Tree, other: &'t Tree) -> [&'t Tree; 2] {
    let pairs = one.children().iter().zip(other.children());
    let differing: Vec<_> = pairs.filter(|(one, other)| one != other).collect();
    match differing[..] {
        [(a @ Tree::Node { label, .. }, b @ Tree::Node { label: same, .. })]
            if label == same && one.children().len() == other.children().len() =>
        {
            difference(a, b)
        }
        _ => [one, other],
    }
}

impl Tree {
    fn children(&self) -> &[Self] {
        match self {
            Self::Token(_) => &[],
            Self::Node { children, .. } => children,
        }
    }

    fn contains(&self, part: &Self) -> bool {
        self == part || self.children().iter().any(|child| child.contains(part))
    }

    fn tokens(&self) -> Vec<usize> {
        match self {
            Self::Token(index) => vec![*index],
            Self::Node { children, .. } => children.iter().flat_map(Self::tokens).collect(),
        }
    }
}

struct Builder<'b> {
    facts: Facts<'b>,
    /// Whether groups, options and loops have nodes too, as rules alone do not show the difference.
    shows_parts: bool,
}

/// The operators of one call of a rule.
#[derive(Default)]
struct Chain<'c> {
    operators: VecDeque<&'c Derivation>,
    /// The `%nonassoc` levels that it has used.
    levels: SortedSet<usize>,
}

impl Builder<'_> {
    fn rule(&self, derivation: &Derivation) -> Option<Tree> {
        let bnf = self.facts.bnf;
        let mut chain = Chain::default();
        match (bnf.loops[bnf.owner(derivation.production).rule], &derivation.children[..]) {
            (Some(_), [operand, operators]) => {
                let rounds = std::iter::successors(Some(operators), |round| round.children.last());
                chain.operators.extend(rounds);
                self.operand(operand, 0, &mut chain)
            }
            _ => self.alternative(derivation, None, &mut chain),
        }
    }

    /// Precedence climbing.
    fn operand(&self, operand: &Derivation, least: Power, chain: &mut Chain) -> Option<Tree> {
        let mut left = self.alternative(operand, None, chain)?;
        while let Some(next) = chain.operators.front().copied().filter(|next| {
            self.facts.bnf.productions[next.production].operator.is_some_and(|it| it.power >= least)
        }) {
            chain.operators.pop_front();
            left = self.alternative(next, Some(left), chain)?;
        }
        Some(left)
    }

    /// The node for an alternative of a rule.
    fn alternative(&self, it: &Derivation, left: Option<Tree>, chain: &mut Chain) -> Option<Tree> {
        let Facts { bnf, grammar, .. } = self.facts;
        let rule = &grammar.rules[bnf.owner(it.production).rule];
        let alternative = &grammar.alternatives[bnf.productions[it.production].alternative?];
        let associativity = rule.levels.get(alternative.level).and_then(|it| it.associativity);
        // This also refuses `a < b && c < d`, which only makes the search miss it.
        if matches!(associativity, Some((Associativity::NonAssociative, _)))
            && !chain.levels.insert(alternative.level)
        {
            return None;
        }
        let label = match &alternative.name {
            Some(name) => format!("{} @{}", rule.name.text, name.text),
            None => rule.name.text.clone(),
        };
        let start = if let Some(Tree::Node { start, .. }) = left { start } else { it.start() };
        let mut children = Vec::from_iter(left);
        self.items(it, chain, &mut children)?;
        Some(Tree::Node { start, label, part: None, children })
    }

    fn items(&self, it: &Derivation, chain: &mut Chain, trees: &mut Vec<Tree>) -> Option<()> {
        let Facts { bnf, source, .. } = self.facts;
        let (mut children, first) = (it.children.iter(), trees.len());
        let production = &bnf.productions[it.production];
        let mut rest_of_loop = Vec::new();
        for (item, &start) in production.items.iter().zip(&it.offsets) {
            let Some(id) = item.nonterminal() else {
                trees.push(Tree::Token(start));
                continue;
            };
            let child = children.next()?;
            match (item.operand, bnf.nonterminals[id].kind) {
                (Some(power), _) => trees.push(self.operand(child, power, chain)?),
                (_, Kind::Rule) => trees.push(self.rule(child)?),
                (_, Kind::Operators) => {}
                _ if item.element.is_none() => self.items(child, chain, &mut rest_of_loop)?,
                _ if self.shows_parts => {
                    let mut children = Vec::new();
                    self.items(child, chain, &mut children)?;
                    let (label, part) = (quote(source, item.span), Some(item.span));
                    trees.push(Tree::Node { start, label, part, children });
                }
                _ => self.items(child, chain, trees)?,
            }
        }
        if let Some(number) = self.number(it).filter(|_| self.shows_parts) {
            let (label, children) = (format!("alternative {number}"), trees.split_off(first));
            trees.push(Tree::Node { start: it.start(), label, part: None, children });
        }
        trees.extend(rest_of_loop);
        Some(())
    }

    /// The place from 1 of the alternative that is taken at the choice, if it is one of several.
    fn number(&self, it: &Derivation) -> Option<usize> {
        let Facts { bnf, grammar, .. } = self.facts;
        let own = bnf.productions[it.production].alternative.filter(|_| it.is_choice)?;
        let owner = bnf.owner(it.production);
        let all: Vec<_> = match owner.kind {
            Kind::Operand | Kind::Operators => grammar.rules[owner.rule].alternatives.clone(),
            _ => {
                owner.productions.iter().filter_map(|&id| bnf.productions[id].alternative).collect()
            }
        };
        Some(1 + all.iter().position(|&id| id == own).filter(|_| all.len() > 1)?)
    }
}

struct Drawing<'d> {
    words: &'d [String],
    /// A subtree that this one has too is shown as its text alone.
    counterpart: &'d Tree,
}

impl Drawing<'_> {
    fn lines(&self, tree: &Tree) -> Vec<String> {
        let Tree::Node { label, children, .. } = tree else { return vec![self.text([tree])] };
        let is_plain =
            |tree: &Tree| matches!(tree, Tree::Token(_)) || self.counterpart.contains(tree);
        if children.iter().all(is_plain) {
            let text = self.text(children);
            return vec![format!("{label}: {}", if text.is_empty() { "ε" } else { &text })];
        }
        let runs = children.chunk_by(|one, next| is_plain(one) && is_plain(next));
        let blocks = runs.map(|run| match run {
            [node] if !is_plain(node) => self.lines(node),
            _ => vec![self.text(run)],
        });
        let blocks: Vec<_> = blocks.filter(|block| !block[0].is_empty()).collect();
        if let [only] = &blocks[..] {
            return [&[format!("{label} › {}", only[0])], &only[1..]].concat();
        }
        let mut lines = vec![label.clone()];
        for (index, block) in blocks.iter().enumerate() {
            let [branch, stem] =
                if index + 1 < blocks.len() { ["├─ ", "│  "] } else { ["└─ ", "   "] };
            let margins = [branch].into_iter().chain(std::iter::repeat(stem));
            lines.extend(margins.zip(block).map(|(margin, line)| format!("{margin}{line}")));
        }
        lines
    }

    fn text<'t>(&self, trees: impl IntoIterator<Item = &'t Tree>) -> String {
        let tokens = trees.into_iter().flat_map(Tree::tokens);
        tokens.map(|index| self.words[index].as_str()).collect::<Vec<_>>().join(" ")
    }
}
