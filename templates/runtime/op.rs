/// One instruction of the bytecode. An address is an index into the program.
#[allow(dead_code)] // A small grammar does not have every kind of instruction.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    /// Takes a token of the kind with this number.
    Take(u16),
    Call(u32),
    Return,
    Jump(u32),
    /// Goes to the address unless the lookahead is in the set.
    Unless(u32, u32),
    /// Nothing fits. The instruction after this one leads the shortest way on.
    Fail,
    // {% if has.mistakes %}
    /// Starts an alternative with `%error`. Fails if a token that is only a guess has led here, so
    /// that no message or repair leads into it.
    Mistake,
    EndMistake,
    // {% endif %}
    // {% if has.soft %}
    /// Like `Take`, but also takes the soft keywords in the set.
    TakeName(u16, u32),
    // {% endif %}
    // {% if has.lookahead %}
    /// Like `Unless`, for the token so many places further on.
    UnlessAhead(u8, u32, u32),
    // {% endif %}
    // {% if has.positions %}
    /// Goes to the address unless the lookahead is in this position.
    UnlessAt(Position, u32),
    /// Fails unless it is.
    Require(Position),
    // {% endif %}
    // {% if has.precedence %}
    /// Calls a rule, which takes only the operators of at least this power.
    Operand(u32, u8),
    /// Lets an operator of this power pass, and if the flag is set, another after it. Goes to the
    /// address if it binds too loosely.
    Operator(u8, bool, u32),
    // {% endif %}
    // {% if has.prefixes %}
    /// Bars the prefix operators of this `%nonassoc` level at the lookahead.
    Bar(u32),
    /// Fails if they are barred.
    Prefix(u32),
    // {% endif %}
    // {% if has.conditions %}
    /// Goes to the address unless the `&{ … }` with this number holds.
    Guard(u32, u32),
    // {% endif %}
    // {% if has.predicates %}
    /// The `&( … )` or `!( … )` with this number: unless a match of the program at the first
    /// address comes out as the flag says, goes to the second.
    Predicate(u32, u32, bool, u32),
    /// Ends that program.
    Accept,
    // {% endif %}
    // {% if has.auto %}
    /// If the lookahead is in the first set, goes on both here and at the address. The second set
    /// is what can follow the rule, or `NONE` if the callers must always be known.
    Fork(u32, u32, u32),
    // {% endif %}
    // {% if false %}
    /// The production with this number starts. Only the interpreter asks for that.
    Enter(u32),
    // {% endif %}
}
// {% if has.positions %}

/// A test of what lies between the lookahead and the token before it.
#[allow(dead_code)]
#[derive(Clone, Copy, Debug)]
pub enum Position {
    Adjacent,
    SameLine,
    NewLine,
}
// {% endif %}
