//! The productions that the machine takes, as a leftmost derivation.

use super::Interpreter;
use super::runtime::bytecode::Bytecode;
use super::runtime::history::History;
use super::runtime::input::Lexeme;
use super::runtime::machine::Halt;
use crate::bytecode::Op;
use ll1_core::analysis::ProductionId;
use ll1_core::base::index::Id;
use ll1_core::grammar::AlternativeId;

pub(super) struct Derivation {
    /// An operand counts as a call of its whole rule. They end where the machine has halted, or at
    /// a guard in Rust.
    pub productions: Vec<ProductionId>,
    pub ending: Ending,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Accepted,
    Halted,
    /// It hangs on the guard of this alternative, at the token with this index.
    NeedsRust(AlternativeId, usize),
}

/// What happens at a guard in Rust.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Guards {
    Stop,
    /// It has whichever outcome lets the parse go on. If both do, it holds.
    TryBoth,
}

impl Interpreter<'_> {
    pub(super) fn derive(
        &self,
        bytecode: &Bytecode,
        tokens: &[Lexeme],
        entry: usize,
        guards: Guards,
    ) -> Derivation {
        let mut machine = self.machine(bytecode, tokens, entry);
        machine.forks.history = Some(History::new());
        let outcome = machine.run(tokens);
        let failed = machine.forks.failed.filter(|_| outcome == Err(Halt::Stuck));
        let mut productions = Vec::new();
        for choice in
            machine.choices(failed.unwrap_or(machine.state.thread), 0, 0).into_iter().rev()
        {
            if let Some(guard) = machine.guard_at(choice.address).filter(|_| guards == Guards::Stop)
            {
                let ending =
                    Ending::NeedsRust(AlternativeId::new(guard as usize), choice.index as usize);
                return Derivation { productions, ending };
            } else if let Op::Enter(production) = bytecode.program[choice.address as usize] {
                productions.push(ProductionId::new(production as usize));
            }
        }
        let ending = if outcome.is_ok() { Ending::Accepted } else { Ending::Halted };
        Derivation { productions, ending }
    }
}
