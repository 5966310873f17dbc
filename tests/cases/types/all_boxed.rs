use parser::ast::{Assignment, E, EBinary, Statement};
use parser::tree::typed;

fn main() {
    assert!(matches!(parser::parse("break"), Ok(Statement::Break { .. })));
    assert!(matches!(parser::parse("a"), Ok(Statement::E(E::Name(_)))));
    let Ok(Statement::Assignment(assignment)) = parser::parse("let a = b + c ^ d") else { panic!() };
    let Assignment { value: E::Binary(sum), .. } = *assignment else { panic!() };
    let EBinary { left: E::Name(left), right: E::Binary(power), .. } = *sum else { panic!() };
    assert_eq!((left.text, power.op.text, power.span.range()), ("b", "^", 12..17));
    assert_eq!(size_of::<Statement>(), size_of::<parser::Token>());

    // A view has the name of the boxed struct.
    let tree = parser::tree::parse("a + b");
    let Some(typed::Statement::E(typed::E::Binary(sum))) = typed::Statement::cast(tree.root()) else {
        panic!()
    };
    let sum: typed::EBinary = sum;
    assert_eq!(sum.op().unwrap().text, "+");

    // The longest chain that the limit allows can still be dropped.
    for operator in ["+", "^"] {
        assert!(parser::parse(&format!("a{}", format!("{operator}a").repeat(2_500))).is_ok());
    }
}
