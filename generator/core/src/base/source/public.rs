//! The source map as the crate `ll1` exports it, without the methods that the stages use.

/// A grammar file: its name and its text.
///
/// A name that ends in `.bnf` selects the textbook notation, and any other the `.ll1` notation.
#[derive(Clone, Debug)]
pub struct Source(pub(crate) super::Source);

impl Source {
    /// Takes the contents of a file: UTF-8, or UTF-16 with a byte-order mark.
    ///
    /// Any other encoding is reported when the grammar is checked. Messages show `name` as given,
    /// and the generated header shows its last component.
    pub fn new(name: &str, contents: impl AsRef<[u8]>) -> Self {
        Self(super::Source::new(name, contents))
    }
}

#[doc(hidden)]
impl From<&Source> for super::Source {
    fn from(source: &Source) -> Self {
        source.0.clone()
    }
}
