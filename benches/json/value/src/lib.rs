//! The value that every JSON contestant builds.

/// A JSON value that borrows from its text.
///
/// Strings and keys are the raw text between the quotes, with escapes checked but not decoded.
#[derive(Debug, Clone, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<Member<'a>>),
}

/// A key and its value.
pub type Member<'a> = (&'a str, Value<'a>);

impl Value<'_> {
    /// The bytes that this value holds on the heap.
    pub fn heap_bytes(&self) -> usize {
        match self {
            Value::Array(items) => {
                let nested: usize = items.iter().map(Value::heap_bytes).sum();
                items.capacity() * size_of::<Value>() + nested
            }
            Value::Object(members) => {
                let nested: usize = members.iter().map(|(_, value)| value.heap_bytes()).sum();
                members.capacity() * size_of::<Member>() + nested
            }
            _ => 0,
        }
    }
}

/// A string token without its quotes.
#[inline]
pub fn unquote(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// The value of a number token.
#[inline]
pub fn number(token: &str) -> Value<'static> {
    Value::Number(token.parse().expect("every JSON number is a Rust float"))
}
