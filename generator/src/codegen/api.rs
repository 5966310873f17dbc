//! What the template of the public API needs to know.

use askama::Template;

use super::context::Parameter;
use super::functions::Calls;
use super::identifier::Namer;
use super::names::{camel_lints, is_complex, is_odd};
use super::{Context, docs};
use ll1_core::base::sorted::SortedSet;
use ll1_core::grammar::{Reach, RuleId, Run};
use ll1_core::syntax::RustCode;

#[derive(Template)]
#[template(path = "api.askama", escape = "none")]
pub(super) struct Api<'a> {
    context: &'a Context<'a>,
    entries: Vec<Entry<'a>>,
}

struct Entry<'e> {
    /// What follows `parse_`.
    name: &'e str,
    function: &'e str,
    /// The kind and the shape of the root, if the tree parser has to stop early.
    node: &'e str,
    shape: usize,
    docs: Vec<String>,
    rule_name: String,
    address: u32,
    ty: String,
    /// Whether the signature names `'a`.
    has_lifetime: bool,
    tree_has_lifetime: bool,
    lints: Vec<&'static str>,
    parameters: Vec<Parameter>,
    /// The same and the state's type, as the module `tree` spells them.
    tree_parameters: Vec<Parameter>,
    tree_state: Option<String>,
    /// How many zeros follow them in the call: the least binding power, and the calling context.
    zeros: usize,
    /// Whether the rule's function takes the state, in each of the parsers.
    value_takes_state: bool,
    tree_takes_state: bool,
    /// The function's own variables.
    input: String,
    tokens: String,
    parser: String,
}

impl<'a> Api<'a> {
    pub fn new(context: &'a Context<'a>, calls: &[(Run, Calls)]) -> Self {
        let starts = context.grammar.starts.iter().enumerate();
        Self {
            context,
            entries: starts.map(|(index, &id)| entry(context, calls, index, id)).collect(),
        }
    }

    /// Each variant of `TokenKind` for a token of the grammar, with its documentation.
    fn kinds(&self) -> Vec<(&str, Vec<String>)> {
        let Context { grammar, names, .. } = self.context;
        let tokens = grammar.tokens.entries().filter(|&(id, _)| id != grammar.eof);
        let kinds = tokens.map(|(id, token)| {
            let mut lines = docs::sanitised(&token.docs);
            lines.extend(lines.is_empty().then(|| docs::code(&grammar.token_text(id))));
            (names.kinds[id].as_str(), lines)
        });
        kinds.collect()
    }

    fn trivia(&self) -> Vec<&str> {
        let Context { grammar, names, .. } = self.context;
        let skipped = grammar.tokens.entries().filter(|(_, token)| token.skip);
        skipped.map(|(id, _)| names.kinds[id].as_str()).chain([names.filler]).collect()
    }

    /// Each variant of `NodeKind` for a rule or an `@Name`, with what it stands for.
    fn nodes(&self) -> Vec<(&String, String)> {
        let Context { grammar, names, .. } = self.context;
        let rules = grammar.rules.entries().filter(|(_, rule)| rule.reach == Reach::Parsed);
        let rules = rules.map(|(id, rule)| (&names.rule_nodes[id], rule.name.text.clone()));
        let named = names.named_nodes.iter();
        let named =
            named.map(|(&id, name)| (name, grammar.alternative_text(&grammar.alternatives[id])));
        let mut seen = SortedSet::new();
        let nodes = rules.chain(named).filter(|(name, _)| seen.insert(*name));
        nodes.map(|(name, text)| (name, docs::code(&text))).collect()
    }

    fn kind_lints(&self) -> Vec<&'static str> {
        let mut lints = camel_lints(self.context.names.kinds.iter());
        let has_docs = self.context.grammar.tokens.iter().any(|token| !token.docs.is_empty());
        lints.extend(has_docs.then_some("clippy::doc_markdown"));
        lints
    }

    fn node_lints(&self) -> Vec<&'static str> {
        let names = &self.context.names;
        camel_lints(names.rule_nodes.iter().chain(names.named_nodes.values()))
    }
}

fn entry<'e>(context: &'e Context, calls: &[(Run, Calls)], index: usize, id: RuleId) -> Entry<'e> {
    let Context { grammar, names, types, .. } = context;
    let rule = &grammar.rules[id];
    let mut namer = Namer::avoiding(rule.parameters.iter().map(|it| it.variable.name.as_str()));
    let mut stated =
        rule.parameters.iter().map(|it| &it.ty).chain(&grammar.settings.state).chain(&rule.ty);
    let states_lifetime = stated.any(|ty| context.resolved(ty).mentions("'a"));
    let takes_state =
        |run| calls.iter().any(|(other, calls)| *other == run && calls.takes_state[id]);
    let (value_takes_state, tree_takes_state) = (takes_state(Run::Value), takes_state(Run::Tree));
    let ignores_state = calls.iter().any(|(_, calls)| !calls.takes_state[id]);
    let is_named_oddly = rule.parameters.iter().any(|it| is_odd(&it.variable.name));
    let has_arguments = !rule.parameters.is_empty() || grammar.settings.state.is_some();
    let borrows = types.of_rule.get(&id).is_some_and(|&ty| types.all[ty].has_lifetime);
    let (ty, has_lifetime) = (context.type_of(id), states_lifetime || (borrows && has_arguments));
    let lints = [
        (is_named_oddly || !names.entries[index].is_ascii(), "non_snake_case"),
        (ignores_state && grammar.settings.state.is_some(), "unused_variables"),
        (states_lifetime, "clippy::needless_lifetimes"),
        (states_lifetime || has_arguments, "clippy::elidable_lifetime_names"),
        (context.may_import_api(), "unused_qualifications"),
        (!rule.docs.is_empty(), "clippy::doc_markdown"),
        (has_arguments, "clippy::implicit_hasher"),
        (has_arguments, "clippy::trivially_copy_pass_by_ref"),
        (rule.parameters.len() > 3, "clippy::fn_params_excessive_bools"),
        (context.state_is_buffer(), "clippy::ptr_arg"),
        (rule.parameters.len() > 3, "clippy::too_many_arguments"),
        (is_complex(rule), "clippy::type_complexity"),
    ];
    Entry {
        name: &names.entries[index],
        function: &names.functions[id],
        node: &names.rule_nodes[id],
        shape: context.views.unfinished_shape(id),
        docs: docs::sanitised(&rule.docs),
        rule_name: docs::code(&rule.name.text),
        address: context.program.entries[index],
        ty: if has_lifetime || !borrows { ty } else { ty.replace("<'a>", "<'_>") },
        has_lifetime,
        lints: lints.into_iter().filter_map(|(applies, lint)| applies.then_some(lint)).collect(),
        tree_has_lifetime: has_arguments,
        parameters: context.parameters_of(id, RustCode::clone),
        tree_parameters: context.parameters_of(id, seen_from_tree),
        tree_state: grammar
            .settings
            .state
            .as_ref()
            .map(|ty| context.splices.ty(&seen_from_tree(ty))),
        zeros: usize::from(context.has_precedence(id))
            + usize::from(context.analysis.contexts.count(id) > 1),
        value_takes_state,
        tree_takes_state,
        input: namer.fresh("input"),
        tokens: namer.fresh("tokens"),
        parser: namer.fresh("parser"),
    }
}

/// A type as the module `tree` spells it, whose own names hide those outside.
fn seen_from_tree(ty: &RustCode) -> RustCode {
    ty.with_paths(|name| match name {
        "self" => Some("super".to_owned()),
        "super" | "Comments" | "Node" | "NodeKind" | "Repair" | "Tree" | "typed" => {
            Some(["super::", name].concat())
        }
        _ => None,
    })
}
