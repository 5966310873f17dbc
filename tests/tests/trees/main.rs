//! The parser of `%tree`, compiled and run.

mod slots;

use fastrand::Rng;
use ll1::{Options, Source};
use ll1_tests::reference::Grammar;
use ll1_tests::{batch, cases};
use ll1_tools::Workbench;

const PROPERTIES: &str = include_str!("properties.rs");

/// For each line: its errors, then its tree if the repairs hold, each ended by a NUL.
const DRIVER: &str = r#"fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let tree = checked_tree!(&line, GUARDED, &mut 0);
        tree.errors().iter().for_each(|error| println!("{}", error.render("t", &line)));
        let outline = repairs_hold!(tree, &line, &mut 0).then(|| format!("{tree:?}"));
        print!("\0{}\0", outline.unwrap_or_default());
    }
}"#;

/// Each opens an alternative. The last two need Rust.
const GUARDS: [&str; 6] = [
    "%prefer",
    r#"&( "a" "b"* "c" )"#,
    r#"!( ( "a" | "b" ) "a" )"#,
    r#"&( "a"? "b" )"#,
    r#"&{ peek(1).text != "a" }"#,
    "&{ { *state += 1; !state.is_multiple_of(3) } }",
];

#[test]
fn any_text_gives_a_sound_tree_and_the_interpreter_the_same_one() {
    let mut rng = Rng::with_seed(5);
    let grammars: Vec<String> = (0..cases(12)).map(|index| grammar(&mut rng, index)).collect();
    let mut batch = batch!("tree-properties").shared(PROPERTIES).without_clippy();
    for (index, grammar) in grammars.iter().enumerate() {
        let is_guarded = GUARDS.iter().any(|guard| grammar.contains(guard));
        let driver = DRIVER.replace("GUARDED", &is_guarded.to_string());
        batch.add(&format!("g{index}"), grammar, &driver);
    }
    let program = batch.compile();
    for (index, grammar) in grammars.iter().enumerate() {
        let texts: Vec<String> = (0..150).map(|_| text(&mut rng)).collect();
        let printed = program.run(&format!("g{index}"), &(texts.join("\n") + "\n"));
        let printed = printed.unwrap_or_else(|failure| panic!("{failure:?}\n{grammar}"));
        let printed: Vec<&str> = printed.split_terminator('\0').collect();
        assert_eq!(printed.len(), 2 * texts.len());
        let workbench = Workbench::new(&Source::new("g.ll1", grammar)).unwrap();
        for (text, both) in texts.iter().zip(printed.chunks(2)).filter(|_| !grammar.contains("&{"))
        {
            let parsed = workbench.parse("t", text, 0, true).unwrap();
            let errors = parsed.errors.iter().map(|error| format!("{}\n", error.rendered));
            assert_eq!(both[0], errors.collect::<String>(), "{text:?}\n{grammar}");
            if !both[1].is_empty() {
                assert_eq!(Some(both[1]), parsed.outline.as_deref(), "{text:?}\n{grammar}");
            }
        }
    }
}

/// A grammar without errors. By turns it is LL(1), looks further, has guards, or has them in Rust.
fn grammar(rng: &mut Rng, index: usize) -> String {
    let (lookahead, guards) = [(1, 0), (3, 0), (2, 4), (1, 6)][index % 4];
    loop {
        let text = Grammar::random(rng, 3).text(lookahead);
        let mut guard = |piece: &str| match guards > 0 && rng.bool() {
            true => format!("{piece}{} ", GUARDS[rng.usize(..guards)]),
            false => piece.to_owned(),
        };
        let pieces: Vec<&str> = text.split_inclusive('|').collect();
        let text: String = pieces[..pieces.len() - 1].iter().map(|it| guard(it)).collect();
        let text =
            format!("{text}{}%tree; %state u32; %skip SPACE = \" \";", pieces[pieces.len() - 1]);
        let report = ll1::check(&Source::new("g.ll1", &text), &Options::new());
        let is_plain = report.summary() == Some("LL(1)");
        if !report.has_errors() && text.len() > 100 && (index.is_multiple_of(4) || !is_plain) {
            return text;
        }
    }
}

fn text(rng: &mut Rng) -> String {
    let alphabet: Vec<char> = ["abc", "aabbcc ", "abc é"][rng.usize(..3)].chars().collect();
    let length = if rng.usize(..8) == 0 { rng.usize(..60) } else { rng.usize(..8) };
    (0..length).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}
