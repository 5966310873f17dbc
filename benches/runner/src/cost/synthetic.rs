//! LL(1) grammars of any size.

use fastrand::Rng;
use std::collections::HashSet;
use std::iter;

const TOKENS: &str = r"%token NAME = /[\p{XID_Start}_]\p{XID_Continue}*/;
%token NUMBER = /[0-9]+/;
%skip SPACE = /\s+/;
";

/// The rules nest as a binary tree whose leaves recur to the root, so that all are reachable.
/// They share the keywords evenly, and each needs two at least.
pub fn grammar(rules: usize, keywords: usize) -> String {
    let keywords = random_keywords(keywords);
    let mut grammar = TOKENS.to_owned();
    for (index, own) in keywords.chunks(keywords.len() / rules).take(rules).enumerate() {
        let body = match (2 * index + 1, 2 * index + 2) {
            (left, right) if right < rules => format!("left:rule{left}* right:rule{right}?"),
            (left, _) if left < rules => format!("left:rule{left}*"),
            _ => "nested:rule0*".to_owned(),
        };
        let (opener, others) = (&own[0], own[1..].join(" | "));
        grammar += &format!(
            r#"
rule{index}
  = {opener} NAME ("=" NUMBER)? "{{" {body} "}}" @Block
  | ({others}) names:NAME ++ "," ";" @List
  ;
"#
        );
    }
    grammar
}

/// Distinct literals, in quotes. Numbered words would share prefixes and flatter the lexer.
fn random_keywords(count: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(0);
    let mut seen = HashSet::new();
    iter::repeat_with(|| (0..rng.u8(3..=10)).map(|_| rng.lowercase()).collect::<String>())
        .filter(|word| seen.insert(word.clone()))
        .map(|word| format!("\"{word}\""))
        .take(count)
        .collect()
}
