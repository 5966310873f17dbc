//! The library's imports run one way, as `docs/architecture.md` says.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::Regex;

/// The crates of the generator. Cargo keeps their order.
const CRATES: [&str; 4] =
    ["generator/core/src", "generator/src", "generator/tools/src", "generator/lsp/src"];

/// The modules of `ll1-core`. Each may import only from those before it.
const STAGES: &str = "base syntax grammar lexer analysis ir checked";

type Module = Vec<String>;
type Imports = BTreeSet<(Module, Module)>;

#[test]
fn a_stage_imports_only_from_those_before_it() {
    let rank = |module: &Module| {
        let rank = STAGES.split(' ').position(|stage| stage == module[0]);
        rank.unwrap_or_else(|| panic!("{} has no place among the stages", module[0]))
    };
    for (user, used) in imports(&modules(CRATES[0])).iter().filter(|(user, _)| user.len() == 1) {
        assert!(rank(used) < rank(user), "{} imports from {}", user[0], used[0]);
    }
}

#[test]
fn no_modules_import_one_another() {
    for folder in CRATES {
        assert_eq!(on_cycles(imports(&modules(folder))), [""; 0], "in {folder}");
    }
}

#[test]
fn a_cycle_is_found_out() {
    let files = [
        ("a", ""),
        ("a b", "use super::{Item, c};"),
        ("a c", "fn f() { crate::a::d::e::g() }"),
        ("a d", ""),
        ("a d e", "use super::super::b::Item;"),
        ("a f", "use super::b;"),
    ];
    let files = files.map(|(path, text)| (path.split(' ').map(Into::into).collect(), text.into()));
    assert_eq!(on_cycles(imports(&files.into())), ["a::b → a::c", "a::c → a::d", "a::d → a::b"]);
}

fn modules(folder: &str) -> BTreeMap<Module, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder);
    let (mut files, mut folders) = (BTreeMap::new(), vec![(root, Module::new())]);
    while let Some((folder, outer)) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let mut module = outer.clone();
            let stem = path.file_stem().unwrap().to_str().unwrap();
            module.extend((stem != "mod" && stem != "lib").then(|| stem.to_owned()));
            if path.is_dir() {
                folders.push((path, module));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = fs::read_to_string(path).unwrap();
                // In a generated parser, `super` leads to the modules inside that file.
                files.insert(
                    module,
                    if text.starts_with("// @generated") { String::new() } else { text },
                );
            }
        }
    }
    files
}

/// An import counts between the two siblings that its ends lie in.
fn imports(files: &BTreeMap<Module, String>) -> Imports {
    let paths = Regex::new("((?:crate|super)(?:::[a-z_0-9]+)*)(?:::[{]([^}]*))?").unwrap();
    let mut imports = Imports::new();
    for (user, text) in files {
        for found in paths.captures_iter(text) {
            for last in found.get(2).map_or("", |list| list.as_str()).split(',') {
                let mut used = user.clone();
                for segment in found[1].split("::").chain(last.trim().split("::")) {
                    match segment {
                        "crate" => used.clear(),
                        "super" => _ = used.pop(),
                        _ => used.push(segment.to_owned()),
                    }
                }
                let parting = user.iter().zip(&used).position(|(one, other)| one != other);
                let siblings = parting.map(|at| (user[..=at].to_vec(), used[..=at].to_vec()));
                imports.extend(siblings.filter(|(_, used)| files.contains_key(used)));
            }
        }
    }
    imports
}

/// What is left when every import that starts or ends a chain has been taken away.
fn on_cycles(mut imports: Imports) -> Vec<String> {
    loop {
        let (users, used): (BTreeSet<_>, BTreeSet<_>) = imports.iter().cloned().unzip();
        let count = imports.len();
        imports.retain(|(from, to)| used.contains(from) && users.contains(to));
        if imports.len() == count {
            let text =
                |(from, to): (Module, Module)| [from, to].map(|it| it.join("::")).join(" → ");
            return imports.into_iter().map(text).collect();
        }
    }
}
