use parser::ErrorKind;
use parser::ast::TreeOf;

fn main() {
    grouping();
    derived();
    chains();
}

fn grouping() {
    for (input, grouped) in [
        ("1 - 2 + 3", "((1-2)+3)"),
        ("1 + 2 * 3 / 4", "(1+((2*3)/4))"),
        ("(1 + 2) * 3", "((1+2)*3)"),
        ("2 ^ 3 ^ 4", "(2^(3^4))"),
        ("-2 ^ 3!", "(-(2^(3!)))"),
        ("2 ^ -3", "(2^(-3))"),
        ("2 ^ -3 * 4", "((2^(-3))*4)"),
        ("2 ^ -3 ^ 4", "(2^(-(3^4)))"),
        ("1 - - 2", "(1-(-2))"),
        ("1[2 + 3, 4]![]", "(((1[(2+3),4])!)[])"),
        ("1 + 2 < 3 * 4", "((1+2)<(3*4))"),
        ("not 1 < 2", "(not (1<2))"),
        ("1 * not 2 + 3", "(1*(not (2+3)))"),
        ("1 ? 2 : 3 ? 4 : 5", "(1?2:(3?4:5))"),
        ("1 < 2 ? 3 ? 4 : 5 : 6 < 7", "((1<2)?(3?4:5):(6<7))"),
    ] {
        assert_eq!(accepted!(parse(input)), grouped);
    }
    assert_eq!(rejected!(parse("1 < 2 == 3")).column(), 7);
    assert_eq!(expected!(parse("1 < 2 < 3")), r#""!" "*" "+" "-" "/" "?" "[" "^" end of input"#);
    assert_eq!(expected!(parse("1 +")), r#""(" "-" "not" N"#);
}

/// The text of each operator's node, from the outside in.
fn texts<'i>(node: &TreeOf, input: &'i str) -> Vec<&'i str> {
    let inner = match node {
        TreeOf::N(_) => return Vec::new(),
        TreeOf::Group { tree_of: operand, .. }
        | TreeOf::Factorial { operand, .. }
        | TreeOf::Negation { operand, .. } => texts(operand, input),
        TreeOf::Power { left, right, .. }
        | TreeOf::Sum { left, right, .. }
        | TreeOf::Less { left, right, .. } => [texts(left, input), texts(right, input)].concat(),
    };
    [vec![&input[node.span().range()]], inner].concat()
}

fn derived() {
    let input = " 1 - 2^3^4! + -(5) ";
    assert_eq!(
        texts(&accepted!(parse_tree_of(input)), input),
        ["1 - 2^3^4! + -(5)", "1 - 2^3^4!", "2^3^4!", "3^4!", "4!", "-(5)", "(5)"]
    );
    with_tree! {
        assert_eq!(
            shape!(parser::tree::parse_tree_of("1^2^3 < -4!")),
            "Less(Power(TreeOf(1) ^ Power(TreeOf(2) ^ TreeOf(3))) < Negation(- Factorial(TreeOf(4) !)))"
        );
    }
}

fn chains() {
    for (link, operands) in [("+1", 1), ("^1", 1), ("!", 1), ("?1:1", 2), ("^1+1", 2)] {
        let input = format!("1{}", link.repeat(200_000 / operands));
        assert_eq!(accepted!(parse_count(&input)), 200_001, "{link}");
    }
    for link in ["+1", "^1", "!"] {
        let chain = |links| format!("1{}", link.repeat(links));
        let input = chain(2_000);
        assert_eq!(accepted!(parse_tree_of(&input)).span().range(), 0..input.len());
        assert_eq!(parser::parse_tree_of(&chain(200_000)).unwrap_err().kind(), ErrorKind::TooDeep);
    }
    // Prefix operators nest, as brackets do.
    assert_eq!(accepted!(parse_count(&format!("{}1", "-".repeat(200)))), 201);
    assert_eq!(parser::parse_count(&"-".repeat(200_000)).unwrap_err().kind(), ErrorKind::TooDeep);
}
