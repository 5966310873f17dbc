//! The messages for a choice that cannot be made.

use super::cause;
use super::conflict::Conflict;
use crate::analysis::Facts;
use crate::analysis::bnf::{Kind, ProductionId, Symbol};
use crate::analysis::predict::example::witness;
use crate::analysis::token_set::TokenSet;
use crate::base::diagnostic::{Code, Diag, TextEdit, listing};
use crate::base::limits;
use crate::base::source::Span;

/// The most alternatives that one message underlines.
const UNDERLINED: usize = 6;

pub(super) fn two_empty(facts: Facts, empty: &[ProductionId]) -> Diag {
    let Facts { bnf, sets, .. } = facts;
    let owner = bnf.owner(empty[0]);
    let message = format!("{} can be empty in two ways", subject(facts, empty[0]));
    let label = |id: ProductionId| match bnf.productions[id].alternative {
        None if bnf.productions[id].items.is_empty() => "lets it be left out",
        _ => "can be empty",
    };
    let mut diagnostic =
        Diag::new(Code::TwoEmpty, place(facts, empty[0]), message).label(label(empty[0]));
    for &other in empty[1..].iter().take(UNDERLINED) {
        diagnostic = diagnostic.also(place(facts, other), label(other));
    }
    let follow = &sets.follow[bnf.productions[empty[0]].owner];
    let next = Some(facts.grammar.eof).filter(|&eof| follow.contains(eof)).or(follow.iter().next());
    if let Some(witness) =
        next.and_then(|next| witness(facts, [empty[0], empty[1]], &[next], &mut 0))
    {
        diagnostic = diagnostic.example(witness.example(facts));
    }
    // Code that sees the value would lose an `Option`.
    if owner.kind == Kind::Optional && empty.len() == 2 && !facts.grammar.has_rust(owner.rule) {
        let mark = bnf.productions[empty[1]].span;
        if facts.alternative(empty[1]).is_none() {
            diagnostic = diagnostic.fix("drop the `?`", [TextEdit::delete(mark)]);
        }
    }
    diagnostic.help(match owner.kind {
        Kind::Optional => "drop the `?`, or make what it applies to take at least one token",
        Kind::MaybeItems => "make the item take at least one token, or write `++` for `**`",
        _ => "let only one alternative be empty, and make the others take at least one token",
    })
}

pub(super) fn out_of_steps(facts: Facts, conflicting: &[ProductionId]) -> Diag {
    Diag::limit(
        place(facts, conflicting[0]),
        limits::LOOKAHEAD_STEPS,
        "steps spent on looking ahead",
    )
    .label("the search had not yet told this")
    .also(place(facts, conflicting[1]), "from this")
    .help("factor out what they have in common, use a guard, or write `%lookahead auto;`")
}

/// Where a production stands. An alternative that is written as nothing has no text to underline.
pub(super) fn place(facts: Facts, id: ProductionId) -> Span {
    let span = facts.bnf.productions[id].span;
    let before = facts.source.text()[..span.start].chars().next_back().map_or(0, char::len_utf8);
    if span.range().is_empty() { Span::new(span.start - before, span.start) } else { span }
}

/// What has to choose: a rule, or a part of one.
fn subject(facts: Facts, id: ProductionId) -> String {
    let owner = facts.bnf.owner(id);
    let rule = &facts.grammar.rules[owner.rule].name.text;
    match owner.kind {
        Kind::Rule | Kind::Operand | Kind::Operators => format!("`{rule}`"),
        Kind::Group => format!("a group in `{rule}`"),
        Kind::Optional => format!("an option in `{rule}`"),
        Kind::Predicate => format!("a guard in `{rule}`"),
        Kind::Position(_) => format!("a position test in `{rule}`"),
        Kind::Repeat | Kind::Items | Kind::MaybeItems | Kind::More => format!("a list in `{rule}`"),
    }
}

impl Conflict<'_> {
    pub fn subject(&self) -> String {
        subject(self.facts, self.conflicting[0])
    }

    pub fn describe(&self) -> Diag {
        let Facts { grammar, bnf, .. } = self.facts;
        let lookahead = self.witness.as_ref().map_or(&[][..], |witness| &witness.lookahead);
        let on = match lookahead {
            [_, _, ..] => lookahead
                .iter()
                .map(|&token| grammar.token_text(token))
                .collect::<Vec<_>>()
                .join(" "),
            _ => {
                let own = self.with_alike().filter(|it| it.owner() == self.owner());
                let tokens: TokenSet = own.flat_map(|it| it.tokens.iter()).collect();
                listing(tokens.iter().map(|token| grammar.token_text(token)), "or")
            }
        };
        let (first, subject) = (self.conflicting[0], self.subject());
        let (code, message) = match (self.empty, bnf.owner(first).kind) {
            (None, _) => {
                let count = self.conflicting.len();
                (
                    Code::FirstFirst,
                    format!("on {on}, {subject} cannot choose between {count} alternatives"),
                )
            }
            (_, Kind::Optional) => {
                (Code::FirstFollow, format!("on {on}, {subject} can be either taken or left out"))
            }
            _ => (Code::FirstFollow, format!("on {on}, {subject} can either go on or end")),
        };
        let mut diagnostic =
            Diag::new(code, place(self.facts, first), message).label(self.label(first));
        for &candidate in self.conflicting[1..].iter().take(UNDERLINED) {
            diagnostic = diagnostic.also(place(self.facts, candidate), self.label(candidate));
        }
        diagnostic = self.with_causes(diagnostic);
        if lookahead.len() > 1 {
            diagnostic = diagnostic.note(format!(
                "`%lookahead {}` does not see far enough to settle it",
                grammar.lookahead()
            ));
        }
        match &self.witness {
            Some(witness) => diagnostic.example(witness.example(self.facts)),
            None => diagnostic,
        }
    }

    /// Marks why the token can follow, and the other conflicts that have the same cause.
    pub fn with_causes(&self, mut diagnostic: Diag) -> Diag {
        for (span, label) in self.empty.and_then(|_| self.why_it_follows()).unwrap_or_default() {
            diagnostic = diagnostic.also(span, label);
        }
        if self.alike.is_empty() {
            return diagnostic;
        }
        let others = self.alike.iter().flat_map(|it| &it.conflicting);
        let others =
            others.filter(|&&id| !self.conflicting.contains(&id) && !self.facts.sets.nullable[id]);
        let others = listing(others.map(|&id| format!("`{}`", self.facts.written(id))), "and");
        diagnostic.note(format!("the same goes for {others}"))
    }

    fn label(&self, id: ProductionId) -> String {
        let Facts { grammar, bnf, sets, shortest, .. } = self.facts;
        let (production, token) = (&bnf.productions[id], self.token());
        let text = grammar.token_text(token);
        let kind = bnf.owner(id).kind;
        if !sets.first_of(&production.items, shortest).contains(token) {
            return match (kind, production.alternative) {
                (Kind::Rule, _) => format!("taken when {text} follows the rule"),
                (_, Some(_)) => format!("taken when {text} follows"),
                (Kind::Optional, _) => format!("left out when {text} follows"),
                _ => format!("ends when {text} follows"),
            };
        }
        let verb = if kind == Kind::Operators { "goes on" } else { "starts" };
        let mut leading =
            shortest.leading(&production.items).iter().filter_map(|item| item.nonterminal());
        match leading
            .find(|&inner| sets.first[inner].contains(token))
            .map(|inner| &bnf.nonterminals[inner])
        {
            Some(inner) if inner.kind == Kind::Rule => {
                format!("{verb} with {text}, by way of `{}`", grammar.rules[inner.rule].name.text)
            }
            _ => format!("{verb} with {text}"),
        }
    }

    fn why_it_follows(&self) -> Option<Vec<(Span, String)>> {
        let Facts { grammar, bnf, sets, shortest, .. } = self.facts;
        let (site, token) = (self.follow_site()?, self.token());
        if let Some(open_end) = cause::open_end(self) {
            let text = grammar.token_text(token);
            let label = format!("nothing ends this, so {text} can belong to it or come after it");
            return Some(vec![(bnf.item(open_end).span, label)]);
        }
        let next = shortest.leading(bnf.after(site)).iter().find(|item| match item.symbol {
            Symbol::Token(found) => found == token,
            Symbol::Nonterminal(id) => sets.first[id].contains(token),
        })?;
        let (call, text) = (bnf.item(site), grammar.token_text(token));
        let (callee, owner) =
            (&bnf.nonterminals[call.nonterminal()?], bnf.owner(self.conflicting[0]));
        let name = |rule| &grammar.rules[rule].name.text;
        let is_call = callee.kind == Kind::Rule || call.operand.is_some();
        let what = match (is_call, callee.rule == owner.rule) {
            (true, true) => format!("`{}`", name(callee.rule)),
            (true, false) => {
                format!("`{}`, which ends with `{}`", name(callee.rule), name(owner.rule))
            }
            (false, true) => "it".to_owned(),
            (false, false) => format!("this, which ends with `{}`", name(owner.rule)),
        };
        let follows = format!("so {text} can follow {what}");
        // Underlines that lie on top of one another are hard to read.
        let is_crowded = site.production == self.conflicting[0]
            || next.span.start <= owner.span.start && owner.span.end <= next.span.end;
        Some(match next.element {
            Some(_) if is_call && is_crowded => vec![(call.span, follows)],
            Some(_) if is_call => vec![(call.span, String::new()), (next.span, follows)],
            Some(_) => vec![(next.span, follows)],
            None => vec![(call.span, format!("the loop can go on with {text} after {what}"))],
        })
    }
}
