//! An input as people save it gives the result of a clean one, or a message that names the cause.

use crate::program::run;

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn savings(text: &str) -> [(&str, Vec<u8>); 7] {
    let marked = format!("\u{feff}{text}");
    [
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("byte order mark", marked.into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("trailing blanks", text.replace('\n', " \t\n").into()),
    ]
}

#[test]
fn encodings_and_line_ends_change_no_result_and_no_message() {
    let cases = [
        ("json", "{\n\t\"é\": [1,\n2]\n}\n", 0),
        ("json", "[\"𝄞\" 1,\n2, 3,\n\t4 5]\n", 1),
        ("lua", "#!/usr/bin/lua\n-- é\nx = [[\n]]\n\tf(x)\n", 0),
        ("lua", "#!/usr/bin/lua\n-- é\nx = '𝄞' = 1\n", 1),
        ("java", "// é\nclass A {\n\tint f() { return 1; }\n}\n", 0),
        ("python", "# é\nclass A:\n\tdef f(self):\n\n\t\treturn (1,\n2)\n", 0),
        ("python", "# é\nif a:\n\tx = '𝄞' 1\ny\n", 1),
    ];
    for (command, text, status) in cases {
        let clean = run(&[command, "-"], text);
        assert_eq!(clean.status, Some(status), "{text}");
        for (way, bytes) in savings(text) {
            assert_eq!(run(&[command, "-"], bytes), clean, "{way}");
        }
    }
}

#[test]
fn a_byte_order_mark_is_no_part_of_a_template() {
    assert_eq!(run(&["template", "-", "a=1"], "\u{feff}={{a}}\r\n").accepted(), "=1\r\n");
}

#[test]
fn what_cannot_be_read_is_named() {
    let utf32 = "\u{feff}[1]".chars().flat_map(|it| u32::from(it).to_le_bytes()).collect();
    let cases: [(Vec<u8>, &str); 8] = [
        ("[1,\u{a0}2]".into(), "no-break space"),
        ("[“a”]".into(), "curly quote"),
        ("[1,\u{feff}2]".into(), "byte order mark"),
        (b"[\r\n1,\r\"\xe9\"]".into(), "-:3: this line is not valid UTF-8"),
        (b"\xff\xfe[\0\n\0\x34\xd8]\0".into(), "-:2: this line is not valid UTF-16"),
        (utf16("[1]", u16::to_le_bytes), "UTF-16 without a byte order mark"),
        (utf16("[\"é\"]", u16::to_be_bytes), "UTF-16 without a byte order mark"),
        (utf32, "UTF-32"),
    ];
    for (bytes, cause) in cases {
        let errors = run(&["json", "-"], bytes).rejected();
        assert!(errors.lines().next().unwrap().contains(cause), "{cause}: {errors}");
    }
    assert!(run(&["lua", "-"], "x = ‘a’").rejected().contains("curly quote"));
    assert_eq!(run(&["calc", "1\u{a0}+\t2\r\n"], "").accepted(), "3\n");
}
