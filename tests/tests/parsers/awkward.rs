//! Random grammars that mix all the features that need no Rust, with awkward names.

use std::collections::BTreeSet;

use fastrand::Rng;

/// Keywords, names of the prelude and of the generated module, and names that convert to one another.
const NAMES: &str = "type self Self super crate gen match fn try async dyn box loop in as mod _ __ _1 \
    option Option result Result Box Vec vec String Some None Ok Err Default Debug Clone Copy From Into \
    Iterator Sized Send Drop str u8 u32 usize bool core alloc std \
    error Error ErrorKind span Span token Token TokenKind kind text tokens parse Parser Lexer Limits ast \
    Visitor visitor visit walk tree Tree Node NodeKind Eof EOF Empty Unknown state input start end peek \
    at eat expect advance new next len clone fmt eq drop from_str to_owned is_empty into_iter as_ref \
    left right value items item power context depth foo \
    name Name NAME na_me nAme name_ name2 name_2 name' name'' name_prime x X x1 URL HTTPUrl a_b aB \
    größe Größe ß 名前";

/// For rules and tokens only: Rust code spells a label as it stands, so rustc sees it as the user's.
const GREEK: [&str; 3] = ["α", "Σ", "ρ'"];

const LITERALS: [&str; 36] = [
    "\\",
    "\"",
    "'",
    "*/",
    "/*",
    "//",
    "{",
    "}",
    "{}",
    "{0}",
    "`",
    "```",
    "[",
    "[x]",
    "<b>",
    "|",
    "#",
    "# a",
    "$",
    "\n",
    "\t",
    "\0",
    "\r\n",
    "é",
    "𝄞",
    "\u{202e}",
    "\u{200b}",
    "1",
    "_",
    "self",
    "Self",
    "eof",
    "name",
    "NAME",
    "http://a.b",
    "+",
];

const DOCS: [&str; 16] = [
    "Plain words.",
    "```",
    "```\n/// not rust at all\n/// ```",
    "~~~rust\n/// nor this",
    "Text\n///\n///     indented like code",
    "[missing] and [`links`](nowhere)",
    "Vec<u8> and <b> and </i>",
    "see https://example.com",
    "- a list\n/// that goes on lazily",
    "1. one\n///         two",
    "> a quote\n/// that goes on",
    "*/ \" \\ {} \t tab",
    "\u{202e}reversed",
    "",
    "! not an inner comment",
    "# Safety[^note]",
];

const DIRECTIVES: [&str; 9] = [
    "%tree;",
    "%ignore_case;",
    "%derive Debug;",
    "%derive Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord;",
    "%derive;",
    "%state u8;",
    "%skip BLANK = / +/;",
    "%skip REMARK = \"(:\" .. \":)\" %nested;",
    "%skip OPEN = \"<:\" -> push(inside); %mode inside { %skip ANY = /[^:]+/; %skip CLOSE = \":>\" -> pop; }",
];

/// Writes a grammar in which a fresh token opens nearly every choice, so that few conflict.
pub struct Writer {
    rng: Rng,
    defined: BTreeSet<String>,
    literals: Vec<&'static str>,
    tokens: usize,
    is_external: bool,
    rules: Vec<String>,
    declarations: String,
}

impl Writer {
    pub fn grammar(seed: u64) -> String {
        let mut rng = Rng::with_seed(seed);
        let (is_external, most) = (rng.usize(..8) == 0, rng.usize(1..=5));
        let mut literals = LITERALS.to_vec();
        rng.shuffle(&mut literals);
        let (defined, rules, declarations) = Default::default();
        let mut writer =
            Self { rng, defined, literals, tokens: 0, is_external, rules, declarations };
        writer.rules = (0..most).map(|_| writer.definition()).collect();
        let rules: String = (0..most).map(|index| writer.rule(index)).collect();
        let starts = writer.rules[..writer.rng.usize(1..=most)].join(" ");
        let directives = DIRECTIVES.into_iter().filter(|_| writer.rng.usize(..5) == 0);
        let directives: String = directives.chain(is_external.then_some("%external;")).collect();
        format!("%lookahead 2; %start {starts}; {directives}\n{}{rules}", writer.declarations)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    fn name(&mut self) -> &'static str {
        self.rng.choice(NAMES.split_whitespace().collect::<Vec<_>>()).unwrap()
    }

    fn definition(&mut self) -> String {
        let name = if self.one_in(30) { self.rng.choice(GREEK).unwrap() } else { self.name() };
        let name = name.to_owned();
        if self.defined.insert(name.clone()) { name } else { self.definition() }
    }

    fn docs(&mut self) -> String {
        if self.one_in(4) {
            format!("\n/// {}\n", self.rng.choice(DOCS).unwrap())
        } else {
            String::new()
        }
    }

    fn token(&mut self) -> String {
        self.tokens += 1;
        let literal = self.literals.pop().map_or(format!("k{}", self.tokens), str::to_owned);
        let pattern = match self.rng.usize(..10) {
            _ if self.defined.len() > 40 => return format!("{literal:?}"),
            0..=5 => return format!("{literal:?}"),
            6 => format!("= {literal:?}"),
            _ if self.is_external => String::new(),
            7 => format!("{literal:?} = /@{}:\\w+/", self.tokens),
            8 => format!("= /@{}:[0-9]*/", self.tokens),
            _ => format!("= \"@{}:\" .. {literal:?}", self.tokens),
        };
        let (name, docs) = (self.definition(), self.docs());
        self.declarations += &format!("{docs}%token {name} {pattern};\n");
        name
    }

    fn rule(&mut self, index: usize) -> String {
        let (name, count) = (self.rules[index].clone(), self.rng.usize(1..=3));
        let mut body: Vec<String> = (0..count).map(|_| self.alternative(index + 1, 0)).collect();
        if self.one_in(8) && index + 1 < self.rules.len() {
            body.push(self.rules[index + 1].clone());
        }
        if self.one_in(4) {
            body.push(if self.one_in(2) {
                "ε".to_owned()
            } else {
                self.labelled(Self::token) + "*"
            });
        }
        let mut body = body.join(" | ");
        for _ in 0..self.rng.usize(..=4).saturating_sub(2) {
            let (a, b, label) = (self.token(), self.token(), self.name());
            body += &match self.rng.usize(..8) {
                0 => format!(" > %left {label}:{name} ( {a} | {b} ) {name}"),
                1 => format!(" > %right {name} {a} {name} {b} {label}:{name}"),
                2 => format!(" > %nonassoc {name} {a} {name} | {name} {label}:{b} {name}"),
                3 => format!(" > {a} {name} | {b}"),
                4 => format!(" > {name} {a} {name} ** {b} {}", self.token()),
                5 => format!(" > {a} {name} ( %prefer {b} {name} )?"),
                6 => format!(
                    " | &( {a} {name} {b} ) {a} {name} {b} | {a} ( !( {b} ) {name} )? {}",
                    self.token()
                ),
                _ => format!(" | {a} {b} | {label}:{a} {a}"),
            };
        }
        let ty = if self.one_in(6) { "-> ()" } else { "" };
        format!("{}{name} {ty} = {body};\n", self.docs())
    }

    /// Calls only the rules from `callees` on, unless it is inside an option or a loop.
    fn alternative(&mut self, callees: usize, depth: usize) -> String {
        let mut text = self.docs() + &self.labelled(Self::token);
        for _ in 0..self.rng.usize(..=3 - depth) {
            text += &self.labelled(|writer| writer.element(callees, depth));
        }
        if self.one_in(5) { format!("{text} @{}", self.name()) } else { text }
    }

    fn labelled(&mut self, element: impl Fn(&mut Self) -> String) -> String {
        let label = if self.one_in(3) { format!("{}:", self.name()) } else { String::new() };
        format!(" {label}{}", element(self))
    }

    fn element(&mut self, callees: usize, depth: usize) -> String {
        let suffix =
            self.rng.choice(["", "", "", "?", "?", "*", "+", "**", "++", "**?", "++?"]).unwrap();
        let callees = if suffix.starts_with(['?', '*']) { 0 } else { callees };
        let item = match self.rng.usize(..5) {
            0 | 1 if callees < self.rules.len() => {
                self.rules[self.rng.usize(callees..self.rules.len())].clone()
            }
            2 if depth < 2 => {
                let group =
                    (0..self.rng.usize(1..=2)).map(|_| self.alternative(callees, depth + 1));
                format!("( {} )", group.collect::<Vec<_>>().join(" | "))
            }
            _ => self.token(),
        };
        let separator = if suffix.len() > 1 { self.token() } else { String::new() };
        let closer = if callees == 0 || self.one_in(2) { self.token() } else { String::new() };
        format!("{item}{suffix} {separator} {closer}")
    }
}
