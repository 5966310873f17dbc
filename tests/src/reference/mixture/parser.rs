//! Parses from the top down, trying every production that the manual leaves open.
//!
//! For each nonterminal and place it keeps the best parse for each end. Under `auto` that is the one
//! with the fewest soft keywords as names, and then with the earliest choices. With one token of
//! lookahead only one production is ever open.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::rc::Rc;

use super::lexer::{Gap, Token, WRONG, tokens};
use super::lower::{Lowered, Production, Symbol};
use super::text::token_name;
use super::{Guard, KEYWORDS, Keywords, NAME, Position};
use crate::reference::END;

pub enum Judgement {
    Accepted {
        /// In postorder. A leaf is its kind, and a node is like `R0A1:ab`, with its text.
        tree: Vec<String>,
        /// The spans of the alternatives with `%error`, in the order in which they end.
        mistakes: Vec<Range<usize>>,
    },
    Rejected {
        at: usize,
        expected: Expected,
        /// Where alternatives with `%error` can end before it. With bounded lookahead, only if no
        /// reading does without them; under `auto`, one of them may have won a tie.
        mistakes: Vec<usize>,
    },
    /// With guards, the manual does not say at which token.
    Refused,
}

#[derive(Debug)]
pub enum Expected {
    Exactly(BTreeSet<char>),
    /// In a known mistake, these go on with it or start another.
    SomeOf(BTreeSet<char>),
    /// An error of indentation lists no tokens.
    Unspecified,
}

impl Expected {
    pub fn allows(&self, tokens: &BTreeSet<char>) -> bool {
        match self {
            Self::Exactly(all) => tokens == all,
            Self::SomeOf(all) => tokens.is_subset(all) && tokens.is_empty() == all.is_empty(),
            Self::Unspecified => true,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    index: usize,
    /// The operator, or the lack of one, that an operand has found and left to its callers.
    operator: Option<usize>,
    /// The rule and power of the `%nonassoc` prefix operator that has just been read.
    prefix: Option<(usize, usize)>,
}

#[derive(Clone, Default)]
struct Parse {
    names: usize,
    choices: Vec<usize>,
    events: Vec<Event>,
}

#[derive(Clone, Copy)]
enum Event {
    Leaf(char),
    /// The start of an operator is filled in when its loop has ended.
    Alternative {
        node: Option<(usize, usize)>,
        is_mistake: bool,
        start: Option<usize>,
        end: usize,
    },
}

type Parses = BTreeMap<Place, Parse>;

struct Parser<'p> {
    grammar: &'p Lowered,
    tokens: &'p [Token],
    /// By the nonterminal, the least power and the barred one, the place and `is_in_mistake`.
    known: BTreeMap<([usize; 3], Place, bool), Rc<Parses>>,
    /// How many tokens some parse has taken, and the tokens that were tried after them.
    furthest: usize,
    tried: BTreeSet<char>,
    /// The indices at which alternatives with `%error` have ended.
    mistakes: BTreeSet<usize>,
    /// Whether the part at hand is inside one of them.
    is_in_mistake: bool,
}

impl Lowered {
    fn has(&self, test: impl Fn(&Production) -> bool) -> bool {
        self.choices.iter().flatten().any(test)
    }

    fn has_real_guards(&self) -> bool {
        self.has(|it| !matches!(it.guard, None | Some(Guard::Prefer)))
    }

    /// Whether the manual says enough for [`Self::judge`] to know every verdict and tree.
    pub fn can_judge(&self) -> bool {
        let has_predicates = self.has(|it| matches!(it.guard, Some(Guard::Predicate { .. })));
        let has_priority = |it: &Production| it.guard.is_some() || it.position.is_some();
        let keywords = self.features.keywords;
        match self.features.lookahead {
            _ if keywords == Keywords::Contextual && self.has_real_guards() => false,
            // Which tokens fit an empty production hangs on what follows a guard.
            _ if has_predicates && self.has(|it| it.is_nullable && has_priority(it)) => false,
            None => !self.has(|it| matches!(it.guard, Some(Guard::SecondIsNot(_)))),
            Some(1) => true,
            Some(_) => keywords != Keywords::Soft && !self.has(has_priority),
        }
    }

    /// The tokens, once the parser has had its say. A contextual literal is not found at the start
    /// of a longer word.
    fn tokens(&self, input: &str) -> Vec<Token> {
        let mut tokens = tokens(self.features.lexer, input);
        for index in (0..tokens.len()).filter(|_| self.features.keywords == Keywords::Contextual) {
            let token = tokens[index];
            if KEYWORDS.contains(&token.kind)
                && (input[token.start + 1..].starts_with(char::is_alphabetic)
                    || !self.takes(&tokens[..index], token))
            {
                tokens[index].kind = NAME;
            }
        }
        tokens
    }

    /// Only a good guess, unless [`Self::can_judge`].
    pub fn accepts(&self, input: &str) -> bool {
        Parser::new(self, &self.tokens(input)).sentence().is_some()
    }

    pub fn judge(&self, input: &str) -> Judgement {
        let tokens = self.tokens(input);
        let mut parser = Parser::new(self, &tokens);
        let end_of = |count: usize| {
            tokens[..count].last().map_or(0, |it| it.start + usize::from(!it.is_empty))
        };
        let Some(parse) = parser.sentence() else {
            if self.has_real_guards() {
                return Judgement::Refused;
            }
            let (before, found) = (&tokens[..parser.furthest], tokens[parser.furthest]);
            let mut mistakes = Vec::from_iter(parser.mistakes.into_iter().map(end_of));
            if self.features.lookahead.is_some() && self.reads_without_mistakes(before) {
                // An empty one may still end at the error.
                mistakes.retain(|&end| end == end_of(before.len()));
            }
            let expected = self.expected(before, found);
            return Judgement::Rejected { at: found.start, expected, mistakes };
        };
        let (mut tree, mut mistakes) = (Vec::new(), Vec::new());
        for event in parse.events {
            match event {
                Event::Leaf(token) => tree.push(token_name(token).to_owned()),
                Event::Alternative { node, is_mistake, start, end } => {
                    let start = start.unwrap();
                    let text: String = tokens[start..end].iter().filter_map(|it| it.text).collect();
                    tree.extend(
                        node.map(|(rule, number)| {
                            format!("R{}A{number}:{text}", self.origins[rule])
                        }),
                    );
                    mistakes.extend(
                        is_mistake.then(|| tokens[start].start.min(end_of(end))..end_of(end)),
                    );
                }
            }
        }
        Judgement::Accepted { tree, mistakes }
    }

    fn reads_without_mistakes(&self, tokens: &[Token]) -> bool {
        let tokens =
            Vec::from_iter(tokens.iter().map(|&it| Token { allows_mistakes: false, ..it }));
        tokens.split_last().is_none_or(|(&last, before)| self.takes(before, last))
    }

    fn takes(&self, before: &[Token], next: Token) -> bool {
        let tokens = [before, &[next, Token { kind: WRONG, ..next }]].concat();
        let mut parser = Parser::new(self, &tokens);
        parser.sentence().is_some() || parser.furthest > before.len()
    }

    /// Those that need an alternative with `%error` count only if there are no others.
    fn expected(&self, before: &[Token], found: Token) -> Expected {
        match self.substitutes(before, Token { allows_mistakes: false, ..found }) {
            _ if found.kind == WRONG && found.is_empty => Expected::Unspecified,
            expected if expected.is_empty() => Expected::SomeOf(self.substitutes(before, found)),
            expected => Expected::Exactly(expected),
        }
    }

    /// A token without text could have any gap before it.
    fn substitutes(&self, before: &[Token], found: Token) -> BTreeSet<char> {
        let mut gaps = vec![found.gap];
        gaps.extend(
            [Gap::Nothing, Gap::LineBreak]
                .iter()
                .filter(|_| found.is_empty && self.features.positions),
        );
        let mut expected = BTreeSet::new();
        for gap in gaps {
            let next = |kind| Token { kind, gap, may_be_name: false, ..found };
            let mut kinds = vec![END];
            if self.features.lookahead == Some(1) {
                kinds.extend("abcden()[];<>".chars());
            } else {
                let tokens = [before, &[next(WRONG)]].concat();
                let mut parser = Parser::new(self, &tokens);
                parser.sentence();
                expected
                    .extend(parser.tried.into_iter().filter(|_| parser.furthest == before.len()));
            }
            expected.extend(kinds.into_iter().filter(|&kind| self.takes(before, next(kind))));
        }
        expected.remove(&found.kind);
        expected
    }
}

fn keep_better(parses: &mut Parses, end: Place, parse: Parse) {
    if parses.get(&end).is_none_or(|it| (parse.names, &parse.choices) < (it.names, &it.choices)) {
        parses.insert(end, parse);
    }
}

/// Each of `heads`, followed by each of the parses that `next` gives from its end.
fn then(heads: &Parses, mut next: impl FnMut(Place) -> Rc<Parses>) -> Parses {
    let mut joined = Parses::new();
    for (&middle, head) in heads {
        for (&end, tail) in &*next(middle) {
            let choices = [&head.choices[..], &tail.choices].concat();
            let events = [&head.events[..], &tail.events].concat();
            keep_better(
                &mut joined,
                end,
                Parse { names: head.names + tail.names, choices, events },
            );
        }
    }
    joined
}

impl<'p> Parser<'p> {
    fn new(grammar: &'p Lowered, tokens: &'p [Token]) -> Self {
        Self {
            grammar,
            tokens,
            known: BTreeMap::new(),
            furthest: 0,
            tried: BTreeSet::new(),
            mistakes: BTreeSet::new(),
            is_in_mistake: false,
        }
    }

    fn sentence(&mut self) -> Option<Parse> {
        let parses = self.symbol(Symbol::Rule(0, 0), Place::default());
        let whole = parses.iter().filter(|(end, _)| self.tokens[end.index].kind == END);
        whole.map(|(_, parse)| parse).min_by_key(|it| (it.names, &it.choices)).cloned()
    }

    fn may_be_name(&self, token: Token) -> bool {
        self.grammar.features.keywords == Keywords::Soft && KEYWORDS.contains(&token.kind)
    }

    fn is_at(&self, position: Position, index: usize) -> bool {
        let Token { gap, kind, .. } = self.tokens[index];
        match position {
            Position::Adjacent => gap == Gap::Nothing,
            Position::SameLine => gap != Gap::LineBreak,
            Position::NewLine => gap == Gap::LineBreak || kind == END,
        }
    }

    fn symbol(&mut self, symbol: Symbol, place: Place) -> Rc<Parses> {
        let (index, token) = (place.index, self.tokens[place.index]);
        let only = match symbol {
            Symbol::Inner(choice) => return self.choice(choice, [0, 0], place),
            Symbol::Rule(rule, least) => return Rc::new(self.rule(rule, least, place)),
            Symbol::Position(position) => {
                self.is_at(position, index).then(|| (place, Parse::default()))
            }
            Symbol::Token(_) if self.is_in_mistake && !token.allows_mistakes => None,
            Symbol::Token(wanted) => {
                self.tried.extend((index == self.furthest).then_some(wanted));
                let is_name = wanted == NAME && token.may_be_name && self.may_be_name(token);
                let matches = wanted == token.kind || is_name;
                if matches && index == self.furthest {
                    (self.furthest, self.tried) = (index + 1, BTreeSet::new());
                }
                let parse = Parse {
                    names: is_name.into(),
                    choices: Vec::new(),
                    events: vec![Event::Leaf(wanted)],
                };
                matches.then_some((Place { index: index + 1, ..Place::default() }, parse))
            }
        };
        Rc::new(only.into_iter().collect())
    }

    fn rule(&mut self, rule: usize, least: usize, place: Place) -> Parses {
        let operands = self.choice(rule, [0, 0], Place { operator: None, ..place });
        let mut parses = Parses::new();
        for (end, mut parse) in
            then(&operands, |it| self.choice(self.grammar.operators[rule], [least, 0], it))
        {
            for event in &mut parse.events {
                if let Event::Alternative { start, .. } = event {
                    start.get_or_insert(place.index);
                }
            }
            keep_better(
                &mut parses,
                Place { operator: end.operator.filter(|_| least > 0), ..end },
                parse,
            );
        }
        parses
    }

    /// In a choice of operators, `least` is the least power that it takes, and `barred` is that of
    /// a `%nonassoc` operator before it.
    fn choice(&mut self, choice: usize, [least, barred]: [usize; 2], place: Place) -> Rc<Parses> {
        let key = ([choice, least, barred], place, self.is_in_mistake);
        if let Some(known) = self.known.get(&key) {
            return Rc::clone(known);
        }
        let (grammar, mut parses) = (self.grammar, Parses::new());
        let is_loop = grammar.operators.contains(&choice);
        let left_over = place.operator.filter(|_| is_loop);
        let open = left_over.map_or_else(|| self.open(choice, place.index), |it| vec![it]);
        for (rank, number) in open.into_iter().enumerate() {
            let production = &grammar.choices[choice][number];
            let chosen = Parse {
                choices: Vec::from_iter(left_over.is_none().then_some(rank)),
                ..Parse::default()
            };
            if is_loop && (production.node.is_none() || production.power < least) {
                keep_better(&mut parses, Place { operator: Some(number), ..place }, chosen);
            } else if !is_loop || production.power != barred {
                let start = Parses::from([(Place { operator: None, ..place }, chosen)]);
                let mut found = self.production(production, start, place, is_loop);
                if is_loop {
                    let barred = if production.is_nonassoc { production.power } else { 0 };
                    found = then(&found, |it| self.choice(choice, [least, barred], it));
                }
                found.into_iter().for_each(|(end, parse)| keep_better(&mut parses, end, parse));
            }
        }
        Rc::clone(self.known.entry(key).or_insert(Rc::new(parses)))
    }

    fn production(
        &mut self,
        production: &Production,
        mut parses: Parses,
        start: Place,
        is_operator: bool,
    ) -> Parses {
        let prefix = production.node.filter(|_| production.is_nonassoc && !is_operator);
        let prefix = prefix.map(|(rule, _)| (rule, production.power));
        if prefix.is_some() && start.prefix == prefix {
            return Parses::new();
        }
        let (own, links) = production.symbols.split_at(production.symbols.len() - production.links);
        let (&Production { node, is_mistake, .. }, was_in_mistake) =
            (production, self.is_in_mistake);
        self.is_in_mistake |= is_mistake;
        for (count, &symbol) in (1..).zip(own) {
            let prefix = prefix.filter(|_| count == own.len());
            parses = then(&parses, |it| {
                self.symbol(symbol, Place { prefix: prefix.or(it.prefix), ..it })
            });
        }
        self.is_in_mistake = was_in_mistake;
        parses.retain(|end, _| !is_mistake || self.tokens[end.index].allows_mistakes);
        for (end, parse) in &mut parses {
            let start = (!is_operator).then_some(start.index);
            parse.events.push(Event::Alternative { node, is_mistake, start, end: end.index });
            self.mistakes.extend(is_mistake.then_some(end.index));
        }
        links.iter().fold(parses, |parses, &link| then(&parses, |it| self.symbol(link, it)))
    }

    /// The productions that may be taken, the one that wins a tie first.
    fn open(&mut self, choice: usize, index: usize) -> Vec<usize> {
        let (grammar, token) = (self.grammar, self.tokens[index]);
        let (all, is_auto) = (&grammar.choices[choice], grammar.features.lookahead.is_none());
        let may_be_name = self.may_be_name(token);
        let as_itself = |number: &usize| grammar.predicts(choice, &all[*number], token.kind);
        let as_name = |number: &usize| may_be_name && grammar.predicts(choice, &all[*number], NAME);
        let mut open: Vec<usize> = (0..all.len()).collect();
        open.retain(|&it| all[it].position.is_none_or(|position| self.is_at(position, index)));
        let is_final = |it: &usize| {
            all[*it].guard.as_ref().is_some_and(|it| !is_auto || !matches!(it, Guard::Prefer))
        };
        let (guarded, mut open): (Vec<_>, Vec<_>) = open.into_iter().partition(is_final);
        let mut fitting = guarded.into_iter().filter(|it| as_itself(it) || as_name(it));
        if let Some(number) = fitting.find(|&it| self.holds(&all[it], index)) {
            return vec![number];
        }
        if grammar.features.lookahead != Some(1) {
            open.sort_by_key(|&it| all[it].guard.is_none() && all[it].position.is_none());
            return open;
        }
        let first_use = |it: usize| {
            all[it].position.and_then(|test| all.iter().position(|it| it.position == Some(test)))
        };
        let fitting = open.iter().copied().filter(|it| as_itself(it) || as_name(it));
        let best = fitting.min_by_key(|&it| (first_use(it).unwrap_or(all.len()), !as_itself(&it)));
        let empty = open.into_iter().find(|&it| all[it].is_nullable && all[it].position.is_none());
        Vec::from_iter(best.or(empty))
    }

    fn holds(&mut self, production: &Production, index: usize) -> bool {
        match production.guard {
            None | Some(Guard::Prefer) => true,
            Some(Guard::SecondIsNot(letter)) => {
                self.tokens.get(index + 1).is_none_or(|it| it.text != Some(letter))
            }
            Some(Guard::Predicate { body, is_negated }) => {
                self.choice(body, [0, 0], Place { index, ..Place::default() }).is_empty()
                    == is_negated
            }
        }
    }
}
