//! The outline of a `.ll1` file.

use ll1_core::base::source::Source;

use super::lexemes::{Class, Item, extent, split};
use super::model::{Context, Outline};
use super::{directives, rules, rust};
use crate::presentation::Highlight;

pub fn outline(source: &Source, text: &str) -> Outline {
    let (items, comments) = split(source, text);
    let mut outline = Outline::default();
    comments.into_iter().for_each(|comment| outline.add_comment(comment, text));
    for Item { is_rule, lexemes } in &items {
        if *is_rule {
            rules::rule(&mut outline, lexemes);
        } else {
            directives::directive(&mut outline, lexemes);
        }
        outline.regions.push(extent(lexemes));
        for lexeme in lexemes {
            let (highlight, inside) = match lexeme.class {
                Class::Keyword => (Highlight::Keyword, None),
                Class::Literal(_) => (Highlight::String, Some(Context::Nothing)),
                Class::Regex => (Highlight::Regexp, Some(Context::Regex)),
                Class::Number => (Highlight::Number, None),
                Class::Punctuation if !";,:()[]{}".contains(lexeme.text) => {
                    (Highlight::Operator, None)
                }
                Class::Punctuation | Class::Name => continue,
                Class::Rust => {
                    rust::highlight(&mut outline, lexeme);
                    outline.regions.push(lexeme.range.clone());
                    continue;
                }
            };
            outline.highlights.push((lexeme.range.clone(), highlight));
            outline.inner_contexts.extend(inside.map(|context| (lexeme.range.clone(), context)));
        }
    }
    outline
}
