//! The loop of a list, and the collecting of its items.

use super::Writer;
use super::choice::Case;
use super::goal::Want;
use crate::codegen::identifier::Namer;
use crate::codegen::methods::Method;
use crate::codegen::rust::{Block, Expr, Statement, assign, bind, call, name};
use ll1_core::analysis::{Choices, NonterminalId, TokenSet};
use ll1_core::grammar::Element;
use ll1_core::syntax::List;

/// The variable that gets a list's values.
#[derive(Clone, Copy)]
pub(super) struct Items<'i> {
    pub name: &'i str,
    pub is_mutable: bool,
}

/// The code around a loop that leaves its values in a variable.
struct Collector {
    before: Statement,
    /// What the items are pushed onto.
    target: String,
    is_stack: bool,
    after: Option<Statement>,
}

impl<'c> Writer<'_, 'c> {
    pub fn list(
        &mut self,
        list: &'c List<Element>,
        choices: Choices,
        items: Option<Items>,
    ) -> Vec<Statement> {
        let Some(choice) = choices.main else { return Vec::new() };
        let want = if items.is_some() { Want::Value } else { Want::Nothing };
        let item = Namer::avoiding(items.map(|it| it.name)).fresh_beside("item", &self.reserved);
        let collector = items.map(|items| self.collector(&list.item, items));
        let collect = |block: Block| {
            let Some(Collector { target, is_stack, .. }) = &collector else { return block };
            // A stack is part of the parser, which the item's code borrows too.
            let block = if *is_stack { block.bound(&item) } else { block.named(&item) };
            block.then(|value| Statement::Do(name(target).method("push", [value])))
        };
        let (mut statements, mut is_empty) = (Vec::new(), None);
        if self.context.grammar.decides_before_each_item(list) {
            let mut cases = self.cases_into(&list.item, choice, want, collect);
            // The guard of `( guard x )+` is asked before the first item too.
            is_empty = (!list.may_be_empty).then(|| match items {
                Some(items) => name(items.name).method("is_empty", []),
                None => self.flag_of_emptiness(&mut cases, &mut statements),
            });
            statements.push(Statement::Do(self.repeat(cases)));
        } else {
            let round = self.element(&list.item, want, &TokenSet::default());
            let round = collect(if list.separator.is_some() { round.sealed() } else { round });
            statements = self.rounds(list, (choice, choices), round);
        }
        if let Some(Collector { before, after, .. }) = collector {
            statements.insert(0, before);
            statements.extend(after);
        }
        statements.extend(is_empty.map(|is_empty| self.fail_if(is_empty)));
        statements
    }

    fn collector(&mut self, item: &Element, items: Items) -> Collector {
        let context = self.context;
        let runs_once = context.analysis.bnf.nonterminals[self.id.into()].sites.is_empty();
        let Some(field) = (!runs_once).then(|| self.scratch.field(context, item)).flatten() else {
            let before = bind(items.name, true, call(&[context.names.vec, "new"], []));
            return Collector {
                before,
                target: items.name.to_owned(),
                is_stack: false,
                after: None,
            };
        };
        let (target, mark) = (["self.scratch.", &field].concat(), &self.locals.mark);
        let arguments = vec![Expr::Borrow(Box::new(name(&target))), name(mark)];
        let list = Expr::Support(context.names.support.clone(), Method::PopList, arguments);
        Collector {
            before: bind(mark, false, name(&target).method("len", [])),
            after: Some(bind(items.name, items.is_mutable, list)),
            target,
            is_stack: true,
        }
    }

    /// The loop that decides after each item whether to go on.
    fn rounds(
        &mut self,
        list: &'c List<Element>,
        (choice, choices): (NonterminalId, Choices),
        mut round: Block,
    ) -> Vec<Statement> {
        let cases = match &list.separator {
            Some(separator) => self.cases_into(separator, choice, Want::Nothing, |block| block),
            None => self.cases(choice, |_, _, _| Block::default()),
        };
        round.statements.extend(self.go_on(cases));
        if let Some(choice) = choices.after_separator {
            let cases = self.cases(choice, |_, _, _| Block::default());
            round.statements.extend(self.go_on(cases));
        }
        let mut rounds = Block::doing(Expr::Loop(round));
        if let Some(choice) = choices.enter {
            let cases = self.cases(choice, |_, _, _| rounds.clone());
            rounds = self.select(cases, Block::default(), false);
        }
        rounds.statements
    }

    /// Declares a variable that holds until one of the cases has run.
    fn flag_of_emptiness(&mut self, cases: &mut [Case], statements: &mut Vec<Statement>) -> Expr {
        let flag = self.reserved.fresh("is_empty");
        statements.push(bind(&flag, true, name(true)));
        for case in cases {
            case.body.statements.push(assign(name(&flag), name(false)));
        }
        name(flag)
    }
}
