//! Keeps track of the arguments of the rules that a syntactic guard enters.
//!
//! The bytecode cannot hold a value of Rust. So it notes the calls that lead to the arguments, and
//! Rust code goes through those again when it is asked. With `&( a[2] )`, `a[n] = b[n + 1]` and
//! `b[m] = &{ m > 0 } …`, the condition is asked as `a[2]`, `b[n + 1]`, `m > 0`. Equal chains of calls
//! get one number, so that outcomes can be remembered.

use super::alloc::{collections::BTreeMap, vec::Vec};

/// The empty chain: the variables are those of the function that the guard is in.
const OUTERMOST: u32 = 0;

/// How a call, known to Rust code by this number, gets its arguments.
#[derive(Clone, Copy, Debug)]
pub enum Pass {
    /// Without its caller's variables.
    Fixed(u32),
    /// From its caller's variables.
    Derived(u32),
    /// They are its caller's parameters, unchanged.
    Same(u32),
}

#[derive(Default)]
pub struct Chains {
    /// By their addresses, in order.
    pub calls: &'static [(u32, Pass)],
    /// Each chain but the empty one, as a shorter chain and one more call.
    links: Vec<(u32, u32)>,
    numbers: BTreeMap<(u32, u32), u32>,
}

impl Chains {
    /// The chain of the rule that is called at `address`.
    pub fn after_call(&mut self, address: u32, chain: u32) -> u32 {
        let Ok(index) = self.calls.binary_search_by_key(&address, |call| call.0) else {
            return OUTERMOST;
        };
        let link = match self.calls[index].1 {
            Pass::Same(_) if chain != OUTERMOST => return chain,
            Pass::Fixed(call) => (OUTERMOST, call),
            Pass::Derived(call) | Pass::Same(call) => (chain, call),
        };
        *self.numbers.entry(link).or_insert_with(|| {
            self.links.push(link);
            self.links.len() as u32
        })
    }

    /// The number of a condition, and then those of the calls that lead to it, the last one first.
    pub fn question(&self, condition: u32, mut chain: u32) -> Vec<u32> {
        let mut numbers = Vec::from([condition]);
        while chain != OUTERMOST {
            let (shorter, call) = self.links[chain as usize - 1];
            numbers.push(call);
            chain = shorter;
        }
        numbers
    }
}
