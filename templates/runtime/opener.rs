//! Finds the bracket or the keyword that an error leaves open.
//!
//! The bytecode knows the addresses between each opener and its closer. So the innermost open pair is
//! on the machine's stack, and the checkpoints tell at which token its opener was taken.

use core::ops::Range;

use super::alloc::vec::Vec;
use super::bytecode::Thread;
use super::explain::is_letter;
use super::input::Lexeme;
use super::machine::Machine;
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
    let thread = machine.thread_after(before);
    let open = open_pairs(machine, thread);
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
    // {% if false %}
    // The interpreter has this code for every grammar. Only INDENT and DEDENT have no text.
    let gap = if bytecode.samples[..bytecode.kinds.len() - 1].contains(&"") { gap } else { "" };
    // {% endif %}
    let is_missing = is_missing || (expected.contains(&innermost.closer) && gap.contains('\n'));
    // {% endif %}
    if !is_missing && !bytecode.is_end(found.kind) {
        return None;
    }
    let caller = machine.frames.get(innermost.frame as usize)?.caller.frame;
    let opener = machine.find_taken(before, |token, thread| {
        if innermost.has_opener {
            return thread.frame == innermost.frame
                && thread.address == innermost.addresses.start + 1;
        }
        let name = bytecode.names[token.kind as usize].strip_prefix('"');
        thread.frame == caller && name.is_some_and(|name| name.starts_with(is_letter))
    })?;
    // A token that a repair made up has no text to point at.
    Some(opener.span).filter(|span| span.start < span.end)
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
