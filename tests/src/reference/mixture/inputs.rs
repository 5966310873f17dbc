//! Texts that are sentences, or nearly.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::lower::{Lowered, Symbol};
use super::{DEDENT, INDENT, KEYWORDS, Keywords, Lexer, NAME, NEWLINE, Position};

/// A derivation that has got so long takes the shortest way out.
const LONG: usize = 9;
const LONGEST: usize = 26;

impl Lowered {
    /// Derivations that pay no heed to guards, and each again with a character changed.
    pub fn inputs(&self, derivations: usize, rng: &mut Rng) -> BTreeSet<String> {
        let (heights, mut inputs) = (self.heights(), BTreeSet::from([String::new()]));
        let has_gaps = self.features.positions || self.features.lexer == Lexer::Indentation;
        for _ in 0..derivations {
            let mut text = self.spell(&self.derive(&heights, rng), rng);
            text.truncate(if has_gaps { 2 * LONGEST } else { LONGEST });
            inputs.insert(text.clone());
            let start = rng.usize(..=text.len());
            let end = if rng.usize(..6) == 0 {
                text.len()
            } else {
                text.len().min(start + rng.usize(..=1))
            };
            let others = if has_gaps { "abcn()]  \n\n" } else { "aabbcdnn()[]" };
            let other = rng.choice(others.bytes()).filter(|_| start == end || rng.bool());
            text.replace_range(start..end, &String::from_iter(other.map(char::from)));
            inputs.insert(text);
        }
        inputs
    }

    /// Tokens and position tests.
    fn derive(&self, heights: &[Option<usize>], rng: &mut Rng) -> Vec<Symbol> {
        let (mut derived, mut work) = (Vec::new(), vec![Symbol::Rule(0, 0)]);
        for step in 0.. {
            let Some(symbol) = work.pop() else { break };
            match symbol {
                Symbol::Token(_) | Symbol::Position(_) => derived.push(symbol),
                Symbol::Rule(rule, _) => {
                    work.extend([self.operators[rule], rule].map(Symbol::Inner))
                }
                Symbol::Inner(choice) => {
                    let all = &self.choices[choice];
                    let lowest = all.iter().rev().min_by_key(|it| self.height(it, heights));
                    let is_long = derived.len() + work.len() / 2 > LONG || step > LONG * LONG;
                    let production = if is_long { lowest } else { rng.choice(all) }.unwrap();
                    let is_operator = self.operators.contains(&choice) && production.node.is_some();
                    work.extend(is_operator.then_some(symbol));
                    work.extend(production.symbols.iter().rev());
                }
            }
        }
        derived
    }

    fn spell(&self, symbols: &[Symbol], rng: &mut Rng) -> String {
        let (mut text, mut gap, mut depth) = (String::new(), None, 0);
        let features = self.features;
        for symbol in symbols {
            match *symbol {
                Symbol::Position(Position::Adjacent) => gap = gap.or(Some("")),
                Symbol::Position(Position::SameLine) => gap = gap.or(rng.choice(["", " "])),
                Symbol::Position(Position::NewLine) | Symbol::Token(NEWLINE) => gap = Some("\n"),
                Symbol::Token(INDENT) => depth += 2,
                Symbol::Token(DEDENT) => depth -= 2,
                Symbol::Token(token) => {
                    let is_word =
                        features.keywords == Keywords::Contextual && text.ends_with(KEYWORDS);
                    let free = match features.lexer {
                        _ if is_word && rng.usize(..5) > 0 => " ",
                        _ if !features.positions || text.is_empty() => "",
                        Lexer::Indentation => rng.choice(["", " "]).unwrap(),
                        _ => rng.choice(["", " ", "\n"]).unwrap(),
                    };
                    text += gap.take().unwrap_or(free);
                    text += &" ".repeat(if text.ends_with('\n') { depth } else { 0 });
                    text.push(match token {
                        NAME if features.keywords != Keywords::Reserved && rng.bool() => {
                            rng.choice(KEYWORDS).unwrap()
                        }
                        'd' if features.lexer == Lexer::Modes => 'c',
                        _ => token,
                    });
                }
                Symbol::Inner(_) | Symbol::Rule(..) => {}
            }
        }
        text + gap.filter(|_| rng.bool()).unwrap_or_default()
    }
}
