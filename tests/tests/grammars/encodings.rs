//! A grammar as people really save it gives the result of a clean one, or a message with the cause.

use ll1_tests::messages;

use crate::{check, parser};

const SOUND: &str = r#"%token WORD "a word" = /[a-zä𝄞]+/;
/// Greets,
/// on two lines.
greeting -> String
  = "hello" name:WORD => {
      let text = "two
lines";
      [text, name.text].concat() // a comment
  };
"#;

const BROKEN: &str = "// größer\ns = \"𝄞\" t;\nt = \"a\"?\n  \"a\" missing;\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        ("BOM", marked.clone().into()),
        ("CRLF", windows.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with CRLF", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("no final newline", text.trim_end().into()),
        ("DOS end mark", format!("{windows}\x1a").into()),
    ]
}

#[test]
fn every_form_gives_the_same_parser() {
    for (form, contents) in saved_forms(SOUND) {
        assert_eq!(parser("g.ll1", contents), parser("g.ll1", SOUND), "{form}");
    }
    assert_eq!(parser("g.ll1", SOUND.replace(" = ", "\u{a0}=\u{a0}")), parser("g.ll1", SOUND));
}

#[test]
fn every_form_gives_the_same_messages() {
    let clean = messages(&check(BROKEN));
    assert!(clean.contains("g.ll1:3:5") && clean.contains("g.ll1:4:7"), "{clean}");
    for (form, contents) in saved_forms(BROKEN) {
        assert_eq!(messages(&check(contents)), clean, "{form}");
    }
}

#[test]
fn other_encodings_are_named_with_the_line() {
    let mut cut = utf16("\u{feff}s = \"a\";\n// 𝄞", u16::to_le_bytes);
    cut.truncate(cut.len() - 2);
    let utf32 = "\u{feff}s".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    let files = [
        b"s = t;\r\nt = \"gr\xf6\xdfer\";".to_vec(),
        utf16("s = \"a\";", u16::to_le_bytes),
        utf16("s = \"a\";", u16::to_be_bytes),
        cut,
        utf32,
    ];
    insta::assert_snapshot!(files.map(|contents| messages(&check(contents))).concat());
}

#[test]
fn a_diagnostic_gives_its_place_in_characters() {
    let report = crate::check("größe = \"ä\";\n\tgröße' = \"𝄞\" fehlt;");
    let [undefined] = report.diagnostics() else { panic!("{}", ll1_tests::messages(&report)) };
    assert_eq!((undefined.file(), undefined.line(), undefined.column()), ("g.ll1", 2, 15));
    assert_eq!(undefined.message(), "`fehlt` is not defined");
}
