//! Numbers the calls whose arguments a syntactic guard needs. `runtime/arguments.rs` tells how the
//! parser uses the numbers.

use super::identifier::{Namer, snake_case};
use super::names::Names;
use ll1_core::base::index::Id;
use ll1_core::base::sorted::SortedMap;
use ll1_core::grammar::{ElementId, Grammar, GuardCode, Rule, RuleId};

/// The rules with one list of parameters. They share the function that runs their code, so passing
/// the parameters on from one to another costs nothing.
pub(super) struct Family {
    pub function: String,
    pub rules: Vec<RuleId>,
}

#[derive(Clone, Copy)]
struct Call {
    number: usize,
    /// The variant of the runtime's `Pass`.
    pass: &'static str,
}

#[derive(Default)]
pub(super) struct GuardCalls {
    pub families: Vec<Family>,
    family_of: SortedMap<RuleId, usize>,
    calls: SortedMap<ElementId, Call>,
    /// The variable for the closure that gives one number after another. `None` if no syntactic
    /// guard needs a variable.
    pub next: Option<String>,
}

fn signature(rule: &Rule) -> Vec<(&str, &str)> {
    rule.parameters.iter().map(|it| (it.variable.name.as_str(), it.ty.text.as_str())).collect()
}

impl GuardCalls {
    pub fn new(grammar: &Grammar, names: &Names) -> Self {
        let (mut all, needed) = (Self::default(), &grammar.guard_variables);
        if needed.users.is_empty() {
            return all;
        }
        let mut functions = Namer::avoiding(names.functions.iter().map(String::as_str));
        let mut signatures = SortedMap::new();
        for &id in &needed.rules {
            let signature = signature(&grammar.rules[id]);
            let name = format!("condition_with_{}", snake_case(signature[0].0));
            let family = *signatures.entry(signature).or_insert_with(|| {
                all.families.push(Family { function: functions.fresh(&name), rules: Vec::new() });
                all.families.len() - 1
            });
            all.families[family].rules.push(id);
            all.family_of.insert(id, family);
        }
        let (mut numbers, mut words) = (SortedMap::new(), Vec::new());
        for rule in grammar.rules.iter() {
            let own = signature(rule);
            words.extend(own.iter().map(|&(name, _)| name));
            for (site, code) in grammar.guard_code(&rule.alternatives) {
                words.extend(code.mentioned());
                let GuardCode::Arguments(element, callee) = site else { continue };
                let passes_on = signature(&grammar.rules[callee]) == own
                    && code.text.split(',').map(str::trim).eq(own.iter().map(|it| it.0));
                let (pass, scope) = match needed.users.contains(&site) {
                    true => (if passes_on { "Same" } else { "Derived" }, Some(own.clone())),
                    false => ("Fixed", None),
                };
                let free = grammar.alternatives.len() + numbers.len();
                let key = (scope, all.family_of[&callee], &code.text);
                all.calls
                    .insert(element, Call { number: *numbers.entry(key).or_insert(free), pass });
            }
        }
        Self { next: Some(Namer::avoiding(words).fresh("next")), ..all }
    }

    pub fn number(&self, site: GuardCode) -> usize {
        match site {
            GuardCode::Condition(alternative) => alternative.index(),
            GuardCode::Arguments(element, _) => self.calls[&element].number,
        }
    }

    /// Whether it is a call that passes its caller's parameters on as they are.
    pub fn passes_on(&self, site: GuardCode) -> bool {
        matches!(site, GuardCode::Arguments(element, _) if self.calls[&element].pass == "Same")
    }

    /// The name of the function that takes the parameters of the rule.
    pub fn function(&self, rule: RuleId) -> &str {
        &self.families[self.family_of[&rule]].function
    }

    /// The row for the call at this address in the runtime's table.
    pub fn row(&self, address: u32, element: ElementId) -> String {
        let Call { number, pass } = self.calls[&element];
        format!("({address}, Pass::{pass}({number}))")
    }
}
