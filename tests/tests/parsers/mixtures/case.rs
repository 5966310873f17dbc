//! A random grammar with its inputs, and what must hold of the answers to those.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1::{Severity, Source};
use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::checked::Checked;
use ll1_tests::reference::mixture::{Features, Judgement, Lexer, Lowered, Mixture};

use super::answer::Answer;

pub struct Case {
    pub features: Features,
    pub mixture: Mixture,
    pub lowered: Lowered,
    pub inputs: BTreeSet<String>,
}

/// For the interpreter, which has no tokens but its own. `None` if the rules have an error.
pub fn checked(features: Features, rules: &str) -> Option<Checked> {
    let lexer = if features.lexer == Lexer::External { Lexer::Plain } else { features.lexer };
    let source = Source::new("g.ll1", Features { lexer, ..features }.declarations() + rules);
    let (source, mut diagnostics) = ((&source).into(), Diagnostics::default());
    let checked = Checked::new(&source, &mut diagnostics);
    let diagnostics = diagnostics.into_diagnostics(&source);
    checked.filter(|_| diagnostics.iter().all(|it| it.severity() != Severity::Error))
}

impl Case {
    /// One without errors, whose guards and position tests leave it a sentence.
    pub fn random(features: Features, derivations: usize, rng: &mut Rng) -> (Self, Checked) {
        loop {
            let mixture = Mixture::random(features, rng);
            let lowered = Lowered::new(&mixture);
            if lowered.is_reduced()
                && features.lookahead.is_none_or(|k| lowered.conflicts() == usize::from(k > 1))
                && let Some(checked) = checked(features, &mixture.text(0))
                && let inputs = lowered.inputs(derivations, rng)
                && inputs.iter().any(|it| lowered.accepts(it))
            {
                return (Self { features, mixture, lowered, inputs }, checked);
            }
        }
    }

    /// What is wrong with the answers of a parser that `stops` at an error, and of one that `recovers`.
    pub fn objection(&self, input: &str, stops: &Answer, recovers: &Answer) -> Option<String> {
        let (first, syntax_error) = (stops.errors.first(), recovers.syntax_error());
        // A repair can take away a known mistake that comes before the syntax error, or lead into one.
        let agree = match syntax_error {
            // The tree parser looks for errors past a guard in Rust that has yet to be asked.
            Some(error) if self.features.conditions && self.features.lookahead.is_none() => first
                .is_some_and(|first| {
                    first.span.start < error.span.start
                        || first.span == error.span && first.expected.is_subset(&error.expected)
                        || first.is_mistake()
                }),
            Some(error) => {
                first.is_some_and(|first| first.is_repaired_in(error) || first.is_mistake())
            }
            None => first == recovers.errors.first(),
        };
        let right = match self.lowered.can_judge().then(|| self.lowered.judge(input)) {
            _ if !agree => "the same first error".to_owned(),
            Some(Judgement::Accepted { tree, mistakes })
                if syntax_error.is_some()
                    || recovers.postorder(input) != tree
                    || !recovers.errors.iter().map(|it| &it.span).eq(&mistakes) =>
            {
                format!("{} with the mistakes {mistakes:?}", tree.join(" "))
            }
            Some(Judgement::Rejected { at, expected, mistakes })
                if syntax_error
                    .is_none_or(|it| it.span.start != at || !expected.allows(&it.expected))
                    || first
                        .is_some_and(|it| it.is_mistake() && !mistakes.contains(&it.span.end)) =>
            {
                format!(
                    "an error at {at} with {expected:?}, or a mistake that ends at one of {mistakes:?}"
                )
            }
            Some(Judgement::Refused) if syntax_error.is_none() => "an error".to_owned(),
            _ => return None,
        };
        Some(format!("without recovery: {stops}\nwith recovery: {recovers}\nright: {right}"))
    }

    pub fn failure(&self, input: &str, complaint: &str) -> String {
        format!(
            "\non {input:?}\n{complaint}\n{}{}",
            self.features.declarations(),
            self.mixture.text(0)
        )
    }
}

/// Shows the shortest failures, which are the easiest to understand.
pub fn assert_none(mut failures: Vec<String>) {
    failures.sort_by_key(String::len);
    let shown = failures[..failures.len().min(10)].concat();
    assert!(failures.is_empty(), "{} grammars fail, among them:\n{shown}", failures.len());
}
