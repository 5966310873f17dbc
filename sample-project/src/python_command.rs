//! `python`: counts with a visitor in good input, and finds every error in bad input.

use crate::files::Output;
use crate::python;
use crate::python::ast::{self, Visitor};

#[derive(Default)]
struct Counts {
    functions: usize,
    classes: usize,
}

impl<'a> Visitor<'a> for Counts {
    fn visit_function(&mut self, function: &'a ast::Function<'a>) {
        self.functions += 1;
        ast::walk_function(self, function);
    }

    fn visit_class(&mut self, class: &'a ast::Class<'a>) {
        self.classes += 1;
        ast::walk_class(self, class);
    }
}

pub fn run(name: &str, text: &str, wants_tree: bool) -> Output {
    let mut output = Output::default();
    match python::parse(text) {
        Ok(module) if !wants_tree => {
            let mut counts = Counts::default();
            counts.visit_module(&module);
            let Counts { functions, classes } = counts;
            output.text = format!("{name}: {functions} functions, {classes} classes\n");
        }
        parsed => {
            let tree = python::tree::parse(text);
            // The tree parser may get deeper on the same stack.
            let missed = parsed.err().filter(|_| tree.errors().is_empty());
            output.errors =
                missed.iter().chain(tree.errors()).map(|it| it.render(name, text)).collect();
            output.text.extend(wants_tree.then(|| format!("{tree:?}")));
        }
    }
    output
}
