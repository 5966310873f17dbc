//! Finds the tokens of a production that enclose others, so that an error can point at an opener.

use ll1_core::analysis::{Item, Production, Symbol};
use ll1_core::grammar::Grammar;

const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];
const QUOTES: [char; 3] = ['"', '\'', '`'];

/// The indices of two items.
pub(super) struct Pair {
    /// `None` if the keyword that opens the block is in the calling rule, as in Lua's
    /// `"function" body` with `body = "(" names ")" block "end"`.
    pub opener: Option<usize>,
    pub closer: usize,
}

/// Brackets and quotes go by their spelling. A keyword closes a block if it ends a production and
/// follows something other than a token.
pub(super) fn pairs(grammar: &Grammar, production: &Production) -> Vec<Pair> {
    let literal = |item: &Item| match item.symbol {
        Symbol::Token(token) => grammar.tokens[token].literal(),
        Symbol::Nonterminal(_) => None,
    };
    // An item without an element goes on with a loop.
    let items = production.items.iter().take_while(|item| item.element.is_some());
    let texts: Vec<Option<&str>> = items.map(literal).collect();
    let (mut pairs, mut open) = (Vec::new(), Vec::<(usize, &str)>::new());
    for (index, text) in texts.iter().enumerate().filter_map(|(index, &text)| Some((index, text?)))
    {
        match open.iter().rposition(|&(_, opener)| closes(text, opener)) {
            Some(depth) => {
                pairs.push(Pair { opener: Some(open[depth].0), closer: index });
                open.truncate(depth);
            }
            None => open.push((index, text)),
        }
    }
    let is_keyword =
        |text: &Option<&str>| text.is_some_and(|it| it.starts_with(char::is_alphabetic));
    if let [first, .., before, last] = &texts[..]
        && is_keyword(last)
        && before.is_none()
        && production.items[texts.len() - 2].nonterminal().is_some()
    {
        pairs.push(Pair { opener: is_keyword(first).then_some(0), closer: texts.len() - 1 });
    }
    pairs
}

fn closes(closer: &str, opener: &str) -> bool {
    let is_bracket =
        |&(left, right): &(char, char)| opener.contains(left) && closer.contains(right);
    BRACKETS.iter().any(is_bracket) || (opener.ends_with(QUOTES) && opener.ends_with(closer))
}
