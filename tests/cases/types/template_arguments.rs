use parser::ast::E;

fn main() {
    let Ok(E::List(items, _)) = parser::parse("[a,(b)]") else { panic!() };
    let [E::Name(first), E::Inner(inner, _)] = &items[..] else { panic!() };
    let E::Name(second) = **inner else { panic!() };
    assert_eq!([first.text, second.text], ["a", "b"]);
    assert!(parser::parse_all("[]!").is_ok());
}
