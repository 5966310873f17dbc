//! The sets and the table that `ll1 sets` and `ll1 table` print, arranged for the page.

use std::collections::{BTreeMap, BTreeSet};

use super::Link;
use crate::Workbench;
use crate::textbook::{self, Lookahead, Strings, Table, Textbook};
use ll1_core::analysis::ProductionId;

/// A grid with more columns is wider than the page.
const GRID_COLUMNS: usize = 10;

pub(super) struct Tables {
    pub rows: Vec<Row>,
    /// `None` if the table is a list of its cells.
    pub columns: Option<Vec<String>>,
    pub remarks: Vec<String>,
    pub verdict: String,
}

/// A rule or an inner choice.
pub(super) struct Row {
    pub link: Link,
    /// The part of a rule that an inner choice is made from.
    pub origin: Option<String>,
    pub is_nullable: bool,
    pub first: Vec<String>,
    pub follow: Vec<String>,
    pub predict: Vec<(String, Vec<String>)>,
    /// One for each column, or in a list for each distinct content.
    pub cells: Vec<Cell>,
}

pub(super) struct Cell {
    pub lookaheads: Vec<String>,
    pub productions: Vec<String>,
}

impl Tables {
    pub fn new(workbench: &Workbench) -> Result<Self, String> {
        let book = Textbook::new(&workbench.checked);
        let sets = book.sets_for(1)?;
        let table = Table::new(&book, &sets);
        let columns = Some(table.columns(&book)).filter(|all| all.len() <= GRID_COLUMNS);
        let mut origins = BTreeMap::from_iter(book.inner_choices());
        let texts = |strings: &Strings| names(&book, strings.iter());
        let rows = book.order.iter().map(|&id| {
            let nonterminal = &book.bnf.nonterminals[id];
            let rule = Link::to(&book.grammar.rules[nonterminal.rule].name.text);
            let predict = |&id| (book.production_text(id), texts(&sets.predict[id]));
            Row {
                link: Link { name: book.names.nonterminals[id].clone(), ..rule },
                origin: origins.remove(&id),
                is_nullable: book.is_nullable(id),
                first: texts(&sets.first[id]),
                follow: texts(&sets.follow[id]),
                predict: nonterminal.productions.iter().map(predict).collect(),
                cells: cells(&book, &table.rows[id], columns.as_ref()),
            }
        });
        Ok(Self {
            rows: rows.collect(),
            columns: columns.map(|columns| names(&book, &columns)),
            remarks: book.remarks(),
            verdict: workbench.table_verdict(&book, &table),
        })
    }
}

fn names<'l>(book: &Textbook, strings: impl IntoIterator<Item = &'l Lookahead>) -> Vec<String> {
    strings.into_iter().map(|&string| book.names.lookahead(string)).collect()
}

fn cells(book: &Textbook, row: &textbook::Row, columns: Option<&BTreeSet<Lookahead>>) -> Vec<Cell> {
    let cell = |(productions, lookaheads): (&[ProductionId], Vec<Lookahead>)| Cell {
        lookaheads: names(book, &lookaheads),
        productions: productions.iter().map(|&id| book.production_text(id)).collect(),
    };
    let content = |column| row.cells.get(column).map_or(&[][..], Vec::as_slice);
    match columns {
        Some(columns) => columns.iter().map(|it| cell((content(it), vec![*it]))).collect(),
        None => row.alike().into_iter().map(cell).collect(),
    }
}
