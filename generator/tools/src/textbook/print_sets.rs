//! The output of `ll1 sets`.

use serde_json::{Value, json};

use super::layout::{WIDTH, array, code, object, paragraph, separated};
use super::{Budget, Format, LookaheadSets, Strings, Textbook, checked_k};
use crate::Workbench;

impl Workbench {
    /// Nullable, FIRST, FOLLOW and PREDICT for `k` tokens; or why they were not worked out.
    pub fn sets(&self, k: usize, format: Format) -> Result<String, String> {
        let book = Textbook::new(&self.checked);
        let sets = book.sets_for(k)?;
        Ok(match format {
            Format::Json => as_json(&book, &sets),
            _ => as_tables(&book, &sets, format),
        })
    }
}

impl Textbook<'_> {
    /// The sets within the usual budget, or a message for the user.
    pub fn sets_for(&self, k: usize) -> Result<LookaheadSets, String> {
        LookaheadSets::new(self, checked_k(k)?, &mut Budget::new(Budget::STRINGS))
            .map_err(|_| LookaheadSets::too_large(k))
    }

    /// What the inner choices stand for, and the remarks.
    pub(super) fn footnotes(&self, format: Format) -> Vec<String> {
        let choices = self.inner_choices().into_iter().map(|(id, text)| {
            vec![format.cell(&self.names.nonterminals[id], WIDTH), format.cell(&text, 70)]
        });
        let rows: Vec<_> = choices.collect();
        let legend = (!rows.is_empty()).then(|| format.listing(&["inner choice", "from"], rows));
        legend.into_iter().chain(self.remarks().iter().map(|remark| paragraph(remark))).collect()
    }
}

fn as_tables(book: &Textbook, sets: &LookaheadSets, format: Format) -> String {
    let set = |strings: &Strings, width: usize| {
        let members = strings.iter().map(|&string| book.names.member(string));
        match format {
            Format::Markdown if strings.is_empty() => "∅".to_owned(),
            Format::Markdown => members.map(|text| code(&text)).collect::<Vec<_>>().join(", "),
            _ if strings.is_empty() => "{ }".to_owned(),
            _ => format!("{{ {} }}", separated(members.collect(), width, "  ")),
        }
    };
    let rules = book.order.iter().map(|&id| {
        vec![
            format.cell(&book.names.nonterminals[id], WIDTH),
            if book.is_nullable(id) { "yes" } else { "no" }.to_owned(),
            set(&sets.first[id], 32),
            set(&sets.follow[id], 32),
        ]
    });
    let productions = book.order.iter().flat_map(|&id| &book.bnf.nonterminals[id].productions);
    let productions = productions
        .map(|&id| vec![format.cell(&book.production_text(id), 50), set(&sets.predict[id], 44)]);
    let [first, follow, predict] = ["FIRST", "FOLLOW", "PREDICT"]
        .map(|name| if sets.k == 1 { name.to_owned() } else { format!("{name}_{}", sets.k) });
    let mut parts = vec![
        format.listing(&["rule", "nullable", &first, &follow], rules.collect()),
        format.listing(&["production", &predict], productions.collect()),
    ];
    parts.extend(book.footnotes(format));
    parts.join("\n")
}

fn as_json(book: &Textbook, sets: &LookaheadSets) -> String {
    let set = |strings: &Strings| -> Value {
        strings.iter().map(|&string| book.lookahead_json(string)).collect()
    };
    let rules = book.order.iter().map(|&id| {
        let alternatives = book.bnf.nonterminals[id].productions.iter().map(|&production| {
            object([
                ("symbols", book.body_json(production)),
                ("predict", set(&sets.predict[production])),
            ])
        });
        object([
            ("name", json!(book.names.nonterminals[id])),
            ("nullable", json!(book.is_nullable(id))),
            ("first", set(&sets.first[id])),
            ("follow", set(&sets.follow[id])),
            ("alternatives", alternatives.collect()),
        ])
    });
    format!("{{\"k\":{},\"rules\":{}}}\n", sets.k, array(rules))
}
