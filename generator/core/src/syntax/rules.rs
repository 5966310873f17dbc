//! Rules, their alternatives and their elements.

use super::boundary::{FOREIGN_DEFINERS, at_next_item, semicolon};
use super::hints::{self, stray};
use super::rust;
use super::scanner::{Read, Reported, Scanner, syntax};
use super::tree::{
    Alternative, Associativity, Docs, Element, ElementKind, Guard, Level, List, Parameter,
    Position, Rule,
};
use crate::base::diagnostic::Diag;
use crate::base::limits;
use crate::base::source::Span;

pub(super) fn rule(s: &mut Scanner) -> Read<Rule> {
    let docs = s.take_docs();
    if s.at("<") {
        let help =
            "write `name = a b;`, or give the file the extension `.bnf` for textbook notation";
        return s.fail(s.unexpected("a rule or a directive").help(help));
    }
    let name = s.name("a rule or a directive")?;
    let mut display = s.description()?;
    let parameters = if s.eat("[") { parameters(s)? } else { Vec::new() };
    if display.is_none() {
        display = s.description()?;
    }
    let arrow = s.offset;
    let ty = match s.eat("->") {
        true if rust::type_precedes_equals(s) => Some(rust::ty(s)?.borrowing_from_input()),
        true => {
            foreign_definer(s, &name.text, "->", arrow);
            return Err(Reported);
        }
        false => None,
    };
    if let Some(ty) = hints::type_after_colon(s) {
        let diagnostic = syntax(s.next_span(), "a rule's type follows `->`, not `:`");
        return s.fail(diagnostic.help(format!("write `{} -> {ty} = … | …;`", name.text)));
    }
    let foreign = FOREIGN_DEFINERS.into_iter().find(|definer| s.at(definer));
    if let Some(definer) = foreign {
        foreign_definer(s, &name.text, definer, s.offset);
        s.advance(definer.len());
    } else if !s.at("=") {
        return s.fail(s.unexpected("`=`").help(hints::instead_of_rule(s, &name.text)));
    }
    let mut alternative_docs = s.take_docs();
    s.eat("=");
    let (mut levels, mut alternatives) = (Vec::new(), Vec::new());
    let mut opens_level = true;
    loop {
        if opens_level {
            if levels.len() == limits::LEVELS {
                return s.fail(Diag::limit(s.next_span(), limits::LEVELS, "precedence levels"));
            }
            alternative_docs.extend(s.take_docs());
            levels.push(Level { associativity: associativity(s) });
        }
        if alternatives.is_empty() {
            hints::leading_separator(s);
        }
        let level = levels.len() - 1;
        alternatives.push(Alternative { level, ..alternative(s, alternative_docs, 0)? });
        if !s.at("|") && !s.at(">") {
            break;
        }
        alternative_docs = s.take_docs();
        opens_level = s.at(">");
        s.advance(1);
    }
    if !s.at(";") && !at_next_item(s) {
        return s.fail(stray(s, "`|` or `;`"));
    }
    // The message about the definer has shown the `;` too.
    if foreign.is_none() || s.at(";") {
        semicolon(s)?;
    }
    let span = s.span_from(name.span.start);
    Ok(Rule { docs, name, display, parameters, ty, levels, alternatives, span })
}

fn foreign_definer(s: &mut Scanner, name: &str, definer: &'static str, offset: usize) {
    if s.hints.contains(&definer) {
        return;
    }
    s.hints.push(definer);
    let span = Span::new(offset, offset + definer.len());
    let diagnostic = syntax(span, format!("a rule is defined with `=`, not `{definer}`"))
        .help(format!("write `{name} = … | …;`, and every other rule likewise"));
    s.diagnostics.push(match definer {
        "->" | "→" | "::=" => {
            diagnostic.note("a file named `*.bnf` is read in textbook notation")
        }
        _ => diagnostic,
    });
}

fn parameters(s: &mut Scanner) -> Read<Vec<Parameter>> {
    let mut parameters = Vec::new();
    while !s.eat("]") {
        let mut name = s.name("a parameter, as in `[depth: usize]`")?;
        let mutable = name.text == "mut" && !s.at(":");
        if mutable {
            name = s.name("the name of the parameter")?;
        }
        if !s.eat(":") {
            return s.fail(
                s.unexpected("`:`").help("a parameter has a name and a type: `[depth: usize]`"),
            );
        }
        parameters.push(Parameter { name, mutable, ty: rust::ty(s)? });
        if !s.at("]") && !s.eat(",") {
            return s.expected("`,` or `]`");
        }
    }
    Ok(parameters)
}

fn associativity(s: &mut Scanner) -> Option<(Associativity, Span)> {
    let associativity = match s.peek_directive()? {
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        "nonassoc" => Associativity::NonAssociative,
        _ => return None,
    };
    Some((associativity, s.advance(s.next_span().range().len())))
}

fn alternative(s: &mut Scanner, mut docs: Docs, depth: usize) -> Read<Alternative> {
    docs.extend(s.take_docs());
    let guard = guard(s, depth)?;
    let (before, start) = (s.last_end, s.offset);
    let mut elements = Vec::new();
    while !at_next_item(s) {
        if s.peek_name() == Some("ε") {
            s.eat("ε");
        } else if s.eat_directive("empty").is_none() {
            match element(s, depth)? {
                Some(element) => elements.push(element),
                None => break,
            }
        }
    }
    if let Some(diagnostic) = hints::false_start_of_rule(s) {
        return s.fail(diagnostic);
    }
    let span = if s.offset == start { Span::at(before) } else { s.span_from(start) };
    let (mut action, mut name, mut error) = (None, None, None);
    loop {
        if action.is_none() && s.eat("=>") {
            if !s.at("{") {
                return s.fail(s.unexpected("`{`").help(hints::ACTION));
            }
            action = Some(rust::action(s)?);
        } else if name.is_none() && s.eat("@") {
            if s.at("{") {
                let help =
                    "what is matched character by character is a token: `%token NAME = /…/;`";
                return s.fail(s.unexpected("a name for the alternative").help(help));
            }
            name = Some(s.name("a name for the alternative")?);
        } else if error.is_none()
            && let Some(directive) = s.eat_directive("error")
        {
            if !s.at_literal() {
                let help = r#"write `"!=" %error "write ~= for inequality"`"#;
                return s.fail(s.unexpected("the message, in quotes").help(help));
            }
            error = Some((s.literal()?.0, s.span_from(directive.start)));
        } else {
            return Ok(Alternative { docs, level: 0, guard, elements, action, name, error, span });
        }
    }
}

fn guard(s: &mut Scanner, depth: usize) -> Read<Option<(Guard, Span)>> {
    let start = s.offset;
    let negated = s.at("!");
    let guard = if s.eat_directive("prefer").is_some() {
        Guard::Prefer
    } else if !s.eat("&") && !s.eat("!") {
        return Ok(None);
    } else if s.at("(") {
        Guard::Syntactic { negated, alternatives: group(s, depth)? }
    } else if s.at("{") && !negated {
        Guard::Rust(rust::condition(s)?)
    } else {
        let help = "a guard is `&( elements )`, `!( elements )` or `&{ condition }`";
        return s.fail(s.unexpected("`(`").help(help));
    };
    Ok(Some((guard, s.span_from(start))))
}

fn group(s: &mut Scanner, depth: usize) -> Read<Vec<Alternative>> {
    let opener = s.advance(1);
    if depth == limits::NESTING {
        let diagnostic = Diag::limit(opener, limits::NESTING, "groups inside one another");
        return s.fail(diagnostic.help("move the inner part into a rule of its own"));
    }
    let mut alternatives = vec![alternative(s, Docs::new(), depth + 1)?];
    while s.at("|") {
        let docs = s.take_docs();
        s.advance(1);
        alternatives.push(alternative(s, docs, depth + 1)?);
    }
    if s.eat(")") {
        return Ok(alternatives);
    }
    s.fail(stray(s, "`|` or `)`").also(opener, "this group is still open"))
}

fn element(s: &mut Scanner, depth: usize) -> Read<Option<Element>> {
    let start = s.offset;
    if s.at("{") {
        let kind = ElementKind::Block(rust::statements(s)?);
        return Ok(Some(Element { label: None, kind, span: s.span_from(start) }));
    }
    if let Some(position) = peek_position(s) {
        let span = s.advance(position.directive().len());
        if s.rest().starts_with(['?', '*', '+']) {
            let message =
                format!("`{}` matches nothing, so it takes no suffix", position.directive());
            let help = format!(
                "put it into a group with what it tests: `( {} x )?`",
                position.directive()
            );
            return s.fail(syntax(s.next_span(), message).help(help));
        }
        return Ok(Some(Element { label: None, kind: ElementKind::Position(position), span }));
    }
    let is_labelled =
        s.peek_name().is_some_and(|name| s.rest()[name.len()..].trim_start().starts_with(':'));
    let label = if is_labelled { Some(s.name("a label")?) } else { None };
    if is_labelled {
        s.expect(":")?;
    }
    match primary(s, depth)? {
        Some(primary) => Ok(Some(Element { label, ..suffixes(s, primary, depth)? })),
        None if is_labelled => s.fail(stray(s, "a token, a rule or a group after the label")),
        None => Ok(None),
    }
}

fn peek_position(s: &Scanner) -> Option<Position> {
    let word = s.peek_directive()?;
    Position::ALL.into_iter().find(|position| position.directive()[1..] == *word)
}

fn primary(s: &mut Scanner, depth: usize) -> Read<Option<Element>> {
    let start = s.offset;
    let kind = if s.at_literal() {
        ElementKind::Literal(s.literal()?.0)
    } else if s.at("(") {
        ElementKind::Group(group(s, depth)?)
    } else if s.peek_name().is_some() {
        let name = s.name("a name")?;
        let arguments = if s.at("[") { Some(rust::arguments(s)?) } else { None };
        ElementKind::Name(name, arguments)
    } else {
        return Ok(None);
    };
    Ok(Some(Element { label: None, kind, span: s.span_from(start) }))
}

fn suffixes(s: &mut Scanner, mut element: Element, depth: usize) -> Read<Element> {
    const SUFFIXES: [&str; 7] = ["**?", "++?", "**", "++", "*", "+", "?"];
    // `x+ ** ","` has a use; a longer run of suffixes has none.
    for _ in 0..2 {
        let Some(&suffix) = SUFFIXES.iter().find(|suffix| s.at(suffix)) else { break };
        let (start, operator) = (element.span.start, s.advance(suffix.len()));
        let item = Box::new(element);
        let kind = if suffix == "?" {
            ElementKind::Optional(item)
        } else {
            let separator =
                if suffix.len() > 1 { Some(Box::new(separator(s, suffix, depth)?)) } else { None };
            let (may_be_empty, trailing) = (suffix.starts_with('*'), suffix.ends_with('?'));
            ElementKind::List(List { item, may_be_empty, separator, trailing, operator })
        };
        if suffix.len() > 1 {
            hints::suffix_after_separator(s);
        }
        element = Element { label: None, kind, span: s.span_from(start) };
    }
    Ok(element)
}

fn separator(s: &mut Scanner, suffix: &str, depth: usize) -> Read<Element> {
    match primary(s, depth)? {
        Some(separator) => Ok(separator),
        None => s.fail(s.unexpected("a separator").help(format!("write `item {suffix} \",\"`"))),
    }
}
