//! Chooses the entry points of a grammar of several files, and sets unused library rules aside.

use crate::base::sorted::{SortedMap, SortedSet};
use crate::syntax::ast::{Element, File, Name, Rule};
use crate::syntax::walk::elements_within;

/// What a file says about entry points.
#[derive(Default)]
pub(super) struct Entries {
    pub starts: Vec<Name>,
    pub first_rule: Option<Name>,
    pub is_library: bool,
    /// Those of the files that it was the first to import.
    pub imported: Vec<Entries>,
}

pub(super) fn settle(file: &mut File, entries: Entries) {
    if entries.imported.is_empty() && !entries.is_library {
        file.starts = entries.starts;
        return;
    }
    let uses = Uses::new(file);
    let own = file.rules.iter().filter(|rule| file.is_in_root(rule.span));
    let mut starts = match entries.is_library && entries.starts.is_empty() {
        true => uses.cover(own),
        false => uses.entry_points(entries),
    };
    if starts.is_empty() && !file.is_library {
        starts.extend(file.rules.first().map(|rule| rule.name.clone()));
    }
    let is_optional = |rule: &Rule| !file.is_in_root(rule.span) && file.is_in_library(rule.span);
    let required = file.rules.iter().filter(|rule| !is_optional(rule)).map(|rule| &rule.name);
    let mut used = SortedSet::new();
    required.chain(&starts).for_each(|name| uses.reach(&name.text, &mut used));

    file.starts = starts;
    let rules = std::mem::take(&mut file.rules).into_iter();
    (file.rules, file.unused) = rules.partition(|rule| used.contains(&rule.name.text));
    let is_present = |name: &Name| file.unused.iter().all(|rule| rule.name.text != name.text);
    let is_variant_present =
        |name: &Name| used_variant(&file.rules, name) || !used_variant(&file.unused, name);
    file.settings.flattened.retain(is_present);
    file.settings.boxed_rules.retain(is_present);
    file.settings.boxed_variants.retain(is_variant_present);
}

fn used_variant(rules: &[Rule], name: &Name) -> bool {
    let mut alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives.any(|it| it.name.as_ref().is_some_and(|variant| variant.text == name.text))
}

/// The names in each rule and template.
struct Uses(SortedMap<String, Vec<String>>);

impl Uses {
    fn new(file: &File) -> Self {
        let mut uses = SortedMap::<String, Vec<String>>::new();
        let templates = file.templates.iter().map(|it| (&it.rule, &it.parameters[..]));
        let plain = file.rules.iter().chain(file.extensions.iter().map(|it| &it.rule));
        for (rule, parameters) in plain.map(|rule| (rule, &[][..])).chain(templates) {
            let names = elements_within(&rule.alternatives).into_iter().filter_map(Element::name);
            let names = names.filter(|name| parameters.iter().all(|it| it.text != name.text));
            uses.entry(rule.name.text.clone()).or_default().extend(names.map(|it| it.text.clone()));
        }
        Self(uses)
    }

    fn reach(&self, from: &str, reached: &mut SortedSet<String>) {
        let mut work = vec![from];
        while let Some(name) = work.pop() {
            if reached.insert(name.to_owned()) {
                work.extend(self.0.get(name).into_iter().flatten().map(String::as_str));
            }
        }
    }

    /// A file's `%start`; or else its first rule, unless the imported grammar leads to that rule.
    fn entry_points(&self, entries: Entries) -> Vec<Name> {
        if !entries.starts.is_empty() || entries.is_library {
            return entries.starts;
        }
        let mut imported = entries.imported.into_iter().map(|it| self.entry_points(it));
        let inherited = imported.find(|starts| !starts.is_empty()).unwrap_or_default();
        let mut reached = SortedSet::new();
        inherited.iter().for_each(|name| self.reach(&name.text, &mut reached));
        match entries.first_rule {
            Some(first) if !reached.contains(&first.text) => vec![first],
            _ => inherited,
        }
    }

    /// Entry points that lead to all of `rules`, so that a library can be checked on its own.
    fn cover<'r>(&self, rules: impl Iterator<Item = &'r Rule>) -> Vec<Name> {
        let (mut starts, mut reached) = (Vec::new(), SortedSet::new());
        for rule in rules {
            if !reached.contains(&rule.name.text) {
                self.reach(&rule.name.text, &mut reached);
                starts.push(rule.name.clone());
            }
        }
        starts
    }
}
