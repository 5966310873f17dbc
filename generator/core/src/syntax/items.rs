//! The items of a `.ll1` file, and the directives among them.

use super::boundary::{DIRECTIVES, or_skip, semicolon, starts_rule};
use super::name::is_name_part;
use super::scanner::{Read, Scanner, syntax};
use super::tree::File;
use super::{rules, rust, tokens};
use crate::base::diagnostic::{Code, Diag, Diagnostics, nearest};
use crate::base::limits;
use crate::base::source::Span;

pub(super) fn read(text: &str, diagnostics: &mut Diagnostics) -> File {
    let mut file = File::default();
    let mut s = Scanner::new(text, diagnostics);
    let mut failures = 0;
    while !s.at_end() {
        // An item whose bracket is never closed has been read to the end of the file.
        if s.diagnostics.is_full() || failures * text.len() > 2 * limits::GRAMMAR_BYTES {
            return File { has_errors: true, ..File::default() };
        }
        or_skip(&mut s, &mut file, |s, file| item(s, file).inspect_err(|_| failures += 1));
    }
    file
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
            while s.eat(",") || (s.peek_name().is_some() && !starts_rule(s.rest())) {
                file.starts.push(s.name("the name of a rule")?);
            }
            false
        }
        "state" => settings.state.replace(rust::ty(s)?).is_some(),
        "derive" => settings.derives.replace(derives(s)?).is_some(),
        "lookahead" => {
            let repeated = settings.lookahead.is_some() || settings.auto.is_some();
            match s.eat_word("auto") {
                Some(auto) => settings.auto = Some(auto),
                None => settings.lookahead = Some(lookahead(s)?),
            }
            repeated
        }
        "prefer" => {
            if s.eat_word("first").is_none() {
                let help = "the directive is `%prefer first;`; a plain `%prefer` opens an alternative of a rule";
                return s.fail(s.unexpected("`first`").help(help));
            }
            settings.prefer_first.replace(s.span_from(span.start)).is_some()
        }
        "owned" => settings.owned.replace(span).is_some(),
        "flatten" => loop {
            settings.flattened.push(s.name("the name of a rule")?);
            if !s.eat(",") {
                break false;
            }
        },
        "box" if s.at(";") => std::mem::replace(&mut settings.box_all, true),
        "box" => loop {
            let names =
                if s.eat("@") { &mut settings.boxed_variants } else { &mut settings.boxed_rules };
            names.push(s.name("the name of a rule, or `@Variant`")?);
            if !s.eat(",") {
                break false;
            }
        },
        "soft" => {
            let list = tokens::list(s, span)?;
            settings.all_soft |= list.tokens.is_empty();
            file.soft.push(list);
            false
        }
        "contextual" => {
            file.contextual.push(tokens::list(s, span)?);
            false
        }
        "indentation" => file.indentation.replace(tokens::indentation(s, span)?).is_some(),
        "ignore_case" => std::mem::replace(&mut settings.ignore_case, true),
        "external" => std::mem::replace(&mut settings.external, true),
        "tree" => std::mem::replace(&mut settings.tree, true),
        _ => return s.fail(unknown_directive(s, word, span)),
    };
    if repeated {
        s.diagnostics.push(Diag::new(Code::Duplicate, span, format!("`%{word}` is given twice")));
    }
    semicolon(s)
}

fn unknown_directive(s: &Scanner, word: &str, span: Span) -> Diag {
    let diagnostic = syntax(span, format!("`%{word}` is not a directive that can stand here"));
    match (word, nearest(word, DIRECTIVES)) {
        ("left" | "right" | "nonassoc", _) => diagnostic
            .help(format!("it opens a level inside a rule: `e = NUM > %{word} e \"+\" e;`")),
        ("include", _) => {
            diagnostic.help("it takes one mode's tokens into another: `%mode a { %include b; }`")
        }
        ("adjacent" | "same_line" | "new_line", _) => {
            diagnostic.help(format!("it is an element of a rule: `a = b %{word} c;`"))
        }
        ("error", _) => diagnostic.help(r#"it ends an alternative: `a = b | c %error "text";`"#),
        ("", _) if s.at("{") => diagnostic.help("Rust items go into `%rust { … }`"),
        ("type" | "union", _) => diagnostic.help("each rule gives its own type: `sum -> i64 = …;`"),
        ("ignore", _) => diagnostic.help(r"declare what is ignored with `%skip SPACE = /\s+/;`"),
        ("", _) => diagnostic.help("there are no `%%` sections: items come in any order"),
        (_, Some(directive)) => diagnostic.help(format!("did you mean `%{directive}`?")),
        _ => diagnostic.help(format!("the directives are %{}", DIRECTIVES.join(", %"))),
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
        return s.expected("a number of tokens, from 1, or `auto`");
    }
    let span = s.advance(length);
    match digits.parse() {
        Ok(tokens) if tokens <= limits::LOOKAHEAD => Ok((tokens, span)),
        _ => s.fail(Diag::limit(span, limits::LOOKAHEAD, "tokens of lookahead")),
    }
}
