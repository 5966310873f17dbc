//! `ll1 sample`

use std::collections::BTreeSet;

use ll1::Source;
use ll1_tests::{batch, grammars_in};
use ll1_tools::Workbench;

use crate::Project;

const EXPRESSION: &str = "E -> T R\nR -> + T R | ε\nT -> F S\nS -> * F S | ε\nF -> ( E ) | id\n";

/// Every alternative has a name, by which the outline of a tree shows that it was taken.
const FEATURES: [(&str, &str); 11] = [
    (
        "precedence",
        r#"%token N = /0|[1-9][0-9]*/; %skip S = /\s+/;
        e = N @Number | "(" e ")" @Nested > e "!" @Bang > %right e "^" e @Power > "-" e @Negated
          > %left e "-" e @Minus | e "--" e @Range > %nonassoc e "<" e @Less | e "<=" e @AtMost
          > %right e "?" e ":" e @Choice;"#,
    ),
    (
        "lookahead",
        r#"%lookahead 3; %token I = /[a-z]+/; %skip S = " ";
        s = "x" a "a" "a" @X | "y" a "b" "a" @Y | I "." "=" @Set | I "." "(" @Call;
        a = "b" @Full | ε @Hollow;"#,
    ),
    (
        "guards",
        r#"%token I = /[a-z]{1,2}/; %skip S = / +/;
        s = &( I ++ "," "=" ) I ++ "," "=" e @Assign | !( "(" ")" ) "(" e ")" @Round
          | "(" ")" "=>" e @Lambda | I @Call | "if" e s tail @If;
        tail = %prefer "else" s @Else | ε @NoElse;
        e = I @Name | "[" e **? "," "]" @List;"#,
    ),
    (
        "modes",
        r#"%token I = /[a-z]+/; %skip S = " "; %token OPEN = "'" -> push(text);
        %token BACK = "}" -> pop; %skip RAW = "raw:" -> switch(digits);
        %mode text { %token T = /[^'{]+/; %token HOLE = "{" -> push(default); %token END = "'" -> pop; }
        %mode digits { %token D = /[0-9]+/ -> switch(default); }
        e = I @Name | OPEN part* END @Quoted | D @Digits;
        part = T @Text | HOLE e BACK @Hole;"#,
    ),
    (
        "delimited",
        r##"%ignore_case; %skip S = " ";
        %token L = /\[(=*)\[/ .. "]$1]"; %token C = "(*" .. "*)" %nested; %token Q = "<" .. "q";
        %token H = "#" .. "\n"; %token G = /\p{Greek}+/; %token X = /(?i)0x[0-9a-f]{4}/;
        s = item+;
        item = "select" @Select | L @Long | C @Note | Q @Quote | H @Hash | G @Greek | X @Hex;"##,
    ),
    (
        "indentation",
        r#"%indentation NL, IN, OUT except "(" ")"; %token I = /[a-z]+/; %skip S = /\s+/;
        s = line+;
        line = e NL @Simple | "if" e ":" NL IN line+ OUT @Block;
        e = I @Name | "(" e* ")" @List;"#,
    ),
    (
        "shared_modes",
        r#"%token OPEN = "<" -> push(tag); %token N = /[0-9]+/;
        %mode tag { %include default; %token I = /[a-z]+/; }
        %mode tag, value { %token CLOSE = ">" -> pop; %token EQUALS = "=" -> switch(value); }
        s = N @Number | OPEN I ( s @Nested | EQUALS EQUALS @Flag ) CLOSE @Tag;"#,
    ),
    (
        "positions",
        r#"%token I = /[a-z]+/; %skip S = /\s+/;
        s = ( statement ( ";" @Semicolon | %new_line @Break ) )+;
        statement = "go" ( %same_line I @Far | ε @Near ) | I ">" shift I;
        shift = %adjacent ">" @Shift | ">" @Twice;"#,
    ),
    (
        "soft",
        r#"%lookahead 2; %soft "let"; %token I = /[a-z]+/; %skip S = " ";
        s = "let" I "=" @Let | I "=" @Set;"#,
    ),
    ("mistakes", r#"s = "a" tail; tail = ";" ";" @Right | "," %error "use semicolons";"#),
    (
        "unspaced",
        r#"%token I = /[a-z]+/; %token N = /[0-9]+/; %token NL = /\r?\n/;
        s = line*;
        line = I N NL @Pair | "." NL @Dot | ".." I NL @Dots | NL @Blank;"#,
    ),
];

fn sentences(project: &Project, options: &[&str]) -> (Vec<String>, String) {
    let run = project.run("sample", &[&["--format", "json"], options].concat());
    assert_eq!(run.status, 0, "{}", run.err);
    (serde_json::from_str(&run.out).unwrap(), run.err)
}

#[test]
fn generated_parsers_accept_the_sentences_and_every_alternative_is_taken() {
    let driver = r#"fn main() {
        for sentence in std::io::read_to_string(std::io::stdin()).unwrap().split('\0') {
            assert!(parser::parse(sentence).is_ok(), "{sentence:?}");
        }
    }"#;
    let mut batch = batch!("sample").without_clippy();
    FEATURES.iter().for_each(|(name, grammar)| batch.add(name, grammar, driver));
    let program = batch.compile();
    for (name, grammar) in FEATURES {
        let workbench = Workbench::new(&Source::new("g.ll1", grammar)).unwrap();
        for seed in 0..ll1_tests::cases(8) as u64 {
            let samples = workbench.sample(0, None, seed).unwrap();
            assert_eq!(samples.notes, [""; 0], "{name}, seed {seed}");
            program.run(name, &samples.sentences.join("\0")).unwrap();
            let outline = |it: &String| workbench.parse("", it, 0, false).unwrap().outline.unwrap();
            let outlines: String = samples.sentences.iter().map(outline).collect();
            let nodes: BTreeSet<&str> = outlines.split_whitespace().collect();
            for marked in grammar.split('@').skip(1) {
                let node = marked.split([' ', ';', '\n']).next().unwrap();
                assert!(nodes.contains(node), "{node} in {name}, seed {seed}");
            }
        }
    }
}

#[test]
fn the_sample_grammars_are_covered_and_documented() {
    for path in grammars_in("../sample-project/grammars") {
        let project = Project::new("g.ll1", &std::fs::read_to_string(&path).unwrap());
        let (sentences, notes) = sentences(&project, &[]);
        assert!(sentences.len() >= 10 && notes.is_empty(), "{path:?}: {notes}");
        assert!(project.run("doc", &[]).out.ends_with("</html>\n"), "{path:?}");
    }
}

#[test]
fn a_preference_that_only_breaks_ties_hides_no_alternative() {
    let grammar = r#"%lookahead auto; s = %prefer "a" "b"? | "a" "c"?;"#;
    let (sentences, notes) = sentences(&Project::new("g.ll1", grammar), &[]);
    assert!(sentences.contains(&"ac".to_owned()) && notes.is_empty(), "{sentences:?} {notes}");
}

#[test]
fn the_seed_decides_and_n_is_exact() {
    let project = Project::new("g.bnf", EXPRESSION);
    let run = |seed| project.run("sample", &["-n", "30", "--seed", seed]).out;
    assert_eq!(run("1"), run("1"));
    assert_ne!(run("1"), run("2"));
    assert_eq!(run("1").lines().count(), 30);
    assert_eq!(run("1").lines().collect::<BTreeSet<_>>().len(), 30);
    assert_eq!(project.run("sample", &["-n", "0"]).out, "");
}

#[test]
fn one_short_sentence_can_use_everything() {
    let (sentences, notes) = sentences(&Project::new("g.bnf", EXPRESSION), &["-n", "1"]);
    let words: Vec<&str> = sentences[0].split(' ').collect();
    assert!(["+", "*", "(", "id"].iter().all(|word| words.contains(word)), "{words:?}");
    assert!(words.len() < 12 && notes.is_empty(), "{words:?} {notes}");
}

#[test]
fn left_recursion_that_no_parser_can_follow_still_has_sentences() {
    let (sentences, _) = sentences(&Project::new("g.ll1", r#"r = r? "c";"#), &[]);
    assert!(sentences.contains(&"cc".to_owned()), "{sentences:?}");
}

#[test]
fn a_sentence_ends_although_rust_would_decide_on_the_shortest_way() {
    let grammar = r#"s = &{ true } "a" | "a" | "(" "b" "=" ")" | "if" s ( %prefer "else" s )?;"#;
    let (sentences, notes) = sentences(&Project::new("g.ll1", grammar), &[]);
    assert!(sentences.iter().any(|it| it.contains("else")), "{sentences:?}");
    assert!(notes.contains("a guard written in Rust"), "{notes}");
}

#[test]
fn alternatives_that_need_rust_do_not_use_up_the_search() {
    let guarded = r#"&{ true } "a" | "#.repeat(500);
    let grammar = format!(r#"s = "b" "b" "b" t; t = {guarded} "x" | "y" "z";"#);
    let (sentences, notes) = sentences(&Project::new("g.ll1", &grammar), &[]);
    assert!(sentences.iter().any(|it| it == "bbbyz"), "{sentences:?}");
    assert!(notes.contains("a guard written in Rust"), "{notes}");
}

#[test]
fn a_small_language_is_repeated_only_on_request() {
    let project = Project::new("g.bnf", "S -> a | b");
    assert_eq!(sentences(&project, &[]).0.len(), 2);
    assert_eq!(sentences(&project, &["-n", "5"]).0.len(), 5);
    assert!(sentences(&project, &["-n", "1"]).1.contains("`-n 2` is enough"));
}

#[test]
fn external_tokens_are_written_as_parse_reads_them() {
    let project = Project::new("g.ll1", r#"%external; %token A, B; s = A ( B | "-" A )+;"#);
    let (sentences, _) = sentences(&project, &[]);
    assert!(sentences.iter().any(|it| it.contains("- A")), "{sentences:?}");
    for sentence in sentences {
        assert_eq!(project.run("parse", &["--text", &sentence]).status, 0, "{sentence}");
    }
}

#[test]
fn what_falls_short_is_said() {
    let cases = [
        (r#"%token N = /[0-9]+/; s = N N | "x";"#, "no sentence was found that uses `N N`"),
        (r#"s = &{ true } "a" | "a" "b" | "x";"#, "a guard written in Rust"),
        (r#"s = "a" | "a" "b";"#, "no parser has tried these sentences"),
        (r#"%start a b; a = "a"; b = "b";"#, "`--start` chooses another"),
        (r#"s = "a" "\n" "b";"#, "`--format json` keeps them apart"),
    ];
    for (grammar, note) in cases {
        let run = Project::new("g.ll1", grammar).run("sample", &[]);
        assert!(run.status == 0 && run.err.contains(note), "{grammar}\n{}", run.err);
    }
    let project = Project::new("g.ll1", cases[3].0);
    assert_eq!(project.run("sample", &["--start", "b"]).out, "b\n");
}

#[test]
fn without_a_sentence_that_can_be_written_it_fails_and_says_why() {
    let doubling: String = (0..70).map(|n| format!("r{n} = r{0} r{0};\n", n + 1)).collect();
    let cases = [
        (r#"s = "a" s;"#.to_owned(), "`s` has no sentence"),
        (format!("{doubling}r70 = \"a\";"), "more than 100000 tokens"),
        (format!("{doubling}r70 = ε;"), "stopped at its limit"),
    ];
    for (grammar, cause) in cases {
        let run = Project::new("g.ll1", &grammar).run("sample", &[]);
        assert!(run.status == 1 && run.out.is_empty() && run.err.contains(cause), "{}", run.err);
    }
}
