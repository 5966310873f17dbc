//! Says what each token type of ANTLR is called in a rule of the result.
//!
//! In ll1, each declaration is a kind of token. In ANTLR, `type(STRING)` lets several lexer rules
//! make one type, and `more` lets a token be made of several matches. Such a type becomes a rule:
//!
//! ```text
//! STRING = SINGLE_QUOTED | DOUBLE_QUOTED;
//! TEXT = ( OPENER | CHARACTER )* TEXT_TOKEN;
//! ```

use std::collections::{BTreeMap, BTreeSet};

use ll1_core::syntax::ModeChange;

use super::{Form, Lexer, Token, own_literal};
use crate::import::load::DEFAULT_MODE;
use crate::import::names::Names;
use crate::import::report::Reports;
use crate::import::tree::Expr;

#[derive(Default)]
pub(in crate::import) struct Vocabulary {
    /// The types that the lexer can give to the parser, in order, each with its spelling in a rule.
    pub types: Vec<(String, String)>,
    spellings: BTreeMap<String, String>,
    /// The type of each literal, and whether the literal itself can stand in a rule.
    literals: BTreeMap<String, (String, bool)>,
    /// The types that have become rules, with their alternatives.
    pub rules: BTreeMap<String, Vec<String>>,
    /// The types that are one literal. Without a label, such a token gets no field.
    pub constants: BTreeSet<String>,
    /// The names that the declarations of tokens and fragments have.
    pub declared: BTreeSet<String>,
}

impl Vocabulary {
    /// `None` if the parser never sees that type.
    pub fn spelling(&self, token_type: &str) -> Option<&str> {
        self.spellings.get(token_type).map(String::as_str)
    }

    /// The type of a literal in a parser rule, and whether the literal can stay as it is.
    pub fn literal(&self, text: &str) -> Option<(&str, bool)> {
        self.literals.get(text).map(|(token_type, stays)| (token_type.as_str(), *stays))
    }
}

impl Lexer<'_> {
    /// Renames the tokens whose names go to rules.
    pub fn vocabulary(&mut self, names: &mut Names, reports: &mut Reports) -> Vocabulary {
        let starts = self.resolve_more(reports);
        let is_seen =
            |it: &Token| !it.effect.is_hidden && !it.effect.is_more && it.form != Form::Dead;
        let mut members: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for token in self.tokens.iter().filter(|it| is_seen(it)) {
            members.entry(token.token_type.clone()).or_default().push(token.id);
        }
        let is_rule = |tokens: &[Token], token_type: &str| {
            members.get(token_type).is_some_and(|ids| match ids[..] {
                [only] => tokens[only].name != token_type || starts.contains_key(&only),
                _ => true,
            })
        };
        let taken: Vec<bool> =
            self.tokens.iter().map(|it| is_rule(&self.tokens, &it.name)).collect();
        for (token, _) in self.tokens.iter_mut().zip(taken).filter(|(_, is_taken)| *is_taken) {
            token.name = names.fresh(&format!("{}_TOKEN", token.name));
        }
        let mut vocabulary = Vocabulary::default();
        vocabulary.declared.extend(self.rules.fragments().map(|it| it.name().to_owned()));
        for token in &self.tokens {
            let token_type = &token.token_type;
            let is_rule = is_rule(&self.tokens, token_type);
            // Another mode may have the same literal, so there the name is clearer.
            let stays = matches!(token.form, Form::Literal(_))
                && !is_rule
                && is_seen(token)
                && token.mode() == DEFAULT_MODE;
            let literal = match (token.definition, &token.body) {
                (Some(definition), _) => {
                    own_literal(definition).map(|text| (text, definition.name()))
                }
                (None, Expr::Literal(text)) => Some((text.as_str(), token_type.as_str())),
                (None, _) => None,
            };
            if let Some((text, own_type)) = literal {
                let entry = vocabulary.literals.entry(text.to_owned());
                entry.or_insert((own_type.to_owned(), stays && own_type == token_type));
            }
            if token.form != Form::Dead {
                vocabulary.declared.insert(token.name.clone());
            }
            if !is_seen(token) || vocabulary.spellings.contains_key(token_type) {
                continue;
            }
            let spelling = if is_rule { token_type.clone() } else { token.spelling() };
            if matches!(token.form, Form::Literal(_)) && !is_rule {
                vocabulary.constants.insert(token_type.clone());
            }
            vocabulary.types.push((token_type.clone(), spelling.clone()));
            vocabulary.spellings.insert(token_type.clone(), spelling);
            if is_rule {
                let alternative = |id: &usize| {
                    let name = |&id: &usize| self.tokens[id].spelling();
                    match starts.get(id).map(|ids| ids.iter().map(name).collect::<Vec<_>>()) {
                        Some(pieces) => format!("( {} )* {}", pieces.join(" | "), name(id)),
                        None => name(id),
                    }
                };
                vocabulary.rules.insert(
                    token_type.clone(),
                    members[token_type].iter().map(alternative).collect(),
                );
            }
        }
        vocabulary
    }

    /// For each token, the `more` tokens that can be a part of it. Hides those that only hidden tokens have.
    fn resolve_more(&mut self, reports: &mut Reports) -> BTreeMap<usize, Vec<usize>> {
        let mut starts: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for id in 0..self.tokens.len() {
            let token = &self.tokens[id];
            if !token.effect.is_more || token.form == Form::Dead {
                continue;
            }
            let (hidden, seen): (Vec<usize>, Vec<usize>) =
                self.endings(token).into_iter().partition(|&end| self.tokens[end].effect.is_hidden);
            if let Some(definition) =
                token.definition.filter(|_| !hidden.is_empty() && !seen.is_empty())
            {
                let message = format!("the `more` of `{}` is not converted in full", token.name);
                definition.warn(
                    reports,
                    message,
                    "where a skipped token follows it, it is not skipped with that",
                );
            }
            self.tokens[id].effect.is_hidden = seen.is_empty();
            seen.into_iter().for_each(|end| starts.entry(end).or_default().push(id));
        }
        starts
    }

    /// The tokens without `more` that can come after `first`, with only such tokens between.
    fn endings(&self, first: &Token) -> Vec<usize> {
        let (mut modes, mut pending, mut endings) = (BTreeSet::new(), vec![first], Vec::new());
        while let Some(token) = pending.pop() {
            let next = match token.effect.changes.last() {
                None => vec![token.mode()],
                Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) => vec![mode.as_str()],
                Some(ModeChange::Pop) => {
                    self.tokens.iter().flat_map(Token::remembered_modes).collect()
                }
            };
            for mode in next.into_iter().filter(|mode| modes.insert(*mode)) {
                for token in
                    self.tokens.iter().filter(|it| it.mode() == mode && it.form != Form::Dead)
                {
                    if token.effect.is_more { pending.push(token) } else { endings.push(token.id) }
                }
            }
        }
        endings
    }
}
