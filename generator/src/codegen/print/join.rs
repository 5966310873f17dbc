//! Joins lines that prettyplease breaks although they fit.
//!
//! Its margin is fixed at 89 columns, and it gives each field of a struct and each pattern of a
//! set a line. So it writes the first of these, where a person would write the second:
//!
//! ```text
//! Ok(Value::Null {
//!     span: self.span_from(start),
//! })
//!
//! Ok(Value::Null { span: self.span_from(start) })
//! ```
//!
//! Lines are taken in order. One that closes a bracket is joined with those back to its opener, and
//! the result is taken as a new line, so inner brackets are joined before outer ones.

use super::INDENT;
use crate::codegen::splice::STAND_IN;

/// More lines than this are not worth trying to join.
const MOST_JOINED: usize = 12;

pub(super) struct Line {
    pub indent: usize,
    pub text: String,
}

struct Joiner {
    width: usize,
    lines: Vec<Line>,
}

pub(super) fn lines(source: &str, width: usize) -> Vec<Line> {
    let mut joiner = Joiner { width, lines: Vec::new() };
    for line in source.lines() {
        let text = line.trim_ascii_start();
        joiner.push(Line { indent: line.len() - text.len(), text: text.to_owned() });
    }
    joiner.lines
}

impl Line {
    /// A comment runs to the end of its line, and so does the origin of the grammar's own code.
    fn may_join(&self) -> bool {
        !self.text.starts_with("//") && !self.text.contains(STAND_IN)
    }

    fn opens(&self) -> bool {
        self.text.ends_with(['(', '[', '{'])
    }

    fn is_expression(&self) -> bool {
        self.may_join() && !self.text.ends_with([';', ',']) && !self.text.starts_with('#')
    }
}

impl Joiner {
    fn push(&mut self, mut line: Line) {
        while let Some((first, text)) = self.bracketed(&line).or_else(|| self.continued(&line)) {
            line = Line { indent: self.lines[first].indent, text };
            self.lines.truncate(first);
        }
        self.lines.push(line);
    }

    /// The index of the line at which `text` is to stand, with that text, if it fits there.
    fn fitting(&self, first: usize, text: String) -> Option<(usize, String)> {
        (self.lines[first].indent + text.len() <= self.width).then_some((first, text))
    }

    /// `line` after the one before it, if it goes on with a chain of calls, a condition or a list.
    fn continued(&self, line: &Line) -> Option<(usize, String)> {
        let (before, text) = (self.lines.last()?, &line.text);
        let gap = if text.starts_with('.') && !text.starts_with("..") {
            ""
        } else if ["| ", "|| ", "&& ", "clippy::"].iter().any(|start| text.starts_with(start)) {
            " "
        } else {
            return None;
        };
        // The lines inside a bracket are indented for where it opens now.
        let keeps_indent = !line.opens() || before.indent == line.indent;
        if !keeps_indent || before.opens() || !before.may_join() || !line.may_join() {
            return None;
        }
        self.fitting(self.lines.len() - 1, format!("{}{gap}{text}", before.text))
    }

    /// All from the opener of `closer` on, as one line.
    fn bracketed(&self, closer: &Line) -> Option<(usize, String)> {
        if !closer.text.starts_with([')', ']', '}']) || !closer.may_join() {
            return None;
        }
        let is_inside = |line: &&Line| line.indent == closer.indent + INDENT && line.may_join();
        let count = self.lines.iter().rev().take(MOST_JOINED).take_while(is_inside).count();
        let first = self.lines.len().checked_sub(count + 1)?;
        let (opener, inside) = self.lines[first..].split_first()?;
        if count == 0 || opener.indent != closer.indent || !opener.opens() || !opener.may_join() {
            return None;
        }
        let (head, tail) = (opener.text.as_str(), closer.text.as_str());
        match inside {
            [only] if only.is_expression() && head == "} else {" => self.conditional(only, tail),
            [only] if only.is_expression() && head.ends_with("=> {") && tail == "}" => {
                self.fitting(first, format!("{}{},", &head[..head.len() - 1], only.text))
            }
            _ if head.starts_with([')', ']', '}']) => None,
            _ => self.fitting(first, list(head, inside, tail)?),
        }
    }

    /// `if a { b } else { c }`, when the lines so far end with `c`.
    fn conditional(&self, otherwise: &Line, tail: &str) -> Option<(usize, String)> {
        let first = self.lines.len().checked_sub(4)?;
        let [head, then, middle, _] = &self.lines[first..] else { return None };
        let is_whole = head.text.starts_with("if ") || head.text.contains("= if ");
        if !is_whole || head.indent != middle.indent || !head.may_join() || !then.is_expression() {
            return None;
        }
        let text = format!("{} {} }} else {{ {} {tail}", head.text, then.text, otherwise.text);
        self.fitting(first, text)
    }
}

/// Arguments, items or fields between their brackets. `None` for a block or a definition.
fn list(head: &str, inside: &[Line], tail: &str) -> Option<String> {
    let mut items = String::new();
    for Line { text, .. } in inside {
        if text.ends_with(';') || text.starts_with('#') || text.contains("=>") {
            return None;
        }
        items.extend([text, " "]);
    }
    let items = items.trim_ascii_end();
    if head.ends_with('{') {
        let is_definition = head.split(' ').any(|word| matches!(word, "struct" | "enum"));
        let pad = if head.ends_with("::{") { "" } else { " " };
        let fields = items.strip_suffix(',').or(items.ends_with("..").then_some(items))?;
        return (!is_definition).then(|| format!("{head}{pad}{fields}{pad}{tail}"));
    }
    let is_call =
        head[..head.len() - 1].ends_with(|last: char| last.is_alphanumeric() || last == '!');
    // The comma is what makes `(a,)` a tuple.
    let keeps_comma = head.ends_with('(') && !is_call && inside.len() == 1;
    let items = items.strip_suffix(',').filter(|_| !keeps_comma).unwrap_or(items);
    Some(format!("{head}{items}{tail}"))
}

#[cfg(test)]
mod tests {
    use crate::codegen::print::format;

    /// The statements of a function with this body, as they are printed.
    fn printed(body: &str) -> String {
        let text = format(&format!("fn f() {{\n{body}\n}}"), 0).unwrap();
        let lines: Vec<&str> = text.lines().filter_map(|line| line.strip_prefix("    ")).collect();
        lines.join("\n")
    }

    #[test]
    fn what_fits_is_on_one_line() {
        for line in [
            "Ok(ast::Value::True { span: self.span_from(start), item: Item { first, second } })",
            "if base.abs_diff(stack_address()) > most { Err(Stop::TooDeep) } else { Ok(()) }",
            "let text = &self.tokens.input()[self.tokens.lexer.start..self.tokens.lexer.end];",
            "matches!(self, Self::True | Self::False | Self::Null | Self::LBrace | Self::LBracket)",
        ] {
            assert_eq!(printed(line), line);
        }
    }

    #[test]
    fn a_tuple_of_one_keeps_its_comma() {
        let line = format!("let one = ({},);", "a".repeat(80));
        assert_eq!(printed(&line), line);
    }

    #[test]
    fn comments_and_statements_keep_their_lines() {
        let body = "if a {\n    // Why.\n    b\n} else {\n    c\n}\nif a {\n    b();\n} else {\n    c();\n}";
        assert_eq!(printed(body), body);
    }
}
