use std::path::{Path, PathBuf};

use clap::Args;
use ll1::Source;

use crate::terminal::{self, Failure, Outcome};
use crate::{input, output};

const EXAMPLES: &str = "\
Examples:
  ll1 import Json.g4 -o json.ll1
  ll1 import SqlLexer.g4 SqlParser.g4 -o sql.ll1 --start script";

/// Convert an ANTLR 4 grammar to a .ll1 file
///
/// What cannot be converted, such as code in another language, is kept as a comment and reported.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A combined grammar, or a lexer and a parser; the grammars that they name are found beside them
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Where to write the result [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The entry point [default: each rule that has EOF and that no rule uses, or else the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

impl Arguments {
    pub fn run(self) -> Outcome {
        let target = output::file(self.output.as_deref());
        let mut sources = Vec::new();
        for path in &self.files {
            target.map_or(Ok(()), |target| output::spare_grammar(target, path))?;
            sources.push(Source::new(&input::name(path), input::bytes(path)?));
        }
        if target.is_some_and(|it| it.extension().is_some_and(|it| it == "g4" || it == "bnf")) {
            return Err(Failure::trouble(
                "the result is a .ll1 grammar, so `-o` needs such a file",
            ));
        }
        let name = target.map_or("<result>".into(), input::name);
        let imported = ll1_tools::import(&sources, &beside, self.start.as_deref(), &name);
        terminal::show(&imported.diagnostics);
        terminal::show(&imported.errors);
        let text = imported.text.ok_or(Failure::Rejected)?;
        match target {
            Some(target) if imported.errors.is_empty() => output::write(target, &text),
            Some(_) => Err(Failure::rejected(format_args!(
                "the result has errors, so {name} is not written; without `-o`, it is printed all the same"
            ))),
            None => {
                terminal::print_aside(text)?;
                if imported.errors.is_empty() { Ok(()) } else { Err(Failure::Rejected) }
            }
        }
    }
}

/// ANTLR keeps each grammar in a file of its name.
fn beside(user: &str, name: &str) -> Option<Source> {
    let path = Path::new(user).with_file_name(format!("{name}.g4"));
    Some(Source::new(&path.to_string_lossy(), std::fs::read(&path).ok()?))
}
