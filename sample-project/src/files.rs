//! Reads the files that a command names, and prints what it makes of them.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Write};
use std::process::ExitCode;

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine,
    Rejected,
    Unreadable,
    WrongCall,
}

#[derive(Default)]
pub struct Output {
    pub text: String,
    pub errors: Vec<String>,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Fine => 0,
            Status::Rejected => 1,
            Status::Unreadable | Status::WrongCall => 2,
        })
    }
}

impl Output {
    pub fn text(text: String) -> Self {
        Self { text, errors: Vec::new() }
    }

    pub fn error(error: String) -> Self {
        Self { text: String::new(), errors: vec![error] }
    }

    pub fn print(self) -> Status {
        // Whoever closed a pipe has read enough.
        _ = io::stdout().write_all(self.text.as_bytes());
        self.errors.iter().for_each(|error| _ = writeln!(io::stderr(), "{error}"));
        if self.errors.is_empty() { Status::Fine } else { Status::Rejected }
    }
}

/// Gives `command` each file's name and text, and whether `--tree` is among the arguments.
pub fn each(arguments: &[OsString], command: fn(&str, &str, bool) -> Output) -> Status {
    let wants_tree = arguments.iter().any(|argument| argument == "--tree");
    let paths = arguments.iter().filter(|&argument| argument != "--tree");
    let statuses = paths.map(|path| one(path, |name, text| command(name, text, wants_tree)));
    statuses.max().unwrap_or(Status::WrongCall)
}

pub fn one(path: &OsStr, command: impl FnOnce(&str, &str) -> Output) -> Status {
    let name = path.to_string_lossy();
    let mut piped = Vec::new();
    let bytes = match path == "-" {
        true => io::stdin().read_to_end(&mut piped).map(|_| piped),
        false => std::fs::read(path),
    };
    match bytes.map(decode) {
        Ok(Ok(text)) => command(&name, &text).print(),
        Ok(Err(cause)) => Output::error(format!("{name}:{cause}")).print(),
        Err(cause) => Output::error(format!("{name}: {cause}")).print().max(Status::Unreadable),
    }
}

/// UTF-8, or UTF-16 with a byte order mark. An error starts with its line.
fn decode(bytes: Vec<u8>) -> Result<String, String> {
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err("1: the file is in UTF-32; save it as UTF-8".to_owned())
        }
        [0xff, 0xfe, ..] => decode_utf16(&bytes[2..], u16::from_le_bytes),
        [0xfe, 0xff, ..] => decode_utf16(&bytes[2..], u16::from_be_bytes),
        [0, 1..=255, ..] | [1..=255, 0, ..] if bytes.len().is_multiple_of(2) => {
            Err("1: this looks like UTF-16 without a byte order mark; save it as UTF-8".to_owned())
        }
        _ => String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            invalid("UTF-8", &String::from_utf8_lossy(valid))
        }),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, rest) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(character.map_err(|_| invalid("UTF-16", &text))?);
    }
    if rest.is_empty() { Ok(text) } else { Err(invalid("UTF-16", &text)) }
}

fn invalid(encoding: &str, before: &str) -> String {
    let line = before.replace("\r\n", "\n").matches(['\n', '\r']).count() + 1;
    format!("{line}: this line is not valid {encoding}")
}
