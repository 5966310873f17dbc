//! What Rust code does with the variables around it, as far as its tokens tell.
//!
//! Types and macros are unknown here. In doubt a variable counts as used and as changed, which at
//! worst costs a `let` or a `mut` that was not needed.

use super::name::is_name_part;
use super::rust_tokens::{Kind, Token, tokens};
use crate::base::sorted::SortedSet;

/// These neither change an argument nor return.
const PLAIN_MACROS: &str = "assert assert_eq assert_ne cfg concat dbg debug_assert debug_assert_eq \
    eprint eprintln format format_args matches panic print println stringify todo unimplemented \
    unreachable vec";

/// First words of the methods that by convention take `self` or `&self`.
const READING_METHODS: &str = "abs and as bytes chars checked chunks clone cloned cmp concat \
    contains copied count ends eq expect filter first flatten fold get has into is iter join keys \
    last len ln log map max min ok or parse pow powf powi range rem repeat saturating span sqrt \
    starts strip to trim try unwrap values windows with wrapping zip";

const READING_METHODS_OF_LISTS: &str =
    "clone concat contains first get into into_iter is_empty iter join last len";

const PRIMITIVES: &str =
    "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The variables that the code may use, without `r#`, and its lifetimes.
pub(super) fn mentions(text: &str) -> SortedSet<String> {
    let all: Vec<Token> = tokens(text).collect();
    let mut mentions = SortedSet::new();
    // For each open bracket, whether a macro may take `key: value` in it, with a variable as the key.
    let mut has_keys = Vec::new();
    // How many brackets were open outside the outermost macro call that is still open.
    let mut macro_depth = None;
    for (index, token) in all.iter().enumerate() {
        let before = index.checked_sub(1).map_or("", |before| all[before].text);
        let after = |count| all.get(index + count).map_or("", |token: &Token| token.text);
        let is_macro = after(1) == "!" && after(2) != "=";
        let is_key = has_keys.last() == Some(&true) && matches!(before, "{" | "(" | "[" | ",");
        match token.kind {
            Kind::Open => {
                macro_depth = macro_depth.or((before == "!").then_some(has_keys.len()));
                has_keys.push(matches!(before, "!" | "(" | "[" | "," | ":"));
            }
            Kind::Close => {
                has_keys.pop();
                macro_depth = macro_depth.filter(|&depth| depth < has_keys.len());
            }
            Kind::Word if matches!(before, "." | "::") || after(1) == "::" => {}
            Kind::Word if after(1) == ":" && !is_key => {}
            Kind::Word | Kind::Lifetime if !is_macro => {
                mentions.insert(token.text.trim_start_matches("r#").to_owned());
            }
            Kind::String if macro_depth.is_some() => mentions.extend(interpolated(token.text)),
            _ => {}
        }
    }
    mentions
}

/// Variables that certainly come from outside the code: they are used before anything can bind one.
pub fn free_variables(text: &str) -> SortedSet<&str> {
    let all: Vec<Token> = tokens(text).collect();
    let declares_item = |token: &Token| is_among("const enum fn static struct use #", token.text);
    if all.iter().any(declares_item) || calls_unknown_macro(text) {
        return SortedSet::new();
    }
    let is_plain = |token: &&Token| !is_among("let for match matches | cfg stringify", token.text);
    let start = all.iter().take_while(is_plain).enumerate().filter(|&(index, token)| {
        let before = index.checked_sub(1).map_or("", |before| all[before].text);
        let after = all.get(index + 1).map_or("", |after| after.text);
        let may_be_type = token.text.starts_with(char::is_uppercase) && after != ".";
        token.kind == Kind::Word
            && !may_be_type
            && !is_among(". :: < as", before)
            && !is_among(":: : ( { ! = >", after)
            && !is_among(PRIMITIVES, token.text)
            && syn::parse_str::<syn::Ident>(token.text).is_ok()
    });
    start.map(|(_, token)| token.text).collect()
}

/// The names in `"{name}"` and `"{:width$}"`.
fn interpolated(string: &str) -> Vec<String> {
    let string = string.replace("{{", "");
    let string = if string.starts_with('"') { without_escapes(&string) } else { string };
    let fields = string.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let names = fields.flat_map(|field| {
        let (name, format) = field.split_once(':').unwrap_or((field, ""));
        let counts = format.split_inclusive('$').filter_map(|part| part.strip_suffix('$'));
        let counts = counts.filter_map(|part| part.rsplit(|c| !is_name_part(c)).next());
        // A `0` before a width asks for padding with zeros.
        counts.map(|count| count.trim_start_matches('0')).chain([name.trim()])
    });
    names.map(str::to_owned).collect()
}

/// The braces of `\u{41}` are no field.
fn without_escapes(string: &str) -> String {
    string.replace("\\\\", "").replace("\\u{", "")
}

/// If a `let` among the statements of `text` hides the variable, whether it was used by then.
pub(super) fn is_used_before_hidden(text: &str, name: &str) -> Option<bool> {
    let is_in = |part: &str| mentions(part).contains(name);
    let (mut depth, mut start) = (0, 0);
    for token in tokens(text) {
        depth += i32::from(token.kind == Kind::Open) - i32::from(token.kind == Kind::Close);
        if depth > 0 || token.text != ";" {
            continue;
        }
        let statement = &text[start..token.start];
        let pattern = tokens(statement).take_while(|it| !matches!(it.text, "=" | ":"));
        let pattern: Vec<Token> = pattern.collect();
        if let [first, .., last] = pattern[..]
            && first.text == "let"
            && is_in(&statement[..last.end()])
        {
            return Some(is_in(&text[..start]) || is_in(&statement[last.end()..]));
        }
        start = token.end();
    }
    None
}

pub(super) fn diverges(text: &str) -> bool {
    let start: Vec<&str> = tokens(text).map(|token| token.text).take(2).collect();
    matches!(start[..], ["return", ..] | ["panic" | "todo" | "unimplemented" | "unreachable", "!"])
}

pub(super) fn calls_unknown_macro(text: &str) -> bool {
    let all: Vec<Token> = tokens(text).collect();
    all.windows(3).any(|call| {
        let is_call =
            call[0].kind == Kind::Word && call[1].text == "!" && call[2].kind == Kind::Open;
        is_call
            && !is_among(PLAIN_MACROS, call[0].text)
            && !is_among("if in match while", call[0].text)
    })
}

pub(super) fn may_change(text: &str, name: &str) -> bool {
    let all: Vec<&str> = tokens(text).map(|token| token.text).collect();
    let is_unclear = calls_unknown_macro(text) || all.windows(2).any(|pair| pair == ["ref", "mut"]);
    let mut uses = (0..all.len()).filter(|&index| all[index].trim_start_matches("r#") == name);
    uses.any(|index| match all[..index].last() {
        Some(&"." | &"::" | &"let") => false,
        Some(&"mut") => true,
        _ => changes_place(&all[index + 1..], is_unclear),
    })
}

pub(super) fn may_change_list(text: &str, name: &str) -> bool {
    let all: Vec<&str> = tokens(text).map(|token| token.text).collect();
    let is_unsure = |window: &[&str]| match window {
        [_, ".", method] => !is_among(READING_METHODS_OF_LISTS, method),
        _ => window[1] == "[",
    };
    may_change(text, name)
        || all.windows(3).any(|it| it[0].trim_start_matches("r#") == name && is_unsure(it))
}

/// `rest` follows a variable: its fields and indices, then what is done with them.
fn changes_place(mut rest: &[&str], is_unclear: bool) -> bool {
    loop {
        rest = match rest {
            [".", "text" | "kind" | "span", ".", _, "(" | "::", ..] => return false,
            [".", method, "(" | "::", ..] => {
                let verb = method.split('_').next().unwrap_or_default();
                return !is_among(READING_METHODS, verb)
                    || method.contains("_mut")
                    || method.contains("_insert");
            }
            [".", _, after @ ..] => after,
            ["[", ..] => after_brackets(rest),
            ["(", ..] | ["<", "<", "=", ..] | [">", ">", "=", ..] => return true,
            ["=", next, ..] => return *next != "=",
            [sign, "=", ..] if "+-*/%|&^".contains(sign) => return true,
            _ => return is_unclear,
        };
    }
}

fn after_brackets<'s, 't>(all: &'s [&'t str]) -> &'s [&'t str] {
    let mut depth = 0;
    let closer = all.iter().position(|&token| {
        depth += i32::from(token == "[") - i32::from(token == "]");
        depth == 0
    });
    closer.map_or(&[], |closer| &all[closer + 1..])
}
