//! Parses an alternative: its guard, its elements and what follows them.
//!
//! `depth` counts the groups and lists of template arguments that are open.

use super::ast::Position;
use super::boundary::at_next_item;
use super::cst::{NodeKind, TokenKind};
use super::hints::{self, stray};
use super::rust;
use super::scanner::{Mark, Read, Scanner, syntax};
use crate::base::diagnostic::Diag;
use crate::base::limits;
use crate::base::source::Span;

pub(super) fn alternative(s: &mut Scanner, depth: usize) -> Read<()> {
    s.node(NodeKind::Alternative, |s| {
        if s.at("&") || s.at("!") || s.peek_directive() == Some("prefer") {
            s.node(NodeKind::Guard, |s| guard(s, depth))?;
        }
        s.node(NodeKind::Sequence, |s| sequence(s, depth))?;
        if let Some(diagnostic) = hints::false_start_of_rule(s) {
            return s.fail(diagnostic);
        }
        ending(s)
    })
}

fn guard(s: &mut Scanner, depth: usize) -> Read<()> {
    if s.eat_directive("prefer").is_some() {
        return Ok(());
    }
    let is_negated = s.at("!");
    s.advance(1);
    if s.at("(") {
        group(s, depth)
    } else if s.at("{") && !is_negated {
        s.valued(rust::condition, |code| TokenKind::Rust(code.into()))
    } else {
        let help = "a guard is `&( elements )`, `!( elements )` or `&{ condition }`";
        s.fail(s.unexpected("`(`").help(help))
    }
}

fn sequence(s: &mut Scanner, depth: usize) -> Read<()> {
    while !at_next_item(s) {
        if !s.eat_word("ε") && s.eat_directive("empty").is_none() && !element(s, depth)? {
            break;
        }
    }
    Ok(())
}

/// An action, `@Name` and `%error`, each at most once and in any order.
fn ending(s: &mut Scanner) -> Read<()> {
    let (mut has_action, mut has_name, mut has_error) = (false, false, false);
    loop {
        if !has_action && s.eat("=>") {
            has_action = true;
            if !s.at("{") {
                return s.fail(s.unexpected("`{`").help(hints::ACTION));
            }
            s.valued(rust::action, |action| TokenKind::Action(action.into()))?;
        } else if !has_name && s.eat("@") {
            has_name = true;
            if s.at("{") {
                let help =
                    "what is matched character by character is a token: `%token NAME = /…/;`";
                return s.fail(s.unexpected("a name for the alternative").help(help));
            }
            s.name("a name for the alternative")?;
        } else if !has_error && s.peek_directive() == Some("error") {
            has_error = true;
            s.node(NodeKind::ErrorMessage, error_message)?;
        } else {
            return Ok(());
        }
    }
}

fn error_message(s: &mut Scanner) -> Read<()> {
    s.eat_directive("error");
    if s.at_literal() {
        return s.literal();
    }
    let help = r#"write `"!=" %error "write ~= for inequality"`"#;
    s.fail(s.unexpected("the message, in quotes").help(help))
}

/// Takes the bracket that opens one more level.
fn open(s: &mut Scanner, depth: usize) -> Read<Span> {
    let opener = s.advance(1);
    if depth < limits::NESTING {
        return Ok(opener);
    }
    let diagnostic = Diag::limit(opener, limits::NESTING, "groups inside one another");
    s.fail(diagnostic.help("move the inner part into a rule of its own"))
}

fn group(s: &mut Scanner, depth: usize) -> Read<()> {
    s.node(NodeKind::Group, |s| {
        let opener = open(s, depth)?;
        alternative(s, depth + 1)?;
        while s.eat("|") {
            alternative(s, depth + 1)?;
        }
        if s.eat(")") {
            return Ok(());
        }
        s.fail(stray(s, "`|` or `)`").also(opener, "this group is still open"))
    })
}

/// Whether there was one.
fn element(s: &mut Scanner, depth: usize) -> Read<bool> {
    let mark = s.mark();
    if s.at("{") {
        s.valued(rust::statements, |code| TokenKind::Rust(code.into()))?;
        s.close(mark, NodeKind::Atom);
        return Ok(true);
    }
    if let Some(position) = s.peek_directive().and_then(Position::named) {
        s.node(NodeKind::Atom, |s| position_test(s, position.directive()))?;
        return Ok(true);
    }
    let is_labelled =
        s.peek_name().is_some_and(|name| s.rest()[name.len()..].trim_start().starts_with(':'));
    if !is_labelled {
        return suffixed(s, depth);
    }
    s.name("a label")?;
    s.expect(":")?;
    if !suffixed(s, depth)? {
        return s.fail(stray(s, "a token, a rule or a group after the label"));
    }
    s.close(mark, NodeKind::Labelled);
    Ok(true)
}

fn position_test(s: &mut Scanner, directive: &str) -> Read<()> {
    s.take(TokenKind::Directive, directive.len());
    if !s.rest().starts_with(['?', '*', '+']) {
        return Ok(());
    }
    let message = format!("`{directive}` matches nothing, so it takes no suffix");
    let help = format!("put it into a group with what it tests: `( {directive} x )?`");
    s.fail(syntax(s.next_span(), message).help(help))
}

/// Whether there was one.
fn suffixed(s: &mut Scanner, depth: usize) -> Read<bool> {
    let mark = s.mark();
    let is_there = primary(s, depth)?;
    // `x+ ** ","` has a use; a longer run of suffixes has none.
    if is_there && suffix(s, mark, depth)? {
        suffix(s, mark, depth)?;
    }
    Ok(is_there)
}

/// Whether there was one. It applies to what has been read since `operand`.
fn suffix(s: &mut Scanner, operand: Mark, depth: usize) -> Read<bool> {
    const SUFFIXES: [&str; 7] = ["**?", "++?", "**", "++", "*", "+", "?"];
    let Some(suffix) = SUFFIXES.into_iter().find(|suffix| s.eat(suffix)) else { return Ok(false) };
    if suffix.len() > 1 {
        if !primary(s, depth)? {
            return s
                .fail(s.unexpected("a separator").help(format!("write `item {suffix} \",\"`")));
        }
        hints::suffix_after_separator(s);
    }
    s.close(operand, NodeKind::Suffixed);
    Ok(true)
}

/// Whether there was one.
fn primary(s: &mut Scanner, depth: usize) -> Read<bool> {
    if s.at_literal() {
        s.node(NodeKind::Atom, Scanner::literal)?;
    } else if s.at("(") {
        group(s, depth)?;
    } else if s.peek_name().is_some() {
        s.node(NodeKind::Reference, |s| reference(s, depth))?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

fn reference(s: &mut Scanner, depth: usize) -> Read<()> {
    s.name("a name")?;
    // After a space, a `<` is more likely to be another notation's, for which there are hints.
    if s.at("<") && s.gap().is_empty() {
        s.node(NodeKind::TemplateArguments, |s| template_arguments(s, depth))?;
    }
    if s.at("[") {
        s.valued(rust::arguments, |arguments| TokenKind::Arguments(arguments.into()))?;
    }
    Ok(())
}

fn template_arguments(s: &mut Scanner, depth: usize) -> Read<()> {
    let opener = open(s, depth)?;
    loop {
        if !element(s, depth + 1)? {
            return s.fail(s.unexpected("an argument of the template"));
        }
        if s.eat(">") {
            return Ok(());
        }
        if !s.eat(",") {
            let diagnostic = s.unexpected("`,` or `>`").also(opener, "this list is still open");
            let help = "an argument is one element; put several into a group: `list<( a b )>`";
            return s.fail(diagnostic.help(help));
        }
    }
}
