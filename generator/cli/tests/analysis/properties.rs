//! On seeded random grammars, the commands agree with the definitions.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1::{Options, Source};
use ll1_tests::cases;
use ll1_tests::reference::{
    END, Element, First, Grammar, Plain, Recipe, Strength, Strings, Symbol, is_ll, lr_classes,
    trees,
};
use ll1_tools::{Format, Method, Workbench};
use serde_json::{Value, json};

use crate::command::{each, symbols};

const MAX_K: usize = 3;

/// Chance alone seldom gives a grammar in which contexts matter, so some vary one of these.
const BORDERS: [&str; 3] = [
    "A -> a B a a | b B b a  B -> b | ε",
    "A -> a B a | b C a | a C b | b B b  B -> c  C -> c",
    "A -> a B a b | b B c b  B -> c C | C  C -> a | ε",
];

/// It may have rules that derive nothing or are never used.
fn random(seed: u64) -> (Grammar, Plain) {
    let rng = &mut Rng::with_seed(seed);
    let recipe =
        Recipe { rules: rng.usize(2..5), tokens: 3, calls: 4, is_plain: true, leans_forward: true };
    let grammar = if seed.is_multiple_of(4) { near_a_border(rng) } else { recipe.grammar(rng) };
    let plain = Plain::new(&grammar);
    (grammar, plain)
}

fn near_a_border(rng: &mut Rng) -> Grammar {
    let (mut grammar, _) = Grammar::read(BORDERS[rng.usize(..BORDERS.len())]);
    for _ in 0..rng.usize(1..3) {
        let symbol = match rng.usize(..8) {
            rule @ 0..2 => Element::Rule(rule),
            _ => Element::Token(rng.char('a'..='c')),
        };
        let alternatives = Vec::from_iter(grammar.rules.iter_mut().flatten());
        let changed = &mut rng.choice(alternatives).unwrap().0;
        changed.insert(rng.usize(..=changed.len()), symbol);
    }
    grammar
}

/// Grammars in which each rule is used by some sentence.
fn reduced(first_seed: u64, usual: usize) -> impl Iterator<Item = (Grammar, Plain)> {
    let grammars = (first_seed..).take(cases(usual)).map(random);
    grammars.filter(|(_, plain)| !First::new(plain, 1).follow().contains(&Strings::new()))
}

fn workbench(text: &str) -> Workbench {
    Workbench::new(&Source::new("g.ll1", text)).unwrap_or_else(|_| panic!("unreadable: {text}"))
}

fn parsed(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

#[test]
fn sets_are_as_defined() {
    let printed = |set: &Value| each(set).map(|it| symbols(it).collect()).collect::<Strings>();
    for (grammar, plain) in (0..).take(cases(200)).map(random) {
        let text = grammar.text(1);
        for k in 1..=MAX_K {
            let sets = parsed(&workbench(&text).sets(k, Format::Json).unwrap());
            let first = First::new(&plain, k);
            let follow = first.follow();
            assert_eq!(each(&sets["rules"]).count(), plain.0.len());
            for (id, rule) in each(&sets["rules"]).enumerate() {
                assert_eq!(printed(&rule["first"]), first.of[id], "FIRST_{k}(r{id}) of\n{text}");
                assert_eq!(printed(&rule["follow"]), follow[id], "FOLLOW_{k}(r{id}) of\n{text}");
                let bodies = plain.0[id].iter().filter(|_| !follow[id].is_empty());
                for (alternative, body) in each(&rule["alternatives"]).zip(bodies) {
                    let predict = first.before(body, &follow[id]);
                    assert_eq!(
                        printed(&alternative["predict"]),
                        predict,
                        "{body:?}, {k} of\n{text}"
                    );
                }
            }
            let short: Strings = trees(&plain, |text| text.len() < k).into_keys().collect();
            let first = printed(&sets["rules"][0]["first"]).into_iter();
            assert_eq!(first.filter(|it| it.len() < k).collect::<Strings>(), short, "{text}");
        }
    }
}

#[test]
fn classes_are_as_defined_and_nest() {
    let mut kinds = BTreeSet::new();
    for (grammar, plain) in reduced(0, 600) {
        let (text, expected_lr) = (grammar.text(1), lr_classes(&plain));
        let expected_ll = (1..=MAX_K).find(|&k| is_ll(&plain, k, Strength::Full));
        let is_ambiguous = trees(&plain, |it| it.len() <= 6).values().any(|&count| count > 1);
        if expected_ll.is_none() && !expected_lr[3] && !is_ambiguous {
            // The search for an ambiguity would likely use its whole budget, which takes long.
            continue;
        }
        let found = parsed(&workbench(&text).classify(MAX_K, Format::Json).unwrap().output);
        let [ll, strong] = ["ll", "strong_ll"].map(|key| found[key].as_u64().map(|k| k as usize));
        let lr = ["lr0", "slr1", "lalr1", "lr1"].map(|key| found[key].as_bool().unwrap());
        assert!(lr.is_sorted(), "{text}");
        assert!(strong.is_none_or(|strong| ll.is_some_and(|ll| ll <= strong)), "{text}");
        assert!(ll != Some(1) || strong == Some(1) && lr[3], "{text}");
        assert_eq!((ll, lr), (expected_ll, expected_lr), "{text}");
        assert_eq!(strong, (1..=MAX_K).find(|&k| is_ll(&plain, k, Strength::Strong)), "{text}");
        if found["ambiguous"].is_null() {
            assert!(!is_ambiguous, "{text}");
        } else {
            let sentence: String = symbols(&found["ambiguous"]).collect();
            assert_eq!(
                trees(&plain, |it| sentence.contains(it)).get(&sentence),
                Some(&2),
                "{text}"
            );
            assert!(ll.is_none() && !lr[3], "{text}");
        }
        kinds.insert(match (ll, lr) {
            _ if ll != strong => "LL but not strong",
            (_, [.., false, true]) => "LR(1) but not LALR",
            (Some(MAX_K), _) => "deep",
            (_, [_, false, true, _]) => "LALR but not SLR",
            (_, [true, ..]) => "LR(0)",
            _ if found["ambiguous"].is_array() => "ambiguous",
            _ => "other",
        });
    }
    assert_eq!(kinds.len(), 7, "the seeds give only {kinds:?}");
}

#[test]
fn check_accepts_just_the_ll_k_grammars() {
    for (grammar, plain) in reduced(1000, 500) {
        let recurs =
            |id: usize| plain.0[id].iter().any(|it| it.starts_with(&[Symbol::Nonterminal(id)]));
        if (0..plain.0.len()).any(recurs) {
            continue;
        }
        for k in 1..=MAX_K {
            let report = ll1::check(&Source::new("g.ll1", grammar.text(k)), &Options::new());
            assert_eq!(
                !report.has_errors(),
                is_ll(&plain, k, Strength::Full),
                "{}",
                grammar.text(k)
            );
        }
    }
}

/// Inputs are shorter than this.
const DEPTH: usize = 6;

#[test]
fn traces_accept_the_language_and_stop_at_the_first_wrong_token() {
    let parsers = [
        (1, Method::Ll(Some(1))),
        (1, Method::Ll(Some(2))),
        (MAX_K, Method::Ll(None)),
        (1, Method::Lr),
    ];
    let mut traced = [0; 4];
    for (grammar, plain) in reduced(2000, 400) {
        let mut beginnings = None;
        for (&(lookahead, method), count) in parsers.iter().zip(&mut traced) {
            let bench = workbench(&grammar.text(lookahead));
            if bench.trace("", 0, method, Format::Json).is_ok() {
                let end = Strings::from([END.to_string()]);
                let find = || First::new(&plain, DEPTH).before(&[Symbol::Nonterminal(0)], &end);
                assert_traces(&grammar, &bench, method, beginnings.get_or_insert_with(find));
                *count += 1;
            }
        }
    }
    assert!(traced.iter().all(|&count| count >= 15), "too few grammars have parsers: {traced:?}");
}

/// Tries each short beginning of a sentence, alone and with each wrong token after it.
fn assert_traces(grammar: &Grammar, bench: &Workbench, method: Method, beginnings: &Strings) {
    let prefixes = beginnings.iter().flat_map(|it| (0..it.len()).map(|end| &it[..end]));
    for prefix in prefixes.collect::<BTreeSet<_>>().into_iter().take(12) {
        let next: BTreeSet<_> =
            beginnings.iter().filter_map(|it| Some(&it.strip_prefix(prefix)?[..1])).collect();
        for token in ["a", "b", "c", "$"].into_iter().filter(|it| *it == "$" || !next.contains(it))
        {
            let input = if token == "$" { prefix.to_owned() } else { format!("{prefix}{token}ab") };
            let run = parsed(&bench.trace(&input, 0, method, Format::Json).unwrap().output);
            let case = format!("{method:?} on {input:?} with\n{}", grammar.text(1));
            assert_eq!(run["accepted"], next.contains(token), "{case}");
            let last = each(&run["steps"]).last().unwrap();
            if next.contains(token) {
                assert_eq!(replay(&run["productions"], method), input, "{case}");
            } else {
                assert_eq!(last["column"], json!(prefix.len() + 1), "{case}");
                assert_eq!(symbols(&last["expected"]).collect::<BTreeSet<_>>(), next, "{case}");
            }
        }
    }
}

/// The text that the productions derive, as a leftmost derivation or a rightmost one in reverse.
fn replay(productions: &Value, method: Method) -> String {
    let mut productions: Vec<_> = each(productions).collect();
    if method == Method::Lr {
        productions.reverse();
    }
    let mut form = vec!["r0"];
    for production in productions {
        let mut places = (0..form.len()).filter(|&at| form[at].starts_with('r'));
        let at = if method == Method::Lr { places.next_back() } else { places.next() }.unwrap();
        assert_eq!(production[0], form[at]);
        form.splice(at..=at, symbols(&production[1]));
    }
    form.concat()
}
