//! `fix` on random grammars.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1::{Diagnostic, Severity, Source};
use ll1_tests::reference::{Element, First, Grammar, Plain, Recipe, is_left_recursive, languages};
use ll1_tools::{Fixed, Workbench};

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
        let (rules, tokens, calls) =
            (1 + dice.usize(..most_rules), 2 + dice.usize(..3), 2 + dice.usize(..3));
        let recipe = Recipe { rules, tokens, calls, is_plain: is_bnf, leans_forward: false };
        let grammar = recipe.grammar(&mut dice);
        let (file, text) =
            if is_bnf { ("g.bnf", grammar.textbook_text()) } else { ("g.ll1", grammar.text(1)) };
        let workbench = Workbench::new(&Source::new(file, &text)).unwrap();
        let fixed = workbench.fix();
        let case = format!("{text}became\n{}{:?}", fixed.text, fixed.notes);

        let (rewritten, names) = Grammar::read(&fixed.text);
        assert_eq!(names[0], "r0", "{case}");
        let [before, after] = [&grammar, &rewritten].map(Plain::new);
        let [old, new] = [&before, &after].map(|plain| languages(plain, tokens));
        for (rule, language) in old[..rules].iter().enumerate() {
            let kept = names.iter().position(|name| *name == format!("r{rule}"));
            assert!(kept.is_none_or(|kept| new[kept] == *language), "r{rule} in {case}");
        }
        assert!(fixed.notes.iter().all(|note| !note.contains("left alone")), "{case}");
        if First::new(&before, 1).of[..rules].iter().all(|first| !first.is_empty()) {
            recursive += usize::from(is_left_recursive(&before, rules));
            assert!(
                !is_left_recursive(&after, names.len()) && !has_common_prefix(&rewritten),
                "{case}"
            );
            offers.check(&workbench, &fixed, &case);
        }
    }
    assert!(recursive > cases / 8, "only {recursive} grammars were left-recursive");
    let Offers { kept, rightly_withheld, missed } = offers;
    assert!(kept.min(rightly_withheld) > cases / 25, "{kept} kept, {rightly_withheld} withheld");
    // A message looks one rewrite ahead, and one rewrite may open the way for another.
    assert!(missed * 3 <= kept, "{missed} fixed with no offer, {kept} with one");
}

/// Whether two alternatives of some rule start with the same symbol.
fn has_common_prefix(grammar: &Grammar) -> bool {
    grammar.rules.iter().any(|alternatives| {
        let firsts = alternatives.iter().filter_map(|alternative| alternative.0.first());
        let mut symbols = firsts.filter(|it| matches!(it, Element::Token(_) | Element::Rule(_)));
        let mut seen = BTreeSet::new();
        symbols.any(|symbol| !seen.insert(symbol.to_string()))
    })
}

#[test]
fn the_reference_knows_a_language_and_a_hidden_recursion() {
    let read = |text| Plain::new(&Grammar::read(text).0);
    let grammar = read(r#"A = "a" ++? "b"; B = C B "a" | "b"; C = ( "a" )*;"#);
    // a; ab; aba: a string is a number in base 2.
    assert_eq!(languages(&grammar, 2)[0][..4], [0, 1 << 0b0, 1 << 0b01, 1 << 0b010]);
    assert!(is_left_recursive(&grammar, 3));
    assert!(!is_left_recursive(&read("A -> a A | b"), 1));
    assert!(First::new(&read("A -> a A"), 1).of[0].is_empty());
}

/// Grammars with conflicts, by whether all their messages offer `fix` and whether it fixes them.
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
