//! The classes as a table with a verdict in words, or as JSON.

use serde_json::{Value, json};

use super::witness::{Ambiguity, Branch};
use super::{Classes, LeastK, LrClasses, Membership};
use crate::textbook::{Budget, Format, Textbook, WIDTH, columns, paragraph};
use ll1_core::analysis::Symbol;

/// A larger tree is not drawn.
const TREE_LINES: usize = 500;

impl Classes {
    pub(super) fn json(&self, book: &Textbook) -> String {
        let ambiguous = self.witness().map(|witness| {
            book.symbols_json(witness.sentence(book).into_iter().map(Symbol::Token))
        });
        let LrClasses { lr0, slr1, lalr1, lr1 } = &self.lr;
        let object = json!({
            "ll": self.ll.json(),
            "strong_ll": self.strong_ll.json(),
            "lr0": lr0.json(),
            "slr1": slr1.json(),
            "lalr1": lalr1.json(),
            "lr1": lr1.json(),
            "ambiguous": ambiguous,
        });
        format!("{object}\n")
    }

    pub(super) fn text(&self, book: &Textbook, has_parser: bool) -> String {
        let LrClasses { lr0, slr1, lalr1, lr1 } = &self.lr;
        let ambiguous = match self.ambiguity {
            Ok(Some(_)) => "yes",
            Ok(None) => "no",
            Err(_) => "unknown",
        };
        let rows = [
            ("LL(k)", self.ll.cells()),
            ("strong LL(k)", self.strong_ll.cells()),
            ("LR(0)", lr0.cells()),
            ("SLR(1)", slr1.cells()),
            ("LALR(1)", lalr1.cells()),
            ("LR(1)", lr1.cells()),
            ("ambiguous", (ambiguous.to_owned(), "")),
        ];
        let rows = rows.map(|(class, (answer, reason))| {
            vec![class.to_owned(), answer, Format::Text.cell(reason, 66)]
        });
        let verdict = format!("{} {}", self.verdict(book), self.advice(book, has_parser));
        let mut parts = vec![columns(rows), paragraph(&verdict)];
        parts.extend(self.witness().map(|witness| both_trees(book, witness)));
        parts.extend(self.caveats().iter().chain(&book.remarks()).map(|text| paragraph(text)));
        parts.join("\n")
    }

    /// What the budgets left open.
    pub(super) fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        if let LeastK::OpenFrom(k) = self.strong_ll {
            let class = if matches!(self.ll, LeastK::Is(_)) { "strong LL" } else { "LL" };
            caveats.push(format!(
                "Whether the grammar is {class}(k) for k = {k} or more was not established: the \
                 sets pass the budget of {} lookahead strings.",
                Budget::STRINGS
            ));
        }
        let open = match (&self.lr.lalr1, &self.lr.lr1) {
            (Membership::Open, Membership::Open) => Some("in any LR class"),
            (Membership::Open, _) => Some("LR(0), SLR(1) or LALR(1)"),
            (_, Membership::Open) => Some("LR(1)"),
            _ => None,
        };
        caveats.extend(open.map(|classes| {
            format!(
                "Whether the grammar is {classes} was not established: the automaton passes the \
                 budget of {} items.",
                Budget::LR_ITEMS
            )
        }));
        if self.ambiguity.is_err() {
            caveats.push(format!(
                "The search found no sentence with two trees of up to {} nodes in {} steps, which \
                 does not prove that there is none.",
                Budget::TREE_NODES,
                Budget::AMBIGUITY_STEPS
            ));
        }
        caveats
    }

    fn witness(&self) -> Option<&Ambiguity> {
        self.ambiguity.as_ref().ok()?.as_ref()
    }

    fn verdict(&self, book: &Textbook) -> String {
        if let Some(witness) = self.witness() {
            return format!(
                "As written, the grammar is ambiguous in `{}`, so no lookahead makes it LL or LR.",
                book.names.nonterminals[witness.root]
            );
        }
        match (&self.ll, &self.strong_ll, &self.lr.lr1) {
            (LeastK::Is(1), ..) => {
                "The grammar is LL(1), and so unambiguous: one token makes every choice.".to_owned()
            }
            (LeastK::Is(k), LeastK::Is(strong), _) if k == strong => {
                format!("The grammar is LL({k}), and so unambiguous: {k} tokens make every choice.")
            }
            (LeastK::Is(k), ..) => format!(
                "The grammar is LL({k}), and so unambiguous. It is not strong LL({k}): some choice \
                 needs the calling context as well as {k} tokens."
            ),
            (.., Membership::Yes) => "The grammar is LR(1), and so unambiguous: its LL(1) \
                conflicts are a matter of how it is written."
                .to_owned(),
            _ if self.ambiguity.is_ok() => {
                "The grammar is unambiguous: the search ruled out every \
                way for two derivations to give one sentence."
                    .to_owned()
            }
            _ => "The grammar was not found to be LL(k) or LR(1), and may be ambiguous.".to_owned(),
        }
    }

    fn advice(&self, book: &Textbook, has_parser: bool) -> String {
        let notation = if book.is_bnf { "In a .ll1 file, " } else { "" };
        match self.ll {
            LeastK::Is(1) if has_parser => "`ll1 gen` writes its parser.".to_owned(),
            LeastK::Is(1) => "`ll1 check` shows what keeps it from having a parser.".to_owned(),
            _ if has_parser && self.witness().is_some() => {
                "Its precedence levels or guards choose \
                between the trees, so it has a parser all the same; `ll1 check` says how."
                    .to_owned()
            }
            _ if has_parser => "It has a parser as it stands; `ll1 check` says how.".to_owned(),
            LeastK::Is(k) => format!(
                "{notation}`%lookahead {k};` lets the parser look that far, and `ll1 trace -k {k}` \
                 shows it at work."
            ),
            _ if self.witness().is_some() => format!(
                "Rewrite it so that one tree is left. {notation}`%prefer` or precedence levels can \
                 also say which is meant."
            ),
            _ => "`ll1 fix` removes left recursion and common prefixes, which may be enough."
                .to_owned(),
        }
    }
}

impl LeastK {
    fn json(&self) -> Value {
        match self {
            Self::Is(k) => json!(k),
            _ => Value::Null,
        }
    }

    fn cells(&self) -> (String, &str) {
        match self {
            Self::Is(k) => (format!("k = {k}"), ""),
            Self::Never(reason) => ("for no k".to_owned(), reason),
            Self::Above(k, reason) => (format!("not up to k = {k}"), reason),
            Self::OpenFrom(1) => ("unknown".to_owned(), ""),
            Self::OpenFrom(k) => (format!("not up to k = {}", k - 1), "unknown beyond that"),
        }
    }
}

impl Membership {
    fn json(&self) -> Value {
        match self {
            Self::Yes => json!(true),
            Self::No(_) => json!(false),
            Self::Open => Value::Null,
        }
    }

    fn cells(&self) -> (String, &str) {
        match self {
            Self::Yes => ("yes".to_owned(), ""),
            Self::No(reason) => ("no".to_owned(), reason),
            Self::Open => ("unknown".to_owned(), ""),
        }
    }
}

/// Side by side, where there is room.
fn both_trees(book: &Textbook, witness: &Ambiguity) -> String {
    let sentence = book.names.sequence(witness.sentence(book).into_iter().map(Symbol::Token));
    let heading = paragraph(&format!("This sentence has two trees: {sentence}"));
    let trees = witness.branches(book);
    if trees.iter().any(|tree| tree.len() > TREE_LINES) {
        return format!("{heading}\nThey are too large to draw: over {TREE_LINES} lines.\n");
    }
    let [one, other] = trees.map(|tree| outline(book, &tree));
    let beside = columns([vec![one.clone(), "  ".to_owned(), other.clone()]]);
    match beside.lines().all(|line| line.chars().count() <= WIDTH) {
        true => format!("{heading}\n{beside}"),
        false => format!("{heading}\n{one}\n\n{other}\n"),
    }
}

fn outline(book: &Textbook, tree: &[Branch]) -> String {
    let mut margins = Vec::new();
    let lines = tree.iter().map(|branch| {
        let (fork, margin) = match branch {
            Branch { depth: 0, .. } => ("", ""),
            Branch { is_last_child: true, .. } => ("└─ ", "   "),
            _ => ("├─ ", "│  "),
        };
        margins.truncate(branch.depth);
        let line = format!("{}{fork}{}", margins.concat(), book.names.sequence(branch.symbol));
        margins.push(margin);
        line
    });
    lines.collect::<Vec<_>>().join("\n")
}
