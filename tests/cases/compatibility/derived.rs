use parser::ast::{self, CallStatement, EPrime, Flag, Statement, Value, Visitor};
use parser::{Span, Token};

fn main() {
    shapes();
    spans();
    visiting();
}

/// Each pattern names every field and each `match` every variant, so that a change cannot compile.
fn describe(statement: &Statement) -> String {
    match statement {
        Statement::Let { span: _, name, value } => format!("{}={}", name.text, show(value)),
        Statement::Swap { span: _, name, name2 } => format!("{}~{}", name.text, name2.text),
        Statement::While { span: _, test, body } => {
            let body: Box<Statement> = body.clone();
            format!("{}?{}", show(test), describe(&body))
        }
        Statement::Block { span: _, statement } => {
            let inner: &Vec<Statement> = statement;
            inner.iter().map(describe).collect::<Vec<_>>().join(" ")
        }
        Statement::CallStatement(CallStatement { span: _, callee, arguments }) => {
            format!("{}{:?}", callee.text, arguments.iter().map(show).collect::<Vec<_>>())
        }
    }
}

fn show(value: &Value) -> String {
    match value {
        Value::Name(Token { text, .. }) | Value::IntLiteral(Token { text, .. }) => text.to_string(),
        Value::Size(size, _) => format!("{size:#x}"),
        Value::Flag(Flag::On { span: _ }) => "yes".into(),
        Value::Flag(Flag::Off { span: _ }) => "no".into(),
        Value::Minus { span: _, value } => format!("-{}", show(value)),
        Value::LParen { span: _, inner } => {
            let inner: &Option<Box<Value>> = inner;
            inner.as_deref().map_or("()".into(), show)
        }
    }
}

fn shapes() {
    let program = accepted!(parse("while on { let a = -(#16); swap a b; f((), 1, off) }"));
    assert_eq!(describe(&program.statement[0]), r#"yes?a=-0x10 a~b f["()", "1", "no"]"#);
    assert_eq!(program.clone(), program);
    assert!(format!("{program:?}").starts_with("Program { span: "));

    // A type that holds no text outlives the input.
    let chain: EPrime = parser::parse_e_prime(&String::from("+ on")).unwrap();
    let EPrime::Plus { span: _, flag: Flag::On { .. }, e_prime } = chain else { panic!() };
    assert_eq!(*e_prime, EPrime::Empty { span: Span { start: 4, end: 4 } });

    let ast::Holder::<'_> { span: _, size, text, flag: _ } = accepted!(parse_holder("#2 ab on"));
    assert_eq!((size, text), (2, "ab"));
}

fn spans() {
    let input = " /* a */ f( #1, x ) /* b */ let y = - on ; ";
    let program = accepted!(parse(input));
    let text = |span: Span| &input[span.range()];
    assert_eq!(text(program.span()), "f( #1, x ) /* b */ let y = - on ;");
    let [call, binding] = &program.statement[..] else { panic!() };
    assert_eq!((text(call.span()), text(binding.span())), ("f( #1, x )", "let y = - on ;"));
    let Statement::CallStatement(call) = call else { panic!() };
    assert_eq!(call.arguments.iter().map(|it| text(it.span())).collect::<Vec<_>>(), ["#1", "x"]);
    assert!(accepted!(parse(" /* c */ ")).span().range().is_empty());
}

/// Collects the names used as values, except inside a loop.
struct Names<'a>(Vec<&'a str>);

impl<'a> Visitor<'a> for Names<'a> {
    fn visit_statement(&mut self, node: &'a Statement<'a>) {
        if !matches!(node, Statement::While { .. }) {
            ast::walk_statement(self, node);
        }
    }

    fn visit_value(&mut self, node: &'a Value<'a>) {
        match node {
            Value::Name(name) => self.0.push(name.text),
            _ => ast::walk_value(self, node),
        }
    }
}

fn visiting() {
    let program = accepted!(parse("f(a, -(b)) while c g(d) { let e = h; }"));
    let mut names = Names(Vec::new());
    names.visit_program(&program);
    assert_eq!(names.0, ["a", "b", "h"]);
}
