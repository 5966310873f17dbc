//! On a valid input, each field of a typed view holds what the same field of `ast` does. The random
//! rules are full of elements of the same kind, which only their place tells apart.

use fastrand::Rng;
use ll1::{Options, Source};
use ll1_tests::{batch, cases};

const SYMBOLS: [&str; 6] =
    [r#""a""#, r#""b""#, r#"( "a" | "b" )"#, r#"( "b" @B | "c" )"#, "x", r#"( "c" x )"#];

/// `Starts` gives the offsets in a field. `compare!` tries all short inputs on one rule.
const DRIVER: &str = r#"
use parser::tree::typed;
trait Starts { fn starts(&self) -> Vec<u32>; }
impl Starts for parser::Token<'_> { fn starts(&self) -> Vec<u32> { vec![self.span.start] } }
impl Starts for parser::ast::X { fn starts(&self) -> Vec<u32> { vec![self.span.start] } }
impl<T: Starts> Starts for Option<T> { fn starts(&self) -> Vec<u32> { self.iter().flat_map(T::starts).collect() } }
impl<T: Starts> Starts for Vec<T> { fn starts(&self) -> Vec<u32> { self.iter().flat_map(T::starts).collect() } }
impl Starts for typed::X<'_> { fn starts(&self) -> Vec<u32> { vec![self.span().start] } }
fn starts<T: Starts>(items: impl IntoIterator<Item = T>) -> Vec<u32> { Vec::from_iter(items).starts() }

macro_rules! compare {
    ($parse:ident, $view:ident, $($field:ident)*) => {
        let mut valid = 0;
        for number in 0..8_000_usize {
            let digits = std::iter::successors(Some(number), |rest| Some(rest / 5).filter(|&it| it > 0));
            let input: String = digits.filter_map(|it| ["a", "b", "c", "x"].get(it % 5).copied()).collect();
            let Ok(value) = parser::$parse(&input) else { continue };
            let tree = parser::tree::$parse(&input);
            let view = typed::$view::cast(tree.root()).unwrap();
            $(assert_eq!(starts(view.$field()), value.$field.starts(), "{} on {input}", stringify!($field));)*
            valid += 1;
        }
        println!("{valid}");
    };
}
"#;

/// The elements of a rule, and the labels among them.
fn rule(rng: &mut Rng) -> (String, String) {
    let (mut elements, mut labels) = (String::new(), String::new());
    for index in 0..rng.usize(2..=5) {
        let (item, other) = (rng.choice(SYMBOLS).unwrap(), rng.choice(SYMBOLS).unwrap());
        let is_labelled = rng.usize(..4) > 0;
        // Without a label inside, a guarded group would get a type of its own.
        let inner = if is_labelled { "inner:" } else { "" };
        if is_labelled {
            elements += &format!("f{index}:");
            labels += &format!("f{index} ");
        }
        elements += &match rng.usize(..7) {
            0 | 1 => format!("( %prefer {inner}{item} )? "),
            2 => format!("( %prefer {inner}{item} )* "),
            3 => format!("{item} ++ ( %prefer {other} ) "),
            _ => format!("{item} "),
        };
    }
    (elements, labels)
}

#[test]
fn views_and_derived_types_agree() {
    let (mut rng, count) = (Rng::with_seed(3), cases(30));
    let (mut grammar, mut calls) = (r#"%tree; x = "x";"#.to_owned(), Vec::new());
    while calls.len() < count {
        let ((elements, labels), index) = (rule(&mut rng), calls.len());
        let rule = format!("%start r{index}; r{index} = {elements};\n");
        let report =
            ll1::check(&Source::new("g.ll1", format!(r#"{rule} x = "x";"#)), &Options::new());
        if !report.has_errors() && labels.len() > 3 {
            grammar += &rule;
            calls.push(format!("compare!(parse_r{index}, R{index}, {labels});"));
        }
    }
    let mut batch = batch!("slots").without_clippy();
    batch.add("slots", &grammar, &format!("{DRIVER} fn main() {{ {} }}", calls.concat()));
    let printed = batch.compile().run("slots", "").unwrap_or_else(|it| panic!("{it:?}\n{grammar}"));
    assert!(printed.lines().filter(|&valid| valid != "0").count() > count / 2, "{printed}");
}
