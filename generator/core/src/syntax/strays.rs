//! What to say of text that comes from elsewhere: a word processor, or a Rust file.

use super::name::name_length;

/// What to say of a character that comes from a slide or a web page rather than from a keyboard.
pub(super) fn pasted(character: char) -> Option<&'static str> {
    match character {
        '“' | '”' | '„' | '‘' | '’' => {
            Some("this is a curly quote, as word processors make them; type a straight one instead")
        }
        '–' | '—' | '−' => {
            Some("this is a dash, as word processors make them; type `-` instead")
        }
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' => {
            Some("this is an invisible character, often pasted from a web page; delete it")
        }
        _ => None,
    }
}

/// For a Rust attribute outside Rust code, which `text` starts with.
pub(super) fn instead_of_attribute(text: &str) -> &'static str {
    let name = text.trim_start_matches(['#', '!', '[', ' ']);
    match &name[..name_length(name)] {
        "cfg" | "cfg_attr" => {
            "a grammar has no attributes: put `#[cfg(…)]` on the `mod` that includes the parser, or open the alternative with the guard `&{ cfg!(…) }`"
        }
        "allow" | "expect" | "warn" | "deny" | "forbid" => {
            "a grammar has no attributes: set the lint on the module, as in `#[allow(…)] mod parser { include!(…); }`, or inside an action's braces"
        }
        "derive" => {
            "a grammar has no attributes: `%derive Debug, Clone;` sets the derives of all derived types"
        }
        "doc" => "a grammar has no attributes: document a rule with `///`",
        _ => {
            "a grammar has no attributes: put it on the `mod` that includes the parser, or on an item in `%rust { … }`"
        }
    }
}
