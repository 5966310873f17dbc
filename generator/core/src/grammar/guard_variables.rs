//! The variables that Rust code needs when a syntactic guard runs it.
//!
//! ```text
//! s = n:count ( &( list[n] ";" ) list[n] ";" | … );
//! list[most: u8] = item[most - 1]*;
//! item[left: u8] = &{ left > 0 } "x";
//! ```
//!
//! The guard comes to `left > 0`, so it has to work out the arguments of `item`, and for those the
//! arguments of `list`. It starts from the variables of the function of `s`. Further in it has only
//! parameters, as it runs no block and gives no label a value.

use super::model::{Alternative, AlternativeId, Grammar, GuardCode, Reach, Rule, RuleId};
use super::predicates::Targets;
use crate::base::diagnostic::{Code, Diag, Diagnostics};
use crate::base::graph::{reachable, reversed};
use crate::base::index::IdVec;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::syntax::RustCode;

impl Grammar {
    /// The conditions and the needed arguments within `alternatives` and their syntactic guards.
    pub fn guard_code(&self, alternatives: &[AlternativeId]) -> Vec<(GuardCode, &RustCode)> {
        let mut all = self.conditions_and_arguments(alternatives);
        all.retain(|(site, _)| match site {
            GuardCode::Condition(_) => true,
            GuardCode::Arguments(_, callee) => self.guard_variables.rules.contains(callee),
        });
        all
    }

    /// The code of a rule that syntactic guards can run. `is_entered` is [`Self::rules_behind_predicates`].
    pub fn guard_code_run_in(
        &self,
        id: RuleId,
        is_entered: &IdVec<RuleId, bool>,
    ) -> Vec<(GuardCode, &RustCode)> {
        let Rule { alternatives, reach, .. } = &self.rules[id];
        match reach {
            _ if is_entered[id] => self.guard_code(alternatives),
            Reach::Parsed => {
                let outer = self.alternatives_within(alternatives);
                let inside = self.each(&outer).flat_map(Alternative::predicate).copied();
                self.guard_code(&Vec::from_iter(inside))
            }
            _ => Vec::new(),
        }
    }

    /// The part of [`Self::guard_code`] that uses variables.
    pub fn guard_code_with_variables(
        &self,
        alternatives: &[AlternativeId],
    ) -> Vec<(GuardCode, &RustCode)> {
        let users = &self.guard_variables.users;
        let mut all = if users.is_empty() { Vec::new() } else { self.guard_code(alternatives) };
        all.retain(|(site, _)| users.contains(site));
        all
    }

    fn conditions_and_arguments(&self, outer: &[AlternativeId]) -> Vec<(GuardCode, &RustCode)> {
        let mut all = Vec::new();
        for id in self.alternatives_within(&self.with_predicates(outer)) {
            let alternative = &self.alternatives[id];
            all.extend(alternative.condition().map(|code| (GuardCode::Condition(id), code)));
            let mut elements = Vec::from_iter(&alternative.elements);
            while let Some(element) = elements.pop() {
                let call = element.rule().map(|callee| GuardCode::Arguments(element.id, callee));
                all.extend(call.zip(element.code()));
                elements.extend(element.operands());
            }
        }
        all
    }
}

/// Fills in [`Grammar::guard_variables`], and reports the variables that would have no value.
pub(super) fn resolve(grammar: &mut Grammar, diagnostics: &mut Diagnostics) {
    if grammar.conditions_in_predicates().is_empty() {
        return;
    }
    let is_entered = grammar.rules_behind_predicates();
    let (mut askers, mut passes_to) = (Vec::new(), grammar.rules.map(|_| Vec::new()));
    for (id, rule) in grammar.rules.entries().filter(|&(id, _)| is_entered[id]) {
        for (site, code) in grammar.conditions_and_arguments(&rule.alternatives) {
            match site {
                _ if !uses_parameter(rule, code) => {}
                GuardCode::Condition(_) => askers.push(id),
                GuardCode::Arguments(_, callee) => passes_to[id].push(callee),
            }
        }
    }
    let is_needed = reachable(&reversed(&passes_to), askers);
    grammar.guard_variables.rules = grammar.rules.ids().filter(|&id| is_needed[id]).collect();
    let mut users = SortedSet::new();
    for (id, rule) in grammar.rules.entries() {
        let sites = grammar.guard_code_run_in(id, &is_entered);
        if sites.is_empty() {
            continue;
        }
        let scope = Scope::new(grammar, rule, is_entered[id]);
        for (site, code) in sites {
            users.extend(
                (uses_parameter(rule, code) || scope.local(code).is_some()).then_some(site),
            );
            if let Some(lack) = scope.lack(code) {
                report(grammar, site, code, &lack, diagnostics);
            }
        }
    }
    grammar.guard_variables.users = users;
}

fn uses_parameter(rule: &Rule, code: &RustCode) -> bool {
    rule.parameters.iter().any(|parameter| code.mentions(&parameter.variable.name))
}

/// The variables of a rule's function that are more than the arguments it was called with.
struct Scope<'g> {
    /// Each with the first offset at which it is bound.
    locals: SortedMap<&'g str, usize>,
    /// The labels inside its syntactic guards, each with the offsets that can see it.
    guard_labels: Vec<(&'g str, std::ops::Range<usize>)>,
    has_own_span: bool,
    /// Whether a syntactic guard can come to the rule, so that its function may not be running.
    is_entered: bool,
}

impl<'g> Scope<'g> {
    fn new(grammar: &'g Grammar, rule: &'g Rule, is_entered: bool) -> Self {
        let mutable = rule.parameters.iter().filter(|parameter| parameter.mutable);
        let mut locals: SortedMap<_, _> =
            mutable.map(|it| (it.variable.name.as_str(), 0)).collect();
        for element in grammar.elements_within(&rule.alternatives) {
            let label = element.label.iter().map(|label| label.name.as_str());
            for name in label.chain(element.code().into_iter().flat_map(RustCode::variables)) {
                let bound = locals.entry(name).or_insert(element.span.end);
                *bound = element.span.end.min(*bound);
            }
        }
        let mut guard_labels = Vec::new();
        let predicates = grammar.predicates_within(&rule.alternatives).concat();
        for id in grammar.alternatives_within(&predicates) {
            let alternative = &grammar.alternatives[id];
            guard_labels.extend(alternative.elements.iter().filter_map(|element| {
                let name = element.label.as_ref()?.name.as_str();
                Some((name, element.span.end..alternative.span.end))
            }));
        }
        let has_own_span = rule.parameters.iter().any(|it| it.variable.name == "span");
        Self { locals, guard_labels, has_own_span, is_entered }
    }

    fn local<'c>(&self, code: &'c RustCode) -> Option<&'c str> {
        code.mentioned().find(|name| self.locals.get(name).is_some_and(|&it| it <= code.span.start))
    }

    /// Why a syntactic guard cannot run the code.
    fn lack(&self, code: &RustCode) -> Option<String> {
        let mut labels = self.guard_labels.iter();
        let label =
            labels.find(|(name, seen)| seen.contains(&code.span.start) && code.mentions(name));
        let missing = label
            .map(|&(name, _)| name)
            .or(self.local(code).filter(|_| self.is_entered))
            .or((code.mentions("span") && !self.has_own_span).then_some("span"));
        match missing {
            Some(name) => Some(format!("`{name}` has no value")),
            None => code.is_fallible.then(|| "`?` cannot stop the parse".to_owned()),
        }
    }
}

fn report(
    grammar: &Grammar,
    site: GuardCode,
    code: &RustCode,
    lack: &str,
    diagnostics: &mut Diagnostics,
) {
    let message = match site {
        GuardCode::Condition(_) => format!("a syntactic guard comes to this guard, where {lack}"),
        GuardCode::Arguments(..) => {
            format!("a syntactic guard needs these arguments, where {lack}")
        }
    };
    let mut diagnostic = Diag::new(Code::Value, code.span, message).help(
        "`&( … )` and `!( … )` only look ahead, so the code that they come to sees just `state`, \
         `peek(n)` and parameters without `mut`",
    );
    if diagnostics.can_afford(grammar.alternatives.len()) {
        let holds_site = |id: AlternativeId| match site {
            GuardCode::Condition(own) => id == own,
            GuardCode::Arguments(..) => {
                grammar.alternatives[id].span.range().contains(&code.span.start)
            }
        };
        let target = Targets::new(grammar, holds_site);
        if let Some(predicate) = grammar.predicates().into_iter().find(|it| target.lie_behind(it)) {
            diagnostic =
                diagnostic.also(grammar.alternatives[predicate[0]].span, "the syntactic guard");
        }
    }
    diagnostics.push(diagnostic);
}
