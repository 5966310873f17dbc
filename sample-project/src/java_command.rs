//! `java`: counts and checks with a visitor in good input, and finds every error in bad input.

use crate::files::Output;
use crate::java::ast::{self, Visitor};
use crate::java::{self, Error};

#[derive(Default)]
struct Survey<'a> {
    types: usize,
    methods: usize,
    statements: usize,
    /// The name of the innermost class, unless that is anonymous.
    class: Option<&'a str>,
    errors: Vec<Error>,
}

impl<'a> Survey<'a> {
    fn in_class(&mut self, class: Option<&'a str>, walk: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.class, class);
        walk(self);
        self.class = outer;
    }
}

impl<'a> Visitor<'a> for Survey<'a> {
    fn visit_type_declaration(&mut self, declaration: &'a ast::TypeDeclaration<'a>) {
        use ast::TypeDeclaration::{Annotation, Class, Enum, Interface, Record};
        self.types += 1;
        let name = match declaration {
            Class(it) => it.name,
            Enum(it) => it.name,
            Record(it) => it.name,
            Interface(it) => it.name,
            Annotation(it) => it.name,
        };
        self.in_class(Some(name.text), |survey| ast::walk_type_declaration(survey, declaration));
    }

    fn visit_instance_creation(&mut self, creation: &'a ast::InstanceCreation<'a>) {
        self.in_class(None, |survey| ast::walk_instance_creation(survey, creation));
    }

    fn visit_enum_constant(&mut self, constant: &'a ast::EnumConstant<'a>) {
        self.in_class(None, |survey| ast::walk_enum_constant(survey, constant));
    }

    fn visit_constructor_declaration(&mut self, constructor: &'a ast::ConstructorDeclaration<'a>) {
        if self.class != Some(constructor.name.text) {
            self.errors.push(Error::at(constructor.name.span, "a method needs a result type"));
        }
        ast::walk_constructor_declaration(self, constructor);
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
    let (parsed, mut survey) = (java::parse(text), Survey::default());
    parsed.iter().for_each(|unit| survey.visit_compilation_unit(unit));
    let Survey { types, methods, statements, errors, .. } = survey;
    if parsed.is_ok() && errors.is_empty() && !wants_tree {
        let counts = format!("{types} types, {methods} methods, {statements} statements");
        return Output::text(format!("{name}: {counts}\n"));
    }
    let tree = java::tree::parse(text);
    // The tree parser may get deeper on the same stack.
    let missed = parsed.as_ref().err().filter(|_| tree.errors().is_empty());
    let errors = missed.into_iter().chain(&errors).chain(tree.errors());
    Output {
        text: if wants_tree { format!("{tree:?}") } else { String::new() },
        errors: errors.map(|it| it.render(name, text)).collect(),
    }
}
