/// One step of the table's program. An address is an index into the program.
#[allow(dead_code)] // A small grammar does not take every kind of step.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    /// Takes a token of the kind with this number.
    Take(u16),
    Call(u32),
    Return,
    Jump(u32),
    /// Goes to the address unless the lookahead is in the set.
    Unless(u32, u32),
    /// Nothing fits. The step after this one leads the shortest way on.
    Fail,
    // {% if has.lookahead %}
    /// Like `Unless`, for the token so many places further on.
    UnlessAhead(u8, u32, u32),
    // {% endif %}
    // {% if has.precedence %}
    /// Calls a rule, which takes only the operators of at least this power.
    Operand(u32, u8),
    /// Lets an operator of this power pass, and if the flag is set, another after it. Goes to the
    /// address if it binds too loosely.
    Operator(u8, bool, u32),
    // {% endif %}
    // {% if has.conditions %}
    /// Goes to the address unless the `&{ … }` with this number holds.
    Guard(u32, u32),
    // {% endif %}
    // {% if has.probes %}
    /// The `&( … )` or `!( … )` with this number: unless a match of the program at the first
    /// address comes out as the flag says, goes to the second.
    Probe(u32, u32, bool, u32),
    // {% endif %}
}
