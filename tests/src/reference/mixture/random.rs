//! Makes the grammars. Many have errors, which is for the caller to find out.

use std::mem::discriminant;

use fastrand::Rng;

use super::{
    Alternative, DEDENT, Features, Grouping, Guard, INDENT, Keywords, Level, Lexer, Mixture,
    NEWLINE, Part, Position, Rule,
};

impl Features {
    pub fn random(rng: &mut Rng) -> Self {
        let lexers =
            [Lexer::Plain, Lexer::Plain, Lexer::External, Lexer::Modes, Lexer::Indentation];
        let lexer = rng.choice(lexers).unwrap();
        let keywords = [Keywords::Reserved, Keywords::Soft, Keywords::Soft, Keywords::Contextual];
        Self {
            lookahead: rng.choice([None, None, None, Some(1), Some(1), Some(3)]).unwrap(),
            keywords: rng.choice(keywords).filter(|_| lexer != Lexer::External).unwrap_or_default(),
            lexer,
            prefer: rng.bool(),
            operators: rng.bool(),
            positions: rng.bool(),
            predicates: rng.bool(),
            conditions: rng.usize(..4) == 0,
            mistakes: rng.usize(..3) == 0,
            templates: rng.bool(),
            actions: rng.bool(),
        }
    }
}

impl Mixture {
    pub fn random(features: Features, rng: &mut Rng) -> Self {
        let is_indented = features.lexer == Lexer::Indentation;
        let first = usize::from(is_indented);
        let letters = match features.lookahead {
            None => rng.choice(["an", "abn", "abcn", "abcdn"]).unwrap(),
            Some(_) => "abcden",
        };
        let (count, ornament) = (first + rng.usize(1..=4), rng.usize(..4) * 12);
        let mut maker = Maker {
            rng,
            features,
            letters,
            first,
            count,
            rule: first,
            ornament,
            has_parameter: false,
            guards: 0,
        };
        let mut rules = Vec::from_iter(is_indented.then(|| Rule {
            origin: 0,
            argument: None,
            levels: maker.block(),
        }));
        for rule in first..count {
            rules.push(maker.rule(rule, rules.last()));
        }
        Self { features, rules }
    }
}

struct Maker<'m> {
    rng: &'m mut Rng,
    features: Features,
    letters: &'static str,
    /// The rules from `first` up to `count` may be called.
    first: usize,
    count: usize,
    /// The one at hand.
    rule: usize,
    /// The percentage of parts that are groups or have a suffix.
    ornament: usize,
    /// Whether the rule at hand is a template.
    has_parameter: bool,
    /// How many syntactic guards lie around the part at hand.
    guards: usize,
}

fn plain(parts: Vec<Part>) -> Alternative {
    Alternative { parts, ..Alternative::default() }
}

impl Maker<'_> {
    fn chance(&mut self, percent: usize) -> bool {
        self.rng.usize(..100) < percent
    }

    /// Lines, each with a block or without. Under `auto` it may be only the end that tells which.
    fn block(&mut self) -> Vec<Level> {
        let head = vec![Part::Rule(1), Part::Token(NEWLINE)];
        let inner = vec![Part::Token(INDENT), Part::Rule(0), Part::Token(DEDENT)];
        let lines = if self.features.lookahead.is_none() && self.rng.bool() {
            let closed = vec![self.token(), Part::Token(NEWLINE)];
            vec![[&head[..], &inner].concat(), [&head[..], &inner, &closed].concat(), head]
        } else {
            vec![[head, vec![Part::Optional(Part::Group(vec![plain(inner)]).into())]].concat()]
        };
        let item = Box::new(Part::Group(lines.into_iter().map(plain).collect()));
        let alternatives = vec![plain(vec![Part::Repeat { item, may_be_empty: false }])];
        vec![Level { grouping: None, alternatives }]
    }

    fn rule(&mut self, rule: usize, previous: Option<&Rule>) -> Rule {
        (self.rule, self.has_parameter) = (rule, false);
        let is_instance = self.features.templates && rule > 0 && self.rng.bool();
        let argument = is_instance.then(|| self.argument());
        let template = previous.filter(|it| it.origin + 1 == rule && self.rng.bool());
        // With equal arguments, two instances would be one rule.
        if let Some((template, own)) = template.zip(argument.as_ref())
            && template.argument.as_ref().is_some_and(|it| discriminant(it) != discriminant(own))
        {
            return Rule { argument, ..template.clone() };
        }
        self.has_parameter = is_instance;
        Rule { origin: rule, argument, levels: self.levels(rule) }
    }

    fn argument(&mut self) -> Part {
        match self.rng.usize(..6) {
            0 | 1 if self.rule + 1 < self.count => Part::Rule(self.callee(true)),
            2 => Part::Group(vec![
                plain(vec![self.token()]),
                plain(vec![self.token(), self.token()]),
            ]),
            3 => Part::Optional(self.token().into()),
            _ => self.token(),
        }
    }

    fn levels(&mut self, rule: usize) -> Vec<Level> {
        let mut levels = vec![Level { grouping: None, alternatives: self.alternatives(0) }];
        if self.chance(if self.features.operators { 45 } else { 0 }) {
            for _ in 0..self.rng.usize(1..=3) {
                let grouping =
                    self.rng.choice([Grouping::Left, Grouping::Right, Grouping::Nonassoc]);
                let alternatives = (0..self.rng.usize(1..=2)).map(|_| self.operator()).collect();
                levels.push(Level { grouping, alternatives });
            }
        } else if self.chance(10) {
            let mut parts = vec![Part::Rule(rule), self.token()];
            parts.extend(self.rng.bool().then(|| self.token()));
            levels[0].alternatives.push(plain(parts));
        }
        levels
    }

    fn operator(&mut self) -> Alternative {
        let shapes = [
            "rtr", "rtr", "rtr", "rttr", "rtrtr", "rotr", "rr", "tr", "tr", "ttr", "rt", "rt",
            "r(r)", "(r)r", "rto", "rptr", "rtptr", "rtq", "rx",
        ];
        let shape = self.rng.choice(shapes).unwrap();
        let parts = shape.chars().filter_map(|part| match part {
            'r' => Some(Part::Rule(self.rule)),
            'q' => Some(Part::Optional(Part::Rule(self.rule).into())),
            't' => Some(self.token()),
            'o' => Some(Part::Optional(self.token().into())),
            'p' => self.features.positions.then(|| self.position()),
            'x' => Some(self.primary(1, false)),
            _ => Some(Part::Token(part)),
        });
        let parts = parts.collect();
        self.alternative(parts, 0, 15)
    }

    /// Some share their start with an earlier one, so that only a later token tells them apart.
    fn alternatives(&mut self, depth: usize) -> Vec<Alternative> {
        let sharing = if self.features.lookahead.is_none() { 50 } else { 20 };
        let mut all: Vec<Alternative> = Vec::new();
        for _ in 0..self.rng.usize(1..=3 - depth.min(1)) {
            let earlier = self.rng.choice(&all).filter(|_| self.chance(sharing));
            let mut parts = earlier.map_or(Vec::new(), |it| it.parts.clone());
            let is_shared = !parts.is_empty();
            parts.truncate(parts.len().saturating_sub(self.rng.usize(..=1)).max(1));
            let most = if is_shared { 1 } else { 3 - depth.min(2) };
            for _ in 0..self.rng.usize(usize::from(!is_shared)..=most) {
                self.extend(&mut parts, depth);
            }
            all.push(self.alternative(parts, depth, if is_shared { 55 } else { 12 }));
        }
        if self.chance(if depth == 0 { 15 } else { 4 }) {
            let parts = Vec::from_iter(
                (self.features.positions && self.rng.bool()).then(|| self.position()),
            );
            all.push(self.alternative(parts, depth, 15));
        }
        self.rng.shuffle(&mut all);
        all
    }

    /// `guarded` is the percentage of those that get a guard.
    fn alternative(&mut self, parts: Vec<Part>, depth: usize, guarded: usize) -> Alternative {
        let is_mistake = self.features.mistakes && self.guards == 0 && self.chance(15);
        Alternative { guard: self.guard(depth, guarded), parts, is_mistake }
    }

    fn guard(&mut self, depth: usize, percent: usize) -> Option<Guard<Vec<Alternative>>> {
        match self.rng.usize(..4) {
            _ if !self.chance(percent) => None,
            0 if self.features.prefer => Some(Guard::Prefer),
            0 | 1 if self.features.conditions => Some(Guard::SecondIsNot(self.letter())),
            1.. if self.features.predicates && depth < 3 => {
                self.guards += 1;
                let body = self.alternatives(depth + 1);
                self.guards -= 1;
                Some(Guard::Predicate { body, is_negated: self.chance(30) })
            }
            _ => None,
        }
    }

    fn extend(&mut self, parts: &mut Vec<Part>, depth: usize) {
        let is_leading = parts.iter().all(|part| !matches!(part, Part::Token(_)));
        if self.features.positions && self.chance(18) {
            parts.push(self.position());
        }
        if self.chance(14) {
            let brackets = if self.chance(60) { ['(', ')'] } else { ['[', ']'] };
            let inner = if self.rng.bool() {
                Part::Rule(self.callee(false))
            } else {
                self.part(depth, false)
            };
            parts.extend([Part::Token(brackets[0]), inner, Part::Token(brackets[1])]);
        } else {
            parts.push(self.part(depth, is_leading));
        }
    }

    fn part(&mut self, depth: usize, is_leading: bool) -> Part {
        let primary = self.primary(depth, is_leading);
        if !self.chance(self.ornament) {
            return primary;
        }
        let (item, may_be_empty, trailing) = (Box::new(primary), self.rng.bool(), self.rng.bool());
        match self.rng.usize(..5) {
            0 | 1 => Part::Optional(item),
            2 | 3 => Part::Repeat { item, may_be_empty },
            _ => {
                let separator = Box::new(self.primary(depth + 1, false));
                Part::Separated { item, separator, may_be_empty, trailing }
            }
        }
    }

    fn primary(&mut self, depth: usize, is_leading: bool) -> Part {
        if depth < 2 && self.chance(self.ornament * 2 / 3) {
            Part::Group(self.alternatives(depth + 1))
        } else if self.chance(40) && !(is_leading && self.rule + 1 == self.count) {
            Part::Rule(self.callee(is_leading))
        } else {
            self.token()
        }
    }

    /// Only a later rule may lead, which keeps clear of left recursion.
    fn callee(&mut self, is_leading: bool) -> usize {
        match self.rule + 1 {
            next if next < self.count && self.rng.bool() => next,
            next => self.rng.usize(if is_leading { next } else { self.first }..self.count),
        }
    }

    fn position(&mut self) -> Part {
        let all = [Position::Adjacent, Position::SameLine, Position::NewLine];
        Part::Position(self.rng.choice(all).unwrap())
    }

    fn letter(&mut self) -> char {
        self.rng.choice(self.letters.bytes()).unwrap().into()
    }

    fn token(&mut self) -> Part {
        if self.has_parameter && self.chance(30) {
            Part::Parameter
        } else {
            Part::Token(self.letter())
        }
    }
}
