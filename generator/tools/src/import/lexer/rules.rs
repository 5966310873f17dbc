//! Brings the bodies of lexer rules into the form of regular expressions.

use std::collections::{BTreeMap, BTreeSet};

use ll1_core::base::diagnostic::Code;

use super::recursion;
use crate::import::load::{Definition, Grammar};
use crate::import::names::Names;
use crate::import::nullable::{Bodies, Nullable};
use crate::import::report::Reports;
use crate::import::tree::{Expr, Set};

/// How deeply rules are followed into one another, in search of a literal or a set.
const DEPTH: usize = 4;

/// The lexer rules, with bodies that have no labels and no recursion.
pub(super) struct Rules<'g> {
    definitions: BTreeMap<&'g str, &'g Definition>,
    bodies: Bodies,
    nullable: Nullable,
    /// The opener and the closer of each rule that can be a `%nested` token.
    pub delimiters: BTreeMap<String, (String, String)>,
    /// How deeply each recursive rule can nest, now that it is written out.
    pub depths: BTreeMap<String, usize>,
    /// The fragment that stands for each token that other lexer rules use, and for each renamed one.
    pub fragment_names: BTreeMap<String, String>,
}

impl<'g> Rules<'g> {
    /// A recursive rule is written out at most `deepest` times inside itself.
    pub fn new(grammar: &'g Grammar, deepest: usize, reports: &mut Reports) -> Self {
        let mut rules = Self {
            definitions: grammar.lexer_rules().map(|it| (it.name(), it)).collect(),
            bodies: Bodies::new(),
            nullable: Nullable::new(&Bodies::new()),
            delimiters: BTreeMap::new(),
            depths: BTreeMap::new(),
            fragment_names: BTreeMap::new(),
        };
        let each = |body: &mut dyn FnMut(&Definition) -> Expr| -> Bodies {
            grammar.lexer_rules().map(|it| (it.name().to_owned(), body(it))).collect()
        };
        rules.bodies = each(&mut |it| Expr::choice(it.bodies().map(plain)));
        rules.bodies = each(&mut |it| {
            let body = rules.checked(it, &rules.bodies[it.name()], reports);
            recursion::without_tail_calls(it.name(), &body)
        });
        let recursive = recursion::recursive(&rules.bodies);
        let mut written_out = Bodies::new();
        for name in &recursive {
            let delimiters = recursion::delimiters(name, &rules.bodies[name]);
            rules.delimiters.extend(delimiters.map(|it| (name.clone(), it)));
            let (body, depth) = recursion::written_out(name, &rules.bodies, &recursive, deepest);
            written_out.insert(name.clone(), body);
            rules.depths.insert(name.clone(), depth);
        }
        rules.bodies.append(&mut written_out);
        rules.nullable = Nullable::new(&rules.bodies);
        rules
    }

    pub fn definition(&self, name: &str) -> &'g Definition {
        self.definitions[name]
    }

    pub fn fragments(&self) -> impl Iterator<Item = &'g Definition> {
        self.definitions.values().copied().filter(|definition| definition.rule.is_fragment)
    }

    pub fn body(&self, name: &str) -> Option<&Expr> {
        self.bodies.get(name)
    }

    /// The body of some alternatives of a rule, if they have commands of their own.
    pub fn part<'e>(
        &self,
        definition: &Definition,
        bodies: impl Iterator<Item = &'e Expr>,
    ) -> Expr {
        // The whole rule has been reported on.
        let reports = &mut Reports::default();
        self.checked(definition, &Expr::choice(bodies.map(plain)), reports)
    }

    /// ANTLR makes no token once the input has ended, so `EOF` alone does not count.
    pub fn is_nullable(&self, body: &Expr) -> bool {
        body.alternatives().iter().any(|it| !it.is_eof() && self.nullable.has(it))
    }

    pub fn non_empty(&self, body: &Expr) -> Expr {
        self.nullable.non_empty(body, &self.bodies)
    }

    pub fn is_case_insensitive(&self, name: &str) -> bool {
        self.definitions.get(name).is_some_and(|definition| definition.is_case_insensitive)
    }

    pub fn fragment_name<'n>(&'n self, name: &'n str) -> &'n str {
        self.fragment_names.get(name).map_or(name, String::as_str)
    }

    /// In ll1, a pattern can use only fragments. So each token that `bodies` use gets one.
    /// A fragment whose name is one of the `types` gives that name up.
    pub fn name_fragments<'e>(
        &mut self,
        bodies: impl Iterator<Item = &'e Expr>,
        types: &BTreeSet<&str>,
        names: &mut Names,
    ) {
        let fragments = self.fragments().flat_map(|it| self.bodies[it.name()].names());
        let mut pending: Vec<&str> = fragments.map(|name| name.text.as_str()).collect();
        bodies.for_each(|body| pending.extend(body.names().map(|name| name.text.as_str())));
        let mut used = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if self.definitions.get(name).is_some_and(|it| !it.rule.is_fragment)
                && used.insert(name)
            {
                pending.extend(self.bodies[name].names().map(|name| name.text.as_str()));
            }
        }
        used.extend(self.fragments().map(Definition::name).filter(|it| types.contains(it)));
        let named = used.into_iter().map(|it| (it.to_owned(), names.fresh(&format!("{it}_TEXT"))));
        self.fragment_names = named.collect();
    }

    /// Reports what a lexer rule cannot hold, and puts the literal in place of a token that is one.
    fn checked(&self, definition: &Definition, expr: &Expr, reports: &mut Reports) -> Expr {
        let source = &definition.source;
        match expr {
            Expr::Name(name) if !expr.is_eof() => match self.definitions.get(name.text.as_str()) {
                Some(used) => match &self.bodies[&name.text] {
                    literal @ Expr::Literal(_)
                        if !used.rule.is_fragment
                            && used.is_case_insensitive == definition.is_case_insensitive =>
                    {
                        literal.clone()
                    }
                    _ => expr.clone(),
                },
                None => {
                    let message = format!("there is no lexer rule `{}`", name.text);
                    let help = "a lexer rule can use only other lexer rules";
                    reports.error(source, &name.span, Code::Undefined, message, help);
                    Expr::NEVER
                }
            },
            Expr::Not(item) => match self.set(item, DEPTH) {
                Some(set) => {
                    Expr::Not(Box::new(self.checked(definition, &Expr::Set(set), reports)))
                }
                None => {
                    let message = format!(
                        "a `~` in `{}` stands before more than single characters",
                        definition.name()
                    );
                    let help = "write a set after it, such as `~[ab]`";
                    reports.error(source, &definition.rule.name.span, Code::Misuse, message, help);
                    Expr::NEVER
                }
            },
            Expr::Set(set) => {
                let mut set = set.clone();
                set.properties.retain(|property| {
                    let is_known = regex_syntax::parse(property).is_ok();
                    if !is_known {
                        let message = format!("the Unicode property `{property}` is not converted");
                        definition.warn(
                            reports,
                            message,
                            "it is left out of its set; list its ranges there",
                        );
                    }
                    is_known
                });
                Expr::Set(set)
            }
            _ => expr.map(|child| self.checked(definition, child, reports)),
        }
    }

    fn set(&self, expr: &Expr, depth: usize) -> Option<Set> {
        Set::of(expr, &|name| self.set(self.bodies.get(name)?, depth.checked_sub(1)?))
    }

    /// The one word that `expr` matches, as the choices for each character.
    pub fn spelling(&self, expr: &Expr, any_case: bool) -> Option<Vec<Letter>> {
        self.letters(expr, any_case, DEPTH)
    }

    fn letters(&self, expr: &Expr, any_case: bool, depth: usize) -> Option<Vec<Letter>> {
        const LONGEST: usize = 120;
        let letter =
            |character: char| Letter { character, any_case: any_case && has_case(character) };
        match expr {
            Expr::Literal(text) => Some(text.chars().map(letter).collect()),
            Expr::Name(name) => {
                let (body, any_case) =
                    (self.body(&name.text)?, self.is_case_insensitive(&name.text));
                self.letters(body, any_case, depth.checked_sub(1)?)
            }
            Expr::Sequence(parts) => parts.iter().try_fold(Vec::new(), |mut all, part| {
                all.extend(self.letters(part, any_case, depth)?);
                (all.len() < LONGEST).then_some(all)
            }),
            _ => {
                let set = Set::of(expr, &|_| None).filter(|set| set.properties.is_empty())?;
                let single =
                    |&(first, last): &(u32, u32)| char::from_u32(first).filter(|_| first == last);
                match set.ranges.iter().map(single).collect::<Option<Vec<char>>>()?[..] {
                    [only] => Some(vec![letter(only)]),
                    [a, b] if a != b && a.to_lowercase().eq(b.to_lowercase()) => {
                        Some(vec![Letter { character: a.max(b), any_case: true }])
                    }
                    _ => None,
                }
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Letter {
    pub character: char,
    pub any_case: bool,
}

pub(super) fn has_case(character: char) -> bool {
    !character.to_lowercase().eq(character.to_uppercase())
}

/// Without labels and needless groups.
fn plain(expr: &Expr) -> Expr {
    expr.unlabelled().map(plain)
}
