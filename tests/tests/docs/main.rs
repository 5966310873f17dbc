//! Compiles and runs the programs in the README and the docs, each with the grammar before it.

mod pages;

use std::fs;

use ll1_tests::batch;
use pages::{Block, blocks, root};

/// A batch has no dependencies, so cargo builds and runs the programs that use other crates. For
/// each, this has how it starts to use the crate, and the files of its grammar and its program.
const EXAMPLES: [(&str, &str, &str); 2] = [
    (
        "use logos::",
        "sample-project/grammars/settings.ll1",
        "sample-project/examples/external_lexer.rs",
    ),
    ("use ariadne::", "tests/ecosystem/grammars/ports.ll1", "tests/ecosystem/examples/ariadne.rs"),
];

/// Each `rust` block with its grammar. One that is a file belongs to a crate, which its page builds.
fn programs() -> Vec<(Block, Block)> {
    let blocks = blocks();
    let programs = blocks.iter().enumerate().filter(|(_, it)| it.language == "rust" && !it.is_file);
    let with_grammar = |(index, program): (usize, &Block)| {
        let grammar = blocks[..index].last().filter(|before| {
            before.page == program.page && matches!(before.language.as_str(), "ll1" | "bnf")
        });
        let Some(grammar) = grammar.filter(|_| program.text.contains("fn main()")) else {
            let Block { page, line, .. } = program;
            panic!("{page}:{line} needs a grammar before it and a `main`, or else `rust,ignore`");
        };
        (grammar.clone(), program.clone())
    };
    programs.map(with_grammar).collect()
}

#[test]
fn programs_run() {
    let mut batch = batch!("docs");
    for (Block { page, line, language, text, .. }, program) in programs() {
        if !EXAMPLES.iter().any(|(import, ..)| program.text.contains(import)) {
            batch.add(&format!("{page}-{line}.{language}"), text, &program.text);
        }
    }
    batch.compile().assert_all_pass();
}

#[test]
fn a_program_with_another_crate_is_an_example_that_cargo_runs() {
    for (import, grammar_path, program_path) in EXAMPLES {
        let mut programs = programs();
        programs.retain(|(_, program)| program.text.contains(import));
        assert!(!programs.is_empty());
        for (grammar, program) in programs {
            for (path, block) in [(grammar_path, grammar), (program_path, program)] {
                let file = fs::read_to_string(root().join(path)).unwrap().replace('\r', "");
                assert!(file.ends_with(&block.text), "{}:{} is not {path}", block.page, block.line);
            }
        }
    }
}
