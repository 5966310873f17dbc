//! Writes alternatives in `.ll1` notation, where a helper is a group or a loop if that reads well.

use std::collections::{BTreeMap, BTreeSet};

use super::draft::{Draft, Ending, Way};
use super::edits::{Edits, line_at};
use super::layout::{Layout, alternatives_text, definition, extent, group_text};
use super::names::Names;
use ll1_core::analysis::{Item, NonterminalId};
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{Element, ElementId, RuleId};

/// A helper that is used twice becomes a rule if its text is longer than this.
const LONGEST_REPEATED: usize = 40;
/// So does one that has this many helpers inside one another.
const DEEPEST: usize = 5;

pub(super) fn rewrite_rules(draft: &Draft, rules: &[RuleId]) -> Edits {
    let grammar = &draft.version.grammar;
    let bodies: Vec<Shape> = rules.iter().map(|&rule| Shape::of(draft, rule.into())).collect();
    let (mut writer, mut edits) = (Writer::new(draft, &bodies), Edits::default());
    let layout = Layout::new(draft.version);
    for (&rule, body) in rules.iter().zip(&bodies) {
        let extents = grammar.each(&grammar.rules[rule].alternatives).map(extent);
        let Some(span) = extents.reduce(|first, last| first.to(last)) else { continue };
        layout.replace(rule, span, &[], &writer.body(body), &mut edits);
        writer.define_helpers(rule, &mut edits);
    }
    edits
}

/// A choice, in the form in which it is written.
pub(super) struct Shape {
    ways: Vec<Way>,
    /// `( ways )*`
    repeats: bool,
    /// `( ways ) last`
    last: Option<Item>,
}

impl Shape {
    pub fn plain(draft: &Draft, ways: &[Way]) -> Self {
        let ways = ways.iter().map(|way| draft.flattened(way)).collect();
        Self { ways, repeats: false, last: None }
    }

    fn of(draft: &Draft, id: NonterminalId) -> Self {
        let mut shape = Self::plain(draft, &draft.parts[id].ways);
        let helper_at_end = |way: &Way| draft.helper(way.items.last()?);
        let (empty, rounds): (Vec<_>, Vec<_>) =
            shape.ways.iter().partition(|it| it.items.is_empty());
        let Some(first) = rounds.first().copied() else { return shape };
        let Some(helper) = helper_at_end(first) else { return shape };
        if rounds.iter().all(|way| helper_at_end(way) == Some(helper)) {
            shape.repeats = helper == id && !empty.is_empty();
            shape.last =
                first.items.last().copied().filter(|_| empty.is_empty() && rounds.len() > 1);
        }
        if shape.repeats || shape.last.is_some() {
            shape.ways.retain_mut(|way| way.items.pop().is_some());
        }
        shape
    }

    fn items(&self) -> impl Iterator<Item = &Item> {
        self.ways.iter().flat_map(|way| &way.items).chain(&self.last)
    }
}

/// The text of an element, without a label.
#[derive(Clone)]
struct Written {
    text: String,
    /// Whether a suffix can follow it as it is.
    takes_suffix: bool,
    /// How many helpers it has inside one another.
    depth: usize,
}

impl Written {
    fn name(text: String) -> Self {
        Self { text, takes_suffix: true, depth: 0 }
    }
}

pub(super) struct Writer<'w> {
    draft: &'w Draft<'w>,
    elements: SortedMap<ElementId, &'w Element>,
    names: Names,
    uses: BTreeMap<NonterminalId, usize>,
    /// `None` while the helper is being written.
    helpers: BTreeMap<NonterminalId, Option<Written>>,
    /// The depth of what has been written of the helper at hand.
    depth: usize,
    /// New rules that are still to be put into the text.
    definitions: Vec<(String, String)>,
}

impl<'w> Writer<'w> {
    /// `bodies` are all that it will be asked to write.
    pub fn new<'b>(draft: &'w Draft, bodies: impl IntoIterator<Item = &'b Shape>) -> Self {
        let mut work: Vec<Item> = bodies.into_iter().flat_map(Shape::items).copied().collect();
        let mut uses = BTreeMap::new();
        while let Some(item) = work.pop() {
            let Some(helper) = draft.helper(&item) else { continue };
            if *uses.entry(helper).and_modify(|uses| *uses += 1).or_insert(1) == 1 {
                work.extend(Shape::of(draft, helper).items());
            }
        }
        let (elements, names) = (draft.version.grammar.elements_by_id(), Names::new(draft.version));
        let (helpers, definitions) = Default::default();
        Self { draft, elements, names, uses, helpers, depth: 0, definitions }
    }

    /// Alternatives with `|` between them.
    pub fn body(&mut self, shape: &Shape) -> String {
        match shape.repeats || shape.last.is_some() {
            true => self.sequence_for(shape).text,
            false => alternatives_text(&self.alternatives(&shape.ways)),
        }
    }

    /// Puts the rules that have been named so far after `rule`.
    pub fn define_helpers(&mut self, rule: RuleId, edits: &mut Edits) {
        let version = self.draft.version;
        let (text, end) = (version.source.text(), version.grammar.rules[rule].span.end);
        let line_end = line_at(text, end).end;
        let rest = text[end..line_end].trim_start();
        let place = if rest.is_empty() || rest.starts_with("//") { line_end } else { end };
        for (name, body) in self.definitions.drain(..).rev() {
            edits.insert(place, &definition(&name, &body));
        }
    }

    fn alternatives(&mut self, ways: &[Way]) -> Vec<String> {
        let mut variants = BTreeSet::new();
        ways.iter().map(|way| self.alternative(way, &mut variants)).collect()
    }

    /// Rules that are written out side by side may repeat a label or a name; the first one counts.
    fn alternative(&mut self, way: &Way, variants: &mut BTreeSet<&'w str>) -> String {
        let version = self.draft.version;
        let (mut words, mut labels) = (Vec::new(), BTreeSet::new());
        for item in &way.items {
            let label = item.element.and_then(|element| self.elements[&element].label.as_ref());
            let text = self.element(item).text;
            words.push(match label.filter(|label| labels.insert(label.name.as_str())) {
                Some(label) => format!("{}:{text}", version.source.slice(label.span)),
                None => text,
            });
        }
        words.extend(words.is_empty().then(|| "ε".to_owned()));
        match way.ending {
            Ending::Bare => {}
            Ending::Of(id) => {
                let alternative = &version.grammar.alternatives[id];
                let action = alternative.action.iter().map(|it| version.source.slice(it.span));
                words.extend(action.map(|action| format!("=> {action}")));
                let name = alternative.name.iter().filter(|name| variants.insert(&name.text));
                words.extend(name.map(|name| format!("@{}", name.text)));
            }
            Ending::LastValue => {
                let mut label = "value".to_owned();
                while labels.contains(label.as_str()) {
                    label.push('_');
                }
                let last = words.pop().unwrap_or_default();
                words.push(format!("{label}:{last} => {{ {label} }}"));
            }
        }
        words.join(" ")
    }

    fn element(&mut self, item: &Item) -> Written {
        if let Some(helper) = self.draft.helper(item) {
            let written = self.helper(helper);
            self.depth = self.depth.max(written.depth);
            return written;
        }
        let version = self.draft.version;
        match (item.element, item.nonterminal()) {
            (None, Some(id)) => {
                Written::name(version.grammar.rules[self.draft.parts[id].rule].name.text.clone())
            }
            (element, _) => Written {
                takes_suffix: element
                    .is_none_or(|id| self.elements[&id].operands().next().is_none()),
                ..Written::name(version.source.slice(item.span).to_owned())
            },
        }
    }

    fn helper(&mut self, id: NonterminalId) -> Written {
        match self.helpers.get(&id) {
            Some(Some(written)) => return written.clone(),
            // It stands inside itself, which only a rule can.
            Some(None) => return self.name(id),
            None => self.helpers.insert(id, None),
        };
        let (shape, outer_depth) = (Shape::of(self.draft, id), std::mem::take(&mut self.depth));
        let mut written = self.sequence_for(&shape);
        written.depth = std::mem::replace(&mut self.depth, outer_depth) + 1;
        let grammar = &self.draft.version.grammar;
        let is_unwieldy = written.depth > DEEPEST
            || (self.uses[&id] > 1 && written.text.len() > LONGEST_REPEATED);
        // Actions use labels from outside their group.
        let is_free = !grammar.has_rust(self.draft.parts[id].rule);
        if self.helpers[&id].is_some() || (is_unwieldy && is_free) {
            written = self.helpers[&id].clone().unwrap_or_else(|| self.name(id));
            let body = self.body(&shape);
            self.definitions.push((written.text.clone(), body));
            self.depth = outer_depth;
        }
        self.helpers.insert(id, Some(written.clone()));
        written
    }

    fn name(&mut self, id: NonterminalId) -> Written {
        let rule = &self.draft.version.grammar.rules[self.draft.parts[id].rule];
        let written = Written::name(self.names.after(&rule.name.text));
        self.helpers.insert(id, Some(written.clone()));
        written
    }

    /// A group with its suffix, and then any last item.
    fn sequence_for(&mut self, shape: &Shape) -> Written {
        let is_blank = |way: &Way| way.items.is_empty() && way.ending == Ending::Bare;
        let ways: Vec<Way> = shape.ways.iter().filter(|way| !is_blank(way)).cloned().collect();
        let suffix = match (shape.repeats, ways.len() < shape.ways.len()) {
            (true, _) => "*",
            (false, true) if !ways.is_empty() => "?",
            _ => "",
        };
        let lone = match &ways[..] {
            [Way { items, ending: Ending::Bare }] if items.len() == 1 => {
                Some(self.element(&items[0])).filter(|written| written.takes_suffix)
            }
            _ => None,
        };
        let alternatives = self.alternatives(&ways);
        let mut text = match lone.filter(|lone| alternatives[0] == lone.text) {
            Some(lone) => lone.text + suffix,
            None => group_text(&alternatives) + suffix,
        };
        if let Some(last) = &shape.last {
            text = format!("{text} {}", self.element(last).text);
        }
        Written { text, takes_suffix: suffix.is_empty() && shape.last.is_none(), depth: 0 }
    }
}
