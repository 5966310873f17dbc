//! The kinds of errors. `docs/commands.md` lists them for users, in this order.

/// Whether a diagnostic stops a parser from being generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// No parser is generated.
    Error,
    /// The parser works, but the grammar may not say what was meant.
    Warning,
    /// Nothing is wrong. It says how a loosely written `.bnf` file was read.
    Note,
}

macro_rules! codes {
    ($($variant:ident = $severity:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Code { $($variant,)* }

        impl Code {
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub fn severity(self) -> Severity {
                match self { $(Self::$variant => Severity::$severity,)* }
            }
        }
    };
}

codes! {
    Encoding = Error "encoding",
    Syntax = Error "syntax",
    Rust = Error "rust",
    Limit = Error "limit",
    Import = Error "import",
    Undefined = Error "undefined",
    Duplicate = Error "duplicate",
    Misuse = Error "misuse",
    Value = Error "value",
    Pattern = Error "pattern",
    ShadowedToken = Error "shadowed-token",
    NoSentence = Error "no-sentence",
    LeftRecursion = Error "left-recursion",
    EmptyLoop = Error "empty-loop",
    Associativity = Error "associativity",
    FirstFirst = Error "first-first",
    FirstFollow = Error "first-follow",
    TwoEmpty = Error "two-empty",
    Ambiguity = Error "ambiguity",
    DeadAlternative = Error "dead-alternative",
    Strict = Error "strict",
    Internal = Error "internal",
    UnreachableRule = Warning "unreachable-rule",
    UnusedToken = Warning "unused-token",
    NeedlessLevel = Warning "needless-level",
    NeedlessPrefer = Warning "needless-prefer",
    InvisibleCharacter = Warning "invisible-character",
    MisleadingNotation = Warning "misleading-notation",
    OverlappingTokens = Warning "overlapping-tokens",
    WrongMode = Warning "wrong-mode",
    DroppedValue = Warning "dropped-value",
    RunTogether = Warning "run-together",
    AmbiguousSymbol = Warning "ambiguous-symbol",
    NotConverted = Warning "not-converted",
    Reading = Note "reading",
}

impl Code {
    /// Whether the grammar is clear, and the error is only that no parser can follow it.
    pub fn is_about_parsing(self) -> bool {
        use Code::*;
        matches!(
            self,
            NoSentence
                | LeftRecursion
                | EmptyLoop
                | Associativity
                | FirstFirst
                | FirstFollow
                | TwoEmpty
                | Ambiguity
                | DeadAlternative
        )
    }
}
