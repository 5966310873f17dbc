use parser::Types;
use parser::ast::Statement::{Declaration, Definition, Product};

fn main() {
    let program = accepted!(parse("a * b; type a; a * b; b * a;", &mut Types::new()));
    assert!(matches!(
        program.statement[..],
        [Product { .. }, Definition { .. }, Declaration { .. }, Product { .. }]
    ));
    let mut types = Types::from(["b"]);
    let program = parser::parse("b * c; type c;", &mut types).unwrap();
    assert!(matches!(program.statement[0], Declaration { .. }));
    assert_eq!(types, Types::from(["b", "c"]));
    assert_eq!(expected!(parse("type a; a * ;", &mut Types::new())), "W");

    for (input, taken) in [("az", 1), ("bz", 2), ("b", 0)] {
        assert_eq!(accepted!(parse_ordered(input, &mut Types::new())), taken);
    }

    let split = accepted!(parse_bounded("a bb ccc d", &mut Types::new(), 2));
    assert_eq!((split.short.len(), split.rest.len()), (2, 2));

    assert!(accepted!(parse_adjacent("a *b", &mut Types::new())).call.is_some());
    assert!(accepted!(parse_adjacent("a * b", &mut Types::new())).tail.is_some());

    assert_eq!(accepted!(parse_only_guarded("please go", &mut Types::new())).w2.text, "go");
    assert_eq!(rejected!(parse_only_guarded("just go", &mut Types::new())).column(), 1);

    assert_eq!(accepted!(parse_some("a; b; c", &mut Types::new())).marked.len(), 2);
    assert_eq!(rejected!(parse_some("c", &mut Types::new())).column(), 1);

    with_tree! {
        assert_eq!(
            shape!(parser::tree::parse("type a a * b; b * ;", &mut Types::new())),
            "Program(Definition(type a) Declaration(a * b ;) Product(b * ;))"
        );
    }
}
