fn read(input: &str) -> String {
    match parser::parse(input, &mut Default::default()) {
        Ok(statements) => statements.join(" "),
        Err(error) => error.to_string(),
    }
}

fn main() {
    assert_eq!(read("a = b += c ? d : e ? 1 : 2;"), "(= a (+= b (? c d (? e 1 2))))");
    assert_eq!(read("-*p++ * f(x, 0x1F)[2]->y;"), "(* (- (* (post ++ p))) (-> (index (f x 0x1F) 2) y))");
    assert_eq!(read("t * x; (t) - 1;"), "(* t x) (- t 1)");
    assert_eq!(read("typedef int t; t * x; (t) - 1;"), "(typedef int) (x t*) (cast t (- 1))");
    assert_eq!(
        read("int f(char *s, int) { for (;;) if (a) if (b) break; /* ! */ else return; }"),
        "(f int char* int (for    (if a (if b (break) (return)))))"
    );
    assert_eq!(read("while (1) { int f() {\n  break; } }"), "2:3: break outside a loop");
    assert!(read("a < b < c;").starts_with("1:7: expected "));

    let tree = parser::tree::parse("typedef int t; t x = (t) 1 t y;", &mut Default::default());
    assert_eq!(tree.errors().len(), 1);
}
