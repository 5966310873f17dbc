use parser::ast::{EPrime, Member, MemberRange, Value, Visitor};

#[derive(Default)]
struct Names(Vec<String>);

impl<'a> Visitor<'a> for Names {
    fn visit_member(&mut self, member: &Member<'a>) {
        self.0.push(member.name.text.to_owned());
        self.visit_value(&member.value);
    }
}

fn main() {
    let value = parser::parse("{ a b: [1, null, { c: -2 },] # d <3 4> } !").unwrap();
    assert_eq!(value.clone(), value);
    let Value::Object(object) = &value else { panic!("{value:?}") };
    let EPrime::Bang { e_prime, .. } = &object.e_prime else { panic!("{object:?}") };
    assert!(matches!(**e_prime, EPrime::Empty { .. }));

    let member = &object.members[0];
    assert_eq!((member.name.text, member.name2.unwrap().text), ("a", "b"));
    assert_eq!(member.note.unwrap().text, "d");
    let Some(MemberRange { low, high, span }) = &member.range else { panic!("{member:?}") };
    assert_eq!((low.text, high.text, span.range()), ("3", "4", 33..38));
    let Value::List { items, .. } = &member.value else { panic!("{member:?}") };
    assert!(matches!(items[..], [Value::Number(_), Value::Null { .. }, Value::Object(_)]));

    let mut names = Names::default();
    names.visit_value(&value);
    assert_eq!(names.0, ["a", "c"]);
}
