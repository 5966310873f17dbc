//! The predictive table: which productions a nonterminal and a lookahead select.

use std::collections::{BTreeMap, BTreeSet};

use super::{Lookahead, LookaheadSets, Strings, Textbook};
use ll1_core::analysis::{NonterminalId, ProductionId};
use ll1_core::base::index::IdVec;

/// The cells of one nonterminal that are not empty. Each lists its productions in their order.
pub(crate) struct Row {
    pub cells: BTreeMap<Lookahead, Vec<ProductionId>>,
}

/// The strong LL(k) table.
pub(crate) struct Table {
    pub k: usize,
    pub rows: IdVec<NonterminalId, Row>,
}

impl Row {
    pub fn new<'s>(predict: impl IntoIterator<Item = (ProductionId, &'s Strings)>) -> Self {
        let mut cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (production, strings) in predict {
            strings.iter().for_each(|&string| cells.entry(string).or_default().push(production));
        }
        Self { cells }
    }

    /// The productions of every cell whose lookahead starts with `prefix`.
    pub fn starting_with(&self, prefix: Lookahead) -> Vec<ProductionId> {
        let cells = self.cells.range(..=prefix).rev().take_while(|(it, _)| it.starts_with(prefix));
        BTreeSet::from_iter(cells.flat_map(|(_, cell)| cell)).into_iter().copied().collect()
    }

    /// Each distinct content of a cell, with the lookaheads that select it.
    pub fn alike(&self) -> BTreeMap<&[ProductionId], Vec<Lookahead>> {
        let mut alike: BTreeMap<&[ProductionId], Vec<Lookahead>> = BTreeMap::new();
        self.cells
            .iter()
            .for_each(|(&lookahead, cell)| alike.entry(cell).or_default().push(lookahead));
        alike
    }

    /// The cells with more than one production.
    pub fn conflicts(&self) -> impl Iterator<Item = (Lookahead, &[ProductionId])> {
        let cells = self.cells.iter().filter(|(_, productions)| productions.len() > 1);
        cells.map(|(&lookahead, productions)| (lookahead, productions.as_slice()))
    }
}

impl Table {
    pub fn new(book: &Textbook, sets: &LookaheadSets) -> Self {
        let rows =
            book.productive.map(|own| Row::new(own.iter().map(|&id| (id, &sets.predict[id]))));
        Self { k: sets.k, rows }
    }

    /// The lookaheads that some row has a cell for.
    pub fn columns(&self, book: &Textbook) -> BTreeSet<Lookahead> {
        book.order.iter().flat_map(|&id| self.rows[id].cells.keys().copied()).collect()
    }
}
