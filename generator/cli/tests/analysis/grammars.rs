//! Small grammars from the theory of parsing, each of which separates two classes or shows a set.

pub const COMMON_PREFIX: &str = "stmt -> if b then stmt else stmt | if b then stmt | a";
pub const DANGLING_ELSE: &str = "
    S -> i E t S S' | a
    S' -> e S | ε
    E -> b";
pub const EXPRESSION: &str = "
    E -> T E'
    E' -> + T E' | ε
    T -> F T'
    T' -> * F T' | ε
    F -> ( E ) | id";
pub const FIRST_FOLLOW_CONFLICT: &str = "
    S -> ε | a b A
    A -> S a a | b";
pub const ID_LIST: &str = "
    list -> id list_tail
    list_tail -> , id list_tail | ;";
pub const LALR_NOT_SLR: &str = "
    S -> L = R | R
    L -> * R | id
    R -> L";
pub const LEFT_RECURSIVE: &str = "
    expr -> expr + term | term
    term -> term * id | id";
pub const LL2_STRONG_LL3: &str = "
    S -> A a b d | c A b c d
    A -> a | b | λ";
pub const LR_NOT_LALR: &str = "
    S -> a A d | b B d | a B e | b A e
    A -> c
    B -> c";
pub const NEEDS_FOUR: &str = "
    S -> A B C a b c d
    A -> a | λ
    B -> b | λ
    C -> c | λ";
pub const NEEDS_ONE: &str = "
    S -> a a A c
    A -> a A c | b";
pub const NEEDS_THREE: &str = "S -> a S c | a a b c";
pub const NEEDS_TWO: &str = "
    S -> a A
    A -> S c | a b c";
pub const NESTED: &str = "S -> a S c | b S c | λ";
pub const NEVER_STRONG: &str = "
    S -> a B A d | b B b A d
    A -> a b A | c
    B -> a b | a";
pub const NULLABLE_CHAIN: &str = "
    start -> S $$
    S -> x S | A y
    A -> B C D | ε
    B -> z S | ε
    C -> v S | ε
    D -> w S";
pub const RIGHT_LINEAR: &str = "
    S → a S | c A
    A → b A | c B | λ
    B → c B | a | λ";
pub const SETS_OF_TWO: &str = "
    S -> A # #
    A -> a A d | B C
    B -> b B c | λ
    C -> a c C | a d";
pub const SHIFT_REDUCE: &str = "
    S -> z M N z
    M -> a M a | z
    N -> b N b | z";
pub const SUMS: &str = "
    S -> A #
    A -> T B
    B -> Z | λ
    Z -> + T Y
    Y -> Z | λ
    T -> b | ( A )";
pub const TAILS: &str = "
    start -> expr $$
    expr -> term term_tail
    term_tail -> + term term_tail | ε
    term -> id factor_tail
    factor_tail -> * id factor_tail | ε";
