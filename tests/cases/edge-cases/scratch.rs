use parser::Scratch::{self, List, Number};
use std::rc::Rc;

fn text(value: &Scratch) -> String {
    match value {
        Number(number) => format!("{number} "),
        List(items) => format!("({})", items.iter().map(text).collect::<String>()),
    }
}

fn main() {
    // A long list takes the stack's buffer, unless an outer list has items there.
    let numbers = |count| List((0..count).map(Number).collect());
    for count in [0, 1, 2, 256, 257, 5_000] {
        let inner = List(vec![Number(7), numbers(count), numbers(3)]);
        let value = List(vec![numbers(count), numbers(count), inner, Number(8)]);
        assert_eq!(parser::parse(&text(&value)).unwrap(), value);
    }

    let Ok(List(items)) = parser::parse("(1 (2) 3 4 5)") else { panic!() };
    assert_eq!((items.len(), items.capacity()), (5, 5));
    assert_eq!(parser::parse("(1 [2, (3 4), 5] 6)").unwrap(), List([1, 2, 6].map(Number).into()));

    let outer = parser::parse_type("<1 <2 / 3 4> <5> / 6 / 7 8 9>").unwrap();
    let lengths = |it: &parser::ast::Type| Vec::from_iter(it.rows.iter().map(Vec::len));
    assert_eq!((outer.mark.text, outer.items[1].mark.text), ("1", "5"));
    assert_eq!((lengths(&outer), lengths(&outer.items[0])), (vec![1, 3], vec![2]));

    // An error drops the items of the lists that are still open.
    let owner = Rc::new(());
    assert!(parser::parse_counted("(() () (() (", &owner).is_err());
    assert_eq!(Rc::strong_count(&owner), 1);
}
