//! Parses a rule: its head, and the levels and alternatives of its body.

use super::boundary::{FOREIGN_DEFINERS, at_next_item, semicolon};
use super::cst::{NodeKind, TokenKind};
use super::elements::alternative;
use super::hints::{self, stray};
use super::rust;
use super::scanner::{Read, Reported, Scanner, syntax};
use super::tokens::names;
use crate::base::diagnostic::{Diag, TextEdit};
use crate::base::limits;
use crate::base::source::Span;

pub(super) fn rule(s: &mut Scanner) -> Read<()> {
    let name = head(s)?;
    let foreign = FOREIGN_DEFINERS.into_iter().find(|definer| s.at(definer));
    if let Some(definer) = foreign {
        foreign_definer(s, name, definer, s.offset);
        s.advance(definer.len());
        s.eat("=");
    } else if s.eat("|=") {
        s.eat(">");
    } else if !s.eat("=") {
        return s.fail(hints::instead_of_rule(s, name));
    }
    body(s)?;
    if !s.at(";") && !at_next_item(s) {
        return s.fail(stray(s, "`|` or `;`"));
    }
    // The message about the definer has shown the `;` too.
    if foreign.is_none() || s.at(";") { semicolon(s) } else { Ok(()) }
}

/// All before the `=`. Gives the name.
fn head<'s>(s: &mut Scanner<'s>) -> Read<&'s str> {
    if s.at("<") {
        let help =
            "write `name = a b;`, or give the file the extension `.bnf` for textbook notation";
        return s.fail(s.unexpected("a rule or a directive").help(help));
    }
    let name = s.name("a rule or a directive")?;
    if s.at("<") && !s.at("<-") {
        s.node(NodeKind::TemplateParameters, template_parameters)?;
    }
    let is_described = s.at_literal();
    s.description()?;
    if s.at("[") {
        s.node(NodeKind::Parameters, parameters)?;
    }
    if !is_described {
        s.description()?;
    }
    let arrow = s.offset;
    if s.eat("->") {
        if !rust::type_precedes_equals(s) {
            foreign_definer(s, name, "->", arrow);
            return Err(Reported);
        }
        s.valued(rust::ty, |ty| TokenKind::Rust(ty.borrowing_from_input().into()))?;
    }
    if let Some(ty) = hints::type_after_colon(s) {
        let arrow = if s.gap().is_empty() { " ->" } else { "->" };
        let diagnostic = syntax(s.next_span(), "a rule's type follows `->`, not `:`");
        return s.fail(diagnostic.help(format!("write `{name} -> {ty} = … | …;`")).fix_with(arrow));
    }
    Ok(name)
}

fn body(s: &mut Scanner) -> Read<()> {
    for level in 0..limits::LEVELS {
        if let Some(word @ ("left" | "right" | "nonassoc")) = s.peek_directive() {
            s.eat_directive(word);
        }
        if level == 0 {
            hints::leading_separator(s);
        }
        alternative(s, 0)?;
        while s.eat("|") {
            alternative(s, 0)?;
        }
        if !s.eat(">") {
            return Ok(());
        }
    }
    s.fail(Diag::limit(s.next_span(), limits::LEVELS, "precedence levels"))
}

fn foreign_definer(s: &mut Scanner, name: &str, definer: &'static str, offset: usize) {
    if s.hints.contains(&definer) {
        return;
    }
    s.hints.push(definer);
    let span = Span::new(offset, offset + definer.len());
    let diagnostic = syntax(span, format!("a rule is defined with `=`, not `{definer}`"))
        .help(format!("write `{name} = … | …;`, and every other rule likewise"))
        .fix("write `=`", [TextEdit::replace(span, "=")]);
    s.diagnostics.push(match definer {
        "->" | "→" | "::=" => {
            diagnostic.note("a file named `*.bnf` is read in textbook notation")
        }
        _ => diagnostic,
    });
}

fn template_parameters(s: &mut Scanner) -> Read<()> {
    s.expect("<")?;
    names(s, "a parameter of the template, as in `list<item>`")?;
    if s.eat(">") {
        return Ok(());
    }
    let help = "a template's parameters are plain names; a rule's own have types: `list<item>[depth: usize]`";
    s.fail(s.unexpected("`,` or `>`").help(help))
}

fn parameters(s: &mut Scanner) -> Read<()> {
    s.expect("[")?;
    while !s.eat("]") {
        s.node(NodeKind::Parameter, parameter)?;
        if !s.at("]") && !s.eat(",") {
            return s.expected("`,` or `]`");
        }
    }
    Ok(())
}

fn parameter(s: &mut Scanner) -> Read<()> {
    if s.name("a parameter, as in `[depth: usize]`")? == "mut" && !s.at(":") {
        s.name("the name of the parameter")?;
    }
    if !s.eat(":") {
        let help = "a parameter has a name and a type: `[depth: usize]`";
        return s.fail(s.unexpected("`:`").help(help));
    }
    s.valued(rust::ty, |ty| TokenKind::Rust(ty.into()))
}
