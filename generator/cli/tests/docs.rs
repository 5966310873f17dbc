//! Runs the `console` blocks and checks the grammars of README.md and of every page in docs/.
//!
//! A page runs from top to bottom in a folder of its own, which starts with a copy of the sample
//! grammars. A block with a file name after its language is saved under that name. With `appended`
//! after the name it is added to the file, and a `diff` is applied to it. In a `console` block,
//! `ll1`, `cargo`, `cd`, `cat` and `echo $?` are each followed by what they print, where a line `…`
//! stands for any lines. A grammar that no command names must pass `ll1 check`.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const SAMPLES: &str = "sample-project/grammars";

#[test]
fn every_page_is_true() {
    let mut pages = files_in(&root().join("docs"));
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.push(root().join("README.md"));
    let mut report = String::new();
    for page in pages {
        let name = page.strip_prefix(root()).unwrap().display();
        for mismatch in mismatches(&fs::read_to_string(&page).unwrap()) {
            report += &format!("{name}:{mismatch}\n\n");
        }
    }
    assert!(report.is_empty(), "\n{report}");
}

#[test]
fn every_diagnostic_code_is_listed() {
    let read = |file| fs::read_to_string(root().join(file)).unwrap();
    let (manual, source) =
        (read("docs/commands.md"), read("generator/core/src/base/diagnostic/code.rs"));
    let is_code = |line: &&str| {
        ["Error", "Warning", "Note"].iter().any(|it| line.contains(&format!(" = {it} \"")))
    };
    let declared = source.lines().filter(is_code).filter_map(|line| line.split('"').nth(1));
    let section = manual.split("\n#").find(|it| it.starts_with("## Diagnostic codes")).unwrap();
    let listed = section.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    assert_eq!(Vec::from_iter(listed), Vec::from_iter(declared));
}

#[test]
fn an_untrue_page_is_found_out() {
    let page = |output| format!("```bnf g.bnf\nS -> a\n```\n```console\n{output}\n```\n");
    let count = |output| mismatches(&page(output)).len();
    assert_eq!(count("$ ll1 parse g.bnf --text 'a a'\n…\n$ echo $?\n1\n$ cat g.bnf\nS -> a"), 0);
    assert_eq!(count("$ ll1 check g.bnf\ng.bnf: LL(2)"), 1);
    assert_eq!(count("$ ll1 check g.bnf"), 1);
    assert_eq!(count("$ ll1 check g.bnf\n…\nmore\n$ echo $?\n1"), 2);
    assert_eq!(mismatches("```ll1\ns = t;\n```\n```ll1 g.ll1\ns = t;\n```\n").len(), 2);
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::from_iter(fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()));
    files.sort();
    files
}

struct Block<'p> {
    line: usize,
    language: &'p str,
    file: Option<&'p str>,
    is_appended: bool,
    lines: Vec<&'p str>,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let (mut lines, mut blocks) = (page.lines().zip(1..), Vec::new());
    while let Some((opener, line)) = lines.find(|(text, _)| text.trim_start().starts_with("```")) {
        let info = opener.trim_start().trim_start_matches('`');
        let fence = &opener[..opener.len() - info.len()];
        let indent = &fence[..fence.len() - fence.trim_start().len()];
        let body = lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim_end() != fence);
        let body = body.map(|text| text.strip_prefix(indent).unwrap_or(text)).collect();
        let mut info = info.split_whitespace();
        let (language, file) = (info.next().unwrap_or_default(), info.next());
        let is_appended = info.next() == Some("appended");
        blocks.push(Block { line, language, file, is_appended, lines: body });
    }
    blocks
}

impl Block<'_> {
    /// What this block makes of its file.
    fn applied_to(&self, old: &str) -> String {
        let text = String::from_iter(self.lines.iter().flat_map(|line| [line, "\n"]));
        match self.language {
            "diff" => {
                let without = |sign| {
                    let lines = text.split_inclusive('\n').filter(|line| !line.starts_with(sign));
                    String::from_iter(lines.map(|line| &line[1..]))
                };
                assert!(old.contains(&without('+')), "the diff in line {} does not fit", self.line);
                old.replacen(&without('+'), &without('-'), 1)
            }
            _ if self.is_appended => format!("{old}\n{text}"),
            _ => text,
        }
    }

    /// Each command with the lines that follow it.
    fn commands(&self) -> impl Iterator<Item = (&str, &[&str])> {
        let lines = if self.language == "console" { &self.lines[..] } else { &[] };
        let chunks = lines.chunk_by(|_, next| !next.starts_with("$ "));
        chunks.map(|chunk| (chunk[0].trim_start_matches("$ "), &chunk[1..]))
    }
}

/// What is untrue in a page, each with its block's line.
fn mismatches(page: &str) -> Vec<String> {
    let (blocks, mut shell, mut mismatches) = (blocks(page), Shell::new(), Vec::new());
    let named = Vec::from_iter(blocks.iter().flat_map(Block::commands).flat_map(|it| words(it.0)));
    for block @ Block { line, language, file, .. } in &blocks {
        let unnamed = format!("unnamed.{language}");
        let is_grammar = matches!(*language, "ll1" | "bnf");
        if let Some(file) = file.or(is_grammar.then_some(&unnamed)) {
            shell.save(file, block.applied_to(&shell.read(file).unwrap_or_default()));
            if is_grammar && !named.iter().any(|word| word == file) {
                let printed = shell.run(&format!("ll1 check '{file}'"));
                mismatches.extend((shell.status != 0).then(|| format!("{line}: {printed}")));
            }
        }
        for (command, shown) in block.commands() {
            let printed = shell.run(command);
            if !fits(&trimmed(shown.iter().copied()), &trimmed(printed.lines())) {
                mismatches.push(format!("{line}: in fact,\n$ {command}\n{printed}"));
            }
        }
    }
    mismatches
}

/// Without the white space that a reader cannot see.
fn trimmed<'l>(lines: impl Iterator<Item = &'l str>) -> Vec<&'l str> {
    let mut lines = Vec::from_iter(lines.map(str::trim_end));
    while lines.pop_if(|line| line.is_empty()).is_some() {}
    lines
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((first, rest)) if first.trim() == "…" => {
            (0..=printed.len()).any(|omitted| fits(rest, &printed[omitted..]))
        }
        Some((first, rest)) => printed.first() == Some(first) && fits(rest, &printed[1..]),
    }
}

/// Splits a command as a shell would, as far as quotes go.
fn words(command: &str) -> Vec<String> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    let mut characters = command.chars().peekable();
    while let Some(character) = characters.next() {
        match (quote, character) {
            (None, ' ') => words.extend(word.take()),
            (None, '\'' | '"') => (quote, _) = (Some(character), word.get_or_insert_default()),
            (Some(open), _) if open == character => quote = None,
            (Some('"'), '\\') => {
                let escaped = characters.next_if(|next| "\"\\$`".contains(*next));
                word.get_or_insert_default().push(escaped.unwrap_or(character));
            }
            _ => word.get_or_insert_default().push(character),
        }
    }
    words.extend(word);
    words
}

struct Shell {
    _home: tempfile::TempDir,
    /// The current one.
    folder: PathBuf,
    /// Of the last program.
    status: i32,
}

impl Shell {
    fn new() -> Self {
        let home = tempfile::tempdir().unwrap();
        let shell = Self { folder: home.path().to_owned(), _home: home, status: 0 };
        for sample in files_in(&root().join(SAMPLES)) {
            shell.save(sample.strip_prefix(root()).unwrap(), fs::read(&sample).unwrap());
        }
        shell
    }

    fn read(&self, file: &str) -> io::Result<String> {
        fs::read_to_string(self.folder.join(file))
    }

    fn save(&self, file: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.folder.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn run(&mut self, command: &str) -> String {
        let words = words(command);
        match &Vec::from_iter(words.iter().map(String::as_str))[..] {
            ["echo", "$?"] => self.status.to_string(),
            ["cat", file] => self.read(file).unwrap_or_else(|cause| cause.to_string()),
            ["cd", folder] => {
                self.folder.push(folder);
                String::new()
            }
            ["ll1", arguments @ ..] => self.execute(env!("CARGO_BIN_EXE_ll1"), arguments),
            ["cargo", arguments @ ..] => self.execute(env!("CARGO"), arguments),
            _ => panic!("`{command}` cannot be run from a console block: use an sh block"),
        }
    }

    /// What a terminal would show: both streams, in the order written.
    fn execute(&mut self, program: &str, arguments: &[&str]) -> String {
        let (reader, writer) = io::pipe().unwrap();
        let mut child = Command::new(program)
            .args(arguments)
            .current_dir(&self.folder)
            .env("NO_COLOR", "1")
            .env("CARGO_TERM_COLOR", "never")
            .env("CARGO_TARGET_DIR", self.folder.join("target"))
            .stdin(Stdio::null())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        let printed = io::read_to_string(reader).unwrap();
        self.status = child.wait().unwrap().code().unwrap();
        printed
    }
}
