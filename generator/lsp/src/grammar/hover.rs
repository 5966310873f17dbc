//! Shows a name's definition, with a rule's sets and type, and the PREDICT set of an alternative.

use std::ops::Range;

use gen_lsp_types::{Contents, Hover, MarkupContent, MarkupKind};
use ll1::interpret::Declarations;
use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::base::source::{Source, Span};
use ll1_core::grammar::{self, Alternative, Grammar, Reach, RuleId};
use ll1_core::syntax;
use ll1_tools::RuleSets;

use super::outline::{Definition, Kind};
use super::project::{File, Place, Project, definitions, documents};
use crate::memo::Memo;

/// How many instances of a template are described.
const INSTANCES: usize = 4;
/// Of a longer definition, only the head is shown.
const SHOWN_LINES: usize = 8;

/// What the whole rules of a grammar tell. A broken rule counts as a token.
pub struct Model {
    source: Source,
    grammar: Grammar,
    sets: RuleSets,
    types: Declarations,
    has_errors: bool,
}

pub fn hover(
    project: Project,
    models: &Memo<Option<Model>>,
    (document, offset): Place,
) -> Option<Hover> {
    let file = project.file(document);
    if file.outline.comments.iter().any(|comment| comment.contains(&offset)) {
        return None;
    }
    let (mut contexts, scope) = (project.contexts(&file), project.scope(&file));
    // What follows a library's rule depends on its importer.
    contexts.rotate_left(1);
    let models = || {
        let model = |it: &Vec<File>| models.get(&documents(it), || Model::new(project, &it[0]));
        contexts.iter().map(model)
    };
    let occurrence = file.outline.occurrence_at(offset).filter(|it| it.range.contains(&offset));
    let mut sections = Vec::new();
    if let Some((home, definition)) =
        occurrence.and_then(|it| definitions(&scope, &it.symbol).next())
    {
        let language = if home.outline.is_textbook { "bnf" } else { "ll1" };
        let [head, whole] =
            [&definition.head, &definition.extent].map(|it| &home.document.as_str()[it.clone()]);
        let is_short = whole.len() > head.len() && whole.lines().count() <= SHOWN_LINES;
        let head = fenced(language, if is_short { whole } else { head });
        let is_rule = matches!(definition.kind, Kind::Rule | Kind::Template);
        let facts =
            is_rule.then(|| models().find_map(|it| (*it).as_ref()?.rules(home, definition)));
        let paragraphs = [head, definition.docs.clone(), facts.flatten().unwrap_or_default()];
        sections.push(
            paragraphs.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n\n"),
        );
    }
    let alternative = models().find_map(|it| (*it).as_ref()?.alternative(&file, offset));
    let range =
        occurrence.map(|it| it.range.clone()).or(alternative.as_ref().map(|it| it.0.clone()));
    sections.extend(alternative.map(|(_, text)| text));
    let value = Some(sections.join("\n\n---\n\n")).filter(|value| !value.is_empty())?;
    Some(Hover {
        contents: Contents::MarkupContent(MarkupContent { kind: MarkupKind::Markdown, value }),
        range: range.map(|range| file.document.text.range(&range)),
    })
}

impl Model {
    fn new(project: Project, root: &File) -> Option<Self> {
        let source = Source::from(&project.files.with_imports(&root.document).0);
        let mut diagnostics = Diagnostics::default();
        let file = syntax::read(&source, &mut diagnostics);
        let grammar = grammar::resolve(&file, &mut diagnostics)?;
        let (sets, types) = (RuleSets::new(&grammar, source.is_bnf()), Declarations::new(&grammar));
        let source = file.expanded.unwrap_or(source);
        Some(Self { source, grammar, sets, types, has_errors: diagnostics.has_errors() })
    }

    /// Where `span` was typed, if that is in `file`.
    fn range_in(&self, file: &File, span: Span) -> Option<Range<usize>> {
        let Span { start, end } = self.source.origin(span);
        let home = Some(self.source.file_at(start)).filter(|it| it.name == file.document.name)?;
        Some(home.original_offset(start)..home.original_offset(end.clamp(start, home.span.end)))
    }

    /// The sets and the types of a rule, or of a template's instances.
    fn rules(&self, home: &File, definition: &Definition) -> Option<String> {
        let is_defined_here =
            |span| self.range_in(home, span).is_some_and(|it| it.start == definition.name.start);
        let rules =
            self.grammar.rules.entries().filter(|(_, rule)| is_defined_here(rule.name.span));
        let described: Vec<_> = rules.map(|(id, _)| self.rule(id, definition.kind)).collect();
        self.joined(described)
    }

    fn rule(&self, id: RuleId, kind: Kind) -> String {
        let rule = &self.grammar.rules[id];
        let mut paragraphs = Vec::new();
        paragraphs
            .extend((kind == Kind::Template).then(|| format!("As {}:", code(&rule.name.text))));
        if rule.reach == Reach::Unreachable {
            paragraphs.push("No entry point leads to this rule.".to_owned());
        }
        paragraphs.push(format!("FIRST = {}", code(&self.sets.first(id))));
        paragraphs.push(format!("FOLLOW = {}", code(&self.sets.follow(id))));
        let types = self.types.of_rule(&self.grammar, id);
        paragraphs.extend((!types.is_empty()).then(|| fenced("rust", &types.join("\n"))));
        paragraphs.join("\n\n")
    }

    /// The innermost alternative at `offset`, and its PREDICT set in each instance.
    fn alternative(&self, file: &File, offset: usize) -> Option<(Range<usize>, String)> {
        let around = self.grammar.alternatives.entries().filter_map(|(id, alternative)| {
            let range = self.range_in(file, whole_span(alternative))?;
            let range = with_separator(file.document.as_str(), range);
            range.contains(&offset).then_some(())?;
            Some((range, alternative, self.sets.predict(id)?))
        });
        let around: Vec<_> = around.collect();
        let innermost = around.iter().map(|(range, ..)| range).min_by_key(|range| range.len())?;
        let instances = around.iter().filter(|(range, ..)| range == innermost);
        let described = instances.map(|(_, alternative, set)| {
            format!(
                "PREDICT of {} = {}",
                code(&self.grammar.alternative_text(alternative)),
                code(set)
            )
        });
        Some((innermost.clone(), self.joined(described.collect())?))
    }

    fn joined(&self, mut instances: Vec<String>) -> Option<String> {
        if instances.is_empty() {
            return None;
        }
        if let Some(more @ 1..) = instances.len().checked_sub(INSTANCES) {
            instances.truncate(INSTANCES);
            instances.push(format!("… and {more} more."));
        }
        if self.has_errors {
            instances.push("The grammar has errors, so the sets may be incomplete.".to_owned());
        }
        Some(instances.join("\n\n"))
    }
}

/// With the guard, the action and the name.
fn whole_span(alternative: &Alternative) -> Span {
    let Alternative { guard, action, name, error, span, .. } = alternative;
    let parts = [
        guard.as_ref().map(|it| it.1),
        action.as_ref().map(|it| it.span),
        name.as_ref().map(|it| it.span),
        error.as_ref().map(|it| it.1),
    ];
    parts
        .into_iter()
        .flatten()
        .fold(*span, |all, part| Span::new(all.start.min(part.start), all.end.max(part.end)))
}

/// With the `|` or the like before it, which is all that an empty alternative has to point at.
fn with_separator(text: &str, range: Range<usize>) -> Range<usize> {
    let before = text[..range.start].trim_end();
    let level = ["%left", "%right", "%nonassoc"].iter().find_map(|word| before.strip_suffix(word));
    let before = level.map_or(before, str::trim_end);
    let separator =
        ["|=", "::=", "->", "→", "|", "=", ">"].iter().find_map(|it| before.strip_suffix(it));
    separator.map_or(range.start, str::len)..range.end
}

/// Backticks that `text` does not hold, at least `least` of them.
fn backticks(text: &str, least: usize) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn code(text: &str) -> String {
    let (fence, space) = (backticks(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{space}{text}{space}{fence}")
}

fn fenced(language: &str, text: &str) -> String {
    let fence = backticks(text, 3);
    format!("{fence}{language}\n{}\n{fence}", text.replace("\r\n", "\n"))
}
