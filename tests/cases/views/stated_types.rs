use parser::tree::{self, typed};

fn main() {
    let tree = tree::parse("1 - (2) + # t 3, 4 i s v k");
    let sum = typed::Sum::cast(tree.root()).unwrap();
    let signs: Vec<&str> = sum.rest().map(|rest| rest.sign().unwrap().text).collect();
    assert_eq!(signs, ["-", "+"]);

    // Two alternatives share a name but no field. Each has only its own.
    let Some(typed::Term::Value(first)) = sum.first() else { panic!() };
    assert!(first.n().is_some() && first.inner().is_none());
    let Some(typed::Term::Value(second)) = sum.rest().next().unwrap().n() else { panic!() };
    assert!(second.n().is_none() && second.inner().is_some());

    let option = tree.root().descendants().find_map(typed::Option::cast).unwrap();
    assert_eq!(option.token().unwrap().number2().unwrap().text, "4");
    let kinds: Vec<_> = option.iterator().collect();
    assert!(matches!(kinds[..], [typed::Iterator::I(_), typed::Iterator::Some(_)]));
    assert!(option.slot().is_none() && option.view().is_some());
}
