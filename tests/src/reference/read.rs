//! Reads the text of a random grammar back, in either notation, also after `ll1 fix` rewrote it.

use super::grammar::{Element, Grammar, Sequence};

impl Grammar {
    /// Also gives the name of each rule. Any other word is a token.
    pub fn read(text: &str) -> (Self, Vec<String>) {
        let spaced = text.replace(['"', ';'], "").replace(')', " ) ");
        let words: Vec<&str> = spaced.split_whitespace().flat_map(split_suffix).collect();
        let arrows = (0..words.len()).filter(|&at| matches!(words[at], "->" | "="));
        let starts: Vec<usize> = arrows.map(|at| at - 1).collect();
        let names: Vec<String> = starts.iter().map(|&at| words[at].to_owned()).collect();
        let ends = starts[1..].iter().copied().chain([words.len()]);
        let rules = starts.iter().zip(ends).map(|(start, end)| {
            let mut reader = Reader { names: &names, words: &words[start + 2..end] };
            let alternatives = reader.alternatives();
            assert!(reader.words.is_empty(), "{text}");
            alternatives
        });
        (Self { rules: rules.collect() }, names)
    }
}

fn split_suffix(word: &str) -> impl Iterator<Item = &str> {
    let (name, suffix) = word.split_at(word.find(['?', '*', '+']).unwrap_or(word.len()));
    [name, suffix].into_iter().filter(|part| !part.is_empty())
}

struct Reader<'r> {
    names: &'r [String],
    words: &'r [&'r str],
}

impl Reader<'_> {
    fn alternatives(&mut self) -> Vec<Sequence> {
        let mut alternatives = vec![Sequence(Vec::new())];
        while let Some(&word) = self.words.first().filter(|&&word| word != ")") {
            self.words = &self.words[1..];
            let Sequence(elements) = alternatives.last_mut().unwrap();
            match word {
                "ε" => {}
                "|" => alternatives.push(Sequence(Vec::new())),
                _ if word.starts_with(['?', '*', '+']) => {
                    let item = elements.pop().unwrap();
                    elements.push(item.with_suffix(word, || {
                        let separator = self.words.split_off_first().unwrap();
                        self.primary(separator)
                    }));
                }
                _ => elements.push(self.primary(word)),
            }
        }
        alternatives
    }

    fn primary(&mut self, word: &str) -> Element {
        if word == "(" {
            let inside = self.alternatives();
            assert_eq!(self.words.split_off_first(), Some(&")"));
            return Element::Group(inside);
        }
        let rule = self.names.iter().position(|name| name == word);
        rule.map_or_else(|| Element::Token(word.parse().unwrap()), Element::Rule)
    }
}
