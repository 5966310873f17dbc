//! Finds the bracket or the keyword that an error leaves open.
//!
//! The bytecode knows the addresses between each opener and its closer. So the innermost open pair is
//! on the machine's stack, and the checkpoints tell at which token its opener was taken.

use core::ops::Range;

use super::alloc::vec::Vec;
use super::bytecode::Thread;
use super::input::{Lexeme, Tokens};
use super::machine::{Machine, State};
use super::{Op, Span, TokenKind};

/// The most closers that are tried in a row before the wrong token.
const MOST_CLOSERS: usize = 4;

struct Open {
    frame: u32,
    /// From the instruction that takes the opener up to the one that takes the closer.
    addresses: Range<u32>,
    /// If not, the opener is the last keyword that the caller took.
    has_opener: bool,
    closer: TokenKind,
}

/// The opener, if the error at `found` looks like a missing closer.
pub fn unclosed(
    machine: &mut Machine<'_>,
    #[allow(unused_variables)] input: &str,
    before: &[Lexeme],
    found: Lexeme,
    expected: &[TokenKind],
) -> Option<Span> {
    let checkpoint = machine.checkpoint_before(before.len());
    let mut later = Vec::from([checkpoint]);
    for end in checkpoint.taken + 1..=before.len() {
        later.push(machine.furthest(*later.last()?, &mut Tokens::new(&before[..end])));
    }
    let open = open_pairs(machine, later.last()?.thread);
    let (bytecode, innermost) = (machine.bytecode, open.first()?);
    let is_closer =
        |(addresses, _): &(Range<u32>, bool)| closer(machine, addresses) == Some(found.kind);
    let is_wrong_closer = bytecode.pairs.iter().any(is_closer);
    let mut fits_after = |count| {
        let closers = open[..count].iter().map(|pair| found.with_kind(pair.closer));
        machine.is_prefix(before, &closers.chain([found]).collect::<Vec<_>>())
    };
    let is_missing = expected.contains(&innermost.closer)
        && (is_wrong_closer || (1..=open.len()).any(&mut fits_after));
    // {% if has.indentation %}
    // An open bracket hides the line breaks, so the next statement runs into this one.
    let gap = input.get(before.last()?.span.end as usize..found.span.start as usize)?;
    let is_missing = is_missing || (expected.contains(&innermost.closer) && gap.contains('\n'));
    // {% endif %}
    if !is_missing && !bytecode.is_end(found.kind) {
        return None;
    }
    let earlier = machine.checkpoints.iter().take(checkpoint.taken);
    let mut states = later.iter().rev().chain(earlier.rev()).filter(|state| state.taken > 0);
    let caller = machine.frames.get(innermost.frame as usize)?.caller.frame;
    let is_opener = |state: &State, thread: &Thread| {
        if innermost.has_opener {
            return thread.frame == innermost.frame
                && thread.address == innermost.addresses.start + 1;
        }
        let name = bytecode.names[before[state.taken - 1].kind as usize].strip_prefix('"');
        thread.frame == caller && name.is_some_and(|name| name.starts_with(char::is_alphabetic))
    };
    let state = states.find(|state| {
        let threads = core::iter::once(&state.thread);
        // {% if has.forks %}
        let threads = threads.chain(machine.forks.others(state));
        // {% endif %}
        threads.into_iter().any(|thread| is_opener(state, thread))
    })?;
    // A token that a repair made up has no text to point at.
    Some(before[state.taken - 1].span).filter(|span| span.start < span.end)
}

/// The innermost pairs that the thread is inside.
fn open_pairs(machine: &Machine<'_>, mut thread: Thread) -> Vec<Open> {
    let mut open = Vec::new();
    while open.len() < MOST_CLOSERS {
        // The table has inner pairs before those around them.
        for (addresses, has_opener) in machine.bytecode.pairs {
            if addresses.start < thread.address
                && thread.address <= addresses.end
                && open.len() < MOST_CLOSERS
            {
                let (frame, has_opener) = (thread.frame, *has_opener);
                let pair =
                    |closer| Open { frame, addresses: addresses.clone(), has_opener, closer };
                open.extend(closer(machine, addresses).map(pair));
            }
        }
        match machine.frames.get(thread.frame as usize) {
            Some(frame) => thread = frame.caller,
            None => break,
        }
    }
    open
}

fn closer(machine: &Machine<'_>, addresses: &Range<u32>) -> Option<TokenKind> {
    let Op::Take(number) = machine.bytecode.program[addresses.end as usize] else { return None };
    Some(machine.bytecode.kinds[usize::from(number)])
}
