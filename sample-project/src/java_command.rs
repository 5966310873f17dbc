//! `java`: counts with a visitor in good input, and finds every error in bad input.

use crate::files::Output;
use crate::java;
use crate::java::ast::{self, Visitor};

#[derive(Default)]
struct Counts {
    types: usize,
    methods: usize,
    statements: usize,
}

impl<'a> Visitor<'a> for Counts {
    fn visit_type_declaration(&mut self, declaration: &'a ast::TypeDeclaration<'a>) {
        self.types += 1;
        ast::walk_type_declaration(self, declaration);
    }

    fn visit_method_declaration(&mut self, method: &'a ast::MethodDeclaration<'a>) {
        self.methods += 1;
        ast::walk_method_declaration(self, method);
    }

    fn visit_block_statement(&mut self, statement: &'a ast::BlockStatement<'a>) {
        self.statements += 1;
        ast::walk_block_statement(self, statement);
    }
}

pub fn run(name: &str, text: &str, wants_tree: bool) -> Output {
    match java::parse(text) {
        Ok(unit) if !wants_tree => {
            let mut counts = Counts::default();
            counts.visit_compilation_unit(&unit);
            let Counts { types, methods, statements } = counts;
            Output::text(format!(
                "{name}: {types} types, {methods} methods, {statements} statements\n"
            ))
        }
        parsed => {
            let tree = java::tree::parse(text);
            // The tree parser may get deeper on the same stack.
            let missed = parsed.err().filter(|_| tree.errors().is_empty());
            let errors = missed.iter().chain(tree.errors()).map(|it| it.render(name, text));
            let text = if wants_tree { format!("{tree:?}") } else { String::new() };
            Output { text, errors: errors.collect() }
        }
    }
}
