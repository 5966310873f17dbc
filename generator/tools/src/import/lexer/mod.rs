//! Converts the lexer rules.
//!
//! Both lexers take the longest match. On a tie ANTLR takes the earlier rule, while ll1 takes a
//! literal before any pattern. So a token is written as a literal only if no earlier rule matches
//! its text, and otherwise as a pattern, which keeps its place in the order.

mod commands;
mod declare;
mod matcher;
mod pattern;
mod recursion;
mod rules;
mod types;

use std::collections::{BTreeMap, BTreeSet};

use ll1_core::syntax::ModeChange;

pub(super) use pattern::quoted;
pub(super) use types::Vocabulary;

use super::load::{DEFAULT_MODE, Definition, Grammar};
use super::names::Names;
use super::report::Reports;
use super::tree::Expr;
use commands::Effect;
use rules::{Letter, Rules, has_case};

/// What earlier attempts have shown about the lexer.
#[derive(Clone, PartialEq)]
pub(super) struct Findings {
    /// The ids of the tokens that can never win.
    pub dead: BTreeSet<usize>,
    /// How deeply recursive rules can be written out before the automaton grows too large.
    pub depth: usize,
}

impl Default for Findings {
    fn default() -> Self {
        Self { dead: BTreeSet::new(), depth: 6 }
    }
}

pub(super) struct Lexer<'g> {
    rules: Rules<'g>,
    tokens: Vec<Token<'g>>,
    pub ignores_case: bool,
    /// Whether any rule is `caseInsensitive`.
    has_case_option: bool,
}

struct Token<'g> {
    /// Stays the same when the token is renamed.
    id: usize,
    name: String,
    /// The name that parser rules know it by.
    token_type: String,
    /// `None` for a literal that only parser rules mention.
    definition: Option<&'g Definition>,
    body: Expr,
    any_case: bool,
    effect: Effect,
    form: Form,
}

#[derive(PartialEq)]
enum Form {
    Literal(String),
    Pattern,
    Nested(String, String),
    /// It can never win, which ll1 would refuse.
    Dead,
}

impl Token<'_> {
    fn mode(&self) -> &str {
        self.definition.map_or(DEFAULT_MODE, |definition| &definition.mode)
    }

    /// As a rule writes it. A literal that only parser rules mention is not declared.
    fn spelling(&self) -> String {
        match (&self.form, self.definition) {
            (Form::Literal(text), None) => quoted(text),
            _ => self.name.clone(),
        }
    }

    /// The modes that its `pushMode` commands leave.
    fn remembered_modes(&self) -> Vec<&str> {
        let (mut present, mut left) = (self.mode(), Vec::new());
        for change in &self.effect.changes {
            left.extend(matches!(change, ModeChange::Push(_)).then_some(present));
            if let ModeChange::Push(mode) | ModeChange::Switch(mode) = change {
                present = mode;
            }
        }
        left
    }
}

impl<'g> Lexer<'g> {
    pub fn new(
        grammar: &'g Grammar,
        findings: &Findings,
        names: &mut Names,
        reports: &mut Reports,
    ) -> Self {
        let has_case_option = grammar.rules.iter().any(|definition| definition.is_case_insensitive);
        let rules = Rules::new(grammar, findings.depth, reports);
        let mut lexer = Self { rules, tokens: Vec::new(), ignores_case: false, has_case_option };
        lexer.add_implicit_tokens(grammar, names);
        for definition in grammar.lexer_rules().filter(|it| !it.rule.is_fragment) {
            lexer.add_tokens(grammar, definition, names, reports);
        }
        lexer.choose_literals();
        lexer.choose_nested(reports);
        for token in &mut lexer.tokens {
            if findings.dead.contains(&token.id) || token.body == Expr::NEVER {
                token.form = Form::Dead;
            }
            if let Some(definition) = token.definition.filter(|_| token.form == Form::Dead) {
                let message = format!("`{}` can never match, in ANTLR either", token.name);
                let note =
                    "earlier rules take all its text, or it has none; it is kept as a comment";
                definition.warn(reports, message, note);
            }
        }
        let patterns = lexer.tokens.iter().filter(|token| token.form == Form::Pattern);
        let types = lexer.tokens.iter().map(|token| token.token_type.as_str()).collect();
        lexer.rules.name_fragments(patterns.map(|token| &token.body), &types, names);
        lexer
    }

    /// The id of the token that has this name in the result.
    pub fn id_of(&self, name: &str) -> Option<usize> {
        self.tokens.iter().find(|token| token.name == name).map(|token| token.id)
    }

    /// A literal in a parser rule is a token before all others, unless a lexer rule is just that.
    fn add_implicit_tokens(&mut self, grammar: &Grammar, names: &mut Names) {
        let mut known: BTreeSet<&str> = grammar.lexer_rules().filter_map(own_literal).collect();
        for definition in grammar.parser_rules() {
            for expr in definition.bodies().flat_map(Expr::descendants) {
                let Expr::Literal(text) = expr else { continue };
                if !text.is_empty() && known.insert(text) {
                    let name = names.fresh(&literal_name(text));
                    self.tokens.push(Token {
                        id: self.tokens.len(),
                        token_type: name.clone(),
                        name,
                        definition: None,
                        body: expr.clone(),
                        any_case: definition.is_case_insensitive,
                        effect: Effect::default(),
                        form: Form::Pattern,
                    });
                }
            }
        }
    }

    /// One token for each run of alternatives with the same commands; nearly always just one.
    fn add_tokens(
        &mut self,
        grammar: &Grammar,
        definition: &'g Definition,
        names: &mut Names,
        reports: &mut Reports,
    ) {
        let effects = definition.rule.alternatives.iter().map(|alternative| {
            (
                commands::effect(grammar, definition, &alternative.commands, reports),
                &alternative.body,
            )
        });
        let effects: Vec<(Effect, &Expr)> = effects.collect();
        let own = definition.name();
        for (index, run) in effects.chunk_by(|a, b| a.0 == b.0).enumerate() {
            let body = match self.rules.body(own).filter(|_| run.len() == effects.len()) {
                Some(body) => body.clone(),
                None => self.rules.part(definition, run.iter().map(|(_, body)| *body)),
            };
            if self.rules.is_nullable(&body) {
                let message =
                    format!("`{own}` can match the empty string, and that case is not converted");
                definition.warn(reports, message, "a token takes at least one character");
            }
            let effect = run[0].0.clone();
            self.tokens.push(Token {
                id: self.tokens.len(),
                name: if index == 0 { own.to_owned() } else { names.fresh(own) },
                token_type: effect.token_type.clone().unwrap_or_else(|| own.to_owned()),
                definition: Some(definition),
                body: self.rules.non_empty(&body),
                any_case: definition.is_case_insensitive,
                effect,
                form: Form::Pattern,
            });
        }
    }

    /// Decides on `%ignore_case` by the majority of keywords, and on the tokens that are literals.
    fn choose_literals(&mut self) {
        let spellings = self.tokens.iter().map(|it| self.rules.spelling(&it.body, it.any_case));
        let spellings: Vec<Option<Vec<Letter>>> = spellings.collect();
        // Whether all the letters of a word that have a case do, or do not, match in either.
        let is_uniform = |word: &[Letter], any_case| {
            word.iter().all(|letter| letter.any_case == any_case || !has_case(letter.character))
        };
        let count =
            |any_case| spellings.iter().flatten().filter(|word| is_uniform(word, any_case)).count();
        self.ignores_case = count(true) > count(false);
        let mut literals: BTreeMap<(String, String), usize> = BTreeMap::new();
        let mut patterns: Vec<usize> = Vec::new();
        for (index, spelling) in spellings.iter().enumerate() {
            let Some(word) = spelling.as_ref().filter(|word| !word.is_empty()) else {
                patterns.push(index);
                continue;
            };
            let token = &self.tokens[index];
            let text: String = word.iter().map(|letter| letter.character).collect();
            let texts = match self.ignores_case {
                true => vec![text.to_lowercase(), text.to_uppercase()],
                false => vec![text.clone()],
            };
            let is_taken = patterns.iter().map(|&it| &self.tokens[it]).any(|earlier| {
                let takes = |text: &String| {
                    matcher::matches(&self.rules, &earlier.body, earlier.any_case, text)
                };
                earlier.mode() == token.mode() && texts.iter().any(takes)
            });
            if is_taken || !is_uniform(word, self.ignores_case) {
                patterns.push(index);
                if is_uniform(word, true) && !is_uniform(word, false) {
                    let token = &mut self.tokens[index];
                    (token.body, token.any_case) = (Expr::Literal(text), true);
                }
                continue;
            }
            let first =
                *literals.entry((token.mode().to_owned(), texts[0].clone())).or_insert(index);
            // ll1 takes a literal in a rule for the token that is declared with it.
            let is_alias =
                self.tokens[first].definition.is_none() && token.effect == Effect::default();
            if is_alias && token.definition.is_some() {
                literals.insert((token.mode().to_owned(), texts[0].clone()), index);
            }
            self.tokens[index].form =
                if first == index || is_alias { Form::Literal(text) } else { Form::Dead };
        }
    }

    /// An opener beats every other token, so `%nested` suits only one that no other starts with.
    fn choose_nested(&mut self, reports: &mut Reports) {
        let mut written_out: BTreeSet<&str> =
            self.rules.depths.keys().map(String::as_str).collect();
        for index in 0..self.tokens.len() {
            let token = &self.tokens[index];
            let Some(definition) = token.definition else { continue };
            let name = token.body.name().map_or(definition.name(), |name| &name.text);
            let Some((opener, closer)) = self.rules.delimiters.get(name) else { continue };
            let competes = |other: &Token| {
                other.id != token.id
                    && other.mode() == token.mode()
                    && matcher::can_start_with(&self.rules, &other.body, other.any_case, opener)
            };
            if !self.tokens.iter().any(competes) {
                written_out.remove(name);
                self.tokens[index].form = Form::Nested(opener.clone(), closer.clone());
            }
        }
        for name in written_out {
            let message = format!(
                "`{name}` uses itself, and is converted only to a depth of {}",
                self.rules.depths[name]
            );
            let note = "for any depth, use a `%nested` token, a mode that pushes itself, or a rule";
            self.rules.definition(name).warn(reports, message, note);
        }
    }
}

/// The literal of a token that is written as nothing else. Parser rules may call it by that.
fn own_literal(definition: &Definition) -> Option<&str> {
    match &definition.rule.alternatives[..] {
        [only] if !definition.rule.is_fragment => match only.body.parts() {
            [Expr::Literal(text)] => Some(text),
            _ => None,
        },
        _ => None,
    }
}

/// A name for a literal that has none, in case it needs one.
fn literal_name(text: &str) -> String {
    const SIGNS: [(&str, &str); 12] = [
        (";", "SEMICOLON"),
        (",", "COMMA"),
        (":", "COLON"),
        (".", "DOT"),
        ("=", "EQUALS"),
        ("\n", "NEWLINE"),
        ("(", "L_PAREN"),
        (")", "R_PAREN"),
        ("[", "L_BRACKET"),
        ("]", "R_BRACKET"),
        ("{", "L_BRACE"),
        ("}", "R_BRACE"),
    ];
    let word: String = text.chars().filter(char::is_ascii_alphanumeric).collect();
    match SIGNS.iter().find(|(sign, _)| *sign == text) {
        Some((_, name)) => (*name).to_owned(),
        None => format!("LITERAL_{}", word.to_uppercase()).trim_end_matches('_').to_owned(),
    }
}
