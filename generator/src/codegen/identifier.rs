//! Spells a grammar's names and literals as Rust identifiers, and keeps them apart.

use unicode_ident::{is_xid_continue, is_xid_start};

use ll1_core::base::sorted::{SortedMap, SortedSet};
use ll1_core::syntax::is_known_to_rustc;
pub(super) use ll1_core::syntax::literal_name;

/// `StatementList'` gives `statement_list_prime`.
pub(super) fn snake_case(name: &str) -> String {
    let name = words(name).join("_");
    match name.as_str() {
        "" => "unnamed".to_owned(),
        "self" | "super" | "crate" => name + "_",
        _ if name.starts_with(is_xid_start) => name,
        _ => ["n", &name].concat(),
    }
}

/// `statement_list'` gives `StatementListPrime`.
pub(super) fn camel_case(name: &str) -> String {
    let capitalised = |word: &String| {
        let mut rest = word.chars();
        rest.next().into_iter().flat_map(char::to_uppercase).chain(rest).collect::<String>()
    };
    let name: String = words(name).iter().map(capitalised).collect();
    match name.as_str() {
        "" => "Unnamed".to_owned(),
        "Self" => name + "_",
        _ if name.starts_with(is_xid_start) => name,
        _ => ["N", &name].concat(),
    }
}

/// The words of a name, in lower case: `HTTPRequest'` gives `http`, `request` and `prime`.
fn words(name: &str) -> Vec<String> {
    let characters: Vec<char> = name.chars().collect();
    let mut words = vec![String::new()];
    for (index, &character) in characters.iter().enumerate() {
        let before = characters[..index].last().copied().unwrap_or('_');
        let precedes_lowercase = characters.get(index + 1).is_some_and(|next| next.is_lowercase());
        if character.is_uppercase() && (before.is_lowercase() || precedes_lowercase) {
            words.push(String::new());
        }
        match (character, words.last_mut()) {
            ('\'', _) => words.extend(["prime".to_owned(), String::new()]),
            (_, Some(word))
                if character != '_'
                    && is_xid_continue(character)
                    && is_known_to_rustc(character) =>
            {
                word.extend(character.to_lowercase());
            }
            _ => words.push(String::new()),
        }
    }
    words.retain(|word| !word.is_empty());
    words.into_iter().map(spelled_out).collect()
}

/// rustc takes a lone Greek letter for a look-alike of a Latin one, and only a crate can allow that.
fn spelled_out(word: String) -> String {
    const NAMES: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
        omicron pi rho sigma sigma tau upsilon phi chi psi omega";
    let mut letters = ('α'..='ω').zip(NAMES.split(' '));
    let name = letters.find(|&(letter, _)| word.chars().eq([letter]));
    name.map_or(word, |(_, name)| name.to_owned())
}

/// Makes a keyword a raw identifier.
pub(super) fn escaped(name: &str) -> String {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else \
        enum extern false final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return static struct trait true try type typeof unsafe unsized use virtual \
        where while yield";
    let is_keyword = name.len() <= 8 && KEYWORDS.split(' ').any(|keyword| keyword == name);
    [if is_keyword { "r#" } else { "" }, name].concat()
}

/// Hands out names that differ from one another.
#[derive(Default)]
pub(super) struct Namer {
    taken: SortedSet<String>,
    /// The last number tried after each name.
    numbers: SortedMap<String, usize>,
}

impl Namer {
    pub fn avoiding<'n>(names: impl IntoIterator<Item = &'n str>) -> Self {
        Self { taken: names.into_iter().map(str::to_owned).collect(), numbers: SortedMap::new() }
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name)
    }

    /// The name itself, or else with a number from 2 on.
    pub fn fresh(&mut self, name: &str) -> String {
        self.fresh_beside(name, &Self::default())
    }

    /// Like [`fresh`](Self::fresh), and also not one of the names of `outer`.
    pub fn fresh_beside(&mut self, name: &str, outer: &Self) -> String {
        let mut candidate = name.to_owned();
        while !outer.is_free(&candidate) || !self.taken.insert(candidate.clone()) {
            let number = self.numbers.entry(name.to_owned()).or_insert(1);
            *number += 1;
            let gap = if name.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
            candidate = format!("{}{gap}{number}", name.trim_end_matches('_'));
        }
        candidate
    }

    pub fn release(&mut self, name: &str) {
        self.taken.remove(name);
    }

    /// A distinct name for each requested one. Of several equal requests, the first with its flag
    /// set gets the plain name, or else the first of all. The others get numbers, which never take
    /// a name that was requested: `a, a, a2` gives `a, a3, a2`.
    pub fn grant(mut self, requests: &[(String, bool)]) -> Vec<String> {
        let mut granted = vec![false; requests.len()];
        for has_priority in [true, false] {
            for (index, (name, flag)) in requests.iter().enumerate() {
                granted[index] |= *flag == has_priority && self.taken.insert(name.clone());
            }
        }
        let names = requests.iter().zip(granted);
        names
            .map(|((name, _), granted)| if granted { name.clone() } else { self.fresh(name) })
            .collect()
    }
}
