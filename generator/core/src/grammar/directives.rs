//! Resolves `%soft`, `%contextual`, `%drop` and `%indentation`, and checks that the directives fit together.

use super::model::{Grammar, Indentation, Token, TokenId};
use super::tokens::Literals;
use super::{Meaning, Names, quoted};
use crate::base::diagnostic::{Code, Diag, Diagnostics, TextEdit, nearest};
use crate::base::source::Span;
use crate::syntax::{self, File, Name, TokenList, TokenRef};

pub(super) fn resolve(
    file: &File,
    names: &Names,
    literals: &Literals,
    grammar: &mut Grammar,
    diagnostics: &mut Diagnostics,
) {
    if let Some(span) = file.settings.prefer_first.filter(|_| !grammar.is_auto()) {
        let help =
            "add `%lookahead auto;`, or write `%prefer` before each alternative that is to win";
        let message = "`%prefer first;` needs `%lookahead auto;`";
        let edit = match file.settings.lookahead {
            Some((_, tokens)) => TextEdit::replace(tokens, "auto"),
            None => TextEdit::insert(span.start, "%lookahead auto;\n"),
        };
        diagnostics.push(
            Diag::new(Code::Misuse, span, message)
                .help(help)
                .fix("write `%lookahead auto;`", [edit]),
        );
    }
    let mut resolver = Resolver { file, names, literals, grammar, diagnostics };
    file.soft.iter().for_each(|list| resolver.soft(list));
    file.contextual.iter().for_each(|list| resolver.contextual(list));
    for name in &file.settings.dropped {
        if let Some(id) = resolver.named(name) {
            resolver.grammar.tokens[id].dropped = true;
        }
    }
    grammar.indentation = file.indentation.as_ref().and_then(|it| resolver.indentation(it));
}

struct Resolver<'r> {
    file: &'r File,
    names: &'r Names<'r>,
    literals: &'r Literals<'r>,
    grammar: &'r mut Grammar,
    diagnostics: &'r mut Diagnostics,
}

impl Resolver<'_> {
    fn soft(&mut self, list: &TokenList) {
        let is_keyword = |token: &Token| token.literal().is_some() && !token.skip;
        for (id, span) in self.listed(list, "%soft", is_keyword) {
            if is_keyword(&self.grammar.tokens[id]) {
                self.grammar.tokens[id].soft.get_or_insert(span);
            } else {
                let help = r#"`%soft` lists literals that rules use: `%soft "match", "case";`"#;
                self.misuse(id, span, "is not a keyword", help);
            }
        }
    }

    fn contextual(&mut self, list: &TokenList) {
        let is_eligible = |token: &Token| !token.modes.is_empty() && !token.skip;
        for (id, span) in self.listed(list, "%contextual", is_eligible) {
            if is_eligible(&self.grammar.tokens[id]) {
                self.grammar.tokens[id].contextual = true;
            } else {
                let help =
                    "trivia and the tokens of `%indentation` do not depend on what a rule expects";
                self.misuse(id, span, "cannot be contextual", help);
            }
        }
    }

    /// The tokens that a directive lists, or else all that are eligible; each with its place.
    fn listed(
        &mut self,
        list: &TokenList,
        directive: &str,
        is_eligible: impl Fn(&Token) -> bool,
    ) -> Vec<(TokenId, Span)> {
        if !self.has_lexer(directive, list.span) {
            return Vec::new();
        }
        if list.tokens.is_empty() {
            let all = self.grammar.tokens.entries().filter(|(_, token)| is_eligible(token));
            return all.map(|(id, _)| (id, list.span)).collect();
        }
        let mut listed = Vec::new();
        for reference in &list.tokens {
            let tokens = match reference {
                TokenRef::Name(name) => self.named(name).into_iter().collect(),
                TokenRef::Literal(text, span) => self.spelled(text, *span),
            };
            listed.extend(tokens.into_iter().map(|id| (id, reference.span())));
        }
        listed
    }

    fn indentation(&mut self, indentation: &syntax::Indentation) -> Option<Indentation> {
        let span = indentation.span;
        let is_declared = |(name, _): &(Name, _)| self.names.is_first_definition(name);
        if !indentation.tokens.iter().all(is_declared) || !self.has_lexer("%indentation", span) {
            return None;
        }
        let [newline, indent, dedent] = indentation.tokens.each_ref().map(|(it, _)| self.named(it));
        let mut brackets: Vec<(TokenId, TokenId)> = Vec::new();
        for pair in &indentation.brackets {
            let (Some(opener), Some(closer)) = (self.bracket(&pair.0), self.bracket(&pair.1))
            else {
                continue;
            };
            let help = "the lexer counts brackets, so it must know which way each one faces";
            if brackets.iter().any(|&(_, other)| other == opener) {
                self.misuse(opener, pair.0.span(), "both opens and closes", help);
            } else if closer == opener || brackets.iter().any(|&(other, _)| other == closer) {
                self.misuse(closer, pair.1.span(), "both opens and closes", help);
            } else if !brackets.contains(&(opener, closer)) {
                brackets.push((opener, closer));
            }
        }
        Some(Indentation { newline: newline?, indent: indent?, dedent: dedent?, brackets, span })
    }

    fn bracket(&mut self, bracket: &TokenRef) -> Option<TokenId> {
        let id = match bracket {
            TokenRef::Name(name) => self.named(name)?,
            TokenRef::Literal(text, span) => {
                self.literals.choose(text, *span, self.grammar, self.diagnostics)
            }
        };
        let token = &self.grammar.tokens[id];
        if token.skip || token.modes.is_empty() {
            let help = "a bracket is a literal, or a token that `%token` declares";
            self.misuse(id, bracket.span(), "cannot be a bracket", help);
            return None;
        }
        Some(id)
    }

    fn named(&mut self, name: &Name) -> Option<TokenId> {
        match self.names.meaning(name) {
            Some(Meaning::Token(token)) => return token,
            Some(_) => {
                let message = format!("`{}` is not a token", name.text);
                let help = format!("the literal is {}", quoted(&name.text));
                self.diagnostics.push(Diag::new(Code::Misuse, name.span, message).help(help));
            }
            None => self.names.report_undefined(name, self.diagnostics),
        }
        None
    }

    /// The tokens of all modes that are this literal.
    fn spelled(&mut self, text: &str, span: Span) -> Vec<TokenId> {
        let tokens = self.literals.get(text).to_vec();
        if tokens.is_empty() && !self.diagnostics.has_errors() && !self.file.is_in_library(span) {
            let known = self.grammar.tokens.iter().filter_map(Token::literal);
            let message = format!("no rule uses the literal {}", quoted(text));
            let diagnostic = Diag::new(Code::UnusedToken, span, message);
            self.diagnostics.push(match nearest(text, known).map(quoted) {
                Some(nearest) => {
                    diagnostic.help(format!("did you mean {nearest}?")).fix_with(&nearest)
                }
                None => diagnostic.help("use it in a rule, or remove it here"),
            });
        }
        tokens
    }

    fn has_lexer(&mut self, directive: &str, span: Span) -> bool {
        if self.grammar.settings.external {
            let message = format!("`{directive}` needs a lexer, but `%external` generates none");
            let help = "remove one of the two; your own lexer decides the kind of each token";
            self.diagnostics.push(Diag::new(Code::Misuse, span, message).help(help));
        }
        !self.grammar.settings.external
    }

    fn misuse(&mut self, token: TokenId, span: Span, problem: &str, help: &str) {
        let message = format!("`{}` {problem}", self.grammar.token_text(token));
        self.diagnostics.push(Diag::new(Code::Misuse, span, message).help(help));
    }
}
