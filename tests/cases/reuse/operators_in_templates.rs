use parser::ast::PathNameBangOptionDot as Path;

fn main() {
    assert_eq!(parser::parse_sum("1 + 2 * 3 + 4").unwrap(), 11);
    let Path::Step { last, .. } = parser::parse_chain("a!.b.c").unwrap().all else { panic!() };
    assert_eq!(last.text, "c");
}
