//! `ll1-build`, as a build script calls it.

use std::fs;
use std::time::SystemTime;

use ll1_build::Builder;
use ll1_tests::{Ran, Scratch};

const SOUND: &str = r#"s = "a";"#;
const CONFLICT: &str = r#"s = "a" "b" | "a" "c";"#;
const WARNED: &str = r#"s = "a"; spare = "b";"#;

fn build(project: &Scratch, paths: &[&str]) -> Ran {
    let mut script = project.command(env!("CARGO_BIN_EXE_build-script"));
    Ran::of(script.args(paths).env("OUT_DIR", project.path("out")))
}

#[track_caller]
fn assert_builds(project: &Scratch, paths: &[&str], outputs: &[&str]) {
    let ran = build(project, paths);
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
    assert_eq!(parsers(project), outputs);
}

#[track_caller]
fn assert_fails(project: &Scratch, paths: &[&str], cause: &str) {
    let Ran { status, stderr, .. } = build(project, paths);
    assert!(status == 1 && stderr.contains(cause) && !stderr.contains("panicked"), "{stderr}");
}

fn parsers(project: &Scratch) -> Vec<String> {
    project.files("out").into_iter().filter(|file| file != ".ll1-outputs").collect()
}

#[test]
fn a_folder_is_walked_in_order_and_its_shape_is_kept() {
    let names = ["g/b/g.ll1", "g/a/g.ll1", "g/Loud.LL1", "g/ä ö/v1.2.ll1"];
    let project = Scratch::with(&names.map(|name| (name, SOUND)));
    for other in ["g/notes.txt", "g/.#lock.ll1", "g/book.bnf"] {
        project.write(other, "?");
    }
    let outputs = ["Loud.rs", "a/g.rs", "b/g.rs", "ä ö/v1.2.rs"];
    let sources = project.files("g");
    assert_builds(&project, &["g"], &outputs);
    assert_eq!(project.files("g"), sources);
    let written = Builder::new(project.path("g")).out_dir(project.path("other")).generate();
    assert_eq!(written.unwrap(), outputs.map(|output| project.path("other").join(output)));
    assert_eq!(project.read("other/a/g.rs"), project.read("out/a/g.rs"));
}

#[test]
fn single_files_and_several_calls_share_the_output_folder() {
    let project = Scratch::with(&[("x/one.ll1", SOUND), ("two.bnf", "S -> a"), ("g/3.ll1", SOUND)]);
    for _ in 0..2 {
        assert_builds(&project, &["x/one.ll1", "two.bnf", "g"], &["3.rs", "one.rs", "two.rs"]);
    }
}

#[test]
fn grammars_that_would_share_an_output_are_an_error() {
    let project = Scratch::with(&[("a/g.ll1", SOUND), ("b/g.ll1", SOUND)]);
    assert_fails(&project, &["a", "b"], "would both become g.rs");
    project.write("a/g.LL1", SOUND);
    // Some file systems take the two names for one.
    if project.files("a").len() == 2 {
        assert_fails(&project, &["a"], "would both become g.rs");
    }
}

#[test]
fn finding_no_grammar_is_an_error() {
    let project = Scratch::with(&[("g/notes.txt", "")]);
    assert_fails(&project, &["g"], "there is no .ll1 file in g");
    assert_fails(&project, &["missing"], "cannot read missing");
}

#[test]
fn cargo_is_told_to_watch_just_the_path_even_after_an_error() {
    let project = Scratch::with(&[("g/sub/a.ll1", SOUND), ("bad.ll1", CONFLICT)]);
    assert_eq!(build(&project, &["g"]).stdout, "cargo::rerun-if-changed=g\n");
    assert_eq!(build(&project, &["bad.ll1"]).stdout, "cargo::rerun-if-changed=bad.ll1\n");
}

#[test]
fn only_what_changed_is_written() {
    let project = Scratch::with(&[("g/kept.ll1", SOUND), ("g/edited.ll1", SOUND)]);
    assert_builds(&project, &["g"], &["edited.rs", "kept.rs"]);
    let open = |name: &str| fs::File::options().append(true).open(project.path("out").join(name));
    for name in parsers(&project) {
        open(&name).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    }
    project.write("g/edited.ll1", r#"s = "b";"#);
    assert_builds(&project, &["g"], &["edited.rs", "kept.rs"]);
    let modified = |name| open(name).unwrap().metadata().unwrap().modified().unwrap();
    assert_eq!(modified("kept.rs"), SystemTime::UNIX_EPOCH);
    assert_ne!(modified("edited.rs"), SystemTime::UNIX_EPOCH);
}

#[test]
fn a_broken_or_removed_grammar_leaves_no_old_parser() {
    let project = Scratch::with(&[("g/a.ll1", SOUND), ("g/b.ll1", SOUND), ("g/sub/c.ll1", SOUND)]);
    project.write("out/own.rs", "// by hand");
    assert_builds(&project, &["g"], &["a.rs", "b.rs", "own.rs", "sub/c.rs"]);
    fs::remove_dir_all(project.path("g/sub")).unwrap();
    assert_builds(&project, &["g"], &["a.rs", "b.rs", "own.rs"]);
    project.write("g/a.ll1", CONFLICT);
    for _ in 0..2 {
        assert_fails(&project, &["g"], "first-first");
        assert_eq!(parsers(&project), ["b.rs", "own.rs"]);
    }
    fs::remove_dir_all(project.path("g")).unwrap();
    assert_fails(&project, &["g"], "cannot read g");
    assert_eq!(parsers(&project), ["own.rs"]);
}

#[test]
fn a_grammar_may_move_from_one_call_to_another() {
    let project = Scratch::with(&[("a/x.ll1", SOUND), ("a/y.ll1", SOUND), ("b/z.ll1", SOUND)]);
    assert_builds(&project, &["a", "b"], &["x.rs", "y.rs", "z.rs"]);
    for (from, to) in [("a/x.ll1", "b/x.ll1"), ("b/z.ll1", "a/z.ll1")] {
        fs::rename(project.path(from), project.path(to)).unwrap();
        assert_builds(&project, &["a", "b"], &["x.rs", "y.rs", "z.rs"]);
    }
}

#[test]
fn the_errors_of_all_grammars_are_shown_with_their_snippets() {
    let project = Scratch::with(&[("g/a.ll1", CONFLICT), ("g/b.ll1", "s = t;")]);
    let Ran { status, stderr, .. } = build(&project, &["g"]);
    assert_eq!(status, 1);
    insta::assert_snapshot!(stderr.replace('\\', "/"));
}

#[test]
fn warnings_become_cargo_warnings() {
    let project = Scratch::with(&[("a.ll1", WARNED)]);
    assert_builds(&project, &["a.ll1"], &["a.rs"]);
    insta::assert_snapshot!(build(&project, &["a.ll1"]).stdout);
}

#[test]
fn the_builder_has_strict_mode_and_warnings_as_errors() {
    let project = Scratch::with(&[("w.ll1", WARNED), ("l.ll1", r#"s = s "a" | "b";"#)]);
    let builder = |name| Builder::new(project.path(name)).out_dir(project.path("out"));
    builder("w.ll1").strict(true).generate().unwrap();
    builder("l.ll1").warnings_as_errors(true).generate().unwrap();
    assert_eq!(parsers(&project), ["l.rs", "w.rs"]);
    let denied = builder("w.ll1").warnings_as_errors(true).generate().unwrap_err();
    assert_eq!(denied.diagnostics()[0].code(), "unreachable-rule");
    assert!(denied.to_string().ends_with("error: warnings are errors in this build"));
    let refused = builder("l.ll1").strict(true).generate().unwrap_err();
    assert_eq!(refused.diagnostics()[0].code(), "strict");
    assert_eq!(parsers(&project), [""; 0]);
}

#[test]
fn an_output_that_cannot_be_written_is_an_error() {
    let project = Scratch::with(&[("a.ll1", SOUND), ("out", "a file, not a folder")]);
    assert_fails(&project, &["a.ll1"], "cannot write");
    let mut script = project.command(env!("CARGO_BIN_EXE_build-script"));
    assert!(Ran::of(script.arg("a.ll1").env_remove("OUT_DIR")).stderr.contains("`OUT_DIR`"));
}

#[cfg(unix)]
#[test]
fn read_only_sources_with_dangling_and_circular_links_build() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Scratch::with(&[("g/a.ll1", SOUND), ("elsewhere/real.ll1", SOUND)]);
    let links = [("nowhere", "gone.ll1"), (".", "circle"), ("../elsewhere/real.ll1", "b.ll1")];
    for (target, link) in links {
        symlink(target, project.path("g").join(link)).unwrap();
    }
    let set_mode = |path, mode| {
        fs::set_permissions(project.path(path), fs::Permissions::from_mode(mode)).unwrap();
    };
    set_mode("g/a.ll1", 0o444);
    set_mode("g", 0o555);
    assert_builds(&project, &["g"], &["a.rs", "b.rs"]);
    set_mode("g", 0o755);
}

#[cfg(unix)]
#[test]
fn a_line_break_in_a_path_starts_no_directive() {
    let project = Scratch::with(&[("g/a\ncargo::error=b.ll1", WARNED)]);
    let Ran { status, stdout, .. } = build(&project, &["g"]);
    assert_eq!(status, 0);
    assert!(stdout.lines().skip(1).all(|line| line.starts_with("cargo::warning=")), "{stdout}");
}

#[test]
fn a_call_that_is_gone_leaves_no_parser() {
    let project = Scratch::with(&[("a/x.ll1", SOUND), ("b/y.ll1", SOUND), ("c/z.ll1", SOUND)]);
    assert_builds(&project, &["a", "c"], &["x.rs", "z.rs"]);
    let path = project.path("out/z.rs");
    let file = fs::File::options().append(true).open(&path).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    assert_builds(&project, &["b", "c"], &["y.rs", "z.rs"]);
    assert_eq!(fs::metadata(&path).unwrap().modified().unwrap(), SystemTime::UNIX_EPOCH);
    assert_builds(&project, &["a/x.ll1"], &["x.rs"]);
}

/// Builds into `src/generated`, with the variables that cargo gives a build script.
fn build_among_sources(project: &Scratch, paths: &[&str]) -> Ran {
    let mut script = project.command(env!("CARGO_BIN_EXE_build-script"));
    script.args(paths).env("OUT_DIR", project.path("out")).env("NUM_JOBS", "1");
    let ran = Ran::of(script.env("PARSERS", "src/generated"));
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
    ran
}

#[test]
fn parsers_among_the_sources_are_watched_and_follow_the_calls() {
    let project = Scratch::with(&[("a/x.ll1", SOUND), ("b/y.ll1", SOUND)]);
    assert_builds(&project, &["a"], &["x.rs"]);
    let watched = build_among_sources(&project, &["a"]).stdout.replace('\\', "/");
    assert!(watched.ends_with("src/generated/x.rs\n"), "{watched}");
    assert_eq!(parsers(&project), [""; 0]);
    build_among_sources(&project, &["b"]);
    assert_eq!(project.files("src/generated"), [".ll1-outputs", "y.rs"]);
}

#[test]
fn sources_with_current_parsers_are_not_touched() {
    let project = Scratch::with(&[("a/x.ll1", SOUND), ("b/y.ll1", SOUND)]);
    build_among_sources(&project, &["a", "b"]);
    // As in an archive of `cargo package`, which leaves hidden files out.
    fs::remove_file(project.path("src/generated/.ll1-outputs")).unwrap();
    fs::remove_dir_all(project.path("out")).unwrap();
    for _ in 0..2 {
        build_among_sources(&project, &["a", "b"]);
        assert_eq!(project.files("src/generated"), ["x.rs", "y.rs"]);
    }
}

#[test]
fn a_package_that_declares_an_old_rust_gets_the_old_form_of_instructions() {
    let project = Scratch::with(&[("a.ll1", SOUND)]);
    for (version, prefix) in [("1.76.0", "cargo:"), ("1.77", "cargo::"), ("", "cargo::")] {
        let mut script = project.command(env!("CARGO_BIN_EXE_build-script"));
        script.arg("a.ll1").env("OUT_DIR", "out").env("CARGO_PKG_RUST_VERSION", version);
        assert_eq!(Ran::of(&mut script).stdout, format!("{prefix}rerun-if-changed=a.ll1\n"));
    }
}

#[test]
fn a_note_is_no_warning() {
    let project = Scratch::with(&[("g.bnf", "S->aSb|c")]);
    let builder = Builder::new(project.path("g.bnf")).out_dir(project.path("out"));
    builder.warnings_as_errors(true).generate().unwrap();
}

#[test]
fn imported_files_are_watched_and_libraries_get_no_parser() {
    let main = r#"%import "../far/a.ll1"; %import "b.ll1"; s = a b;"#;
    let project = Scratch::with(&[("g/main.ll1", main), ("g/b.ll1", r#"b = "b";"#)]);
    let watches_import = || build(&project, &["g"]).stdout.contains("rerun-if-changed=far/a.ll1\n");
    assert_fails(&project, &["g"], "cannot import `far/a.ll1`");
    assert!(watches_import());
    project.write("far/a.ll1", r#"%library; a = "a";"#);
    assert_builds(&project, &["g"], &["b.rs", "main.rs"]);
    assert!(watches_import());
    project.write("g/b.ll1", r#"%library; b = "b"; spare = "c";"#);
    assert_builds(&project, &["g"], &["main.rs"]);
    assert!(!build(&project, &["g"]).stdout.contains("warning"));
    assert_fails(&project, &["g/b.ll1"], "gets no parser");
}
