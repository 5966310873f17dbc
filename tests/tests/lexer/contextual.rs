//! Random `%contextual` tokens, in a grammar that allows one set of them after another.

use fastrand::Rng;
use ll1::Source;
use ll1_tests::{batch, cases};
use ll1_tools::Workbench;

use crate::agreement::line;
use crate::lexemes;
use crate::reference::Reference;
use crate::token_set::TokenSet;

const SETS: usize = 16;
const INPUTS: usize = 80;
/// The grammar goes round so many sets of tokens.
const PERIOD: usize = 3;

/// Prints the tokens that the parser took, and the span of any error.
const DRIVER: &str = r#"
    fn main() {
        for input in std::io::read_to_string(std::io::stdin()).unwrap().split_terminator('\u{1}') {
            let mut taken = Vec::new();
            let error = parser::parse(input, &mut taken).err().map(|it| it.span().range());
            let shown = taken.iter().map(|it| format!("{:?}{:?}", it.kind, it.text));
            println!("{} {error:?}", shown.collect::<Vec<_>>().join(" "));
        }
    }"#;

struct Case {
    set: TokenSet,
    /// The tokens that may stand at each place of the period.
    allowed: [Vec<usize>; PERIOD],
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let set = TokenSet::random(rng, true);
        let mut allowed = [(); PERIOD].map(|()| Vec::new());
        for token in (0..set.tokens.len()).filter(|&token| !set.tokens[token].skip) {
            let surely = rng.usize(..PERIOD);
            for (place, tokens) in allowed.iter_mut().enumerate() {
                tokens.extend((token == 0 || place == surely || rng.bool()).then_some(token));
            }
        }
        Self { set, allowed }
    }

    fn grammar(&self) -> String {
        let rules = self.allowed.iter().enumerate().map(|(place, tokens)| {
            let choices: Vec<_> = tokens.iter().map(|token| format!("T{token}")).collect();
            let (choices, next) = (choices.join(" | "), (place + 1) % PERIOD);
            format!("r{place} -> () = t:( {choices} ) {{ state.push(t); }} r{next} | ε;\n")
        });
        self.set.declarations() + "%state Vec<Token<'a>>;\n" + &rules.collect::<String>()
    }

    /// The line that the driver should print, and the span of the error in it.
    fn expected(&self, reference: &Reference, input: &str) -> (String, String) {
        let allows = |count: usize, token| self.allowed[count % PERIOD].contains(&token);
        let (mut taken, mut start, mut error) = (Vec::new(), 0, None);
        for (kind, text) in reference.lex_among(input, allows) {
            let token: Option<usize> = kind.strip_prefix('T').map(|it| it.parse().unwrap());
            if token.is_some_and(|token| allows(taken.len(), token)) {
                taken.push((kind, text));
            } else if kind != "Bom" && token.is_none_or(|token| !self.set.tokens[token].skip) {
                error = Some(start..start + text.len());
                break;
            }
            start += text.len();
        }
        (format!("{} {error:?}", line(taken)), format!("{error:?}"))
    }
}

#[test]
fn the_longest_allowed_match_wins() {
    let all: Vec<Case> =
        (0..cases(SETS) as u64).map(|seed| Case::random(&mut Rng::with_seed(seed))).collect();
    let mut batch = batch!("contextual-tokens");
    for (index, case) in all.iter().enumerate() {
        batch.add(&format!("{index}.ll1"), case.grammar(), DRIVER);
    }
    let program = batch.compile();
    let (mut rng, mut decided_by_context) = (Rng::with_seed(SETS as u64), 0);
    for (index, case) in all.iter().enumerate() {
        let (grammar, reference) = (case.grammar(), Reference::new(&case.set));
        let workbench = Workbench::new(&Source::new("tokens.ll1", &grammar)).unwrap();
        let inputs: Vec<String> = (0..INPUTS).map(|_| case.set.input(&mut rng)).collect();
        let generated = lexemes(&program, &format!("{index}.ll1"), inputs.iter().map(|it| &**it));
        assert_eq!(generated.len(), INPUTS);
        for (input, generated) in inputs.iter().zip(generated) {
            let (wanted, error) = case.expected(&reference, input);
            assert_eq!(generated, wanted, "the generated parser on {input:?}, with\n{grammar}");
            let parsed = workbench.parse("", input, 0, false).unwrap();
            let found = format!("{:?}", parsed.errors.first().map(|it| &it.span));
            assert_eq!(found, error, "the interpreter on {input:?}, with\n{grammar}");
            let allows = |count: usize, token| case.allowed[count % PERIOD].contains(&token);
            decided_by_context +=
                usize::from(reference.lex_among(input, allows) != reference.lex(input));
        }
    }
    assert!(decided_by_context >= SETS, "only {decided_by_context} inputs needed the context");
}

/// `VALUE` could start at each token of the line, and would run to its end.
#[test]
fn a_long_match_that_is_not_allowed_is_not_read_to_its_end() {
    let grammar = r#"
        %contextual VALUE; %token VALUE = /[^\n]+/; %token NUMBER = /[0-9]+/;
        line -> usize = numbers:NUMBER ++ "," "=" value:VALUE => { numbers.len() + value.text.len() };"#;
    let driver = r#"fn main() {
        let list = "1,".repeat(50_000);
        assert_eq!(parser::parse(&format!("{list}1={list}")).unwrap(), 150_001);
    }"#;
    let mut batch = batch!("long-contextual-token");
    batch.add("line.ll1", grammar, driver);
    batch.compile().assert_all_pass();
}

/// Each `/` could start a comment, which is never closed.
#[test]
fn a_long_attempt_that_fails_is_not_made_again() {
    let grammar = r#"
        %contextual; %skip NOTE = /(?s)\/\*.*?\*\// | " ";
        count -> usize = signs:( "/" | "*" )* => { signs.len() };"#;
    let driver =
        r#"fn main() { assert_eq!(parser::parse(&"/* ".repeat(50_000)).unwrap(), 100_000); }"#;
    let mut batch = batch!("unclosed-contextual-token");
    batch.add("signs.ll1", grammar, driver);
    batch.compile().assert_all_pass();
}

#[test]
fn an_unfinished_token_is_named_even_if_another_hides_it() {
    let grammar = r#"
        %contextual; %token KEY "key" = /'[^']*'/; %token TEXT "text" = /'[^']*'/;
        pair = KEY "=" TEXT;"#;
    let driver = r#"fn main() {
        let error = parser::parse("'a'='b").unwrap_err();
        assert_eq!((&*error.to_string(), error.is_incomplete()), ("1:5: unterminated text", true));
    }"#;
    let mut batch = batch!("unfinished-contextual-token");
    batch.add("pair.ll1", grammar, driver);
    batch.compile().assert_all_pass();
    let workbench = Workbench::new(&Source::new("pair.ll1", grammar)).unwrap();
    let errors = workbench.parse("", "'a'='b", 0, false).unwrap().errors;
    assert!(errors[0].is_incomplete && errors[0].rendered.contains("unterminated text"));
}
