//! Runs the parsers that `build.rs` generates from `grammars/`.

#[rustfmt::skip]
mod expression;
mod files;
mod java_command;
mod json_command;
mod json_value;
mod lua_command;
mod python_command;

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}
mod java {
    include!(concat!(env!("OUT_DIR"), "/java.rs"));
}
mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}
mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}
mod python {
    include!(concat!(env!("OUT_DIR"), "/python.rs"));
}
mod template {
    include!(concat!(env!("OUT_DIR"), "/template.rs"));
}

use std::ffi::OsString;
use std::process::ExitCode;

use files::{Output, Status};

const USAGE: &str = "\
Usage: sample-project COMMAND

  calc EXPR                    computes an arithmetic expression
  java [--tree] FILE…          counts each Java file's methods, or prints all its errors
  json [--tree] FILE…          prints each JSON file on one line, or all its errors
  lua [--tree] FILE…           counts each Lua file's statements, or prints all its errors
  python [--tree] FILE…        counts each Python file's definitions, or prints all its errors
  template FILE [NAME=VALUE…]  fills a template in
  expression EXPR              prints the tree of the textbook grammar

--tree prints the outline of the lossless tree. The file `-` is standard input.";

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let words: Vec<_> = arguments.iter().map(|argument| argument.to_string_lossy()).collect();
    let status = match (words.first().map(|word| &**word), arguments.len()) {
        (Some("calc"), 2..) => calc(&words[1..].join(" ")).print(),
        (Some("expression"), 2..) => expression(&words[1..].join(" ")).print(),
        (Some("java"), _) => files::each(&arguments[1..], java_command::run),
        (Some("json"), _) => files::each(&arguments[1..], json_command::run),
        (Some("lua"), _) => files::each(&arguments[1..], lua_command::run),
        (Some("python"), _) => files::each(&arguments[1..], python_command::run),
        (Some("template"), 2..) if words[2..].iter().all(|word| word.contains('=')) => {
            let pairs = words[2..].iter().filter_map(|word| word.split_once('='));
            let variables = pairs.map(|(name, value)| (name.into(), value.into())).collect();
            files::one(&arguments[1], |name, text| template(name, text, variables))
        }
        (Some("--help" | "-h"), _) => Output::text(format!("{USAGE}\n")).print(),
        _ => Status::WrongCall,
    };
    if status == Status::WrongCall {
        eprintln!("{USAGE}");
    }
    status.into()
}

fn calc(text: &str) -> Output {
    match calc::parse(text) {
        Ok(value) => Output::text(format!("{value}\n")),
        Err(error) => Output::error(error.render("<expr>", text)),
    }
}

fn expression(text: &str) -> Output {
    match expression::parse(text) {
        Ok(tree) => Output::text(format!("{tree:#?}\n")),
        Err(error) => Output::error(error.render("<expr>", text)),
    }
}

fn template(name: &str, text: &str, mut variables: template::Variables) -> Output {
    match template::parse(text, &mut variables) {
        Ok(filled) => Output::text(filled),
        Err(error) => Output::error(error.render(name, text)),
    }
}
