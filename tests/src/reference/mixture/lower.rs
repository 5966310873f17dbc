//! A mixture as plain productions, with the sets that say which of them a token fits.

use std::collections::BTreeSet;

use super::{Alternative, Features, Grouping, Guard, Level, Mixture, Part, Position};
use crate::reference::plain::{self, END, Plain, fixed_point};

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Token(char),
    Position(Position),
    /// A group, an option or a loop.
    Inner(usize),
    /// As an operand, it takes only the operators of at least this power.
    Rule(usize, usize),
}

#[derive(Clone, Default)]
pub(super) struct Production {
    pub guard: Option<Guard<usize>>,
    pub symbols: Vec<Symbol>,
    /// The rule and the number of its alternative.
    pub node: Option<(usize, usize)>,
    pub power: usize,
    pub is_nonassoc: bool,
    pub is_mistake: bool,
    /// How many symbols at its end only go on with a loop, and are no part of the alternative.
    pub links: usize,
    /// The position test that it starts with.
    pub position: Option<Position>,
    pub is_nullable: bool,
    pub first: BTreeSet<char>,
}

pub struct Lowered {
    pub(super) features: Features,
    /// The productions of each nonterminal. The first are the rules, less their left recursion.
    pub(super) choices: Vec<Vec<Production>>,
    /// For each rule, the choice of an operator without its left operand, or lastly of none.
    pub(super) operators: Vec<usize>,
    /// For each rule, the one that its nodes are named after.
    pub(super) origins: Vec<usize>,
    pub(super) follow: Vec<BTreeSet<char>>,
}

/// The rule that is an operand if it comes last, and its least power.
type Tail = Option<(usize, usize)>;

fn of(symbols: Vec<Symbol>) -> Production {
    Production { symbols, ..Production::default() }
}

fn followed(mut ways: Vec<Production>, next: usize) -> Vec<Production> {
    for way in &mut ways {
        way.symbols.push(Symbol::Inner(next));
        way.links += 1;
    }
    ways
}

fn or_nothing(mut ways: Vec<Production>) -> Vec<Production> {
    ways.push(Production::default());
    ways
}

impl Lowered {
    pub fn new(Mixture { features, rules }: &Mixture) -> Self {
        let (choices, operators) =
            (vec![Vec::new(); 2 * rules.len()], rules.len()..2 * rules.len());
        let mut lowered = Self {
            features: *features,
            choices,
            operators: operators.collect(),
            origins: rules.iter().map(|rule| rule.origin).collect(),
            follow: Vec::new(),
        };
        rules.iter().enumerate().for_each(|(rule, it)| lowered.rule(rule, &it.expanded(rule)));
        lowered.find_starts();
        lowered.find_follow();
        lowered
    }

    fn rule(&mut self, rule: usize, levels: &[Level]) {
        let recurs =
            |it: &Alternative| matches!(it.parts[..], [Part::Rule(first), ..] if first == rule);
        let all = levels.iter().zip((1..=levels.len()).rev());
        let all = all.flat_map(|(level, power)| {
            level.alternatives.iter().map(move |it| (it, level.grouping, power))
        });
        let is_loop = all.clone().any(|(it, ..)| recurs(it));
        for (number, (alternative, grouping, power)) in all.enumerate() {
            let nests = matches!(grouping, None | Some(Grouping::Right));
            let tail = is_loop.then_some((rule, power + usize::from(!nests)));
            let mut production = self.production(alternative, tail);
            production.symbols.drain(..usize::from(recurs(alternative)));
            let is_prefix =
                matches!(alternative.parts.last(), Some(&Part::Rule(last)) if last == rule);
            let is_nonassoc =
                grouping == Some(Grouping::Nonassoc) && (recurs(alternative) || is_prefix);
            let choice = if recurs(alternative) { self.operators[rule] } else { rule };
            self.choices[choice].push(Production {
                node: Some((rule, number)),
                power,
                is_nonassoc,
                ..production
            });
        }
        self.choices[self.operators[rule]].push(Production::default());
    }

    fn production(&mut self, alternative: &Alternative, tail: Tail) -> Production {
        let Alternative { guard, parts, is_mistake } = alternative;
        let guard = guard.as_ref().map(|guard| match guard {
            Guard::Prefer => Guard::Prefer,
            Guard::SecondIsNot(letter) => Guard::SecondIsNot(*letter),
            Guard::Predicate { body, is_negated } => {
                let ways = body.iter().map(|it| self.production(it, None)).collect();
                Guard::Predicate { body: self.add(ways), is_negated: *is_negated }
            }
        });
        let symbols = (1..)
            .zip(parts)
            .map(|(count, it)| self.symbol(it, tail.filter(|_| count == parts.len())));
        Production { guard, is_mistake: *is_mistake, ..of(symbols.collect()) }
    }

    fn add(&mut self, productions: Vec<Production>) -> usize {
        self.choices.push(productions);
        self.choices.len() - 1
    }

    /// The guards and tests of a group take part in the choice of whether to enter it.
    fn ways_in(&mut self, part: &Part, tail: Tail) -> Vec<Production> {
        match part {
            Part::Group(all) => all.iter().map(|it| self.production(it, tail)).collect(),
            _ => vec![of(vec![self.symbol(part, tail)])],
        }
    }

    fn symbol(&mut self, part: &Part, tail: Tail) -> Symbol {
        let productions = match part {
            Part::Token(token) => return Symbol::Token(*token),
            Part::Parameter => unreachable!("templates have been expanded"),
            Part::Position(position) => return Symbol::Position(*position),
            Part::Rule(rule) => {
                return Symbol::Rule(*rule, tail.filter(|it| it.0 == *rule).map_or(0, |it| it.1));
            }
            Part::Group(_) => self.ways_in(part, tail),
            Part::Optional(item) => or_nothing(self.ways_in(item, tail)),
            Part::Repeat { item, may_be_empty } => {
                let ways = followed(self.ways_in(item, None), self.choices.len());
                let rest = self.add(or_nothing(ways.clone()));
                if *may_be_empty {
                    return Symbol::Inner(rest);
                }
                ways
            }
            Part::Separated { item, separator, may_be_empty, trailing } => {
                let is_preferred = matches!(&**item, Part::Group(all)
                    if matches!(all[..], [Alternative { guard: Some(Guard::Prefer), .. }]));
                let (item, separators) = (self.symbol(item, None), self.ways_in(separator, None));
                let items = self.add(vec![of(vec![item, Symbol::Inner(self.choices.len() + 1)])]);
                self.add(or_nothing(followed(
                    separators,
                    if *trailing { items + 2 } else { items },
                )));
                let enter = Production {
                    guard: is_preferred.then_some(Guard::Prefer),
                    ..of(vec![Symbol::Inner(items)])
                };
                let maybe = or_nothing(vec![enter]);
                self.add(if *trailing { maybe.clone() } else { vec![Production::default()] });
                if !may_be_empty {
                    return Symbol::Inner(items);
                }
                maybe
            }
        };
        Symbol::Inner(self.add(productions))
    }

    /// The nonterminals that a symbol stands for, in order. The operators after an operand are
    /// accounted for by the loop around it.
    fn nonterminals(&self, symbol: Symbol) -> Vec<usize> {
        match symbol {
            Symbol::Rule(rule, 0) => vec![rule, self.operators[rule]],
            Symbol::Rule(choice, _) | Symbol::Inner(choice) => vec![choice],
            _ => Vec::new(),
        }
    }

    /// The symbols of a production, with the loop of an operator and those of the rules spelled out.
    fn spelled_out(&self, choice: usize, production: &Production) -> Vec<plain::Symbol> {
        let again = (self.operators.contains(&choice) && production.node.is_some())
            .then_some(Symbol::Inner(choice));
        let symbols =
            production.symbols.iter().copied().chain(again).flat_map(|symbol| match symbol {
                Symbol::Token(token) => vec![plain::Symbol::Token(token)],
                _ => {
                    self.nonterminals(symbol).into_iter().map(plain::Symbol::Nonterminal).collect()
                }
            });
        symbols.collect()
    }

    /// The same language for Earley's recogniser, if there are no guards, tests or levels.
    pub fn plain(&self) -> Plain {
        let shifted = |symbol| match symbol {
            plain::Symbol::Nonterminal(id) => plain::Symbol::Nonterminal(id + 1),
            token => token,
        };
        let start =
            vec![vec![0, self.operators[0]].into_iter().map(plain::Symbol::Nonterminal).collect()];
        let choices = self.choices.iter().enumerate();
        let choices = choices
            .map(|(choice, all)| all.iter().map(|it| self.spelled_out(choice, it)).collect());
        let all = [start].into_iter().chain(choices);
        let shift = |all: Vec<Vec<_>>| {
            all.into_iter().map(|it| it.into_iter().map(shifted).collect()).collect()
        };
        Plain(all.map(shift).collect())
    }

    /// The first tokens of some symbols, and whether they can be empty.
    fn start(&self, symbols: &[plain::Symbol]) -> (BTreeSet<char>, bool) {
        let mut first = BTreeSet::new();
        let is_nullable = symbols.iter().all(|symbol| match *symbol {
            plain::Symbol::Token(token) => {
                first.insert(token);
                false
            }
            plain::Symbol::Nonterminal(id) => {
                first.extend(self.choices[id].iter().flat_map(|it| &it.first));
                self.choices[id].iter().any(|it| it.is_nullable)
            }
        });
        (first, is_nullable)
    }

    fn position(&self, production: &Production) -> Option<Position> {
        match *production.symbols.first()? {
            Symbol::Token(_) => None,
            Symbol::Position(position) => Some(position),
            Symbol::Inner(choice) | Symbol::Rule(choice, _) => {
                let all = &self.choices[choice];
                all.first()?
                    .position
                    .filter(|&first| all.iter().all(|it| it.position == Some(first)))
            }
        }
    }

    fn find_starts(&mut self) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for choice in 0..self.choices.len() {
                for index in 0..self.choices[choice].len() {
                    let it = &self.choices[choice][index];
                    let found = (self.start(&self.spelled_out(choice, it)), self.position(it));
                    let it = &mut self.choices[choice][index];
                    has_grown |= (&it.first, it.is_nullable, it.position)
                        != (&found.0.0, found.0.1, found.1);
                    ((it.first, it.is_nullable), it.position) = found;
                }
            }
        }
    }

    fn find_follow(&mut self) {
        let mut sites = Vec::new();
        for (owner, productions) in self.plain().0.iter().enumerate() {
            for symbols in productions {
                let unshifted = symbols.iter().map(|&symbol| match symbol {
                    plain::Symbol::Nonterminal(id) => plain::Symbol::Nonterminal(id - 1),
                    token => token,
                });
                let symbols: Vec<_> = unshifted.collect();
                for (index, symbol) in symbols.iter().enumerate() {
                    if let plain::Symbol::Nonterminal(callee) = *symbol {
                        sites.push((
                            owner.checked_sub(1),
                            callee,
                            self.start(&symbols[index + 1..]),
                        ));
                    }
                }
            }
        }
        self.follow = fixed_point(vec![BTreeSet::new(); self.choices.len()], |known| {
            let mut follow = known.clone();
            for (owner, callee, (first, is_nullable)) in &sites {
                follow[*callee].extend(first);
                if *is_nullable {
                    follow[*callee].extend(owner.map_or([END].into(), |it| known[it].clone()));
                }
            }
            follow
        });
    }

    pub(super) fn predicts(&self, choice: usize, production: &Production, token: char) -> bool {
        production.first.contains(&token)
            || production.is_nullable && self.follow[choice].contains(&token)
    }

    /// How many choices have productions that neither a token, a guard nor a test tells apart. It
    /// spares asking ll1 about most grammars that it would refuse.
    pub fn conflicts(&self) -> usize {
        let conflicts = |&(choice, all): &(usize, &Vec<Production>)| {
            let open: Vec<_> = all.iter().filter(|it| it.guard.is_none()).collect();
            open.iter().enumerate().any(|(index, one)| {
                let overlaps = |token| self.predicts(choice, one, token);
                let mut others =
                    open[..index].iter().filter(|other| other.position == one.position);
                others.any(|other| {
                    ('$'..='n').any(|it| self.predicts(choice, other, it) && overlaps(it))
                })
            })
        };
        self.choices.iter().enumerate().filter(conflicts).count()
    }

    /// Whether every rule is used, and has a sentence.
    pub fn is_reduced(&self) -> bool {
        let is_used = |rule: usize| !self.follow[self.operators[rule]].is_empty();
        self.heights().iter().all(Option::is_some) && (0..self.operators.len()).all(is_used)
    }

    /// For each nonterminal, the height of its lowest tree.
    pub(super) fn heights(&self) -> Vec<Option<usize>> {
        fixed_point(vec![None; self.choices.len()], |known| {
            self.choices
                .iter()
                .map(|all| all.iter().filter_map(|it| self.height(it, known)).min())
                .collect()
        })
    }

    pub(super) fn height(&self, production: &Production, known: &[Option<usize>]) -> Option<usize> {
        let mut callees = production.symbols.iter().flat_map(|&it| self.nonterminals(it));
        callees.try_fold(1, |height: usize, callee| Some(height.max(known[callee]? + 1)))
    }
}
