//! Every limit on a grammar. Each is far above real use; `docs/limits.md` lists them for users.

pub const GRAMMAR_BYTES: usize = 2 << 20;
/// Files in one grammar, and their bytes together.
pub const FILES: usize = 1_000;
pub const ALL_GRAMMAR_BYTES: usize = 8 << 20;
/// Instances of templates in one grammar. Their bytes together are limited like those of a file.
pub const INSTANCES: usize = 2_000;
/// Instances that lead to one another.
pub const INSTANCE_DEPTH: usize = 64;
/// One argument of a template, with those of outer templates written out.
pub const ARGUMENT_BYTES: usize = 10_000;
/// Groups inside one another.
pub const NESTING: usize = 32;
/// Brackets and operators open at once in Rust code, which syn reads recursively.
pub const RUST_NESTING: usize = 500;
pub const TOKENS: usize = 10_000;
pub const RULES: usize = 10_000;
/// Tokens, rule calls, groups, suffixes and alternatives in all rules together.
pub const ELEMENTS: usize = 100_000;
/// Elements side by side in one alternative.
pub const SEQUENCE: usize = 1_000;
pub const MODES: usize = 250;
pub const LEVELS: usize = 250;
pub const LOOKAHEAD: usize = 8;
/// Steps spent on one decision that needs more than one token.
pub const LOOKAHEAD_STEPS: usize = 500_000;
/// Steps spent on all such decisions of a grammar.
pub const ALL_LOOKAHEAD_STEPS: usize = 5_000_000;
/// Steps spent on looking for a text that two alternatives both lead to.
pub const AMBIGUITY_STEPS: usize = 2_000;
/// Steps spent on all such searches in a first round. A second round gets half as many.
pub const ALL_AMBIGUITY_STEPS: usize = 60_000;
/// Pairs of alternatives that are searched.
pub const AMBIGUITY_PAIRS: usize = 5_000;
/// The longest text that the search tries. It must be below 128.
pub const AMBIGUOUS_TOKENS: usize = 120;
/// Calling contexts that one rule tells apart.
pub const CONTEXTS: usize = 200;
/// The length of one pattern with its fragments written out.
pub const PATTERN_BYTES: usize = 100_000;
/// Characters and operators in all patterns, with counted repetitions written out.
pub const PATTERN_NODES: usize = 200_000;
/// Lexer states before minimising, not counting one for each character of a literal.
pub const LEXER_STATES: usize = 10_000;
/// Steps spent on finding those states.
pub const LEXER_STEPS: usize = 20_000_000;
/// Diagnostics of one run; the last one says that there may be more.
pub const DIAGNOSTICS: usize = 100;
/// Steps spent on errors after the first three, counted in the items that each one goes through.
pub const DIAGNOSTIC_STEPS: usize = 200_000;
