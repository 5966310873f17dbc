//! Parsers for random operator tables build the trees of a parser that keeps its operators on a stack.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1::Source;
use ll1_tests::reference::{END, Verdict};
use ll1_tests::{batch, cases};
use ll1_tools::Workbench;

use crate::{ANSWERING, assert_answers, interpreted};

const ATOM: char = '0';

#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    Left,
    Right,
    Nonassoc,
}

struct Operator {
    /// From 0, the tightest.
    level: usize,
    grouping: Grouping,
    has_left: bool,
    has_right: bool,
    token: char,
    /// Makes it mixfix: a whole expression stands between `token` and this.
    closer: Option<char>,
}

struct Table(Vec<Operator>);

impl Table {
    fn random(rng: &mut Rng) -> Self {
        let (has_left, has_right, grouping) = (false, false, Grouping::Left);
        let brackets =
            Operator { level: 0, grouping, has_left, has_right, token: '(', closer: Some(')') };
        let (mut operators, mut letters) = (vec![brackets], 'a'..);
        for level in 1..=rng.usize(1..=6) {
            let grouping = [Grouping::Left, Grouping::Right, Grouping::Nonassoc][rng.usize(..3)];
            for _ in 0..rng.usize(1..=2) {
                let shapes = [(true, true), (true, true), (true, false), (false, true)];
                let shape = rng.usize(..if grouping == Grouping::Nonassoc { 1 } else { 4 });
                let (has_left, has_right) = shapes[shape];
                // Like `-`, a token may be one operator before an operand and another after one.
                let is_free = |token: &char| {
                    !operators.iter().any(|it| it.token == *token && it.has_left == has_left)
                };
                let twin =
                    operators[1..].iter().map(|it| it.token).find(is_free).filter(|_| rng.bool());
                let token = twin.or_else(|| letters.next()).unwrap();
                let closer = letters.next().filter(|_| rng.usize(..4) == 0);
                operators.push(Operator { level, grouping, has_left, has_right, token, closer });
            }
        }
        Self(operators)
    }

    /// The grammar, and a driver that prints each tree with square brackets around every operation.
    fn case(&self, is_typed: bool) -> (String, String) {
        let (ty, atom) =
            if is_typed { ("-> String", r#"=> { "0".to_owned() }"#) } else { ("", "@Atom") };
        let (mut grammar, mut arms) = (format!("e {ty} = \"{ATOM}\" {atom}"), String::new());
        for (index, operator) in self.0.iter().enumerate() {
            grammar +=
                match (index > 0 && self.0[index - 1].level < operator.level, operator.grouping) {
                    (false, _) => "\n  |",
                    (true, Grouping::Left) => "\n  > %left",
                    (true, Grouping::Right) => "\n  > %right",
                    (true, Grouping::Nonassoc) => "\n  > %nonassoc",
                };
            let parts = [
                operator.has_left.then_some('L'),
                Some(operator.token),
                operator.closer.and(Some('M')),
                operator.closer,
                operator.has_right.then_some('R'),
            ];
            let (mut shown, mut fields, mut values) = (String::new(), String::new(), String::new());
            for part in parts.into_iter().flatten() {
                let label = part.to_ascii_lowercase();
                if part.is_uppercase() {
                    grammar += &format!(" {label}:e");
                    shown += &format!("{{{label}}}");
                    fields += &format!("{label}, ");
                    values += &format!(", {label} = show({label})");
                } else {
                    grammar += &format!(" \"{part}\"");
                    shown.push(part);
                }
            }
            grammar += &match is_typed {
                true => format!(" => {{ format!(\"[{shown}]\") }}"),
                false => format!(" @Op{index}"),
            };
            arms += &format!("E::Op{index} {{ {fields} .. }} => format!(\"[{shown}]\"{values}),\n");
        }
        let show = match is_typed {
            true => "fn show(tree: &str) -> String { tree.into() }".to_owned(),
            false => format!(
                "use parser::ast::E; fn show(tree: &E) -> String {{ match tree {{ {arms} _ => \"0\".into() }} }}"
            ),
        };
        let answer = "fn answer(line: &str) -> Result<String, parser::Error> {
            parser::parse(line).map(|tree| show(&tree))
        }";
        (grammar + ";", show + answer + "fn main() { answer_each_line!(answer) }")
    }

    fn tokens(&self) -> BTreeSet<char> {
        self.0
            .iter()
            .flat_map(|it| it.closer.into_iter().chain([it.token]))
            .chain([ATOM, END])
            .collect()
    }
}

/// The state of the reference parser between two tokens.
#[derive(Clone, Default)]
struct Stack<'t> {
    /// Each operator that lacks an operand, its text so far, and whether its closer is to come.
    pending: Vec<(&'t Operator, String, bool)>,
    operand: Option<String>,
}

impl<'t> Stack<'t> {
    /// `None` if `token` cannot come next.
    fn shift(mut self, table: &'t Table, token: char) -> Option<Self> {
        let has_left = self.operand.is_some();
        if token == ATOM && !has_left {
            self.operand = Some(ATOM.to_string());
        } else if let Some(next) =
            table.0.iter().find(|it| it.token == token && it.has_left == has_left)
        {
            let is_tighter = |top: &Operator| top.level < next.level;
            self.reduce(|top| {
                is_tighter(top) || top.level == next.level && top.grouping == Grouping::Left
            });
            let chains =
                |(top, _, is_open): &(&Operator, _, bool)| !is_open && top.level == next.level;
            if next.grouping == Grouping::Nonassoc && self.pending.last().is_some_and(chains) {
                return None;
            }
            self.extend(next, String::new(), token, next.closer.is_some());
        } else {
            self.operand.as_ref()?;
            self.reduce(|_| true);
            match self.pending.pop() {
                Some((open, text, _)) if open.closer == Some(token) => {
                    self.extend(open, text, token, false)
                }
                open => return (open.is_none() && token == END).then_some(self),
            }
        }
        Some(self)
    }

    fn extend(&mut self, operator: &'t Operator, text: String, token: char, is_open: bool) {
        let text = format!("{text}{}{token}", self.operand.take().unwrap_or_default());
        if is_open || operator.has_right {
            self.pending.push((operator, text, is_open));
        } else {
            self.operand = Some(format!("[{text}]"));
        }
    }

    fn reduce(&mut self, is_done: impl Fn(&Operator) -> bool) {
        while let Some(operand) = &self.operand
            && let Some((_, text, _)) =
                self.pending.pop_if(|(top, _, is_open)| !*is_open && is_done(top))
        {
            self.operand = Some(format!("[{text}{operand}]"));
        }
    }
}

/// A random input, most often a sentence, and its tree or its error.
fn trial(table: &Table, rng: &mut Rng) -> (String, String) {
    let (mut input, mut stack, tokens) = (String::new(), Stack::default(), table.tokens());
    let length = rng.usize(1..14);
    loop {
        let fits = |token: &char| stack.clone().shift(table, *token).is_some();
        let expected: BTreeSet<char> = tokens.iter().copied().filter(fits).collect();
        let ends = |token: &&char| table.0.iter().all(|operator| operator.token != **token);
        let token = match rng.usize(..25) {
            0 => rng.choice(&tokens),
            1..8 if expected.contains(&ATOM) => Some(&ATOM),
            _ if input.len() >= length => expected.iter().find(ends),
            _ => rng.choice(&expected),
        };
        let (token, at) = (*token.unwrap(), input.len());
        input.extend(Some(token).filter(|&token| token != END));
        match stack.shift(table, token) {
            None => return (input, Verdict::Rejected { at, expected }.to_string()),
            Some(done) if token == END => return (input, done.operand.unwrap()),
            Some(next) => stack = next,
        }
    }
}

#[test]
fn trees_and_errors_are_those_of_the_reference() {
    let mut rng = Rng::with_seed(1);
    let tables: Vec<Table> = (0..cases(16)).map(|_| Table::random(&mut rng)).collect();
    let mut batch = batch!("operators").shared(ANSWERING);
    for (index, table) in tables.iter().enumerate() {
        let (grammar, driver) = table.case(index % 2 == 0);
        batch.add(&format!("t{index}"), grammar, &driver);
    }
    let program = batch.compile();
    for (index, table) in tables.iter().enumerate() {
        let right: Vec<_> = (0..300).map(|_| trial(table, &mut rng)).collect();
        let (grammar, _) = table.case(index % 2 == 0);
        assert_answers(&program, &format!("t{index}"), &grammar, &right);
        let workbench = Workbench::new(&Source::new("g", &grammar)).unwrap();
        for (input, right) in right.iter().step_by(8) {
            let right = if right.contains(' ') { right } else { "ok" };
            assert_eq!(interpreted(&workbench, input), right, "on {input:?} with\n{grammar}");
        }
    }
}
