//! The items of a `.ll1` file, and going on after one that cannot be read.

use super::rust;
use super::scanner::{Read, Scanner, is_name_part, name_length, syntax};
use super::tree::File;
use super::{rules, tokens};
use crate::diagnostic::{Code, Fault, Faults, nearest};
use crate::limits;
use crate::source::Span;

pub(super) const DIRECTIVES: [&str; 12] = [
    "token",
    "skip",
    "fragment",
    "mode",
    "start",
    "rust",
    "state",
    "derive",
    "lookahead",
    "ignore_case",
    "external",
    "tree",
];

pub(super) fn read(text: &str, faults: &mut Faults) -> File {
    let mut file = File::default();
    let mut s = Scanner::new(text, faults);
    let mut failures = 0;
    while !s.at_end() {
        // An item whose bracket is never closed has been read to the end of the file.
        if s.faults.is_full() || failures * text.len() > 2 * limits::GRAMMAR_BYTES {
            return File { has_errors: true, ..File::default() };
        }
        or_skip(&mut s, &mut file, |s, file| item(s, file).inspect_err(|_| failures += 1));
    }
    file
}

/// Reads one item. If that fails, moves on to the next.
pub(super) fn or_skip(
    s: &mut Scanner,
    file: &mut File,
    item: impl FnOnce(&mut Scanner, &mut File) -> Read<()>,
) {
    let start = s.offset;
    if item(s, file).is_ok() {
        return;
    }
    let end = next_item(s.text, s.offset, start);
    let mut unread = &s.text[start..end];
    while let Some(character) = unread.chars().next() {
        let length = name_length(unread);
        file.unread_names.insert(unread[..length].to_owned());
        unread = &unread[length.max(character.len_utf8())..];
    }
    file.has_errors = true;
    s.move_to(end);
}

/// The start of the first line from `from` on that looks like the start of an item.
fn next_item(text: &str, from: usize, failed_item: usize) -> usize {
    let mut offset = text[..from].rfind('\n').map_or(0, |newline| newline + 1);
    for line in text[offset..].split_inclusive('\n') {
        let word = offset + line.len() - line.trim_start().len();
        let is_directive = |name: &&str| line.trim_start().starts_with(&format!("%{name}"));
        let is_rule =
            || rules::starts_rule(&text[word..]) || rules::may_start_foreign_rule(&text[word..]);
        if word >= from
            && word > failed_item
            && (DIRECTIVES.iter().any(is_directive) || word == offset && is_rule())
        {
            return offset.max(from.min(word));
        }
        offset += line.len();
    }
    text.len()
}

fn item(s: &mut Scanner, file: &mut File) -> Read<()> {
    let Some(word) = s.peek_directive() else {
        if s.eat(";") {
            return Ok(());
        }
        file.rules.push(rules::rule(s)?);
        return Ok(());
    };
    if matches!(word, "token" | "skip" | "fragment") {
        return tokens::declaration(s, file, None);
    }
    let span = s.advance(1 + word.len());
    let settings = &mut file.settings;
    let repeated = match word {
        "mode" => return tokens::mode(s, file),
        "rust" => {
            settings.rust.push(rust::items(s)?);
            return Ok(());
        }
        "start" => {
            file.starts.push(s.name("the name of a rule")?);
            while s.eat(",") || (s.peek_name().is_some() && !rules::starts_rule(s.rest())) {
                file.starts.push(s.name("the name of a rule")?);
            }
            false
        }
        "state" => settings.state.replace(rust::ty(s)?).is_some(),
        "derive" => settings.derives.replace(derives(s)?).is_some(),
        "lookahead" => settings.lookahead.replace(lookahead(s)?).is_some(),
        "ignore_case" => std::mem::replace(&mut settings.ignore_case, true),
        "external" => std::mem::replace(&mut settings.external, true),
        "tree" => std::mem::replace(&mut settings.tree, true),
        _ => return s.fail(unknown_directive(word, span)),
    };
    if repeated {
        s.faults.push(Fault::new(Code::Duplicate, span, format!("`%{word}` is given twice")));
    }
    semicolon(s)
}

/// Ends an item. A `;` that is merely missing is reported, and the item is kept.
pub(super) fn semicolon(s: &mut Scanner) -> Read<()> {
    if s.eat(";") {
        return Ok(());
    }
    if !at_next_item(s) && !s.at("}") && !s.text[s.last_end..s.offset].ends_with('\n') {
        return s.expected("`;`");
    }
    let fault = syntax(Span::at(s.last_end), "a `;` is missing here");
    s.faults.push(fault.help("every rule and directive ends with one: `a = b c;`"));
    Ok(())
}

pub(super) fn at_next_item(s: &Scanner) -> bool {
    s.at_end()
        || s.peek_directive().is_some_and(|word| DIRECTIVES.contains(&word))
        || rules::starts_rule(s.rest())
}

fn unknown_directive(word: &str, span: Span) -> Fault {
    let fault = syntax(span, format!("`%{word}` is not a directive that can stand here"));
    match (word, nearest(word, DIRECTIVES)) {
        ("left" | "right" | "nonassoc", _) => {
            fault.help(format!("it opens a level inside a rule: `e = NUM > %{word} e \"+\" e;`"))
        }
        ("", _) => fault.help("there are no `%%` sections: items come in any order"),
        (_, Some(directive)) => fault.help(format!("did you mean `%{directive}`?")),
        _ => fault.help(format!("the directives are %{}", DIRECTIVES.join(", %"))),
    }
}

fn derives(s: &mut Scanner) -> Read<Vec<String>> {
    let mut paths = Vec::new();
    while !s.at(";") {
        let length = s.rest().find(|c| !is_name_part(c) && c != ':').unwrap_or(s.rest().len());
        let path = &s.rest()[..length];
        if syn::parse_str::<syn::Path>(path).is_err() {
            return s.expected("the name of a derive, such as `Debug`");
        }
        s.advance(length);
        if !paths.iter().any(|known| known == path) {
            paths.push(path.to_owned());
        }
        if !s.eat(",") {
            break;
        }
    }
    Ok(paths)
}

fn lookahead(s: &mut Scanner) -> Read<(usize, Span)> {
    let length = s.rest().bytes().take_while(u8::is_ascii_digit).count();
    let digits = &s.rest()[..length];
    if digits.bytes().all(|digit| digit == b'0') {
        return s.expected("a number of tokens, from 1");
    }
    let span = s.advance(length);
    match digits.parse() {
        Ok(tokens) if tokens <= limits::LOOKAHEAD => Ok((tokens, span)),
        _ => s.fail(Fault::limit(span, limits::LOOKAHEAD, "tokens of lookahead")),
    }
}
