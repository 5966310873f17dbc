use parser::ast::{Column, Expr, Query, Statement, Visitor, walk_expr};

/// Each operation in turn, from the outside in.
struct Operations(&'static str, Vec<&'static str>);

impl<'a> Visitor<'a> for Operations {
    fn visit_expr(&mut self, expr: &'a Expr<'a>) {
        let text = &self.0[expr.span().range()];
        self.1.extend(text.contains(' ').then_some(text));
        walk_expr(self, expr);
    }
}

fn main() {
    let input = "select t.*, t.a b, Count(*) FROM t left join u on true
        Where not a not like b or c not in (1, (select 2)) and d is not null;
        insert into t (a) values (1), ('it''s'); create table if not exists t (a int not null);";
    let script = parser::parse(input).unwrap();
    let [Statement::Query(Query::Select(select)), Statement::Insert(_), Statement::Create(_)] = &script.statements[..] else {
        panic!("{script:?}")
    };
    assert!(matches!(select.columns[..], [Column::AllOf { .. }, Column::Value { alias: Some(_), .. }, _]));

    let mut operations = Operations(input, Vec::new());
    operations.visit_script(&script);
    assert_eq!(
        operations.1[1..],
        [
            "not a not like b",
            "a not like b",
            "c not in (1, (select 2)) and d is not null",
            "c not in (1, (select 2))",
            "(select 2)",
            "d is not null"
        ]
    );

    let error = parser::parse("select a not null").unwrap_err();
    assert_eq!(error.to_string(), r#"1:14: expected "LIKE" or "IN", found "NULL""#);
    assert!(parser::tree::parse(input).errors().is_empty());
}
