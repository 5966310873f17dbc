//! `ll1 test`: runs files of examples, each with an input and its expected tree or errors.

mod file;

use std::collections::{BTreeMap, BTreeSet};

use ll1::interpret::Interpreter;
use ll1_core::base::diagnostic::Diagnostic;
use ll1_core::checked::Checked;
use ll1_core::grammar::{AlternativeId, Guard, Reach};
use similar::TextDiff;

pub use file::Mistake;

use crate::Workbench;
use file::{Example, ExampleFile};

/// Runs the examples of one grammar, and keeps track of the alternatives that they reach.
pub struct Tester<'t> {
    workbench: &'t Workbench,
    interpreter: Interpreter<'t>,
    reached: BTreeSet<AlternativeId>,
}

/// What came of one file of examples.
pub struct Tested {
    pub examples: Vec<TestedExample>,
    /// The file with the results that differ recorded, if any do.
    pub updated: Option<String>,
}

pub struct TestedExample {
    pub name: String,
    pub line: usize,
    pub status: Status,
}

pub enum Status {
    Passed,
    Skipped,
    /// The result is not the recorded one. This is the diff between them.
    Differs(String),
    /// A failure that no recorded result would remove.
    Failed(String),
}

/// The alternatives that an entry point leads to, and those that no example reaches.
pub struct Coverage {
    pub total: usize,
    /// A line for each, which starts with its place.
    pub missed: Vec<String>,
}

impl Workbench {
    /// Fails with the errors of the grammar.
    pub fn tester(&self) -> Result<Tester<'_>, Vec<Diagnostic>> {
        if !self.has_parser() {
            return Err(self.errors().cloned().collect());
        }
        let interpreter = Interpreter::new(&self.checked);
        Ok(Tester { workbench: self, interpreter, reached: BTreeSet::new() })
    }
}

impl Tester<'_> {
    /// Runs the examples in `text` that have `filter` in their names.
    pub fn run(&mut self, text: &str, filter: &str) -> Result<Tested, Mistake> {
        let file = ExampleFile::read(text)?;
        let (mut examples, mut results) = (Vec::new(), Vec::new());
        for (index, example) in file.examples.iter().enumerate() {
            if !example.name.contains(filter) {
                continue;
            }
            let status = match (!example.is_skipped).then(|| self.result(example)) {
                None => Status::Skipped,
                Some(Err(cause)) => Status::Failed(cause),
                Some(Ok(result)) if example.expects_error => match result.starts_with("error: ") {
                    true => Status::Passed,
                    false => {
                        Status::Failed("the input parses, but `:error` says it must not".into())
                    }
                },
                Some(Ok(result)) if example.expected.as_ref() == Some(&result) => Status::Passed,
                Some(Ok(result)) => {
                    let expected = example.expected.as_deref().unwrap_or_default();
                    let diff = TextDiff::from_lines(expected, &result);
                    let diff = diff.unified_diff().header("expected", "found").to_string();
                    results.push((index, result));
                    Status::Differs(diff)
                }
            };
            examples.push(TestedExample { name: example.name.clone(), line: example.line, status });
        }
        Ok(Tested { examples, updated: (!results.is_empty()).then(|| file.with_results(&results)) })
    }

    /// The errors and then the tree. Only a grammar with `%tree` has both, or several errors.
    fn result(&mut self, example: &Example) -> Result<String, String> {
        let Checked { source, grammar, analysis, .. } = &self.workbench.checked;
        let entry = match &example.start {
            None => 0,
            Some(name) => (self.workbench.entry_points().iter().position(|it| it == name))
                .ok_or_else(|| format!("`{name}` is no entry point; add it to `%start`"))?,
        };
        let parsed = self.interpreter.parse("", &example.input, entry, grammar.settings.tree);
        let parsed = parsed.map_err(|cause| {
            let cause = cause.into_diagnostic(source);
            format!("{}; mark the example with `:skip`", cause.message())
        })?;
        let productions = self.interpreter.derivation(&example.input, entry).unwrap_or_default();
        let alternatives = productions.iter().map(|&id| analysis.bnf.productions[id].alternative);
        self.reached.extend(alternatives.flatten());
        let errors = parsed.errors.iter().filter_map(|error| error.rendered.lines().next());
        let errors =
            errors.map(|line| format!("error: {}\n", line.trim_start_matches(':').trim_end()));
        let outline = parsed.outline.unwrap_or_default();
        Ok(errors.chain(outline.lines().filter_map(|line| self.node(line))).collect())
    }

    /// A line of an outline without its range, so that white space in the input does not matter.
    /// `None` for trivia.
    fn node(&self, line: &str) -> Option<String> {
        let (before, text) = line.split_at(line.find(" \"").unwrap_or(line.len()));
        let is_range = |word: &str| word.contains("..");
        let kind =
            before.rsplit_once(' ').filter(|(_, last)| is_range(last)).map_or(before, |it| it.0);
        let is_trivia = !text.is_empty() && self.interpreter.is_trivia(kind.rsplit(' ').next()?);
        (!is_trivia).then(|| format!("{kind}{text}\n"))
    }

    /// An example reaches an alternative if it parses without error, and its tree uses it.
    pub fn coverage(&self) -> Coverage {
        let Checked { source, grammar, analysis, .. } = &self.workbench.checked;
        // A guard only looks ahead, and `%error` marks what no correct input uses.
        let mut exempt = BTreeSet::new();
        for alternative in grammar.alternatives.iter() {
            if let Some((Guard::Syntactic { .. }, span)) = &alternative.guard {
                exempt.insert((span.start, span.end));
            }
        }
        let is_in_guard =
            |at: usize| exempt.range(..(at, usize::MAX)).next_back().is_some_and(|it| at < it.1);
        // The instances of a template share its place, and count as one.
        let mut places = BTreeMap::new();
        for (production_id, production) in analysis.bnf.productions.entries() {
            let Some(id) = production.alternative else { continue };
            let (alternative, rule) =
                (&grammar.alternatives[id], &grammar.rules[analysis.bnf.owner(production_id).rule]);
            let at = alternative.span.start;
            if rule.reach != Reach::Parsed || alternative.error.is_some() || is_in_guard(at) {
                continue;
            }
            let text = || {
                format!(
                    "not reached in `{}`: {}",
                    rule.name.text,
                    grammar.alternative_text(alternative)
                )
            };
            let place = (source.file_at(at).name.to_string(), source.position(at));
            places.entry(place).or_insert_with(|| (false, text())).0 |= self.reached.contains(&id);
        }
        let missed = places.iter().filter(|(_, (is_reached, _))| !is_reached);
        let missed = missed
            .map(|((file, (line, column)), (_, text))| format!("{file}:{line}:{column}: {text}"));
        Coverage { total: places.len(), missed: missed.collect() }
    }
}
