use parser::ast::Nested;

fn main() {
    let rows: Vec<Vec<u32>> = parser::parse_matrix("[[1, 2]; []; [3]]").unwrap().rows;
    assert_eq!(rows, [vec![1, 2], vec![], vec![3]]);
    let error = parser::parse_matrix("[[1; 2]]").unwrap_err();
    assert_eq!(error.to_string(), r#"1:4: expected "," or "]", found ";""#);
    assert_eq!(parser::parse_words("[if, unless]").unwrap(), ["if", "unless"]);

    let entries = parser::parse_entries("a = (1), b = (2)").unwrap().all;
    let entries: Vec<_> = entries.iter().map(|entry| (entry.key.text, entry.value)).collect();
    assert_eq!(entries, [("a", 1), ("b", 2)]);

    let signs = parser::parse_signs("(+) (--) [-, +]").unwrap();
    assert_eq!((signs.one.text, signs.many.len(), signs.either[1].text), ("+", 2, "+"));

    let flags = parser::parse_flags("[!a, !]").unwrap().list_bang_name_option_comma;
    assert_eq!((flags[0].unwrap().text, flags[1].is_none()), ("a", true));

    let Nested::Inner { inner, .. } = parser::parse_nested("([a, (b)])").unwrap() else { panic!() };
    assert!(matches!(*inner, Nested::List { ref items, .. } if items.len() == 2));

    assert_eq!(parser::parse_limited("3 40 5").unwrap(), 18);
    assert_eq!(parser::parse_first("(7)").unwrap(), 7);
}
