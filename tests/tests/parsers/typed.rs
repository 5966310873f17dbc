//! Writes a random grammar with types, actions, parameters, blocks and guards that check themselves.
//!
//! Each value is the offsets of the tokens that it was made from, and `state` gathers those of
//! separators. Between them they must cover `span` exactly.

use fastrand::Rng;
use ll1_tests::reference::{Element, Grammar, Sequence};

pub const DECLARATIONS: &str = "%tree; %state Vec<u32>; %rust {
    pub trait Offsets { fn offsets(&self) -> Vec<u32>; }
    impl Offsets for u32 { fn offsets(&self) -> Vec<u32> { vec![*self] } }
    impl Offsets for Token<'_> { fn offsets(&self) -> Vec<u32> { vec![self.span.start] } }
    impl<T: Offsets> Offsets for Option<T> {
        fn offsets(&self) -> Vec<u32> { self.iter().flat_map(T::offsets).collect() }
    }
    impl<T: Offsets> Offsets for Vec<T> {
        fn offsets(&self) -> Vec<u32> { self.iter().flat_map(T::offsets).collect() }
    }
    pub fn covering(separators: &[u32], span: Span, parts: &[&dyn Offsets]) -> Vec<u32> {
        let offsets: Vec<u32> = parts.iter().flat_map(|part| part.offsets()).collect();
        let right = (span.start..span.end).filter(|offset| !separators.contains(offset));
        assert_eq!(offsets, right.collect::<Vec<_>>());
        offsets
    }
}";

/// For drivers: calls an entry point of both parsers, which must agree, and gives the outline.
pub const CHECKED: &str = r#"macro_rules! checked {
    ($parse:ident, $input:expr) => {{
        let mut separators = Vec::new();
        let result = parser::$parse($input, &mut separators, 0);
        let tree = parser::tree::$parse($input, &mut Vec::new(), 0);
        let place = result.as_ref().err().map(parser::Error::span);
        assert_eq!(tree.errors().first().map(parser::Error::span), place, "{}", $input);
        result.map(|offsets| {
            assert_eq!(offsets.len() + separators.len(), $input.len(), "{}", $input);
            format!("{tree:?}").replace('\n', "/")
        })
    }};
}"#;

/// Above all, what the rule functions would like to call their own variables.
const LABELS: &str = "start left lhs items item node context min_power pending is_empty parser a b";

pub struct Typed {
    pub rng: Rng,
    /// One of these, if there are any, opens every fifth alternative.
    pub guards: &'static [&'static str],
    /// One of these stands between two alternatives of a rule.
    pub joints: &'static [&'static str],
}

impl Typed {
    /// The rules, whose names are `prefix` and their number.
    pub fn rules(&mut self, grammar: &Grammar, prefix: &str) -> String {
        let mut text = String::new();
        for (index, rule) in grammar.rules.iter().enumerate() {
            text += &format!("#{index}[depth: usize] -> Vec<u32>");
            for (place, alternative) in rule.iter().enumerate() {
                let joint = if place == 0 { "=" } else { self.rng.choice(self.joints).unwrap() };
                text += &format!("\n  {joint} {}", self.alternative(&alternative.0));
            }
            text += ";\n";
        }
        text.replace('#', prefix)
    }

    fn alternatives(&mut self, all: &[Sequence]) -> String {
        all.iter().map(|it| self.alternative(&it.0)).collect::<Vec<_>>().join(" | ")
    }

    fn alternative(&mut self, elements: &[Element]) -> String {
        let mut labels: Vec<&str> = LABELS.split(' ').collect();
        self.rng.shuffle(&mut labels);
        let guard = self.rng.choice(self.guards).filter(|_| self.rng.usize(..5) == 0);
        let mut text = guard.map_or(String::new(), ToString::to_string);
        let mut parts = Vec::new();
        for (index, element) in elements.iter().enumerate() {
            let label = labels.pop().unwrap();
            text += &format!(" {label}:{}", self.element(element, index == 0));
            parts.push(format!("&{label}"));
            if self.rng.usize(..6) == 0 {
                let variable = labels.pop().unwrap();
                text += &format!(" {{ let {variable} = span; assert!({variable}.end < 99); }}");
            }
        }
        match elements {
            [Element::Rule(_) | Element::Group(_)] if self.rng.bool() => text,
            _ => format!("{text} => {{ covering(state, span, &[{}]) }}", parts.join(", ")),
        }
    }

    /// The left operand of a left-recursive rule has to pass the parameters on as they are.
    fn element(&mut self, element: &Element, is_first: bool) -> String {
        let sign = |may_be_empty: &bool| if *may_be_empty { '*' } else { '+' };
        match element {
            Element::Token(_) => element.to_string(),
            Element::Rule(index) if is_first || self.rng.bool() => format!("#{index}[depth]"),
            Element::Rule(index) => format!("#{index}[depth + span.range().len()]"),
            Element::Group(all) => format!("( {} )", self.alternatives(all)),
            Element::Optional(item) => self.element(item, false) + "?",
            Element::Repeat { item, may_be_empty } => {
                format!("{}{}", self.element(item, false), sign(may_be_empty))
            }
            Element::Separated { item, separator, may_be_empty, trailing } => {
                let (item, separator) = (self.element(item, false), self.element(separator, false));
                let (sign, trailing) = (sign(may_be_empty), if *trailing { "?" } else { "" });
                let action = "{ state.extend(item.offsets()) }";
                format!("{item} {sign}{sign}{trailing} ( item:{separator} => {action} )")
            }
        }
    }
}
