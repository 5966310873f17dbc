//! What a parser makes of an input, in one form for the compiled ones and the interpreter.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use ll1::interpret::Parsed;
use ll1_tests::reference::mixture::MISTAKE;
use ll1_tests::reference::{END, Verdict};

#[derive(Clone, PartialEq)]
pub struct Answer {
    pub errors: Vec<Error>,
    /// Of a value parser, this is the log of its actions: one node a line, without indentation.
    pub outline: String,
}

#[derive(Clone, PartialEq)]
pub struct Error {
    pub span: Range<usize>,
    pub expected: BTreeSet<char>,
    message: String,
}

impl Error {
    fn new<'e>(
        span: Range<usize>,
        expected: impl Iterator<Item = &'e str>,
        rendered: &str,
    ) -> Self {
        let expected = expected.map(|name| name.parse().unwrap_or(END)).collect();
        Self { span, expected, message: rendered.lines().next().unwrap().into() }
    }

    pub fn is_mistake(&self) -> bool {
        self.message.ends_with(MISTAKE)
    }

    pub fn lacks_repair(&self) -> bool {
        let repairs = [" (insert ", " (delete ", " (replace "];
        !self.is_mistake() && !repairs.iter().any(|it| self.message.contains(it))
    }

    /// Whether `other` is this error, but for a repair after its message.
    pub fn is_repaired_in(&self, other: &Self) -> bool {
        let rest = other.message.strip_prefix(&self.message);
        (&self.span, &self.expected) == (&other.span, &other.expected)
            && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(" ("))
    }

    pub fn verdict(&self) -> Verdict {
        Verdict::Rejected { at: self.span.start, expected: self.expected.clone() }
    }
}

impl Answer {
    pub fn interpreted(Parsed { outline, errors }: Parsed) -> Self {
        let errors = errors
            .into_iter()
            .map(|it| Error::new(it.span, it.expected.iter().map(|it| &**it), &it.rendered));
        Self { errors: errors.collect(), outline: outline.unwrap_or_default().trim_end().into() }
    }

    /// From what the driver prints. The error is the message of a panic.
    pub fn printed(text: &str) -> Result<Self, String> {
        let mut parts = text.strip_prefix('=').ok_or(text)?.split('\u{2}');
        let outline = parts.next().unwrap().trim_end().into();
        let errors = parts.map(|error| {
            let mut fields = error.split('\t');
            let (span, rendered) = (range(fields.next().unwrap()), fields.next().unwrap());
            Error::new(span, fields, rendered)
        });
        Ok(Self { errors: errors.collect(), outline })
    }

    pub fn syntax_error(&self) -> Option<&Error> {
        self.errors.iter().find(|error| !error.is_mistake())
    }

    /// The tree as the reference gives it.
    pub fn postorder(&self, input: &str) -> Vec<String> {
        let (mut tree, mut open) = (Vec::new(), Vec::<(usize, String)>::new());
        for line in self.outline.lines() {
            let depth = line.len() - line.trim_start().len();
            tree.extend(std::iter::from_fn(|| open.pop_if(|it| it.0 >= depth)).map(|it| it.1));
            let mut words = line.split_whitespace();
            let (name, span) = (words.next().unwrap(), range(words.next().unwrap()));
            let text = input[span].replace([' ', '\n'], "");
            match name.find('R') {
                Some(rule) => open.push((depth, format!("{}:{text}", &name[rule..]))),
                None => tree.extend((!["Space", "Gap"].contains(&name)).then(|| name.to_owned())),
            }
        }
        tree.extend(open.into_iter().rev().map(|it| it.1));
        tree
    }
}

fn range(text: &str) -> Range<usize> {
    let (start, end) = text.split_once("..").unwrap();
    start.parse().unwrap()..end.parse().unwrap()
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Error { span, expected, message } in &self.errors {
            write!(f, "{message} [{span:?} {}]; ", String::from_iter(expected))?;
        }
        let lines = self.outline.lines().map(|line| line.split('"').next().unwrap().trim());
        f.write_str(&lines.collect::<Vec<_>>().join(", "))
    }
}
