use parser::typed::Depth;

fn main() {
    assert_eq!(parser::parse("()", Depth(7)).unwrap().0, 7);
    let error = parser::parse("((", Depth(0)).err().unwrap();
    assert_eq!((error.message(), error.at(), error.opener()), (2, 1, true));
    assert_eq!(error.clone().at(), 0);
    assert_eq!(parser::tree::parse("()", Depth(0)).root().leading_comments(), 4);
    assert_eq!(parser::expected_at(), 3);
}
