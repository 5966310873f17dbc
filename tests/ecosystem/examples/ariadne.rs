//! The cookbook's recipe for showing errors through ariadne.

mod parser {
    ll1_ecosystem_tests::parser!("ports.ll1");
}

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};

fn show(error: &parser::Error, name: &str, input: &str) -> String {
    let place = |span: parser::Span| (name, span.range());
    let report = Report::build(ReportKind::Error, place(error.span()))
        .with_config(Config::new().with_index_type(IndexType::Byte).with_color(false))
        .with_message(error.message())
        .with_label(Label::new(place(error.span())).with_message("here"))
        .with_labels(error.opener().map(|it| Label::new(place(it)).with_message("still open")));
    let mut shown = Vec::new();
    report.finish().write((name, Source::from(input)), &mut shown).unwrap();
    String::from_utf8(shown).unwrap()
}

fn main() {
    let input = "[port 80,\n port 70000]";
    let shown = show(&parser::parse(input).unwrap_err(), "ports.txt", input);
    assert!(shown.starts_with("Error: a port is at most 65535"));
    assert!(shown.contains("ports.txt:2:7"));

    let input = "[port 80";
    assert!(show(&parser::parse(input).unwrap_err(), "ports.txt", input).contains("still open"));
}
