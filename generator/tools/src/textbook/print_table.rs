//! The output of `ll1 table`: a grid where that fits, else a list of the cells.

use serde_json::json;

use super::layout::{WIDTH, array, code, counted, grid, markdown, object, paragraph, separated};
use super::{Format, Table, Textbook};
use crate::Workbench;
use ll1_core::analysis::{NonterminalId, ProductionId};

/// A table with more columns is mostly empty cells.
const GRID_COLUMNS: usize = 24;

impl Workbench {
    /// The strong LL(k) table; or why it was not worked out.
    pub fn table(&self, k: usize, format: Format) -> Result<String, String> {
        let book = Textbook::new(&self.checked);
        let table = Table::new(&book, &book.sets_for(k)?);
        if format == Format::Json {
            return Ok(as_json(&book, &table));
        }
        let cells = as_grid(&book, &table, format);
        let mut parts = vec![cells.unwrap_or_else(|| as_list(&book, &table, format))];
        parts.extend(book.footnotes(format));
        parts.push(paragraph(&self.table_verdict(&book, &table)));
        Ok(parts.join("\n"))
    }

    pub(crate) fn table_verdict(&self, book: &Textbook, table: &Table) -> String {
        let k = table.k;
        let class = if k == 1 { "LL(1)".to_owned() } else { format!("strong LL({k})") };
        let conflicts = |id: &NonterminalId| table.rows[*id].conflicts().count();
        let useful = book.order.iter().copied().filter(|&id| book.useful[id]);
        let contested: Vec<_> = useful.filter(|id| conflicts(id) > 0).collect();
        if contested.is_empty() {
            return format!("No conflicts: the grammar is {class}.");
        }
        let cells = counted(contested.iter().map(conflicts).sum(), "multiply-defined cell");
        let rules = book.names.listing(contested, "and");
        let advice = match self.has_parser() {
            true => "The generated parser makes these choices all the same; `ll1 check` says how.",
            false => "`ll1 check` explains conflicts, and `ll1 classify` tries more lookahead.",
        };
        format!("{cells}, marked !, in {rules}: as written, the grammar is not {class}. {advice}")
    }
}

/// One production to a line, each marked if there are several.
fn cell(book: &Textbook, productions: &[ProductionId], format: Format) -> String {
    let mark = if productions.len() > 1 { "! " } else { "" };
    let line = |&id| format!("{mark}{}", format.cell(&book.production_text(id), 50));
    productions.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn as_grid(book: &Textbook, table: &Table, format: Format) -> Option<String> {
    let lookaheads = Some(table.columns(book)).filter(|all| all.len() <= GRID_COLUMNS)?;
    let titles = lookaheads.iter().map(|&it| format.cell(&book.names.lookahead(it), WIDTH));
    let header = [String::new()].into_iter().chain(titles).collect();
    let rows = book.order.iter().map(|&id| {
        let cells = lookaheads.iter().map(|lookahead| {
            cell(book, table.rows[id].cells.get(lookahead).map_or(&[], Vec::as_slice), format)
        });
        [format.cell(&book.names.nonterminals[id], WIDTH)].into_iter().chain(cells).collect()
    });
    match format {
        Format::Markdown => Some(markdown(header, rows.collect())),
        _ => Some(grid(header, rows.collect()))
            .filter(|text| text.lines().all(|line| line.chars().count() <= WIDTH)),
    }
}

/// Cells of a row that hold the same productions share a line.
fn as_list(book: &Textbook, table: &Table, format: Format) -> String {
    let mut lines = Vec::new();
    for &id in &book.order {
        let mut name = format.cell(&book.names.nonterminals[id], WIDTH);
        for (productions, lookaheads) in table.rows[id].alike() {
            let lookaheads: Vec<_> = lookaheads.iter().map(|&it| book.names.member(it)).collect();
            let lookaheads = match format {
                Format::Markdown => {
                    lookaheads.iter().map(|text| code(text)).collect::<Vec<_>>().join(", ")
                }
                _ => separated(lookaheads, 28, ""),
            };
            lines.push(vec![
                std::mem::take(&mut name),
                lookaheads,
                cell(book, productions, format),
            ]);
        }
    }
    format.listing(&["rule", "lookahead", "production"], lines)
}

fn as_json(book: &Textbook, table: &Table) -> String {
    let cells = book.order.iter().flat_map(|&id| {
        let all = &book.bnf.nonterminals[id].productions;
        table.rows[id].cells.iter().map(move |(&lookahead, productions)| {
            let alternatives = productions.iter().filter_map(|it| all.binary_search(it).ok());
            object([
                ("rule", json!(book.names.nonterminals[id])),
                ("lookahead", book.lookahead_json(lookahead)),
                ("alternatives", alternatives.collect()),
            ])
        })
    });
    format!("{{\"k\":{},\"cells\":{}}}\n", table.k, array(cells))
}
