//! `fix` on random grammars.

use fastrand::Rng;
use ll1::workbench::{Fixed, Workbench};
use ll1::{Diagnostic, Severity, Source};

use crate::reference::{Grammar, Recipe};

#[test]
fn textbook_grammars() {
    check_random_grammars(true, ll1_tests::cases(300), 4);
}

#[test]
fn grammars_with_groups_and_lists() {
    check_random_grammars(false, ll1_tests::cases(100), 2);
}

fn check_random_grammars(is_bnf: bool, cases: usize, most_rules: usize) {
    let (mut recursive, mut offers) = (0, Offers::default());
    for seed in 0..cases {
        let mut dice = Rng::with_seed(seed as u64);
        let (rules, terminals) = (1 + dice.usize(..most_rules), 2 + dice.usize(..3));
        let recipe = Recipe { is_bnf, rules, terminals, calls: 2 + dice.usize(..3) };
        let text = recipe.grammar(&mut dice);
        let workbench = Workbench::new(&Source::new(recipe.file(), &text)).unwrap();
        let fixed = workbench.fix();
        let case = format!("{text}became\n{}{:?}", fixed.text, fixed.notes);

        let (before, after) = (Grammar::read(&text), Grammar::read(&fixed.text));
        assert_eq!(before.start, after.start, "{case}");
        let [old, new] = [&before, &after].map(|grammar| grammar.languages(terminals));
        for (name, language) in old {
            assert!(new.get(name).is_none_or(|new| *new == language), "{name} in {case}");
        }
        assert!(fixed.notes.iter().all(|note| !note.contains("left alone")), "{case}");
        if !before.has_barren_rule() {
            recursive += usize::from(before.is_left_recursive());
            assert!(!after.is_left_recursive() && !after.has_common_prefix(), "{case}");
            offers.check(&workbench, &fixed, &case);
        }
    }
    assert!(recursive > cases / 8, "only {recursive} grammars were left-recursive");
    let Offers { kept, rightly_withheld, missed } = offers;
    assert!(kept.min(rightly_withheld) > cases / 25, "{kept} kept, {rightly_withheld} withheld");
    // A message looks one rewrite ahead, and one rewrite may open the way for another.
    assert!(missed * 3 <= kept, "{missed} mended with no offer, {kept} with one");
}

/// Grammars with conflicts, by whether all their messages offer `fix` and whether it mends them.
#[derive(Default)]
struct Offers {
    kept: usize,
    rightly_withheld: usize,
    missed: usize,
}

impl Offers {
    fn check(&mut self, workbench: &Workbench, fixed: &Fixed, case: &str) {
        let errors = workbench.diagnostics().iter().filter(|it| it.severity() == Severity::Error);
        let errors: Vec<&Diagnostic> = errors.collect();
        let offers = |error: &&Diagnostic| error.to_string().contains("`ll1 fix ");
        let is_recursion = |it: &Diagnostic| matches!(it.code(), "left-recursion" | "empty-loop");
        assert!(errors.iter().all(|error| offers(error) || !is_recursion(error)), "{case}");
        assert!(!fixed.errors.iter().any(is_recursion), "{case}");
        // Any other error hides conflicts, so that the messages do not tell the whole story.
        if !errors.is_empty() && errors.iter().all(|error| error.code().starts_with("first-")) {
            match (errors.iter().all(offers), fixed.errors.is_empty()) {
                (true, true) => self.kept += 1,
                (true, false) => panic!("offered in vain: {case}"),
                (false, false) => self.rightly_withheld += 1,
                (false, true) => self.missed += 1,
            }
        }
    }
}
