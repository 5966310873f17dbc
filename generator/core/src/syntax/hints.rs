//! What to tell someone who writes ANTLR, yacc, pest, LALRPOP or EBNF into a `.ll1` file.

use super::boundary::at_next_item;
use super::name::{is_name_part, name_length};
use super::scanner::{Scanner, syntax};
use crate::base::diagnostic::{Code, Diag, TextEdit};
use crate::base::source::Span;

pub(super) const ACTION: &str = "an action is `=> { value }`";
const BRACED_BODY: &str =
    "a rule has no braces around it and no `~` in it: `pair = key \"=\" value;`";
const LABEL: &str = "a label is `name:x`, and `names:x*` collects a list";

/// Something that no alternative can go on with.
pub(super) fn stray(s: &Scanner, expected: &str) -> Diag {
    let diagnostic = s.unexpected(expected);
    let before = &s.text[..s.last_end];
    let after = s.rest().get(1..).unwrap_or_default();
    let help = match (s.peek_directive(), s.rest().chars().next()) {
        (Some("prefer"), _) | (_, Some('&' | '!')) => {
            "a guard opens an alternative, which may be in a group: `a ( %prefer b )?`"
        }
        (Some("left" | "right" | "nonassoc"), _) if before.ends_with('|') => {
            "this opens a level of a rule: write `>` in place of the `|` before it"
        }
        (Some("left" | "right" | "nonassoc"), _) => "this opens a level: write `>` before it",
        (Some("adjacent" | "same_line" | "new_line"), _) if before.ends_with(':') => {
            "a position test has no value, so it takes no label"
        }
        (Some("newline" | "sameline"), _) => {
            "the position tests are `%adjacent`, `%same_line` and `%new_line`"
        }
        (Some("prec"), _) => {
            "an operator binds as its level does: `e = NUM > \"-\" e > %left e \"-\" e;`"
        }
        (_, Some('#')) if before.ends_with('r') && s.offset == s.last_end => {
            "Rust's keywords are plain names here: leave out the `r#`"
        }
        (_, Some('#')) if after.trim_start().starts_with(char::is_uppercase) => {
            "an alternative is named with `@Name`"
        }
        (_, Some('[')) => {
            "an optional part is `x?` or `( x y )?`; a class of characters is a pattern: `%token NAME = /[a-z]/;`"
        }
        (_, Some('/')) => "alternatives are separated by `|`; a pattern needs `%token NAME = /…/;`",
        (_, Some('~')) if after.starts_with(|next: char| !next.is_whitespace()) => {
            "there is no negation of tokens; that of characters is a pattern: `%token NAME = /[^a-z]/;`"
        }
        (_, Some(',' | '~')) => "elements are separated by spaces alone; a literal is in quotes",
        (_, Some('<')) if after[name_length(after)..].starts_with(':') => LABEL,
        (_, Some('<'))
            if before.ends_with(is_name_part) && !after[name_length(after)..].starts_with('>') =>
        {
            "a template's arguments follow its name without a space: `list<item, \",\">`"
        }
        (_, Some('<')) => "a name has no angle brackets; a file named `*.bnf` may use them",
        (_, Some('>')) => "precedence levels divide a whole rule, not a group",
        (_, Some('.')) => "a rule ends with `;`; a range of characters is a pattern: `/[a-z]/`",
        (_, Some('?' | '*' | '+')) => {
            "a suffix follows a token, rule or group; a literal is in quotes"
        }
        (_, Some('=')) if before.ends_with('+') => LABEL,
        (_, Some('-')) if is_arrow_and_brace(s.rest()) => ACTION,
        (_, Some('^')) if after.starts_with('"') => {
            "`%ignore_case;` lets literals match in any case"
        }
        (_, Some('0'..='9')) if before.ends_with('(') => {
            "arguments are in square brackets, `rule[1]`; a literal is in quotes, `\"1\"`"
        }
        (_, Some('-' | '=' | '^' | '$' | '0'..='9')) => "a literal is in quotes: `\"-\"`",
        _ => return diagnostic,
    };
    let (diagnostic, next) = (diagnostic.help(help), s.next_span());
    match &s.text[next.range()] {
        "%left" | "%right" | "%nonassoc" if expected.contains(';') => {
            let bar = Span::new(s.last_end - 1, s.last_end);
            let edit = match before.ends_with('|') {
                true => TextEdit::replace(bar, ">"),
                false => TextEdit::insert(next.start, "> "),
            };
            diagnostic.fix("write `>`", [edit])
        }
        "#" if help.contains("@Name") => diagnostic.fix_with("@"),
        "," | "~" if after.starts_with(char::is_whitespace) => diagnostic.fix_with(""),
        "-" if help == ACTION => diagnostic.fix("write `=>`", [TextEdit::replace(next, "=")]),
        _ => diagnostic,
    }
}

fn is_arrow_and_brace(text: &str) -> bool {
    text.strip_prefix("->").is_some_and(|rest| rest.trim_start().starts_with('{'))
}

/// `name=x` or `x -> { … }` in the middle of a line, which would pass for the next rule.
pub(super) fn false_start_of_rule(s: &Scanner) -> Option<Diag> {
    let name = s.peek_name().filter(|_| !s.gap().contains('\n'))?;
    let rest = &s.rest()[name.len()..];
    let start = s.text.len() - rest.trim_start().len();
    if rest.starts_with('=') {
        let diagnostic = syntax(Span::new(start, start + 1), "a label is followed by `:`, not `=`");
        let help = format!("write `{name}:…`, or a `;` before `{name}` if it is a rule");
        return Some(
            diagnostic
                .help(help)
                .fix_with(":")
                .fix("insert `;`", [TextEdit::insert(s.last_end, ";")]),
        );
    }
    let diagnostic = syntax(Span::new(start, start + 2), "expected `=>`, found `->`");
    is_arrow_and_brace(rest.trim_start()).then(|| diagnostic.help(ACTION).fix_with("=>"))
}

/// Some notations allow a `|` before the first alternative. Here an empty one precedes it.
pub(super) fn leading_separator(s: &mut Scanner) {
    let gap = s.gap();
    if s.at(">") || s.at("|") && gap.contains('\n') && gap.trim().is_empty() {
        let separator = &s.rest()[..1];
        let message = format!("before this `{separator}` stands an empty alternative");
        let help = format!("leave the `{separator}` out, or write `ε` before it if that is meant");
        let diagnostic = Diag::new(Code::MisleadingNotation, s.next_span(), message).help(help);
        let empty = TextEdit::insert(s.last_end, " ε");
        s.diagnostics.push(diagnostic.fix_with("").fix("insert `ε`", [empty]));
    }
}

pub(super) fn suffix_after_separator(s: &mut Scanner) {
    if s.offset == s.last_end && s.rest().starts_with(['?', '*', '+']) {
        let suffix = &s.rest()[..1];
        let message = format!("this `{suffix}` applies to the whole list, not to its separator");
        let help = format!("show which is meant: `x ++ ( s{suffix} )` or `( x ++ s ){suffix}`");
        s.diagnostics.push(Diag::new(Code::MisleadingNotation, s.next_span(), message).help(help));
    }
}

/// For an item that starts with `name` and has no `=` after it.
pub(super) fn instead_of_rule(s: &Scanner, name: &str) -> Diag {
    let diagnostic = s.unexpected("`=`");
    // A fix needs the name's place, which is known if nothing else has been read.
    let start = s.text[..s.last_end].strip_suffix(name).map(str::len);
    match (name, start) {
        ("grammar", _) => diagnostic.help("a file needs no heading: its name is the grammar's"),
        ("token" | "skip" | "fragment" | "start" | "mode" | "import", Some(start)) => diagnostic
            .help(format!("a directive starts with `%`: `%{name}`"))
            .fix("insert `%`", [TextEdit::insert(start, "%")]),
        ("use", _) => diagnostic.help("Rust items go into `%rust { use …; }`"),
        ("pub", Some(start)) => diagnostic
            .help("leave `pub` out: `%start a b;` lists the entry points")
            .fix("remove `pub`", [TextEdit::delete(Span::new(start, s.last_end))]),
        _ if s.at("(") => diagnostic
            .help(format!("parameters are in square brackets: `{name}[depth: usize] = …;`")),
        _ => diagnostic.help(format!("a rule is `{name} = … | …;`")),
    }
}

/// The type in `: Type =`.
pub(super) fn type_after_colon<'s>(s: &Scanner<'s>) -> Option<&'s str> {
    const LONGEST: usize = 100;
    let line = s.rest().strip_prefix(':')?;
    let end = line.char_indices().take(LONGEST).find(|&(_, c)| matches!(c, '=' | '\n'))?.0;
    let ty = line[..end].strip_suffix(' ').filter(|_| line[end..].starts_with('='))?;
    syn::parse_str::<syn::Type>(ty).is_ok().then(|| ty.trim())
}

/// For braces that hold no Rust. The scanner has passed them.
pub(super) fn instead_of_block(s: &Scanner, inside: &str) -> &'static str {
    if inside.contains('~') || at_next_item(s) {
        BRACED_BODY
    } else if inside.starts_with(|first: char| first.is_ascii_digit()) {
        "only a pattern can count, as in `/a{2,3}/`; in a rule, write `x x x?`"
    } else {
        "a repeated part is `x*` or `( x y )*`"
    }
}

/// For Rust code that does not parse.
pub(super) fn value_without_label(code: &str) -> Option<&'static str> {
    let is_numbered = |rest: &str| rest.starts_with(|c: char| c == '$' || c.is_ascii_digit());
    let is_placeholder = code.contains("<>")
        || code.match_indices('$').any(|(index, _)| is_numbered(&code[index + 1..]));
    is_placeholder.then_some("values go by their labels: `l:sum \"+\" r:term => { l + r }`")
}
