fn expected(text: &str) -> String {
    let (error, tree) = (parser::parse(text).unwrap_err(), parser::tree::parse(text));
    assert_eq!(error.expected(), tree.errors()[0].expected());
    error.message().to_owned()
}

fn main() {
    for length in [0, 10, 16, 17, 500] {
        let start = format!("({}", "a (b) ".repeat(length));
        assert_eq!(expected(&format!("{start} =")), r#"expected "(", "-", ")" or NAME, found "=""#);
        assert_eq!(expected(&format!("{start} - a")), r#"expected "-" or "!", found NAME"#);
        // A `;` would fit the alternative, and only the guard refuses it.
        assert_eq!(expected(&format!("{start}) a")), r#"expected "=", found NAME"#);

        let text = format!("{start} = ();");
        let tree = parser::tree::parse(&text);
        assert_eq!(tree.errors().len(), 1);
        assert_eq!(tree.errors()[0].repair().unwrap().to_string(), r#"insert ")""#);
    }
}
