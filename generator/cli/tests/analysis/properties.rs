//! On seeded random grammars, the commands agree with the definitions.

use std::collections::BTreeSet;

use ll1::workbench::{Format, Method, Workbench};
use ll1::{Options, Source};
use serde_json::{Value, json};

use crate::command::{each, symbols};
use crate::oracle::{Grammar, Strings, derive, only};
use crate::oracle_lr::lr_classes;

const MAX_K: usize = 3;

fn workbench(text: &str) -> Workbench {
    Workbench::new(&Source::new("g.ll1", text)).unwrap_or_else(|_| panic!("unreadable: {text}"))
}

fn parsed(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

#[test]
fn sets_are_as_defined() {
    let printed = |set: &Value| each(set).map(|it| symbols(it).collect()).collect::<Strings>();
    for grammar in (0..200).map(Grammar::random) {
        let text = grammar.text(1);
        for k in 1..=MAX_K {
            let sets = parsed(&workbench(&text).sets(k, Format::Json).unwrap());
            let first = grammar.first(k);
            let follow = grammar.follow(&first, k);
            assert_eq!(each(&sets["rules"]).count(), first.len());
            for (rule, name) in each(&sets["rules"]).zip(first.keys()) {
                assert_eq!(printed(&rule["first"]), first[name], "FIRST_{k}({name}) of\n{text}");
                assert_eq!(printed(&rule["follow"]), follow[name], "FOLLOW_{k}({name}) of\n{text}");
                let bodies = grammar.bodies(*name).filter(|_| !follow[name].is_empty());
                for (alternative, body) in each(&rule["alternatives"]).zip(bodies) {
                    let predict = derive(body, &first, &follow[name], k);
                    assert_eq!(printed(&alternative["predict"]), predict, "{body}, {k} of\n{text}");
                }
            }
            let short: Strings = grammar.trees(|text| text.len() < k).into_keys().collect();
            let first = printed(&sets["rules"][0]["first"]).into_iter();
            assert_eq!(first.filter(|it| it.len() < k).collect::<Strings>(), short, "{text}");
        }
    }
}

#[test]
fn classes_are_as_defined_and_nest() {
    let mut kinds = BTreeSet::new();
    for grammar in Grammar::reduced(0..600) {
        let (text, expected_lr) = (grammar.text(1), lr_classes(&grammar));
        let expected_ll = (1..=MAX_K).find(|&k| grammar.is_ll(k));
        let is_ambiguous = grammar.trees(|it| it.len() <= 6).values().any(|&count| count > 1);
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
        assert_eq!(strong, (1..=MAX_K).find(|&k| grammar.is_strong_ll(k)), "{text}");
        if found["ambiguous"].is_null() {
            assert!(!is_ambiguous, "{text}");
        } else {
            let sentence: String = symbols(&found["ambiguous"]).collect();
            assert_eq!(
                grammar.trees(|it| sentence.contains(it)).get(&sentence),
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
    for grammar in Grammar::reduced(1000..1500) {
        if grammar.productions.iter().any(|(name, body)| body.starts_with(*name)) {
            continue;
        }
        for k in 1..=MAX_K {
            let report = ll1::check(&Source::new("g.ll1", grammar.text(k)), &Options::new());
            assert_eq!(!report.has_errors(), grammar.is_ll(k), "{}", grammar.text(k));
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
    for grammar in Grammar::reduced(2000..2400) {
        let mut beginnings = None;
        for (&(lookahead, method), count) in parsers.iter().zip(&mut traced) {
            let bench = workbench(&grammar.text(lookahead));
            if bench.trace("", 0, method, Format::Json).is_ok() {
                let find = || derive("A$", &grammar.first(DEPTH), &only(""), DEPTH);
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
    let mut form = vec!["A"];
    for production in productions {
        let mut places = (0..form.len()).filter(|&at| form[at].starts_with(char::is_uppercase));
        let at = if method == Method::Lr { places.next_back() } else { places.next() }.unwrap();
        assert_eq!(production[0], form[at]);
        form.splice(at..=at, symbols(&production[1]));
    }
    form.concat()
}
