//! `%indentation`: its tokens on random lines, and its errors.

use fastrand::Rng;
use ll1::Source;
use ll1_tests::{batch, cases};
use ll1_tools::Workbench;

use crate::{PRINT_LEXEMES, lexemes, with_rule};

const INPUTS: usize = 1_500;
const TOKENS: &str = r#"
    %indentation N, I, D except L R;
    %token A = "a"; %token L = "("; %token R = ")"; %skip C = /#[^\r\n]*/ | /\\\n/;"#;
/// The result does not depend on how white space is cut into trivia.
const SPACES: [&str; 3] = [r"/\s+/", r"/\s/", r"/[ \t\f]+|\r?\n|\r/"];

fn random_text(rng: &mut Rng) -> String {
    let indents = ["", "", " ", "  ", "  ", "    ", "\t", "\t ", "        ", " \x0c "];
    let words = ["a", "a", "a", "a ", "a\\\n ", "(a", ")", "#("];
    let mut text = String::new();
    for _ in 0..rng.usize(..7) {
        text += rng.choice(indents).unwrap();
        text.extend((0..rng.usize(..3)).map(|_| rng.choice(words).unwrap()));
        text += rng.choice(["\n", "\n", "\r\n", "\r"]).unwrap();
    }
    if rng.bool() { text } else { text.trim_end_matches(['\r', '\n']).to_owned() }
}

/// The kinds of the tokens through the first error, worked out line by line.
fn reference(text: &str) -> String {
    let text = text.replace("\\\n", "").replace("\r\n", "\n");
    let (mut kinds, mut levels, mut brackets) = (String::new(), vec![(0, 0)], 0_usize);
    for line in text.split(['\n', '\r']).map(|line| line.split('#').next().unwrap()) {
        let code = line.trim_start();
        if code.is_empty() {
            continue;
        }
        if brackets == 0 {
            let indent = line[..line.len() - code.len()].rsplit('\x0c').next().unwrap();
            let step = |column, it| if it == '\t' { column / 8 * 8 + 8 } else { column + 1 };
            let width: (usize, usize) = (indent.chars().fold(0, step), indent.len());
            let top = *levels.last().unwrap();
            if width.0 > top.0 && width.1 > top.1 {
                levels.push(width);
                kinds.push('I');
            }
            let Some(level) = levels.iter().position(|&it| it == width) else { return kinds + "E" };
            kinds.extend(levels.drain(level + 1..).map(|_| 'D'));
        }
        for character in code.chars().filter(|it| "a()".contains(*it)) {
            let (kind, depth) = match character {
                '(' => ('L', brackets + 1),
                ')' => ('R', brackets.saturating_sub(1)),
                _ => ('A', brackets),
            };
            kinds.push(kind);
            brackets = depth;
        }
        kinds.extend((brackets == 0).then_some('N'));
    }
    kinds.extend((brackets > 0).then_some('N'));
    kinds + &"D".repeat(levels.len() - 1)
}

/// The same from lexemes. How many blocks a misplaced line closes is a matter of recovery.
fn kinds(lexemes: &[(String, &str)]) -> String {
    let all: String = lexemes.iter().map(|(kind, _)| &kind[..1]).collect();
    let tokens = all.replace(['S', 'C'], "");
    match tokens.split_once('E') {
        Some((before, _)) => format!("{}E", before.trim_end_matches('D')),
        None => tokens,
    }
}

#[test]
fn random_lines_give_the_tokens_of_their_indentation() {
    let grammars = SPACES
        .map(|space| with_rule(&format!("{TOKENS} %skip S = {space};"), "N | I | D | A | L | R"));
    let mut batch = batch!("random-lines");
    for (index, grammar) in grammars.iter().enumerate() {
        batch.add(&format!("{index}.ll1"), grammar, PRINT_LEXEMES);
    }
    let (program, mut rng) = (batch.compile(), Rng::with_seed(1));
    for (index, grammar) in grammars.iter().enumerate() {
        let workbench = Workbench::new(&Source::new("lines.ll1", grammar)).unwrap();
        let inputs: Vec<String> = (0..cases(INPUTS)).map(|_| random_text(&mut rng)).collect();
        let generated = lexemes(&program, &format!("{index}.ll1"), inputs.iter().map(|it| &**it));
        assert_eq!(generated.len(), inputs.len());
        for (input, generated) in inputs.iter().zip(generated) {
            let found = workbench.lexemes(input);
            assert_eq!(found.iter().map(|&(_, text)| text).collect::<String>(), *input);
            // Cutting the last line break off a continuation leaves a stray backslash.
            if !input.ends_with('\\') {
                assert_eq!(kinds(&found), reference(input), "{input:?}");
            }
            assert_eq!(generated, crate::agreement::line(found), "{input:?}");
        }
    }
}

/// A parser that looks ahead reads its tokens in batches, and takes a shortcut from line to line.
#[test]
fn parsers_that_look_ahead_get_the_same_tokens() {
    let rules = "all -> Vec<Token<'a>> = each:( !( A L L L L L L R ) one )*;
        one -> Token<'a> = it:( N | I | D | A | L | R );";
    let driver = r#"fn main() {
        for input in std::io::read_to_string(std::io::stdin()).unwrap().split_terminator('\u{1}') {
            let all: Vec<_> = parser::tokens(input).collect();
            if let Some(wrong) = all.iter().find(|it| it.kind == parser::TokenKind::Error) {
                assert_eq!(parser::parse(input).unwrap_err().span(), wrong.span, "{input:?}");
                continue;
            }
            let tree = parser::tree::parse(input);
            let leaves = tree.root().descendants().filter_map(|node| match node.kind() {
                parser::tree::NodeKind::Token(kind) => Some((kind, node.span())),
                _ => None,
            });
            assert!(leaves.eq(all.iter().map(|it| (it.kind, it.span))), "{input:?}");
            let taken = all.into_iter().filter(|it| !it.kind.is_trivia());
            assert!(taken.eq(parser::parse(input).unwrap()), "{input:?}");
        }
    }"#;
    let mut batch = batch!("batches-of-lines");
    batch.add("lines.ll1", format!("%tree; {TOKENS} %skip S = {}; {rules}", SPACES[0]), driver);
    let mut rng = Rng::with_seed(2);
    let inputs: String = (0..cases(INPUTS)).map(|_| random_text(&mut rng) + "\u{1}").collect();
    batch.compile().run("lines.ll1", &inputs).unwrap();
}

#[test]
fn a_misplaced_line_is_an_error_at_its_first_token() {
    let grammar = r#"
        %tree; %indentation NEWLINE, INDENT, DEDENT; %token NAME = /[a-z]+/; %skip SPACE = /\s+/;
        file = line*;
        line = NAME ( NEWLINE | ":" NEWLINE INDENT line+ DEDENT );"#;
    let driver = r#"fn main() {
        let error = |input| {
            assert_eq!(parser::tree::parse(input).errors().len(), 1, "{input:?}");
            parser::parse(input).unwrap_err()
        };
        let no_block = "the indentation of this line matches no open block";
        assert_eq!(error("a:\n    b\n   c\n    d\n").to_string(), format!("3:4: {no_block}"));
        assert_eq!(error("a:\n    b\n c:\n    d\ne").to_string(), format!("3:2: {no_block}"));
        let tabs = "the tabs and spaces that indent this line disagree with those of line 2";
        assert_eq!(error("a:\n\tb\n        c\n").to_string(), format!("3:9: {tabs}"));
        assert_eq!(error("a:\n\tb\n    c\n").to_string(), format!("3:5: {tabs}"));
        assert_eq!(error("a:\n    b\n\tc\n").to_string(), format!("3:2: {tabs}"));
        assert!(error("a:\n  b:").is_incomplete() && error("a:\n").is_incomplete());
        assert!(!error("a:\nb").is_incomplete());
        assert!(parser::parse("\u{feff}a:\r\n\tb:\r\n\t c\r\nd").is_ok());
    }"#;
    let mut batch = batch!("misplaced-lines");
    batch.add("blocks.ll1", grammar, driver);
    batch.compile().assert_all_pass();
}
