//! The code of one element: a token, a call, a group or an option.

use super::Writer;
use super::checks::is_at;
use super::choice::Case;
use super::goal::{Goal, Slot, Want};
use super::list::Items;
use crate::codegen::methods::Method;
use crate::codegen::rust::{Block, Expr, Statement, bind, call, name, parser, take_back};
use ll1_core::analysis::{NonterminalId, Power, Production, TokenSet};
use ll1_core::grammar::{AlternativeId, Element, ElementKind, GroupValue, RuleId, Run, TokenId};
use ll1_core::syntax::Arguments;

impl<'c> Writer<'_, 'c> {
    /// `known` is what the lookahead can be, if anything is known.
    pub fn element(&mut self, element: &'c Element, want: Want, known: &TokenSet) -> Block {
        let mut block = self.bare_element(element, want, known);
        let wrapper = self.context.views.wrappers.get(&element.id);
        if let Some(shape) = wrapper.filter(|_| self.run == Run::Tree) {
            let (mark, value) = (self.reserved.fresh("field"), self.reserved.fresh("token"));
            if block.value.is_some() {
                block = block.then(|it| bind(&value, false, it));
                block.value = Some(Box::new(name(&value)));
            }
            block.statements.insert(0, bind(&mark, false, parser(Method::Open, [])));
            block
                .statements
                .push(Statement::Do(parser(Method::CloseHidden, [name(&mark), name(shape)])));
            self.reserved.release(&mark);
            self.reserved.release(&value);
        }
        block
    }

    fn bare_element(&mut self, element: &'c Element, want: Want, known: &TokenSet) -> Block {
        let choices = self.context.analysis.bnf.choices[element.id];
        let wrap = if want == Want::Nothing { Block::doing } else { Block::giving };
        match (&element.kind, choices.main) {
            (ElementKind::Token(token), _) => wrap(self.token(*token, want, known)),
            (ElementKind::Position(position), _) => {
                Block::new(vec![self.fail_if(is_at(*position).negated())], None)
            }
            (ElementKind::Rule(callee, arguments), _) => {
                self.call(element, *callee, arguments.as_ref(), choices.operand, want)
            }
            (ElementKind::Group(_), Some(choice)) => self.group(element, choice, want, known),
            (ElementKind::Optional(item), Some(choice)) => {
                let has_value = want != Want::Nothing;
                let cases = self.cases_into(item, choice, want, |block| match has_value {
                    true => block.map(|value| call(&["Some"], [value])),
                    false => block,
                });
                self.select(
                    cases,
                    Block::new(Vec::new(), has_value.then(|| name("None"))),
                    has_value,
                )
            }
            (ElementKind::List(list), _) if want == Want::Nothing => {
                Block::new(self.list(list, choices, None), None)
            }
            (ElementKind::List(list), _) => {
                let items = self.reserved.fresh("items");
                let mut statements =
                    self.list(list, choices, Some(Items { name: &items, is_mutable: false }));
                self.reserved.release(&items);
                let value = take_back(&items, &mut statements);
                Block::new(statements, Some(value))
            }
            _ => Block::default(),
        }
    }

    fn token(&self, token: TokenId, want: Want, known: &TokenSet) -> Expr {
        let bnf = &self.context.analysis.bnf;
        let is_there = !known.is_empty() && known.iter().all(|found| bnf.matches(token, found));
        match (is_there, want) {
            (true, Want::Nothing) if known.iter().eq([token]) => parser(Method::Advance, []),
            (true, _) if known.iter().eq([token]) => parser(Method::Take, []),
            (true, _) => parser(Method::TakeAs, [self.kind(token)]),
            _ if bnf.soft_keywords.contains_key(&token) => {
                parser(Method::ExpectAs, [self.kind(token)]).tried()
            }
            (false, Want::Nothing) => parser(Method::Expect, [self.kind(token)]).tried(),
            (false, _) => parser(Method::ExpectToken, [self.kind(token)]).tried(),
        }
    }

    /// Statements that leave the element's value in the slot's variable.
    pub fn fill(&mut self, slot: &Slot, element: &'c Element, known: &TokenSet) -> Vec<Statement> {
        let (grammar, variable) = (self.context.grammar, slot.name.trim_start_matches("r#"));
        let inner = grammar.with_inner(element);
        let groups: Vec<_> = inner.iter().filter_map(|it| it.group()).flatten().copied().collect();
        let mut code =
            inner.iter().filter_map(|it| it.code()).chain(grammar.code_within(&groups, self.run));
        let is_hidden =
            code.any(|code| code.mentions(variable) || code.variables().any(|it| it == variable));
        if let ElementKind::List(list) = &element.kind
            && !is_hidden
        {
            let claimed = self.reserved.is_free(variable).then(|| self.reserved.fresh(variable));
            let choices = self.context.analysis.bnf.choices[element.id];
            let items = Items { name: &slot.name, is_mutable: slot.is_mutable };
            let statements = self.list(list, choices, Some(items));
            claimed.iter().for_each(|variable| self.reserved.release(variable));
            return statements;
        }
        let block = self.element(element, slot.want, known).sealed();
        block.then(|value| bind(&slot.name, slot.is_mutable, value)).statements
    }

    pub fn kind(&self, token: TokenId) -> Expr {
        Expr::Kind(self.context.names.kinds[token].clone())
    }

    /// `min_power` is set where the rule calls itself for an operand.
    pub fn call(
        &mut self,
        element: &Element,
        callee: RuleId,
        arguments: Option<&Arguments>,
        min_power: Option<Power>,
        want: Want,
    ) -> Block {
        let (context, contexts) = (self.context, &self.context.analysis.contexts);
        let code = arguments.map(|it| &it.code).filter(|code| !code.text.is_empty());
        let statements = self.surroundings(code.as_slice(), name(&self.locals.start));
        let mut values = Vec::from_iter(code.map(|code| name(context.splices.inline(code))));
        values.extend(context.has_precedence(callee).then(|| name(min_power.unwrap_or(0))));
        if contexts.count(callee) > 1 {
            let own = 0..contexts.count(self.id);
            let given: Vec<usize> =
                own.clone().map(|own| contexts.of_call(element.id, own)).collect();
            values.push(match given[..] {
                [first, ..] if min_power.is_none() && given.iter().all(|&it| it == first) => {
                    name(first)
                }
                _ if min_power.is_some() || own.eq(given.iter().copied()) => {
                    name(&self.locals.context)
                }
                _ => Expr::Lookup(given, self.locals.context.clone()),
            });
        }
        values.extend(self.calls.takes_state[callee].then(|| name("state")));
        let function = context.names.functions[callee].clone();
        let value = Expr::Method(Box::new(name("self")), function, values).tried();
        let block = Block::new(statements, Some(self.boxed(value, want)));
        if want == Want::Nothing { block.then(Statement::Do) } else { block }
    }

    fn group(
        &mut self,
        group: &'c Element,
        choice: NonterminalId,
        want: Want,
        known: &TokenSet,
    ) -> Block {
        if let Some(only) = self.only_production(choice) {
            return self.body_into(group, only, want, known);
        }
        let mut cases = self.cases_into(group, choice, want, |block| block);
        let is_settled =
            |case: &mut Case| case.further.is_empty() && known.without(&case.first).is_empty();
        match cases.len() == 1 && !known.is_empty() {
            true => cases.pop_if(is_settled).map(|case| case.body),
            false => None,
        }
        .unwrap_or_else(|| self.one_of(cases, want != Want::Nothing))
    }

    /// The cases of a choice that leads into `item`. Neighbours that do the same share an arm.
    pub fn cases_into(
        &mut self,
        item: &'c Element,
        choice: NonterminalId,
        want: Want,
        then: impl Fn(Block) -> Block,
    ) -> Vec<Case> {
        let mut cases = self.cases(choice, |writer, production, known| {
            then(writer.body_into(item, production, want, known))
        });
        cases.dedup_by(|case, kept| {
            let is_same =
                case.further.is_empty() && kept.further.is_empty() && case.body == kept.body;
            if is_same {
                kept.first.add(&case.first);
                kept.starter = None;
            }
            is_same
        });
        cases
    }

    /// An alternative of `item` if that is a group, or else `item` itself.
    fn body_into(
        &mut self,
        item: &'c Element,
        production: &Production,
        want: Want,
        known: &TokenSet,
    ) -> Block {
        let Some((group, id)) = item.group().zip(production.alternative) else {
            return self.element(item, want, known);
        };
        if want == Want::Nothing {
            return self.inner_alternative(id, Goal::Nothing, known);
        }
        match self.context.types.of_group.get(&item.id) {
            Some(&ty) => {
                self.inner_alternative(id, Goal::Derived(ty), known).map(|it| self.boxed(it, want))
            }
            None if self.group_gives_token(item, group) => {
                self.inner_alternative(id, Goal::Token, known)
            }
            None => self.inner_alternative(id, Goal::Passed(want), known),
        }
    }

    fn group_gives_token(&mut self, item: &Element, group: &[AlternativeId]) -> bool {
        let grammar = self.context.grammar;
        *self
            .token_groups
            .entry(item.id)
            .or_insert_with(|| matches!(grammar.group_value(group), GroupValue::Token))
    }
}
