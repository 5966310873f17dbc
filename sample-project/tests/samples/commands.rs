//! Each command's results, messages and statuses.

use crate::program::{Outcome, run};

fn calc(expression: &str) -> Outcome {
    run(&["calc", expression], "")
}

/// The first line of each message about standard input.
fn headlines(errors: &str) -> Vec<&str> {
    errors.lines().filter_map(|line| line.strip_prefix("-:")).collect()
}

#[test]
fn calc_follows_precedence_and_associativity() {
    let cases = [
        ("1 + 2 * 3", "7"),
        ("(1 + 2) * 3", "9"),
        ("10 - 3 - 2", "5"),
        ("2 ^ 3 ^ 2", "512"),
        ("-2 ^ 2", "-4"),
        ("2 ^ -1", "0.5"),
        ("7 % 4 / .5e1", "0.6"),
    ];
    for (expression, value) in cases {
        assert_eq!(calc(expression).accepted(), format!("{value}\n"), "{expression}");
    }
    assert_eq!(run(&["calc", "1", "+", "2"], "").accepted(), "3\n");
}

#[test]
fn calc_marks_a_syntax_error_and_a_failed_action() {
    assert_eq!(
        calc("1 + * 2").rejected(),
        "<expr>:1:5: expected \"(\", \"-\" or number, found \"*\"\n  |\n1 | 1 + * 2\n  |     ^\n"
    );
    assert_eq!(
        calc("1 + 2 / 0").rejected(),
        "<expr>:1:5: division by zero\n  |\n1 | 1 + 2 / 0\n  |     ^^^^^\n"
    );
}

#[test]
fn expression_prints_the_derived_tree() {
    let tree = run(&["expression", "a + b * c"], "").accepted();
    assert!(tree.starts_with("E {") && tree.matches("kind: Id").count() == 3, "{tree}");
    let errors = run(&["expression", "( a"], "").rejected();
    assert!(errors.starts_with(r#"<expr>:1:4: expected "+", "*" or ")", found end of input"#));
}

#[test]
fn json_decodes_escapes() {
    let text = r#"{ "a\u0062": [1.50, true, null, "\ud834\udd1e \/ \b \n \ud834"], "": {} }"#;
    assert_eq!(
        run(&["json", "-"], text).accepted(),
        "{\"ab\":[1.50,true,null,\"𝄞 / \\u0008 \\n \u{fffd}\"],\"\":{}}\n"
    );
}

#[test]
fn json_reports_each_mistake_once() {
    let text = "{\n  \"a\" [1, 2, 3],\n  \"b\": [4, 5, 6]\n  \"c\": 7\n}";
    assert_eq!(
        headlines(&run(&["json", "-"], text).rejected()),
        [
            r#"2:7: expected ":", found "[" (insert ":")"#,
            r#"4:3: expected "," or "}", found string (insert ",")"#
        ]
    );
}

#[test]
fn lua_counts_statements_and_passes_over_a_shebang() {
    let text = "#!/usr/bin/lua\nlocal function f(a) return a end\nf(function() end)";
    assert_eq!(run(&["lua", "-"], text).accepted(), "-: 3 statements, 2 functions\n");
    assert!(run(&["lua", "-"], "#!/usr/bin/lua\nx = = 1").rejected().starts_with("-:2:5: "));
}

#[test]
fn lua_rejects_what_only_looks_like_lua() {
    let cases = [
        ("f() = 1", "1:5: expected"),
        ("a.b", "found end of input"),
        ("x = 3x", "found malformed number"),
        (r#"x = "\300""#, "1:5: invalid string"),
        ("x = [=[ ]]", "1:5: unterminated string"),
        ("--[[ x", "1:1: unterminated comment"),
        ("local x <fixed> = 1", "unknown attribute `fixed`"),
        ("return 1 x = 2", "1:10: expected"),
    ];
    for (text, words) in cases {
        let errors = run(&["lua", "-"], text).rejected();
        assert!(matches!(headlines(&errors)[..], [only] if only.contains(words)), "{errors}");
    }
}

#[test]
fn java_reads_what_is_new_since_java_8() {
    let text = include_str!("Shapes.java");
    assert_eq!(run(&["java", "-"], text).accepted(), "-: 6 types, 4 methods, 13 statements\n");
    let module = "open module to.with { requires transitive; requires static transitive to; }";
    assert_eq!(run(&["java", "-"], module).accepted(), "-: 0 types, 0 methods, 0 statements\n");
}

#[test]
fn java_settles_ties_as_the_specification_does() {
    let cases = [
        ("x = (a) - b;", "Parenthesized"),
        ("x = (int) - b;", "Cast"),
        ("x = (A) (b);", "Cast"),
        ("x = a >> b;", "Shift"),
        ("a<b<c>> d;", "LocalVariables"),
        ("yield (a);", "Yield"),
        ("yield = a;", "Assignment"),
        ("x = a instanceof B<c> d;", "TypePattern"),
    ];
    for (statement, node) in cases {
        let tree =
            run(&["java", "--tree", "-"], format!("class A {{{{ {statement} }}}}")).accepted();
        assert!(tree.contains(&format!(" {node} ")), "{statement}\n{tree}");
    }
}

#[test]
fn java_rejects_what_only_looks_like_java() {
    let cases = [
        ("x = a > > b;", "1:20: expected"),
        ("a + b;", "1:14: expected"),
        ("if (a) int b;", "1:23: expected"),
        ("a.b;", "expected"),
        ("new B() { A() {} };", "1:22: a method needs a result type"),
        ("switch (a) { case 1, default: }", "1:33: expected"),
        ("try {} f();", r#"expected "catch" or "finally""#),
        ("int goto;", r#"found "goto""#),
        (r#"x = "\q";"#, "invalid string"),
    ];
    for (statement, words) in cases {
        let errors = run(&["java", "-"], format!("class A {{{{ {statement} }}}}")).rejected();
        assert!(headlines(&errors)[0].contains(words), "{statement}\n{errors}");
    }
}

#[test]
fn java_takes_the_hard_cases_of_lookahead_at_any_length() {
    let long = |piece: &str| piece.repeat(20_000);
    let statements = [
        format!("f({}a);", "a<a,".repeat(3_000)),
        format!("a{} = 1;", ".a".repeat(2_000)),
        format!("if (a) f(); {}", "else if (a) f(); ".repeat(1_000)),
        format!("a{} b;", long(".a")),
        format!("x = ({}a) -> a;", long("a,")),
        format!("x = {}a{};", "(".repeat(50), ")".repeat(50)),
    ];
    for statement in statements {
        let text = format!("class A {{{{ {statement} }}}}");
        let outcome = run(&["java", "-"], text);
        assert_eq!(outcome.status, Some(0), "{:.20}: {:.200}", statement, outcome.errors);
    }
    let endless = run(&["java", "-"], format!("class A {{{{ x = {}", long("(")));
    assert!(headlines(&endless.rejected()).concat().contains("deep"));
}

#[test]
fn python_reads_what_is_new_since_python_3_9() {
    let text = include_str!("shapes.py");
    assert_eq!(run(&["python", "-"], text).accepted(), "-: 3 functions, 2 classes\n");
}

#[test]
fn python_reports_each_mistake_once() {
    let cases = [
        ("def f(a)\n    return a\n", r#"1:9: expected ":" or "->""#),
        ("if a:\nb\n", "2:1: expected"),
        ("if a:\n    b\n  c\n", "3:3: the indentation of this line matches no open block"),
        ("if a:\n\tb\n        c\n", "3:9: the tabs and spaces"),
        ("f(a=1, b)\n", "1:9: expected"),
        ("f() = 1\n", "1:5: expected"),
        ("x = f'{a b}'\n", "1:10: expected"),
    ];
    for (text, start) in cases {
        let errors = run(&["python", "-"], text).rejected();
        assert!(matches!(headlines(&errors)[..], [only] if only.starts_with(start)), "{errors}");
    }
}

#[test]
fn a_tree_is_printed_despite_errors() {
    let outline = "Value 0..3\n  Array 0..3\n    LBracket 0..1 \"[\"\n    Value 1..2\n      \
                   Number 1..2 \"1\"\n    RBracket 2..3 \"]\"\n";
    assert_eq!(run(&["json", "--tree", "-"], "[1]").accepted(), outline);
    let broken = run(&["lua", "-", "--tree"], "while x f() end");
    assert_eq!((broken.status, headlines(&broken.errors).len()), (Some(1), 1));
    assert!(broken.output.contains("WhileStatement 0..15"), "{}", broken.output);
}

#[test]
fn template_fills_variables_in() {
    let text = "{# a {# b #} #}{{ SET x = who or \"you\" }}{{ x | Upper }}{{ if no }}?{{ else }}!{{ END }}";
    assert_eq!(run(&["template", "-", "who=Zoë"], text).accepted(), "ZOË!");
    assert_eq!(run(&["template", "-"], text).accepted(), "YOU!");
    let errors = run(&["template", "-"], "a {{ b }}").rejected();
    assert_eq!(headlines(&errors), ["1:3: this has no value"]);
}

#[test]
fn template_and_expression_nest_200_levels_and_not_without_end() {
    let template = |levels| "{{if a}}".repeat(levels) + "x" + &"{{end}}".repeat(levels);
    assert_eq!(run(&["template", "-", "a=1"], template(200)).accepted(), "x");
    assert!(run(&["template", "-"], template(100_000)).rejected().contains("deep"));
    let unclosed = |levels| run(&["expression", &"(".repeat(levels)], "").rejected();
    assert!(unclosed(200).contains("found end of input"));
    assert!(unclosed(10_000).contains("deep"));
}

#[test]
fn every_file_is_read_and_the_worst_status_wins() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name).to_string_lossy().into_owned();
    let (good, bad, missing) = (path("é good.json"), path("bad.json"), path("missing.json"));
    std::fs::write(&good, "1").unwrap();
    std::fs::write(&bad, "]").unwrap();
    for (first, status) in [(&bad, 1), (&missing, 2)] {
        let outcome = run(&["json", first, &good], "");
        assert_eq!((outcome.status, &*outcome.output), (Some(status), "1\n"));
        assert!(outcome.errors.starts_with(&format!("{first}:")), "{}", outcome.errors);
    }
}

#[test]
fn a_wrong_call_shows_the_usage() {
    let usage = run(&["--help"], "").accepted();
    assert!(usage.starts_with("Usage: "));
    let calls: [&[&str]; 5] =
        [&[], &["yaml"], &["calc"], &["json", "--tree"], &["template", "-", "name"]];
    for call in calls {
        let wanted = Outcome { status: Some(2), output: String::new(), errors: usage.clone() };
        assert_eq!(run(call, ""), wanted, "{call:?}");
    }
}
