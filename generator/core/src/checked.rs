//! Runs the stages that come before code generation, in their order.

use crate::analysis::{self, Analysis};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::Source;
use crate::grammar::{self, Grammar};
use crate::lexer::{self, Automaton};
use crate::syntax;

/// All that is known about a grammar. Its decisions hold only if no error was reported.
pub struct Checked {
    pub source: Source,
    pub grammar: Grammar,
    pub analysis: Analysis,
    /// `None` under `%external`.
    pub automaton: Option<Automaton>,
}

impl Checked {
    /// `None` if too little of the grammar could be read to analyse it.
    pub fn new(source: &Source, diagnostics: &mut Diagnostics) -> Option<Self> {
        let grammar = grammar::resolve(&syntax::read(source, diagnostics), diagnostics)?;
        let automaton = lexer::build(&grammar, diagnostics);
        let analysis = analysis::analyse(source, &grammar, diagnostics);
        Some(Self { source: source.clone(), grammar, analysis, automaton })
    }
}

/// Runs `work` on a stack that holds the deepest Rust code and rule chain within the limits.
pub fn with_deep_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    const STACK_BYTES: usize = 128 << 20;
    let _tokens = syntax::OwnTokens::hold();
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}
