//! Which value the code of an alternative or of an element is to give, and where that is kept.

use crate::codegen::types::TypeId;

/// What an alternative is to give.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Nothing,
    /// Its one token.
    Token,
    /// The value of its action, or else of its one kept element.
    Passed(Want),
    Derived(TypeId),
}

/// What an element is to give.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Want {
    Nothing,
    Value,
    /// The value, with a `Box` inside any `Option`.
    Boxed,
}

/// The variable that holds an element's value.
pub(super) struct Slot {
    pub name: String,
    pub want: Want,
    pub is_mutable: bool,
    /// Whether the alternative gives this value as its own.
    pub is_result: bool,
}
