//! Brings the bodies of lexer rules into the form of regular expressions.

use std::collections::{BTreeMap, BTreeSet};

use ll1_core::base::diagnostic::Code;

use super::{matcher, recursion};
use crate::import::load::{Definition, Grammar};
use crate::import::names::Names;
use crate::import::nullable::{Bodies, Nullable};
use crate::import::report::Reports;
use crate::import::tree::{Expr, Set, Times};

/// How deeply rules are followed into one another, in search of a literal or a set.
const DEPTH: usize = 4;

/// The lexer rules, with bodies that have no labels, no `EOF` and no recursion.
pub(super) struct Rules<'g> {
    definitions: BTreeMap<&'g str, &'g Definition>,
    bodies: Bodies,
    nullable: Nullable,
    /// The opener and the closer of each rule that can be a `%nested` token.
    pub delimiters: BTreeMap<String, (String, String)>,
    /// How deeply each recursive rule can nest, now that it is written out.
    pub depths: BTreeMap<String, usize>,
    /// The fragment that stands for each token that other lexer rules use.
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
            recursion::without_tail_calls(it.name(), &rules.without_eof(it, &body, reports))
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
        let body = self.checked(definition, &Expr::choice(bodies.map(plain)), reports);
        self.without_eof(definition, &body, reports)
    }

    pub fn is_nullable(&self, body: &Expr) -> bool {
        self.nullable.has(body)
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
    pub fn name_fragments<'e>(
        &mut self,
        bodies: impl Iterator<Item = &'e Expr>,
        names: &mut Names,
    ) {
        let fragments = self.fragments().flat_map(|it| self.bodies[it.name()].names());
        let mut pending: Vec<&str> = fragments.map(|name| name.text.as_str()).collect();
        bodies.for_each(|body| pending.extend(body.names().map(|name| name.text.as_str())));
        let mut used = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if !self.definitions[name].rule.is_fragment && used.insert(name) {
                pending.extend(self.bodies[name].names().map(|name| name.text.as_str()));
            }
        }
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
                        reports.warn_of(
                            definition,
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

    /// A pattern cannot test for the end of input, so `( '\n' | EOF )` becomes `\n?`.
    fn without_eof(&self, definition: &Definition, expr: &Expr, reports: &mut Reports) -> Expr {
        let Expr::Sequence(parts) = expr else {
            // ANTLR makes no token once the input has ended, so there `EOF` alone matches nothing.
            let alone = if definition.rule.is_fragment { Expr::EMPTY } else { Expr::NEVER };
            return if expr.is_eof() {
                alone
            } else {
                expr.map(|it| self.without_eof(definition, it, reports))
            };
        };
        let mut result: Vec<Expr> = Vec::new();
        for part in parts {
            let Some(others) = self.others_than_eof(part) else {
                result.push(self.without_eof(definition, part, reports));
                continue;
            };
            let others = self.without_eof(definition, &others, reports);
            let ends_line = |text| matcher::matches(self, &others, false, text);
            let optional = Expr::repeat(others.clone(), Times::Optional, false);
            let note = match result.last_mut() {
                Some(Expr::Repeat { item, times: Times::Any | Times::Some, is_lazy })
                    if matches!(self.resolved(item), Expr::Not(_))
                        || **item == Expr::Any && ends_line("\n") =>
                {
                    // The loop runs up to what follows it or to the end, so nothing changes.
                    if **item == Expr::Any {
                        let breaks = ["\n", "\r"].into_iter().filter(|it| ends_line(it));
                        **item = Expr::Not(Box::new(Expr::choice(
                            breaks.map(|it| Expr::Literal(it.into())),
                        )));
                    }
                    *is_lazy = false;
                    result.push(optional);
                    continue;
                }
                Some(Expr::Repeat { is_lazy: true, .. }) if others != Expr::NEVER => {
                    result.push(others);
                    "the token is now an error if the input ends inside it"
                }
                _ => {
                    result.push(optional);
                    "the token now also matches where the input goes on"
                }
            };
            reports.warn_of(
                definition,
                format!("the `EOF` in `{}` is not converted", definition.name()),
                note,
            );
        }
        Expr::sequence(result)
    }

    /// The body of the rule that `expr` names, or else `expr`.
    fn resolved<'e>(&'e self, expr: &'e Expr) -> &'e Expr {
        expr.name().and_then(|name| self.bodies.get(&name.text)).unwrap_or(expr)
    }

    /// The other alternatives of an expression that can be just `EOF`.
    fn others_than_eof(&self, expr: &Expr) -> Option<Expr> {
        let body = self.resolved(expr);
        let others = body.alternatives().iter().filter(|it| !it.is_eof());
        body.alternatives().iter().any(Expr::is_eof).then(|| Expr::choice(others.cloned()))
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
