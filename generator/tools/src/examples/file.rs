//! Reads a file of examples, and writes results into it.
//!
//! ```text
//! ===
//! the name
//! :start value
//! ===
//! the input
//! ---
//! the expected tree or errors
//! ```
//!
//! Text after the first `===`, as in `===|`, must follow every `===` and `---` of the file. An
//! input can then hold such lines itself.

use std::ops::Range;

/// A mistake in the file, with its line from 1.
pub type Mistake = (usize, String);

pub(super) struct ExampleFile<'f> {
    lines: Vec<&'f str>,
    suffix: &'f str,
    pub examples: Vec<Example>,
}

#[derive(Default)]
pub(super) struct Example {
    pub name: String,
    /// The line of the name, from 1.
    pub line: usize,
    /// `:start RULE`
    pub start: Option<String>,
    /// `:skip`
    pub is_skipped: bool,
    /// `:error`: any error will do, and nothing is recorded.
    pub expects_error: bool,
    pub input: String,
    /// Without blank lines. `None` if nothing is recorded yet.
    pub expected: Option<String>,
    /// The indices of the lines from the `---` to the next example.
    result_lines: Range<usize>,
}

impl<'f> ExampleFile<'f> {
    pub fn read(text: &'f str) -> Result<Self, Mistake> {
        let lines: Vec<&str> = text.trim_start_matches('\u{feff}').lines().collect();
        let first =
            lines.iter().position(|line| !line.trim().is_empty() && !line.starts_with("//"));
        let Some(first) = first else {
            return Ok(Self { lines, suffix: "", examples: Vec::new() });
        };
        let suffix = lines[first].trim_start_matches('=').trim_end();
        let mut file = Self { lines, suffix, examples: Vec::new() };
        let message = "an example starts with its name, between two lines of `===`";
        let mut header = Some(file.header_at(first).ok_or((first + 1, message.to_owned()))?);
        while let Some(current) = header {
            header = (current.end..file.lines.len()).find_map(|index| file.header_at(index));
            let end = header.as_ref().map_or(file.lines.len(), |next| next.start);
            let example = file.example(current, end)?;
            file.examples.push(example);
        }
        Ok(file)
    }

    /// The length of a line of three or more `mark`s, with the file's suffix.
    fn ruler(&self, line: &str, mark: char) -> Option<usize> {
        let marks = line.trim_end().strip_suffix(self.suffix)?;
        (marks.len() >= 3 && marks.chars().all(|it| it == mark)).then_some(marks.len())
    }

    /// The lines of the header that starts at `index`, if one does.
    fn header_at(&self, index: usize) -> Option<Range<usize>> {
        self.ruler(self.lines[index], '=')?;
        let name = self.lines.get(index + 1).filter(|it| self.ruler(it, '=').is_none())?;
        let attributes = self.lines[index + 2..].iter().take_while(|it| it.starts_with(':'));
        let last = index + 2 + attributes.count();
        self.ruler(self.lines.get(last)?, '=')?;
        (!name.trim().is_empty()).then_some(index..last + 1)
    }

    fn example(&self, header: Range<usize>, end: usize) -> Result<Example, Mistake> {
        let name = self.lines[header.start + 1].trim().to_owned();
        let mut example = Example { name, line: header.start + 2, ..Example::default() };
        for index in header.start + 2..header.end - 1 {
            match self.lines[index].split_whitespace().collect::<Vec<_>>()[..] {
                [":skip"] => example.is_skipped = true,
                [":error"] => example.expects_error = true,
                [":start", rule] => example.start = Some(rule.to_owned()),
                _ => return Err((index + 1, "expected `:start RULE`, `:error` or `:skip`".into())),
            }
        }
        // No result holds a line of dashes, so any before the last belong to the input.
        let divider =
            (header.end..end).rfind(|&index| self.ruler(self.lines[index], '-').is_some());
        let is_blank = |index: &usize| self.lines[*index].trim().is_empty();
        let input_end =
            divider.unwrap_or_else(|| end - (header.end..end).rev().take_while(is_blank).count());
        let result = (input_end + 1..end).filter(|index| !is_blank(index));
        if let Some(index) = result.clone().find(|&it| self.ruler(self.lines[it], '=').is_some()) {
            let message = "a header is `===`, one line with the name, any attributes, and `===`";
            return Err((index + 1, message.to_owned()));
        }
        let result: String =
            result.flat_map(|index| [self.lines[index].trim_end(), "\n"]).collect();
        example.expected = Some(result).filter(|result| !result.is_empty());
        example.input = self.lines[header.end..input_end].join("\n");
        example.result_lines = input_end..end;
        Ok(example)
    }

    /// The text of the file, with new results for the examples that have these indices.
    pub fn with_results(&self, results: &[(usize, String)]) -> String {
        let (mut lines, mut copied) = (Vec::new(), 0);
        let divider = format!("---{}", self.suffix);
        for (index, result) in results {
            let old = self.examples[*index].result_lines.clone();
            let own = self.lines[old.clone()].first().filter(|it| self.ruler(it, '-').is_some());
            lines.extend(&self.lines[copied..old.start]);
            lines.push(own.copied().unwrap_or(&divider));
            lines.extend(result.lines().chain((old.end < self.lines.len()).then_some("")));
            copied = old.end;
        }
        lines.extend(&self.lines[copied..]);
        lines.into_iter().flat_map(|line| [line, "\n"]).collect()
    }
}
