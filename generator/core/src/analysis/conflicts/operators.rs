//! Checks the operators of left-recursive rules: that each says how it groups, and can be a loop.

use super::{offer, written};
use crate::analysis::bnf::Bnf;
use crate::base::diagnostic::{Code, Diag, Diagnostics, TextEdit};
use crate::base::source::Source;
use crate::grammar::{Alternative, ElementKind, Grammar, Reach, Rule, RuleId};

pub(super) fn check(source: &Source, grammar: &Grammar, bnf: &Bnf, diagnostics: &mut Diagnostics) {
    let check = Check { source, grammar, bnf };
    for (id, rule) in grammar.rules.entries() {
        if rule.reach != Reach::Unreachable && bnf.loops[id].is_some() {
            check.levels(id, rule, diagnostics);
            check.left_operands(id, rule, diagnostics);
        }
    }
}

struct Check<'c> {
    source: &'c Source,
    grammar: &'c Grammar,
    bnf: &'c Bnf,
}

impl Check<'_> {
    fn has_operand(&self, alternative: &Alternative) -> bool {
        let last = alternative
            .symbols()
            .next_back()
            .map_or(Vec::new(), |last| self.grammar.with_inner(last));
        last.iter().any(|element| self.bnf.choices[element.id].operand.is_some())
    }

    /// A level needs an associativity if it is open both to the left and to the right.
    fn levels(&self, id: RuleId, rule: &Rule, diagnostics: &mut Diagnostics) {
        let name = &rule.name.text;
        for (index, _) in
            rule.levels.iter().enumerate().filter(|(_, level)| level.associativity.is_none())
        {
            let level = self
                .grammar
                .each(&rule.alternatives)
                .filter(|alternative| alternative.level == index);
            let open_left = level.clone().filter(|alternative| alternative.starts_with(id));
            let mut open_right = level.filter(|alternative| self.has_operand(alternative));
            let written =
                |alternative: &Alternative| self.grammar.sequence_text(alternative.symbols());
            let in_ll1 = offer::needs_ll1_file(self.source);
            if let Some(infix) = open_left.clone().find(|alternative| self.has_operand(alternative))
            {
                let text = written(infix);
                let between = self.grammar.sequence_text(infix.symbols().skip(1));
                let message = format!("`{text}` does not say how it groups");
                let mut diagnostic = Diag::new(Code::Associativity, infix.span, message)
                    .label(format!("starts and ends with `{name}`"))
                    .example(format!(
                        "({text}) {between}  or  {name} {}",
                        nested_right(&between, name, &text)
                    ));
                for other in open_left.filter(|other| self.has_operand(other)).skip(1).take(6) {
                    diagnostic = diagnostic.also(other.span, "so does this");
                }
                let mut or = "";
                if self.source.is_bnf() {
                    let inner =
                        between.strip_suffix(name.as_str()).unwrap_or(&between).replace('"', "");
                    diagnostic = diagnostic.help(format!("give each level of operators a rule of its own, as in `{name} → {name} {inner}Next | Next`"));
                    or = "or, ";
                }
                // A `>` before the rule's first alternative would add an empty one.
                let first = self.grammar.each(&rule.alternatives).next();
                let opener = match first.is_some_and(|first| first.span == infix.span) {
                    true => format!("{name} = … >"),
                    false => ">".to_owned(),
                };
                let text = written::elements(self.source, self.grammar, infix);
                for keyword in ["%left", "%right", "%nonassoc"] {
                    let Some(edits) = self.open_level(rule, infix, keyword) else { break };
                    diagnostic = diagnostic.fix(format!("open a level with `{keyword}`"), edits);
                }
                diagnostics.push(
                    diagnostic
                        .help(format!(
                            "{or}{in_ll1}open a precedence level with `%left`, `%right` or `%nonassoc`: `{opener} %left {text}`"
                        ))
                        .note("each `>` starts a level that binds less tightly than those before it"),
                );
            } else if let (Some(postfix), Some(prefix)) =
                (open_left.clone().next(), open_right.next())
            {
                let message = format!(
                    "`{}` and `{}` bind equally tightly",
                    written(prefix),
                    written(postfix)
                );
                diagnostics.push(
                    Diag::new(Code::Associativity, prefix.span, message)
                        .label(format!("ends with `{name}`"))
                        .also(postfix.span, format!("starts with `{name}`"))
                        .help(format!("{in_ll1}give them a precedence: the tighter one, then `>`, then the other")),
                );
            }
        }
    }

    /// The edits that make `infix` the first alternative of a level with an associativity.
    fn open_level(&self, rule: &Rule, infix: &Alternative, keyword: &str) -> Option<Vec<TextEdit>> {
        let is_first = self.grammar.each(&rule.alternatives).next()?.span == infix.span;
        let mut edits = vec![TextEdit::insert(infix.span.start, format!("{keyword} "))];
        if !is_first {
            edits.push(TextEdit::replace(written::separator_before(self.source, infix)?, ">"));
        }
        (!self.source.is_bnf()).then_some(edits)
    }

    /// A loop has its left operand already, so nothing can run before it or be passed to it.
    fn left_operands(&self, id: RuleId, rule: &Rule, diagnostics: &mut Diagnostics) {
        let parameters = rule.parameters.iter().map(|parameter| parameter.variable.name.as_str());
        let parameters = parameters.collect::<Vec<_>>().join(",");
        for alternative in
            self.grammar.each(&rule.alternatives).filter(|alternative| alternative.starts_with(id))
        {
            let first = &alternative.elements[0];
            let (message, help) = match &first.kind {
                ElementKind::Block(_) => {
                    ("a block cannot run before a left operand", "move it after the operand")
                }
                ElementKind::Rule(_, Some(arguments))
                    if arguments.code.text.replace(char::is_whitespace, "").replace("r#", "")
                        != parameters =>
                {
                    (
                        "a left operand cannot be given other arguments",
                        "pass the rule's own parameters, in order",
                    )
                }
                _ => continue,
            };
            let note =
                "left recursion is a loop: the operand is parsed before the alternative is chosen";
            diagnostics.push(Diag::new(Code::Misuse, first.span, message).note(note).help(help));
        }
    }
}

/// `"+" e` with its last operand replaced by `(e "+" e)`.
fn nested_right(between: &str, name: &str, whole: &str) -> String {
    format!("{}({whole})", between.strip_suffix(name).unwrap_or(between))
}
