//! The repairs of mistakes in real programs.

use fastrand::Rng;
use ll1::Source;
use ll1_tools::Workbench;

use crate::{lua, python};

const STOCK: &str = include_str!("stock.lua");

/// The text with its repairs applied, and how many there are.
fn repaired(text: &str) -> (String, usize) {
    let (tree, mut repaired) = (lua::tree::parse(text), text.to_owned());
    for repair in tree.errors().iter().rev().map(|error| error.repair().unwrap()) {
        repaired.replace_range(repair.span().range(), repair.text());
    }
    (repaired, tree.errors().len())
}

fn kinds(text: &str) -> Vec<lua::TokenKind> {
    lua::tokens(text).map(|token| token.kind).filter(|kind| !kind.is_trivia()).collect()
}

#[test]
fn layout_spelling_and_the_rest_of_the_text_tell_what_was_meant() {
    let mistakes = [
        ("index)\n    end", "index)"),
        ("count\n    end\n  end\n", "count\n    end\n"),
        ("nil\nend", "nil"),
        ("type(count) ==", "type(count =="),
        ("counts[index])", "counts[index]"),
        ("width = 40 }", "width = 40"),
        ("print(problem, index)", "print(problem index)"),
        ("ipairs(items) do", "ipairs(items)"),
        ("local function", "local fucntion"),
        ("elseif", "elsif"),
        ("problem ~=", "problem !="),
        ("local sum = 0\n", "local sum = 0\n  Note that this (see above) isn't so fast\n"),
    ];
    for (meant, written) in mistakes {
        let (text, errors) = repaired(&STOCK.replacen(meant, written, 1));
        assert!(errors == 1 && kinds(&text) == kinds(STOCK), "{written}: {errors} errors\n{text}");
    }
}

#[test]
fn an_unfinished_line_is_one_error() {
    let mistakes = [
        ("\"Stock\", width", "\"Stock, width"),
        ("\"table\" then", "\"table then"),
        ("in ipairs(counts) do", "in ipairs("),
        ("describe(item, counts[index])", "describe(item, counts["),
    ];
    for (meant, written) in mistakes {
        let (text, errors) = repaired(&STOCK.replacen(meant, written, 1));
        assert!(errors == 1 && lua::parse(&text).is_ok(), "{written}: {errors} errors\n{text}");
    }
}

/// The interpreter has no rule functions to take it past what is intact, and lexes all the rest again.
fn agrees_with_the_interpreter(
    grammar: &str,
    text: &str,
    parse: fn(&str) -> (Vec<String>, String),
) {
    let workbench = Workbench::new(&Source::new("sample.ll1", grammar)).unwrap();
    let (interpreter, mut rng) = (workbench.parser().unwrap(), Rng::with_seed(1));
    for case in 0..60 {
        let mut text = text.to_owned();
        for _ in 0..=case % 2 {
            let start = rng.usize(..text.len() - 4);
            text.replace_range(start..start + rng.usize(1..4), ["", "", "(", "\""][rng.usize(..4)]);
        }
        let (parsed, (errors, outline)) =
            (interpreter.parse("t", &text, 0, true).unwrap(), parse(&text));
        assert_eq!(
            errors,
            Vec::from_iter(parsed.errors.into_iter().map(|it| it.rendered)),
            "{text}"
        );
        assert_eq!(Some(outline), parsed.outline, "{text}");
    }
}

#[test]
fn fast_forwarding_changes_no_repair_of_lua() {
    agrees_with_the_interpreter(include_str!("../../grammars/lua.ll1"), STOCK, |text| {
        let tree = lua::tree::parse(text);
        (tree.errors().iter().map(|it| it.render("t", text)).collect(), format!("{tree:?}"))
    });
}

#[test]
fn fast_forwarding_changes_no_repair_of_python() {
    let grammar = include_str!("../../grammars/python.ll1");
    agrees_with_the_interpreter(grammar, include_str!("shapes.py"), |text| {
        let tree = python::tree::parse(text);
        (tree.errors().iter().map(|it| it.render("t", text)).collect(), format!("{tree:?}"))
    });
}

#[test]
fn a_repair_right_after_another_neither_overlaps_it_nor_joins_two_tokens() {
    for text in ["in in 1 end .1 do ,.if ra ()", "})a (=in 1 in }.do a ,a "] {
        let tree = lua::tree::parse(text);
        let repairs: Vec<_> = tree.errors().iter().map(|error| error.repair().unwrap()).collect();
        let [first, second] = repairs[..] else { panic!("{repairs:?}") };
        assert_eq!(first.span().end, second.span().start, "{repairs:?}");
        assert!(lua::parse(&repaired(text).0).is_ok(), "{text}");
    }
}

#[test]
fn a_repair_has_the_line_breaks_that_its_tokens_call_for() {
    let texts = [
        // In the place of an indented line.
        "try:\n  a, *b f\"\"\"except* E as e: raise\nfinmply:\n\n  from . import (d as e,)\n\n",
        // On a line that starts with a continuation.
        "a\n \\\n}\n",
        "i  \\\nwith (g aexcept:h, i):\n",
        // After a last line that another repair has written.
        "try:\n match a, *b = c\nexcept}}E  *b f\"\"\"except* E as e: vally:\n\nn  from . import (d a. import (d as e,)\n\n",
    ];
    for text in texts {
        let (tree, mut repaired) = (python::tree::parse(text), text.to_owned());
        for repair in tree.errors().iter().rev().map(|error| error.repair().unwrap()) {
            repaired.replace_range(repair.span().range(), repair.text());
        }
        assert!(python::parse(&repaired).is_ok(), "{repaired}");
    }
}
