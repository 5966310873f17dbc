//! Writes the grammars in the notation.

use super::{
    Alternative, Features, Grouping, Guard, Keywords, Lexer, MISTAKE, Mixture, Part, Position, Rule,
};

/// Each token, with its name in the grammar and in `TokenKind`. Messages call it by its character.
const TOKENS: [(char, &str); 13] = [
    ('a', "A"),
    ('b', "B"),
    ('c', "C"),
    ('d', "D"),
    ('e', "E"),
    ('n', "N"),
    ('(', "Open"),
    (')', "Close"),
    ('[', "Enter"),
    (']', "Leave"),
    (';', "Newline"),
    ('<', "Indent"),
    ('>', "Dedent"),
];

pub(super) fn token_name(token: char) -> &'static str {
    TOKENS.iter().find(|it| it.0 == token).unwrap().1
}

impl Features {
    /// All of a file but its rules and entry points.
    pub fn declarations(&self) -> String {
        let mut text = match self.lookahead {
            None => "%tree; %lookahead auto; %prefer first;\n".to_owned(),
            Some(tokens) => format!("%tree; %lookahead {tokens};\n"),
        };
        for (token, name) in &TOKENS[..10] {
            let pattern = match (self.lexer, token) {
                (Lexer::External, _) => String::new(),
                (_, 'n') => " = /[abn]/".into(),
                (Lexer::Modes, '[') => r#" = "[" -> push(inner)"#.into(),
                (Lexer::Modes, ']') => r#" = "]" -> pop"#.into(),
                (Lexer::Modes, 'd') => continue,
                _ => format!(" = \"{token}\""),
            };
            text += &format!("%token {name} \"{token}\"{pattern}; ");
        }
        text += if self.lexer == Lexer::External { "" } else { r"%skip Space = /\s+/; " };
        text += match self.lexer {
            Lexer::Plain => "",
            Lexer::External => "%external;",
            Lexer::Modes => r#"%mode inner { %include default; %token D "d" = "c"; }"#,
            Lexer::Indentation => {
                r#"%indentation Newline ";", Indent "<", Dedent ">" except Open Close;"#
            }
        };
        text += match self.keywords {
            Keywords::Reserved => "\n",
            Keywords::Soft => "\n%soft A, B;\n",
            Keywords::Contextual => "\n%contextual A, B;\n",
        };
        text + if self.actions { "%state Vec<(&'static str, Span)>;\n" } else { "" }
    }

    /// The body of a function that gives the `TokenKind` of the character `it`.
    pub fn external_lexer() -> String {
        let arms =
            TOKENS[..10].iter().map(|(token, name)| format!("{token:?} => TokenKind::{name},"));
        format!("match it {{ {} _ => TokenKind::Error }}", arms.collect::<String>())
    }
}

impl Mixture {
    /// The rules of the grammar with this number in its file. They are `g0r0`, `g0r1` and so on, and
    /// their alternatives are the nodes `G0R0A0`, `G0R0A1` and so on.
    pub fn text(&self, number: usize) -> String {
        let mut text = String::new();
        for (rule, Rule { levels, .. }) in
            self.rules.iter().enumerate().filter(|(rule, it)| it.origin == *rule)
        {
            let mut own = format!("#{rule}{}", if self.features.actions { " -> u8" } else { "" });
            let mut count = 0;
            for level in levels {
                for (index, alternative) in level.alternatives.iter().enumerate() {
                    let joint = match (index, level.grouping) {
                        (0, None) => "=",
                        (0, Some(Grouping::Left)) => "> %left",
                        (0, Some(Grouping::Right)) => "> %right",
                        (0, Some(Grouping::Nonassoc)) => "> %nonassoc",
                        _ => "|",
                    };
                    own += &format!("\n  {joint} {}", sequence(alternative));
                    let node = format!("G{number}R{rule}A{count}");
                    if self.features.actions && !alternative.is_mistake {
                        own += &format!(" => {{ state.push(({node:?}, span)); 0 }}");
                    }
                    own += &format!(" @{node}");
                    count += 1;
                }
            }
            if self.rules[rule].argument.is_some() {
                own = own.replace(&format!("#{rule}"), &format!("§{rule}<x>"));
            }
            text += &(own + ";\n");
        }
        // An argument names only later rules, so those are replaced after it.
        for (rule, Rule { origin, argument, .. }) in self.rules.iter().enumerate() {
            let argument =
                argument.as_ref().map(|it| format!("<{}>", part(it))).unwrap_or_default();
            text = text.replace(&format!("#{rule}"), &format!("§{origin}{argument}"));
        }
        text.replace('§', &format!("g{number}r"))
    }
}

fn group(alternatives: &[Alternative]) -> String {
    format!("( {} )", alternatives.iter().map(sequence).collect::<Vec<_>>().join(" | "))
}

fn sequence(alternative: &Alternative) -> String {
    let guard = alternative.guard.iter().map(|guard| match guard {
        Guard::Prefer => "%prefer".to_owned(),
        Guard::Predicate { body, is_negated: false } => format!("&{}", group(body)),
        Guard::Predicate { body, is_negated: true } => format!("!{}", group(body)),
        Guard::SecondIsNot(letter) => format!("&{{ peek(1).text != \"{letter}\" }}"),
    });
    let empty = alternative.parts.is_empty().then(|| "ε".to_owned());
    let error = alternative.is_mistake.then(|| format!("%error {MISTAKE:?}"));
    guard
        .chain(alternative.parts.iter().map(part))
        .chain(empty)
        .chain(error)
        .collect::<Vec<_>>()
        .join(" ")
}

fn part(it: &Part) -> String {
    let sign = |may_be_empty: &bool| if *may_be_empty { '*' } else { '+' };
    match it {
        Part::Token(token) => token_name(*token).into(),
        Part::Rule(rule) => format!("#{rule}"),
        Part::Parameter => "x".into(),
        Part::Position(Position::Adjacent) => "%adjacent".into(),
        Part::Position(Position::SameLine) => "%same_line".into(),
        Part::Position(Position::NewLine) => "%new_line".into(),
        Part::Group(alternatives) => group(alternatives),
        Part::Optional(item) => part(item) + "?",
        Part::Repeat { item, may_be_empty } => format!("{}{}", part(item), sign(may_be_empty)),
        Part::Separated { item, separator, may_be_empty, trailing } => {
            let (sign, trailing) = (sign(may_be_empty), if *trailing { "?" } else { "" });
            format!("{} {sign}{sign}{trailing} {}", part(item), part(separator))
        }
    }
}
