//! Collects cases and lays them out as one crate, since each start of the compiler is dear.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use ll1::Options;

use crate::compiler::{Compiler, Files};
use crate::program::{Failure, Program};
use crate::{grammars_in, messages, source};

/// Cases that are compiled together, unoptimised and with warnings denied.
pub struct Batch {
    compiler: Compiler,
    cases: BTreeMap<String, Case>,
    shared: String,
    failures: BTreeMap<String, Failure>,
}

struct Case {
    grammar: String,
    parser: String,
    driver: String,
}

impl Batch {
    /// A batch that builds in `folder`. Tests call it through [`batch!`](crate::batch!).
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            compiler: Compiler::new(folder.into()),
            cases: BTreeMap::new(),
            shared: String::new(),
            failures: BTreeMap::new(),
        }
    }

    /// Compiles with rustc alone, which is quicker than with clippy.
    pub fn without_clippy(mut self) -> Self {
        self.compiler.clippy = false;
        self
    }

    /// Also requires that rustdoc has nothing to say about the parsers.
    pub fn with_rustdoc(mut self) -> Self {
        self.compiler.rustdoc = true;
        self
    }

    /// Compiles in another edition than 2024.
    pub fn edition(mut self, edition: &'static str) -> Self {
        self.compiler.edition = edition;
        self
    }

    /// Adds items to the root of the crate, for all drivers to use.
    pub fn shared(mut self, items: &str) -> Self {
        self.shared.push_str(items);
        self
    }

    /// Adds each grammar of a folder below `tests/`, with the `.rs` file of its name as the driver.
    pub fn folder(mut self, folder: &str) -> Self {
        for path in grammars_in(folder) {
            let file = path.file_name().unwrap().to_string_lossy();
            let driver = fs::read_to_string(path.with_extension("rs"))
                .unwrap_or_else(|cause| panic!("the driver of {path:?}: {cause}"));
            self.add(&file, fs::read(&path).unwrap(), &driver);
        }
        self
    }

    /// Adds a case. `name` is also the grammar's file name, so `sum.bnf` selects that notation.
    pub fn add(&mut self, name: &str, grammar: impl AsRef<[u8]>, driver: &str) {
        let report = ll1::generate(&source(name, &grammar), &Options::new());
        let is_new = match report.code() {
            None => self.failures.insert(name.into(), Failure::new(messages(&report))).is_none(),
            Some(parser) => {
                let grammar = String::from_utf8_lossy(grammar.as_ref()).into_owned();
                let case = Case { grammar, parser: parser.into(), driver: driver.into() };
                self.cases.insert(name.into(), case).is_none()
            }
        };
        assert!(is_new, "two cases are named {name}");
    }

    /// A case that does not compile is set aside with its errors, and the others can still run.
    pub fn compile(mut self) -> Program {
        loop {
            let errors = match self.compiler.compile(&self.files()) {
                Ok(binary) => return Program::new(binary, self.cases.into_keys(), self.failures),
                Err(errors) => errors,
            };
            let count = self.cases.len();
            self.cases.retain(|name, case| {
                let folder = format!("{}/", folder_of(name));
                let own = errors.iter().filter(|error| error.contains(&folder));
                let own: String = own.map(String::as_str).collect();
                if !own.is_empty() {
                    let failure = Failure::new(format!("{own}\nin the grammar\n{}", case.grammar));
                    self.failures.insert(name.clone(), failure);
                }
                own.is_empty()
            });
            assert!(self.cases.len() < count, "no single case causes:\n{}", errors.concat());
        }
    }

    fn files(&self) -> Files {
        let mut files = Files::new();
        let (mut modules, mut table) = (String::new(), String::new());
        for (index, (name, case)) in self.cases.iter().enumerate() {
            let folder = folder_of(name);
            modules += &format!(
                "mod case_{index} {{
                    mod parser {{ include!(\"{folder}/parser.rs\"); }}
                    include!(\"{folder}/driver.rs\");
                    pub const MAIN: fn() = main;
                }}\n"
            );
            table += &format!("({name:?}, case_{index}::MAIN),");
            files.insert(format!("{folder}/parser.rs"), case.parser.clone());
            files.insert(format!("{folder}/driver.rs"), case.driver.clone());
        }
        let main = format!("#![forbid(unsafe_code)]\n{}\n{modules}{MAIN}", self.shared);
        files.insert("main.rs".into(), main + &format!("const CASES: &[Case] = &[{table}];\n"));
        files
    }
}

/// Tells the compiler's messages apart by case, whatever the name holds.
fn folder_of(name: &str) -> String {
    let plain = |c: char| match c {
        '0'..='9' | 'a'..='z' | '_' | '.' | '-' => c.to_string(),
        _ => format!("%{:x}", u32::from(c)),
    };
    format!("case={}", name.chars().map(plain).collect::<String>())
}

/// Generated parsers promise to fit a stack of this size.
const MAIN: &str = "
type Case = (&'static str, fn());
fn main() {
    let wanted = std::env::args().nth(1).unwrap();
    let (_, case) = CASES.iter().find(|(name, _)| *name == wanted).unwrap();
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(case).unwrap();
    std::process::exit(thread.join().is_err().into());
}
";
