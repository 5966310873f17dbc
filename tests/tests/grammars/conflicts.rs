//! On random grammars, what a conflict's message claims is so.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fastrand::Rng;
use ll1::Diagnostic;
use ll1_tests::reference::{Chart, END, Grammar, Plain, Symbol, Verdict};
use ll1_tests::{cases, messages};

use crate::{check, edited, likely_to_have_one_error};

fn random(seed: u64) -> impl Iterator<Item = Grammar> {
    let mut rng = Rng::with_seed(seed);
    std::iter::repeat_with(move || Grammar::random(&mut rng, 5))
}

/// Those whose only errors are conflicts, with those.
fn conflicting(
    grammars: impl Iterator<Item = Grammar>,
) -> impl Iterator<Item = (Grammar, Vec<Diagnostic>)> {
    grammars.filter_map(|grammar| {
        let found = check(grammar.text(1)).diagnostics().to_vec();
        let is_conflict = |error: &Diagnostic| error.code().starts_with("first-");
        (!found.is_empty() && found.iter().all(is_conflict)).then_some((grammar, found))
    })
}

fn footers(diagnostic: &Diagnostic, name: &str) -> Vec<String> {
    let (text, opener) = (diagnostic.to_string(), format!("= {name}: "));
    text.lines().filter_map(|line| Some(line.split_once(&opener)?.1.to_owned())).collect()
}

/// What a predictive parser may have on its stack, the top last.
type Stack = Vec<Symbol>;

/// The stacks that `stack` can become by taking `token`. Each choice on the way at which several
/// productions can take it is added to `open`.
fn shift(plain: &Plain, stack: &[Symbol], token: char, open: &mut Vec<usize>) -> BTreeSet<Stack> {
    match *stack {
        [ref rest @ .., Symbol::Token(top)] if top == token => BTreeSet::from([rest.to_vec()]),
        [ref rest @ .., Symbol::Nonterminal(top)] => {
            let ways = plain.0[top].iter().map(|production| {
                let stack: Stack = rest.iter().chain(production.iter().rev()).copied().collect();
                shift(plain, &stack, token, open)
            });
            let ways: Vec<_> = ways.filter(|stacks| !stacks.is_empty()).collect();
            open.extend((ways.len() > 1).then_some(top));
            ways.into_iter().flatten().collect()
        }
        _ => BTreeSet::new(),
    }
}

/// The choices that one token leaves open after at most `most` tokens, with the inputs up to and
/// including that token, the shortest first.
fn open_choices(plain: &Plain, most: usize) -> BTreeMap<usize, Vec<String>> {
    let mut found: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    let start = vec![Symbol::Token(END), Symbol::Nonterminal(0)];
    let mut queue = VecDeque::from([(String::new(), start)]);
    while let Some((input, stack)) = queue.pop_front().filter(|(input, _)| input.len() <= most) {
        for token in 'a'..='e' {
            let (mut open, input) = (Vec::new(), format!("{input}{token}"));
            let next = shift(plain, &stack, token, &mut open);
            queue.extend(next.into_iter().map(|stack| (input.clone(), stack)));
            open.into_iter()
                .for_each(|choice| found.entry(choice).or_default().push(input.clone()));
        }
    }
    found
}

#[test]
fn an_example_is_a_shortest_sentence_that_reaches_the_choice() {
    let mut shortest = 0;
    for (grammar, conflicts) in conflicting(random(1)).take(cases(250)) {
        let plain = Plain::with_loops(&grammar);
        for conflict in &conflicts {
            let example = footers(conflict, "example").concat().replace(' ', "");
            let (before, after) = example.split_once('•').unwrap();
            if example.contains('…') || before.len() > 5 {
                continue;
            }
            let shown = format!("\n{}{conflict}", grammar.text(1));
            let verdict = Chart::verdict(&plain, &[before, after].concat());
            assert_eq!(verdict, Verdict::Accepted, "{shown}");
            let (open, reached) =
                (open_choices(&plain, before.len()), [before, &after[..1]].concat());
            assert!(open.values().any(|inputs| inputs.contains(&reached)), "{shown}");
            if conflicts.len() == 1 && !conflict.message().contains("3 alternatives") {
                assert!(open.values().all(|inputs| inputs[0].len() == reached.len()), "{shown}");
                shortest += 1;
            }
        }
    }
    assert!(shortest > 50, "{shortest}");
}

#[test]
fn each_edit_settles_the_conflict() {
    let mut tried = BTreeMap::<&str, usize>::new();
    let single = conflicting(likely_to_have_one_error(random(2)))
        .filter(|(_, conflicts)| conflicts.len() == 1);
    for (grammar, conflicts) in single.take(cases(300)) {
        let (text, conflict) = (grammar.text(1), &conflicts[0]);
        assert!(!footers(conflict, "help").is_empty(), "{conflict}");
        for suggestion in conflict.suggestions() {
            let edited = edited(&text, &suggestion);
            let report = check(&edited);
            let shown = format!("\n{text}{conflict}\n\n{edited}{}", messages(&report));
            assert!(report.diagnostics().is_empty(), "{shown}");
            let kinds = ["auto", "%lookahead", "%prefer", "&(", "factor"];
            let kind = kinds.into_iter().find(|kind| suggestion.message.contains(kind));
            *tried.entry(kind.unwrap_or("other")).or_default() += 1;
        }
    }
    tried.remove("other");
    assert_eq!(tried.len(), 5, "{tried:?}");
}
