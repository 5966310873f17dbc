//! A rule of the result, and its lines of text.

const WIDTH: usize = 100;
pub(super) const INDENT: &str = "    ";

/// A rule of the result.
pub(super) struct Choice {
    pub name: String,
    pub lines: Vec<Line>,
}

/// An alternative, with the comment lines above it and after it.
pub(super) struct Line {
    pub separator: String,
    pub text: String,
    pub above: Vec<String>,
    pub after: Vec<String>,
}

impl Choice {
    pub fn plain(name: &str, alternatives: Vec<String>) -> Self {
        let line = |(index, text)| {
            let separator = if index == 0 { "=" } else { "|" }.to_owned();
            Line { separator, text, above: Vec::new(), after: Vec::new() }
        };
        Self {
            name: name.to_owned(),
            lines: alternatives.into_iter().enumerate().map(line).collect(),
        }
    }

    pub fn text(&self) -> Vec<String> {
        let alternatives = || self.lines.iter().map(|it| format!("{} {}", it.separator, it.text));
        let whole = format!("{} {};", self.name, alternatives().collect::<Vec<_>>().join(" "));
        let is_plain = |it: &Line| {
            let has_comments = it.above.len() + it.after.len() > 0 || it.text.contains('\n');
            !has_comments && !it.separator.starts_with('>')
        };
        if whole.chars().count() <= WIDTH && self.lines.iter().all(is_plain) {
            return vec![whole];
        }
        let mut lines = vec![self.name.clone()];
        for (line, text) in self.lines.iter().zip(alternatives()) {
            lines.extend(line.above.iter().map(|comment| format!("{INDENT}{comment}")));
            lines.push(format!("{INDENT}{text}"));
            append_comments(&mut lines, &line.after, INDENT);
        }
        lines.push(format!("{INDENT};"));
        lines
    }
}

/// Puts the first comment at the end of the last line, and any others below it.
pub(super) fn append_comments(lines: &mut Vec<String>, comments: &[String], indent: &str) {
    if let (Some(line), Some((first, others))) = (lines.last_mut(), comments.split_first()) {
        *line += &format!(" {first}");
        lines.extend(others.iter().map(|comment| format!("{indent}{comment}")));
    }
}
