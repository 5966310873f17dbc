//! Resolves the names in rules and in `%start`.

use super::model::{
    Alternative, AlternativeId, Element, ElementId, ElementKind, Grammar, Guard, Parameter, Reach,
    Rule, RuleId, Token, TokenId, Variable,
};
use super::tokens::Literals;
use super::{Meaning, Names, duplicate};
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::index::{Id, IdVec};
use crate::base::sorted::SortedMap;
use crate::base::source::Span;
use crate::syntax::{self, Arguments, File, List, Name};

pub(super) fn resolve(
    file: &File,
    names: &Names,
    literals: &Literals,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) {
    let rules = file.rules.iter().filter(|rule| names.is_first_definition(&rule.name)).collect();
    let mut resolver =
        Resolver { file, names, literals, rules, grammar, diagnostics, in_guard: false };
    for id in resolver.rules.ids() {
        let rule = resolver.rule(resolver.rules[id]);
        resolver.grammar.rules.push(rule);
    }
    file.starts.iter().for_each(|name| resolver.start(name));
    for (stand_in, name) in &file.derived_types {
        if let Some(Meaning::Rule(rule)) = names.meaning(name) {
            grammar.derived_types.insert(stand_in.clone(), rule);
        }
    }
    if grammar.starts.is_empty() {
        grammar.starts.extend(grammar.rules.ids().next());
    }
}

struct Resolver<'r> {
    file: &'r File,
    names: &'r Names<'r>,
    literals: &'r Literals<'r>,
    rules: IdVec<RuleId, &'r syntax::Rule>,
    grammar: &'r mut Grammar,
    diagnostics: &'r mut Diagnostics,
    /// Whether the elements at hand belong to a syntactic guard.
    in_guard: bool,
}

impl Resolver<'_> {
    fn start(&mut self, name: &Name) {
        match self.names.meaning(name) {
            Some(Meaning::Rule(rule)) if self.grammar.starts.contains(&rule) => {
                let message = format!("`{}` is already an entry point", name.text);
                self.diagnostics.push(Diag::new(Code::Duplicate, name.span, message));
            }
            Some(Meaning::Rule(rule)) => self.grammar.starts.push(rule),
            Some(_) => self.misuse(
                name.span,
                format!("`{}` is not a rule", name.text),
                "`%start` lists rules",
            ),
            None => self.names.report_undefined(name, self.diagnostics),
        }
    }

    fn rule(&mut self, rule: &syntax::Rule) -> Rule {
        self.distinct(rule.parameters.iter().map(|parameter| &parameter.name));
        let parameters = rule.parameters.iter().map(|parameter| Parameter {
            variable: Variable::new(&parameter.name),
            mutable: parameter.mutable,
            ty: parameter.ty.clone(),
        });
        Rule {
            docs: rule.docs.clone(),
            name: rule.name.clone(),
            display: rule.display.clone(),
            parameters: parameters.collect(),
            ty: rule.ty.clone(),
            levels: rule.levels.clone(),
            alternatives: self.alternatives(&rule.alternatives),
            reach: Reach::Unreachable,
            is_in_root: self.file.is_in_root(rule.span),
            span: rule.span,
        }
    }

    fn distinct<'n>(&mut self, names: impl Iterator<Item = &'n Name>) {
        let mut seen = SortedMap::new();
        for name in names {
            if let Some(first) = seen.insert(Variable::new(name).name, name.span) {
                self.diagnostics.push(duplicate(name, first));
            }
        }
    }

    fn alternatives(&mut self, alternatives: &[syntax::Alternative]) -> Vec<AlternativeId> {
        alternatives.iter().map(|alternative| self.alternative(alternative)).collect()
    }

    fn alternative(&mut self, alternative: &syntax::Alternative) -> AlternativeId {
        self.distinct(alternative.elements.iter().filter_map(|element| element.label.as_ref()));
        if let Some(action) = &alternative.action {
            self.forbid_in_guard(action.span);
        }
        if let Some((_, span)) = alternative.error {
            self.check_error(alternative, span);
        }
        let resolved = Alternative {
            docs: alternative.docs.clone(),
            level: alternative.level,
            guard: alternative.guard.as_ref().map(|(guard, span)| (self.guard(guard), *span)),
            elements: alternative.elements.iter().map(|element| self.element(element)).collect(),
            action: alternative.action.clone(),
            name: alternative.name.clone(),
            error: alternative.error.clone(),
            span: alternative.span,
        };
        self.grammar.alternatives.push(resolved)
    }

    fn check_error(&mut self, alternative: &syntax::Alternative, span: Span) {
        if self.in_guard {
            let help =
                "a syntactic guard only looks; put `%error` at the end of the alternative after it";
            self.misuse(span, "this error would never be reported".to_owned(), help);
        } else if let Some(action) = &alternative.action {
            let help = "an alternative with `%error` gives no value, and needs no action";
            self.misuse(action.span, "this action would never run".to_owned(), help);
        }
    }

    fn guard(&mut self, guard: &syntax::Guard) -> Guard {
        match guard {
            syntax::Guard::Prefer => Guard::Prefer,
            syntax::Guard::Rust(code) => Guard::Rust(code.clone()),
            syntax::Guard::Syntactic { negated, alternatives } => {
                let outer = std::mem::replace(&mut self.in_guard, true);
                let alternatives = self.alternatives(alternatives);
                self.in_guard = outer;
                Guard::Syntactic { negated: *negated, alternatives }
            }
        }
    }

    fn forbid_in_guard(&mut self, span: Span) {
        if self.in_guard {
            let help = "a syntactic guard only looks; put the code into the alternative after it";
            self.misuse(span, "this code would never run".to_owned(), help);
        }
    }

    fn element(&mut self, element: &syntax::Element) -> Element {
        let span = element.span;
        let kind = match &element.kind {
            syntax::ElementKind::Name(name, arguments) => self.name(name, arguments.as_ref(), span),
            syntax::ElementKind::Instance(it) => ElementKind::Token(self.stand_in(&it.template)),
            syntax::ElementKind::Literal(text) => ElementKind::Token(self.literal(text, span)),
            syntax::ElementKind::Group(group) => ElementKind::Group(self.alternatives(group)),
            syntax::ElementKind::Optional(item) => {
                ElementKind::Optional(Box::new(self.element(item)))
            }
            syntax::ElementKind::List(list) => ElementKind::List(List {
                item: Box::new(self.element(&list.item)),
                may_be_empty: list.may_be_empty,
                separator: list
                    .separator
                    .as_ref()
                    .map(|separator| Box::new(self.element(separator))),
                trailing: list.trailing,
                operator: list.operator,
            }),
            syntax::ElementKind::Position(position) => ElementKind::Position(*position),
            syntax::ElementKind::Block(code) => {
                self.forbid_in_guard(span);
                ElementKind::Block(code.clone())
            }
        };
        let id = ElementId::new(self.grammar.element_count);
        self.grammar.element_count += 1;
        Element { id, label: element.label.as_ref().map(Variable::new), kind, span }
    }

    fn name(&mut self, name: &Name, arguments: Option<&Arguments>, span: Span) -> ElementKind {
        let text = &name.text;
        let token = match self.names.meaning(name) {
            Some(Meaning::Rule(rule)) => {
                self.check_arguments(text, &self.rules[rule].parameters, arguments, span);
                return ElementKind::Rule(rule, arguments.cloned());
            }
            Some(Meaning::Token(Some(token))) => {
                self.check_arguments(text, &[], arguments, span);
                self.significant(token, span)
            }
            Some(Meaning::Fragment) => {
                let help = format!(
                    "patterns use it as `(?&{text})`; for a rule, declare it with `%token`"
                );
                self.misuse(name.span, format!("`{text}` is a fragment, not a token"), &help);
                self.stand_in(name)
            }
            Some(Meaning::Template | Meaning::Unused) => self.stand_in(name),
            Some(Meaning::Token(None)) | None => {
                self.names.report_undefined(name, self.diagnostics);
                self.stand_in(name)
            }
        };
        ElementKind::Token(token)
    }

    /// A new token for each use, which therefore conflicts with nothing.
    fn stand_in(&mut self, name: &Name) -> TokenId {
        self.grammar.tokens.push(Token {
            name: Some(name.text.clone()),
            span: name.span,
            ..Token::default()
        })
    }

    fn check_arguments(
        &mut self,
        name: &str,
        parameters: &[syntax::Parameter],
        arguments: Option<&Arguments>,
        span: Span,
    ) {
        let given = match arguments {
            Some(arguments) => arguments.count,
            None => Some(0).filter(|_| !self.in_guard),
        };
        let Some(given) = given.filter(|&given| given != parameters.len()) else { return };
        if parameters.is_empty() {
            let help = "square brackets hold arguments; an optional part is `x?` or `( x y )?`";
            return self.misuse(span, format!("`{name}` takes no arguments"), help);
        }
        let names: Vec<&str> =
            parameters.iter().map(|parameter| parameter.name.text.as_str()).collect();
        let plural = if names.len() == 1 { "" } else { "s" };
        let message = format!("`{name}` takes {} argument{plural}, not {given}", names.len());
        self.misuse(span, message, &format!("write `{name}[{}]`", names.join(", ")));
    }

    fn literal(&mut self, text: &str, span: Span) -> TokenId {
        let token = self.literals.choose(text, span, self.grammar, self.diagnostics);
        self.significant(token, span)
    }

    fn significant(&mut self, token: TokenId, span: Span) -> TokenId {
        if self.grammar.tokens[token].skip {
            let message =
                format!("`{}` is skipped, so no rule sees it", self.grammar.token_text(token));
            self.misuse(span, message, "declare it with `%token`, or leave it out here");
        }
        token
    }

    fn misuse(&mut self, span: Span, message: String, help: &str) {
        self.diagnostics.push(Diag::new(Code::Misuse, span, message).help(help));
    }
}
