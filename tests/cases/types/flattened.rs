use parser::ast::{Head, Item};

fn main() {
    let item = parser::parse("fn pub f(a, b) { fn g() fn h() ; if: fn k() }").unwrap();
    let Item::Function { public, name, parameters, first, rest, last, .. } = item else { panic!() };
    assert_eq!((public.is_some(), name.text, parameters.len(), rest.len()), (true, "f", 2, 1));

    // Without its optional helper, a field is `None` and a list is empty.
    let Item::Function { first: None, rest, last: None, .. } = *first.unwrap() else { panic!() };
    assert!(rest.is_empty());

    let Item::Branch { then, span } = *last.unwrap() else { panic!() };
    assert_eq!((span.range(), then.span().range()), (33..43, 37..43));

    // The caller's own field keeps its name.
    let Ok(Item::Alias { name, name2, .. }) = parser::parse("type a = b") else { panic!() };
    assert_eq!((name.text, name2.text), ("a", "b"));

    // A dropped token has a field only under a label, and leaves its group with one element.
    let Ok(Item::Marked { level, name, span: _ }) = parser::parse("## a# b#.") else { panic!() };
    assert_eq!((level.text, name[1].text), ("##", "b"));

    // A label or a list keeps the helper whole.
    let Ok(Item::Both { kept, head, .. }) = parser::parse("both a, b c.") else { panic!() };
    let (kept, head): (Head, Vec<Head>) = (kept, head);
    assert_eq!((kept.name.text, head.len()), ("a", 2));
}
