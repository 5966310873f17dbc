//! No shape of input overflows a stack of 2 MiB, while it is parsed or while its tree is dropped.
//! `LL1_EFFORT` multiplies the size.

use fastrand::Rng;

use crate::{calc, json, lua, python};
use Verdict::{Accepted, Rejected, TooDeep};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Accepted,
    Rejected,
    TooDeep,
}

/// What comes first, once; what opens a level; the innermost text; what closes a level. Spaces
/// separate the tokens.
type Shape = [&'static str; 4];

/// Each with the levels that must pass: 200 statements or expressions inside one another.
const LUA_NESTINGS: [(Shape, usize); 19] = [
    (["x =", "(", "1", ")"], 200),
    (["x =", "{", "1", "}"], 200),
    (["x =", "{ k =", "1", "}"], 200),
    (["x =", "{ [", "1", "] = 1 }"], 200),
    (["x =", "a [", "1", "]"], 200),
    (["", "f (", "1", ")"], 200),
    (["x =", "not", "1", ""], 200),
    (["", "local function f ( )", "", "end"], 200),
    (["", "do", "", "end"], 200),
    (["", "if a then", "", "end"], 200),
    (["", "if a then else", "", "end"], 200),
    (["", "for i = 1 , 2 do", "", "end"], 200),
    (["", "while a do", "", "end"], 200),
    (["", "repeat", "", "until a"], 200),
    (["x =", "function ( ) return", "1", "end"], 200),
    (["", "", "a", ". b ( )"], 200),
    (["x =", "a ^ -", "1", ""], 100),
    (["x =", "a + (", "1", ")"], 100),
    (["", "f ( function ( )", "", "end )"], 100),
];

macro_rules! verdict {
    ($parser:ident, $error:expr) => {
        match $error.map(|error| error.kind()) {
            None => Accepted,
            Some($parser::ErrorKind::TooDeep) => TooDeep,
            Some(_) => Rejected,
        }
    };
}

/// The verdicts of the value parser and of the tree parser.
macro_rules! both {
    ($parser:ident, $text:expr) => {{
        use $parser::tree::NodeKind::{Skipped, Token};
        let text: &str = $text;
        on_a_small_stack(|| {
            let tree = $parser::tree::parse(text);
            let leaves = tree.root().descendants();
            let leaves = leaves.filter(|node| matches!(node.kind(), Token(_) | Skipped(_)));
            assert!(leaves.map(|leaf| leaf.text()).collect::<String>() == text);
            let error = $parser::parse(text).err();
            [verdict!($parser, error), verdict!($parser, tree.errors().first())]
        })
    }};
}

fn on_a_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap()
    })
}

fn calc(text: &str) -> Verdict {
    on_a_small_stack(|| verdict!(calc, calc::parse(text).err()))
}

fn json(text: &str) -> [Verdict; 2] {
    both!(json, text)
}

fn lua(text: &str) -> [Verdict; 2] {
    both!(lua, text)
}

fn python(text: &str) -> [Verdict; 2] {
    both!(python, text)
}

fn tokens() -> usize {
    200_000 * std::env::var("LL1_EFFORT").map_or(1, |factor| factor.parse().unwrap())
}

fn repeated([head, opener, core, closer]: Shape, levels: usize) -> String {
    let (openers, closers) = (format!(" {opener}"), format!(" {closer}"));
    format!("{head}{} {core}{}", openers.repeat(levels), closers.repeat(levels))
}

fn huge(shape @ [_, opener, _, closer]: Shape) -> String {
    repeated(shape, tokens() / format!("{opener} {closer}").split_whitespace().count())
}

fn random(words: &str) -> String {
    let (words, mut rng) = (words.split(' ').collect::<Vec<_>>(), Rng::with_seed(1));
    (0..tokens()).flat_map(|_| [words[rng.usize(..words.len())], " "]).collect()
}

/// Each chain is the first operand of the next, so that their depths add up.
fn chains_inside_chains(head: &str) -> String {
    let chain = format!("{} )", " + 1".repeat(tokens() / 200));
    format!("{head} {} 1 {}", "( ".repeat(100), chain.repeat(100))
}

#[test]
fn calc_at_any_size() {
    for shape in [["", "(", "1", ")"], ["", "-", "1", ""]] {
        assert_eq!(calc(&repeated(shape, 200)), Accepted, "{shape:?}");
        assert_eq!(calc(&huge(shape)), TooDeep, "{shape:?}");
    }
    assert_eq!(calc(&huge(["", "", "1", "+ 1 * 2"])), Accepted);
    assert_eq!(calc(&huge(["", "1 ^", "1", ""])), Accepted);
    assert_eq!(calc(&chains_inside_chains("")), Accepted);
    assert_eq!(calc(&random("1 + - * ^ ( ) ?")), Rejected);
}

#[test]
fn json_at_any_size() {
    for shape in [["", "[", "1", "]"], ["", r#"{ "k" :"#, "1", "}"]] {
        assert_eq!(json(&repeated(shape, 200)), [Accepted; 2], "{shape:?}");
        assert_eq!(json(&huge(shape)), [TooDeep; 2], "{shape:?}");
    }
    assert_eq!(json(&huge(["", "[", "", ""])), [TooDeep; 2]);
    assert_eq!(json(&huge(["[", "1 ,", "1 ]", ""])), [Accepted; 2]);
    assert_eq!(json(&huge(["\"", r"a \n", "\"", ""])), [Accepted; 2]);
    assert_eq!(json(&huge(["\"", r#"a \""#, "", ""])), [Rejected; 2]);
    assert_eq!(json(&huge(["", "]", "", ""])), [Rejected; 2]);
    assert_eq!(json(&random(r#"{ } [ ] , : 1 "a" null " ?"#)), [Rejected; 2]);
}

#[test]
fn lua_nests_200_levels() {
    for (shape, levels) in LUA_NESTINGS {
        assert_eq!(lua(&repeated(shape, levels)), [Accepted; 2], "{shape:?}");
    }
}

#[test]
fn lua_nested_without_end_is_too_deep() {
    for (shape, _) in LUA_NESTINGS {
        assert_eq!(lua(&huge(shape)), [TooDeep; 2], "{shape:?}");
    }
}

#[test]
fn lua_chains_are_limited_only_in_the_derived_tree() {
    for chain in [["x =", "", "1", "+ 1"], ["x =", "a ..", "1", ""]] {
        assert_eq!(lua(&repeated(chain, 2_000)), [Accepted; 2], "{chain:?}");
        assert_eq!(lua(&huge(chain)), [TooDeep, Accepted], "{chain:?}");
    }
    assert_eq!(lua(&chains_inside_chains("x =")), [TooDeep, Accepted]);
}

#[test]
fn the_longest_chain_is_dropped_at_the_deepest_nesting() {
    let chain = format!("( 1 {} ) +", "+ 1 ".repeat(2_400));
    let text = |levels| format!("x = {} {chain} ?", "( ".repeat(levels));
    let levels: Vec<usize> = (0..2_000).collect();
    let deepest = levels.partition_point(|&levels| lua(&text(levels))[0] == Rejected);
    assert!(deepest > 200, "{deepest}");
}

#[test]
fn lua_lists_have_no_limit() {
    let lists = [
        ["", "x = 1", "", ""],
        ["x = {", "1 ,", "}", ""],
        ["x =", "", "a", ". b ( )"],
        ["", "", "f", "( )"],
        ["", "", "o", ": m ( )"],
        ["if a then", "elseif a then", "end", ""],
    ];
    for shape in lists {
        assert_eq!(lua(&huge(shape)), [Accepted; 2], "{shape:?}");
    }
}

#[test]
fn lua_that_is_unclosed_or_random_is_rejected() {
    for opener in ["--[[", "[=[", r#"\""#, r"'\"] {
        assert_eq!(lua(&huge(["x = f", opener, "", ""])), [Rejected; 2], "{opener}");
    }
    let words = "if then else end do function local return ( ) { } [ ] = , . + - a 1 's' ?";
    assert_eq!(lua(&random(words)), [Rejected; 2]);
}

#[test]
fn python_nests_50_levels_and_not_without_end() {
    let shapes = [
        ["x =", "(", "1", ")"],
        ["x =", "{ 1 :", "1", "}"],
        ["", "f (", "1", ")"],
        ["", "[", "a", "]"],
        ["x =", "lambda :", "1", ""],
    ];
    for shape in shapes {
        assert_eq!(python(repeated(shape, 50).trim_start()), [Accepted; 2], "{shape:?}");
        assert_eq!(python(repeated(shape, 10_000).trim_start()), [TooDeep; 2], "{shape:?}");
    }
    let blocks: String = (0..99).map(|level| " ".repeat(level) + "if a:\n").collect();
    assert_eq!(python(&(blocks + &" ".repeat(99) + "pass")), [Accepted; 2]);
}

#[test]
fn python_lists_have_no_limit() {
    let lists = [
        ["a", ", a", "= 1", ""],
        ["a", "= a", "", ""],
        ["a", ". b", "= 1", ""],
        ["x = [", "1 ,", "]", ""],
        ["with (", "a ,", ") : pass", ""],
    ];
    for shape in lists {
        assert_eq!(python(&huge(shape)), [Accepted; 2], "{shape:?}");
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn an_input_of_4_gib_is_too_large() {
    const SIZE: usize = 1 << 32;
    if Vec::<u8>::new().try_reserve_exact(SIZE).is_err() {
        return eprintln!("skipped: this machine refuses 4 GiB of address space");
    }
    // Zeros that are only read take next to no memory. The first line is short for `render`.
    let mut bytes = vec![0; SIZE];
    bytes[..2].copy_from_slice(b"1\n");
    let text = String::from_utf8(bytes).unwrap();
    let error = json::parse(&text).unwrap_err();
    assert_eq!(error.kind(), json::ErrorKind::TooLarge);
    assert!(
        error.render("big.json", &text).starts_with("big.json:1:1: the input has 4 GiB or more")
    );

    let tree = json::tree::parse(&text);
    let kinds: Vec<_> = tree.errors().iter().map(json::Error::kind).collect();
    assert_eq!(kinds, [json::ErrorKind::TooLarge]);
    assert_eq!(tree.root().text(), "");
}
