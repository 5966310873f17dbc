//! When rustc finds an error in the grammar's Rust code, its message leads back to the grammar.

use ll1_tests::batch;

/// Each line with `wrong_N` is line N.
const GRAMMAR: &str = r#"%rust {
    fn helper() -> u8 {
        wrong_3()
    }
}
s -> u8
  = "a" => { wrong_7() }
  | "b" => {
      let text = "two
        lines"; // A comment.

      wrong_12(text);
      helper()
          + wrong_14()
  }
  | &{ wrong_16() } "c" { wrong_16(); }
    t[wrong_17()]
  ;
t[n: u8] -> u8 = "d" => { n } | token:"e" => { token };
"#;

#[test]
fn an_error_in_rust_code_names_its_line_in_the_grammar() {
    let mut batch = batch!("origins").without_clippy();
    batch.add("unix.ll1", GRAMMAR, "fn main() {}");
    batch.add("windows.ll1", GRAMMAR.replace('\n', "\r\n"), "fn main() {}");
    let program = batch.compile();
    for file in ["unix.ll1", "windows.ll1"] {
        let failure = format!("{:?}", program.run(file, "").unwrap_err());
        assert!(failure.contains(&format!("Ok(token) // {file}:19")), "{failure}");
        for line in [3, 7, 12, 14, 16, 17] {
            let (call, comment) = (format!("wrong_{line}("), format!(" // {file}:{line}"));
            let mut shown = failure.lines();
            assert!(shown.any(|it| it.contains(&call) && it.ends_with(&comment)), "{failure}");
        }
    }
}
