//! Each form of token, with the lexemes that it should give.

use ll1_tests::batch;

use crate::{PRINT_LEXEMES, lexemes, with_rule};

/// The parser must see the same tokens as `tokens` gives.
const CHECK_PARSER: &str = r#"
    fn check(input: &str) {
        let tokens: Vec<_> = parser::tokens(input).filter(|it| !it.kind.is_trivia()).collect();
        let error = tokens.iter().find(|token| token.kind == parser::TokenKind::Error);
        assert_eq!(parser::parse(input).ok(), error.is_none().then(|| tokens.clone()), "{input:?}");
    }"#;

struct Case {
    name: &'static str,
    tokens: &'static str,
    choices: &'static str,
    /// Each input with its lexemes.
    examples: &'static [(&'static str, &'static str)],
}

const CASES: &[Case] = &[
    Case {
        name: "fallback",
        tokens: r#"%token DOT = "."; %token DOTS = "..."; %token NUM = /[0-9]+(\.[0-9]+)?(e-?[0-9]+)?/;"#,
        choices: "DOT | DOTS | NUM",
        examples: &[
            ("..", r#"Dot"." Dot".""#),
            ("1....2.5e-3", r#"Num"1" Dots"..." Dot"." Num"2.5e-3""#),
            ("1e-", r#"Num"1" Error"e" Error"-""#),
            ("", ""),
        ],
    },
    Case {
        name: "unmatched",
        tokens: r#"%token YES = "true"; %token TEXT = /"([^"\\\n]|\\u[0-9a-f]{4})*"/;"#,
        choices: "YES | TEXT",
        examples: &[
            ("𝄞true", r#"Error"𝄞" Yes"true""#),
            ("trutrue", r#"Error"tru" Yes"true""#),
            ("\"né\n", r#"Error"\"né" Error"\n""#),
            (r#""\u00e9""\u0g"#, r#"Text"\"\\u00e9\"" Error"\"\\u0" Error"g""#),
            ("\u{feff}\u{feff}true", r#"Bom"\u{feff}" Error"\u{feff}" Yes"true""#),
        ],
    },
    Case {
        name: "keywords",
        tokens: r#"%token NAME = /\p{XID_Start}\p{XID_Continue}*/; %skip GAP = /\s+/;
            %token IF = "if"; %token FUN = "function"; %token SYNC = "synchronized"; %token FOR = "für";"#,
        choices: "NAME | IF | FUN | SYNC | FOR",
        examples: &[
            ("if ifs i If", r#"If"if" Gap" " Name"ifs" Gap" " Name"i" Gap" " Name"If""#),
            ("function\u{a0}functions", r#"Fun"function" Gap"\u{a0}" Name"functions""#),
            ("synchronized synchronizes", r#"Sync"synchronized" Gap" " Name"synchronizes""#),
            ("für 変数x→", r#"For"für" Gap" " Name"変数x" Error"→""#),
        ],
    },
    Case {
        name: "ignore_case",
        tokens: r#"%ignore_case; %token NAME = /[a-zA-Z]+/; %token FROM = "from"; %token NOT = ".not.";
            %token HEX = /0x[0-9]/; %skip NOTE = "<rem" .. "mer>"; %skip GAP = " ";"#,
        choices: "NAME | FROM | NOT | HEX",
        examples: &[
            ("FROM fRom.NoT.", r#"From"FROM" Gap" " From"fRom" Not".NoT.""#),
            ("0x10X", r#"Hex"0x1" Error"0" Name"X""#),
            ("<REM m MeR>x", r#"Note"<REM m MeR>" Name"x""#),
        ],
    },
    Case {
        name: "ignore_case_beyond_ascii",
        tokens: r#"%ignore_case; %token NAME = /\pL+/; %token BEGIN = "début"; %token SUM = "σκ";
            %token KILO = "k"; %skip NOTE = "<é" .. "é>" %nested; %skip GAP = " ";"#,
        choices: "NAME | BEGIN | SUM | KILO",
        examples: &[
            ("DÉBUT débuts", r#"Begin"DÉBUT" Gap" " Name"débuts""#),
            ("ΣΚ ςϰ", r#"Sum"ΣΚ" Gap" " Sum"ςϰ""#),
            ("K \u{212a}", "Kilo\"K\" Gap\" \" Name\"\u{212a}\""),
            ("<É<é É>é>k<é", r#"Note"<É<é É>é>" Kilo"k" Error"<é""#),
        ],
    },
    Case {
        name: "free_spacing",
        tokens: r#"%fragment F = /(?x) a # letter/; %fragment G = /(?x) c # in [0, 1)/ | /d/;
            %token A = /(?&F)b(?&G)/;
            %token B = /(?ix) x # not (?&H), in [0, 1) or [/]
                [y # or [
                 z] # ends in \
                (?-x: #)/;
            %token C = /-(?x: 1 # one (
                2 )#/;"#,
        choices: "A | B | C",
        examples: &[("abcabdXz #-12#", r#"A"abc" A"abd" B"Xz #" C"-12#""#)],
    },
    Case {
        name: "lazy",
        tokens: r#"%skip NOTE = /(?s)<!--.*?-->/; %token TEXT = /'(\\'|.)*?'/; %token X = /x+?y??/;
            %token LONGER = /<!--[a-z]*-->!/; %token FEW = /(?U)z{2,3}/;"#,
        choices: "TEXT | X | LONGER | FEW",
        examples: &[
            ("<!--\n--><!-- -- --->", r#"Note"<!--\n-->" Note"<!-- -- --->""#),
            (r"'a''\'b'", r#"Text"'a'" Text"'\\'b'""#),
            ("<!--a-->!xxy", r#"Longer"<!--a-->!" X"x" X"x" Error"y""#),
            ("zzzz", r#"Few"zz" Few"zz""#),
        ],
    },
    Case {
        name: "shared_modes",
        tokens: r#"%token NAME = /[a-z]+/; %token IF = "if"; %token COLON = ":"; %token OPEN = "{" -> push(field);
            %mode field { %include default; %token SPEC = /[:!]/ -> switch(spec); %token END = "end"; }
            %mode spec { %token WIDTH = /[0-9]+/; }
            %mode field, spec { %token CLOSE = "}" -> pop; %skip GAP = " "; }"#,
        choices: "NAME | IF | COLON | OPEN | SPEC | END | WIDTH | CLOSE",
        examples: &[(
            "end:{end if:1 }if }",
            r#"Name"end" Colon":" Open"{" End"end" Gap" " If"if" Spec":" Width"1" Gap" " Close"}" If"if" Error" " Error"}""#,
        )],
    },
    Case {
        name: "indentation",
        tokens: r#"%indentation NL, IN, OUT except OPEN CLOSE; %token A = /[a-z]+/; %token OPEN = "(";
            %token CLOSE = ")"; %skip S = /\s+/; %skip NOTE = /#.*/ | "/*" .. "*/" | /\\\n/;"#,
        choices: "NL | IN | OUT | A | OPEN | CLOSE",
        examples: &[
            ("", ""),
            ("\n #\n", r##"S"\n " Note"#" S"\n""##),
            ("a \r\n\n b", r#"A"a" S" " Nl"\r\n" S"\n " In"" A"b" Nl"" Out"""#),
            (" a\r\x0cb\n", r#"S" " In"" A"a" Nl"\r" S"\u{c}" Out"" A"b" Nl"\n""#),
            ("(\n a)\n", r#"Open"(" S"\n " A"a" Close")" Nl"\n""#),
            (")\n(\n", r#"Close")" Nl"\n" Open"(" S"\n" Nl"""#),
            ("a\\\n /*\n*/b", r#"A"a" Note"\\\n" S" " Note"/*\n*/" A"b" Nl"""#),
            (
                "  a\n b\n  c",
                r#"S"  " In"" A"a" Nl"\n" S" " Error"" A"b" Nl"\n" S"  " A"c" Nl"" Out"""#,
            ),
            ("\ta\n        b\n", r#"S"\t" In"" A"a" Nl"\n" S"        " Error"" A"b" Nl"\n" Out"""#),
        ],
    },
    Case {
        name: "contextual_without_context",
        tokens: r#"%contextual SHIFT, RAW, KEY; %token SHIFT = ">>"; %token MORE = ">"; %token RAW = ">'" .. "'";
            %token KEY = /\w+/; %token NUMBER = /[0-9]+/;"#,
        choices: "SHIFT | MORE | RAW | KEY | NUMBER",
        examples: &[(">>>'a'1", r#"Shift">>" Raw">'a'" Key"1""#)],
    },
    Case {
        name: "delimited",
        tokens: r#"%token OP = /[\/*(]+/; %skip FLAT = "/*" .. "*/"; %skip DEEP = "(*" .. "*)" %nested;
            %token LONG = /\[(=*)\[/ .. "]$1]"; %token OPEN = "[";"#,
        choices: "OP | LONG | OPEN",
        examples: &[
            ("/***/*/", r#"Flat"/***/" Op"*/""#),
            ("/*/", r#"Error"/*/""#),
            ("(* (* é *) *)*", r#"Deep"(* (* é *) *)" Op"*""#),
            ("(* (* *)", r#"Error"(* (* *)""#),
            ("[=[ ]] ]==]=][[]]", r#"Long"[=[ ]] ]==]=]" Long"[[]]""#),
            ("[==", r#"Open"[" Error"=" Error"=""#),
        ],
    },
    Case {
        name: "here_document",
        tokens: r#"%token HERE = /<<([a-z]+):/ .. "$1;";"#,
        choices: "HERE",
        examples: &[("<<aab:aaab aaab;<<x:", r#"Here"<<aab:aaab aaab;" Error"<<x:""#)],
    },
    Case {
        name: "modes",
        tokens: r#"%token NAME = /[a-z]+/; %token QUOTE = "'" -> push(self); %token CLOSE = "}" -> pop;
            %token RAW = "raw" -> switch(rest);
            %mode self { %token TEXT = /[^'{]+/; %token OPEN = "{" -> push(default); %token END = "'" -> pop; }
            %mode rest { %token ALL = /(?s).+/; }
            %mode unused { %token NEVER = /x*y/ | "x"; }"#,
        choices: "NAME | QUOTE | CLOSE | RAW | TEXT | OPEN | END | ALL | NEVER",
        examples: &[
            (
                "'a{b'}'}'c",
                r#"Quote"'" Text"a" Open"{" Name"b" Quote"'" Text"}" End"'" Close"}" End"'" Name"c""#,
            ),
            ("}a", r#"Close"}" Name"a""#),
            ("raw'\n", r#"Raw"raw" All"'\n""#),
        ],
    },
    Case {
        name: "comment_by_pattern",
        tokens: r#"%token OP = /[\/*]/; %skip NOTE = /\/\*([^*]|\*+[^*\/])*\*+\//; %skip GAP = " ";"#,
        choices: "OP",
        examples: &[
            ("/* é **//", r#"Note"/* é **/" Op"/""#),
            ("/* /* /*", r#"Op"/" Op"*" Gap" " Op"/" Op"*" Gap" " Op"/" Op"*""#),
        ],
    },
    Case {
        name: "awkward_text",
        tokens: r#"%token ODD = "\\\"\01*/ // \u{202e}" | /\x00[\x00-\x7f]\x7f/; %token WORD = /[\x00a-z]+/; %token IF = "if";"#,
        choices: "ODD | WORD | IF",
        examples: &[
            ("\\\"\x001*/ // \u{202e}", r#"Odd"\\\"\01*/ // \u{202e}""#),
            ("if\0", r#"Word"if\0""#),
        ],
    },
];

#[test]
fn each_form_of_token_lexes_as_documented() {
    let mut batch = batch!("token-forms").edition("2021").with_rustdoc();
    for case in CASES {
        let driver = PRINT_LEXEMES.replace("let shown", "check(input); let shown") + CHECK_PARSER;
        batch.add(case.name, with_rule(case.tokens, case.choices), &driver);
    }
    let program = batch.compile();
    for case in CASES {
        let found = lexemes(&program, case.name, case.examples.iter().map(|&(input, _)| input));
        let wanted: Vec<&str> = case.examples.iter().map(|&(_, lexemes)| lexemes).collect();
        assert_eq!(found, wanted, "in {}", case.name);
    }
}

#[test]
fn an_input_that_breaks_off_in_a_token_is_incomplete() {
    let grammar = r#"
        %token NAME = /[a-z]+/;
        %token NUMBER = /[0-9]+(\.[0-9]+)?/;
        %token TEXT = /'([^'\\\n]|\\x[0-9]{3})*'/ | /\[(=*)\[/ .. "]$1]";
        %skip GAP = " " | "(*" .. "*)" %nested;
        line = "print" ( NUMBER | TEXT ) ( "<=>" NAME )?;"#;
    let driver = r#"fn main() {
        let is_incomplete = |input| parser::parse(input).unwrap_err().is_incomplete();
        for input in ["pri", "print 1.", "print 'a\\x1", "print [=", "print [=[]]", "print 1 <=", "(", "(*(**)"] {
            assert!(is_incomplete(input), "{input}");
        }
        for input in ["pri ", "prx", "print 1. ", "print 'a\n", "print 'a\\y", "print <=", "print 1 'a"] {
            assert!(!is_incomplete(input), "{input}");
        }
    }"#;
    let mut batch = batch!("unfinished-tokens");
    batch.add("line.ll1", grammar, driver);
    batch.compile().assert_all_pass();
}
