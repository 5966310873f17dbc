use parser::ast::E;

fn show(e: &E) -> String {
    match e {
        E::Atom(token) => token.text.to_owned(),
        E::Map { pairs, .. } => pairs.iter().map(|it| [it.key.text, &show(&it.e)].concat()).collect(),
        E::If { test, then, .. } => format!("if {} {}", show(test), show(then)),
        E::Binary { left, op, right, .. } => format!("({} {} {})", show(left), op.text, show(right)),
    }
}

fn main() {
    let cases = [
        ("1 - a * 2 ^ 3 ^ b + 4", "((1 - (a * (2 ^ (3 ^ b)))) + 4)"),
        ("[a: 1] / {b: 2, c: 3}", "(a1 / b2c3)"),
        ("? a : b;", "if a b"),
        ("! b : a;", "if a b"),
    ];
    for (input, shown) in cases {
        assert_eq!(show(&parser::parse(input).unwrap()), shown);
    }
}
