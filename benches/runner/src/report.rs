//! Markdown tables, and figures judged against their targets.

use comfy_table::presets::ASCII_MARKDOWN;
use comfy_table::{Row, Table};

pub fn table(header: impl Into<Row>) -> Table {
    let mut table = Table::new();
    table.load_style(ASCII_MARKDOWN).set_header(header);
    table
}

pub fn section(title: &str, explanation: &str, table: &Table) {
    println!("### {title}\n\n{explanation}\n\n{table}\n");
}

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    Below(f64),
}

impl Target {
    /// For example `at least 2×: met`.
    pub fn judge(self, figure: f64, unit: &str) -> String {
        let (words, bound, met) = match self {
            Target::AtLeast(bound) => ("at least", bound, figure >= bound),
            Target::AtMost(bound) => ("at most", bound, figure <= bound),
            Target::Below(bound) => ("below", bound, figure < bound),
        };
        format!("{words} {bound}{unit}: {}", if met { "met" } else { "**missed**" })
    }

    /// For example `2.31× (at least 2×: met)`.
    pub fn ratio(self, ratio: f64) -> String {
        format!("{ratio:.2}× ({})", self.judge(ratio, "×"))
    }
}

pub fn megabytes(bytes: usize) -> f64 {
    bytes as f64 / 1e6
}
