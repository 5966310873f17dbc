//! `lua`: counts with a visitor in good input, and finds every error in bad input.

use crate::files::Output;
use crate::lua::ast::{self, Visitor};
use crate::lua::{self, ErrorKind};

#[derive(Default)]
struct Counts {
    statements: usize,
    functions: usize,
}

impl<'a> Visitor<'a> for Counts {
    fn visit_block(&mut self, block: &'a ast::Block<'a>) {
        self.statements += block.statements.len() + usize::from(block.last.is_some());
        ast::walk_block(self, block);
    }

    fn visit_function_body(&mut self, body: &'a ast::FunctionBody<'a>) {
        self.functions += 1;
        ast::walk_function_body(self, body);
    }
}

pub fn run(name: &str, text: &str, wants_tree: bool) -> Output {
    let text = &without_shebang(text);
    let mut output = Output::default();
    match lua::parse(text) {
        Ok(chunk) if !wants_tree => {
            let mut counts = Counts::default();
            counts.visit_chunk(&chunk);
            let Counts { statements, functions } = counts;
            output.text = format!("{name}: {statements} statements, {functions} functions\n");
        }
        parsed => {
            let tree = lua::tree::parse(text);
            // The tree parser runs no action, and may get deeper on the same stack.
            let is_missed =
                |error: &lua::Error| error.kind() == ErrorKind::Action || tree.errors().is_empty();
            let missed = parsed.err().filter(is_missed);
            output.errors =
                missed.iter().chain(tree.errors()).map(|it| it.render(name, text)).collect();
            output.text.extend(wants_tree.then(|| format!("{tree:?}")));
        }
    }
    output
}

/// Lua's loader, not its grammar, passes over a first line that starts with `#`. Blanks in its
/// place keep every position as it is.
fn without_shebang(text: &str) -> String {
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let line =
        if body.starts_with('#') { body.find(['\n', '\r']).unwrap_or(body.len()) } else { 0 };
    [&text[..text.len() - body.len()], &" ".repeat(line), &body[line..]].concat()
}
