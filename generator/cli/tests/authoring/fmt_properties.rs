//! Formatting is idempotent, keeps all text but white space, and changes no parser.

use std::fs;

use fastrand::Rng;
use ll1::{Options, Source};
use ll1_tests::{cases, grammars_in, source};

const FOLDERS: [&str; 5] = [
    "cases/compatibility",
    "cases/notation",
    "cases/reuse",
    "diagnostics/ok/clean",
    "diagnostics/ok/misleading-notation",
];

/// Items in which any gap may be put at each space.
const ITEMS: [&str; 9] = [
    "%token A \"a\" = /a/ | \"/*\" .. \"*/\" %nested -> push ( m ) , B = 'b' ;",
    "%mode m , n { %include default ; %skip C = /(?x)\n c / ; }",
    "%indentation L , I , D except '(' ')' , '[' ']' ; %start a b ; %soft ;",
    "%rust {\n\tfn\tf()\t{}\n} ; %derive Debug , a::B ; %box @ A , b ;",
    "a < x , y > \"a\" [ mut n : u8 ] -> u8 = & ( b | ε ) l:x ** ',' ? => {\n1\n} @ A | %error \"e\" ;",
    "e = | N > %left e ( '+' | '-' | ) e @ Sum > %prefer ;",
    "e |= > %right t<( a b ) , c * > [1] + + { f(); } %adjacent ;",
    "r = &{true} some_long_name_of_a_rule another_long_name_of_a_rule ( a_third_long_name_of_a_rule \
     ( 'first_of_the_keywords' | 'second_of_the_keywords' | 'third_of_the_keywords' | 'last' ) => {1} | => {2} ) * z ;",
    "s = one_long_name_of_a_rule two_long_names_of_rules three_long_names_of_rules and_yet_one_more @ Name | x @ X ;",
];

const GAPS: [&str; 10] = [
    "",
    "  ",
    "\n",
    "\n\n\t",
    "/*c*/",
    " /* c\n c */ ",
    " // c\n",
    "\n/// d\n",
    "\n/*c*/ ",
    "\n\n// c \n\n",
];

fn format(text: &str) -> Option<String> {
    let formatted = ll1_tools::format(&Source::new("g.ll1", text));
    let formatted =
        formatted.inspect_err(|errors| assert_ne!(errors[0].code(), "internal", "on\n{text}"));
    let formatted = formatted.ok()?;
    let again = ll1_tools::format(&Source::new("g.ll1", &formatted)).unwrap();
    assert!(again == formatted, "{text}\n--- became\n{formatted}--- and then\n{again}");
    assert_eq!(visible(&formatted), visible(text));
    Some(formatted)
}

fn visible(text: &str) -> String {
    text.replace(char::is_whitespace, "")
}

fn scattered(text: &str, rng: &mut Rng) -> String {
    let odds = rng.usize(2..20);
    let gap = |rng: &mut Rng| if rng.usize(..odds) == 0 { rng.choice(GAPS).unwrap() } else { " " };
    text.split(' ').flat_map(|word| [word, gap(rng)]).collect()
}

/// The codes of the diagnostics, and the parser without the comments that give lines of the grammar.
fn outcome(text: &str) -> (Vec<&'static str>, Vec<String>) {
    let report = ll1::generate(&source("g.ll1", text), &Options::new());
    let lines = report.code().unwrap_or_default().lines();
    let lines = lines.map(|line| line.split(" // g.ll1:").next().unwrap().to_owned());
    (report.diagnostics().iter().map(|it| it.code()).collect(), lines.collect())
}

#[test]
fn any_layout_settles_at_once() {
    let mut rng = Rng::with_seed(1);
    let mut count = 0;
    for _ in 0..cases(800) {
        let items = [0; 2].map(|_| rng.choice(ITEMS).unwrap());
        count += usize::from(format(&scattered(&items.join(" "), &mut rng)).is_some());
    }
    assert!(count > cases(400), "only {count} texts were valid");
}

#[test]
fn the_parser_and_the_warnings_stay_the_same() {
    let mut rng = Rng::with_seed(2);
    let mut paths = FOLDERS.map(grammars_in).concat();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ll1"));
    for path in paths.iter().cycle().take(cases(paths.len())) {
        let whole = fs::read_to_string(path).unwrap();
        // Line breaks in place of spaces leave most grammars valid.
        let words =
            whole.split(' ').flat_map(|word| [word, if rng.usize(..60) == 0 { "\n" } else { " " }]);
        let text =
            Some(words.collect::<String>()).filter(|text| format(text).is_some()).unwrap_or(whole);
        let formatted = format(&text).unwrap_or_else(|| panic!("{path:?} has a syntax error"));
        assert!(outcome(&formatted) == outcome(&text), "{text}\n--- became\n{formatted}");
    }
}

#[test]
fn a_textbook_grammar_settles_at_once_and_keeps_its_parser() {
    const WORDS: [&str; 20] = [
        "S",
        "T",
        "T'",
        "<u v>",
        "a",
        "id",
        "'|'",
        "\"x\"",
        "|",
        "|",
        "ε",
        "(",
        ")",
        "{",
        "}",
        "*",
        ";",
        "\nT' ->",
        "\n<u v> ::=",
        "/* c */",
    ];
    let source = |text: &str| Source::new("g.bnf", text);
    let parser =
        |text: &str| ll1::generate(&source(text), &Options::new()).code().map(str::to_owned);
    let (mut rng, mut changed) = (Rng::with_seed(3), 0);
    for _ in 0..cases(50) {
        let mut text = "S ->".to_owned();
        for _ in 0..rng.usize(1..10) {
            text += rng.choice(["", " ", " ", " ", "\t ", "\n  | ", " // c\nT -> "]).unwrap();
            text += rng.choice(WORDS).unwrap();
        }
        let Ok(formatted) = ll1_tools::format(&source(&text)) else { continue };
        assert_eq!(ll1_tools::format(&source(&formatted)).unwrap(), formatted);
        assert_eq!(visible(&formatted), visible(&text));
        assert!(parser(&formatted) == parser(&text), "{text}\n--- became\n{formatted}");
        changed += usize::from(formatted != text);
    }
    assert!(changed > cases(30), "only {changed} texts changed");
}
