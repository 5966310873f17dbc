fn main() {
    assert_eq!(parser::parse("xnb^-nbc").unwrap(), "(nb^(-n))");
    assert_eq!(parser::parse("xn^nbbc").unwrap(), "(n^nb)");
    assert_eq!(parser::parse("yn^-nbc").unwrap(), "(n^(-nb))");
    assert_eq!(parser::parse("yn^nbbc").unwrap_err().span().start, 5);
}
