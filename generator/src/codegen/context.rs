//! What every part of the generated module is written from.

use super::guard_calls::GuardCalls;
use super::identifier::escaped;
use super::names::{Names, is_declared};
use super::splice::Splices;
use super::types::{Text, Types, derive_name};
use super::views::Views;
use crate::bytecode::{Op, Program};
use ll1_core::analysis::Analysis;
use ll1_core::base::diagnostic::Diagnostics;
use ll1_core::checked::Checked;
use ll1_core::grammar::{Element, ElementKind, Grammar, RuleId, Run, Targets};
use ll1_core::ir::Ir;
use ll1_core::lexer::Automaton;
use ll1_core::syntax::RustCode;

/// `Span`, `Token` and `TokenKind` have these whatever `%derive` says, or cannot have them.
const STANDARD_DERIVES: [&str; 9] =
    ["Clone", "Copy", "Debug", "Default", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd"];

pub(super) struct Context<'c> {
    pub grammar: &'c Grammar,
    pub analysis: &'c Analysis,
    pub automaton: Option<&'c Automaton>,
    /// The alternatives with a guard in Rust.
    pub conditions: Targets<'c>,
    pub guard_calls: GuardCalls,
    pub names: Names,
    pub types: Types,
    pub views: Views,
    pub ir: Ir,
    pub program: Program,
    /// Whether the bytecode has a guard in Rust.
    has_conditions: bool,
    pub splices: Splices,
}

pub(super) struct Parameter {
    pub name: String,
    pub is_mutable: bool,
    pub ty: String,
}

impl<'c> Context<'c> {
    pub fn new(Checked { source, grammar, analysis, automaton }: &'c Checked) -> Self {
        // `check` has reported what is wrong with them.
        let types = Types::new(grammar, &mut Diagnostics::default());
        let ir = Ir::new(grammar, analysis);
        let program = Program::new(grammar, analysis, &ir, false);
        let names = Names::new(grammar);
        Self {
            grammar,
            analysis,
            automaton: automaton.as_ref(),
            conditions: Targets::conditions(grammar),
            guard_calls: GuardCalls::new(grammar, &names),
            names,
            views: Views::new(grammar, &types),
            types,
            has_conditions: program.ops.iter().any(|op| matches!(op, Op::Guard(..))),
            ir,
            program,
            splices: Splices::new(source),
        }
    }

    /// Whether `%rust` declares no such item or `Type::method`. Where it does, the parts of the API
    /// that came after the first release give way to it.
    pub fn leaves_free(&self, name: &str) -> bool {
        !is_declared(self.grammar, name)
    }

    pub fn has_precedence(&self, rule: RuleId) -> bool {
        self.analysis.bnf.has_precedence(rule)
    }

    /// Whether the tree parser runs Rust code or takes arguments, and so can run only once.
    pub fn tree_runs_once(&self) -> bool {
        self.grammar.parsed_rules().any(|(_, rule)| {
            !rule.parameters.is_empty()
                || !self.grammar.code_within(&rule.alternatives, Run::Tree).is_empty()
                || self.conditions.lie_behind_a_predicate_in(&rule.alternatives)
        })
    }

    /// Whether the parser runs while its input is still being repaired. Repairs wait at each guard in
    /// Rust until the tree parser has come there and asked it.
    pub fn follows_recovery(&self, is_tree: bool) -> bool {
        is_tree && self.has_conditions
    }

    /// The type of a rule's value, as the generated module spells it.
    pub fn type_of(&self, rule: RuleId) -> String {
        match &self.grammar.rules[rule].ty {
            Some(ty) => self.splices.ty(&self.resolved(ty)),
            None => self.types.spelling(rule, "ast::").unwrap_or_else(|| "()".to_owned()),
        }
    }

    /// A stated type, as the generated module spells it.
    pub fn resolved(&self, ty: &RustCode) -> RustCode {
        self.types.resolved(self.grammar, ty, "ast::")
    }

    pub fn parameters_of(&self, rule: RuleId, spell: fn(&RustCode) -> RustCode) -> Vec<Parameter> {
        let parameters = self.grammar.rules[rule].parameters.iter().map(|parameter| Parameter {
            name: escaped(&parameter.variable.name),
            is_mutable: parameter.mutable,
            ty: self.splices.ty(&spell(&self.resolved(&parameter.ty))),
        });
        parameters.collect()
    }

    pub fn state(&self) -> Option<String> {
        self.grammar.settings.state.as_ref().map(|ty| self.splices.ty(ty))
    }

    /// Whether clippy would rather see a slice than a reference to the state.
    pub fn state_is_buffer(&self) -> bool {
        let path = self.grammar.settings.state.iter().filter_map(|ty| ty.text.split('<').next());
        let mut names = path.filter_map(|path| path.rsplit("::").next());
        names.any(|name| matches!(name.trim(), "Vec" | "String" | "PathBuf"))
    }

    pub fn derives(&self) -> Vec<&str> {
        let stated = self.grammar.settings.derives.as_ref();
        stated.map_or(vec!["Debug", "Clone", "PartialEq"], |it| {
            it.iter().map(String::as_str).collect()
        })
    }

    /// Derives such as `serde::Serialize`, which the types inside derived types need as well.
    pub fn foreign_derives(&self) -> Vec<&str> {
        let is_foreign = |path: &&str| !STANDARD_DERIVES.contains(&derive_name(self.grammar, path));
        self.derives().into_iter().filter(is_foreign).collect()
    }

    /// Those for `Token`. Under `%owned` it is in no derived type, and gets only serde's, as others
    /// may not work on a borrowed text.
    pub fn token_derives(&self) -> Vec<&str> {
        let is_serde =
            |path| matches!(derive_name(self.grammar, path), "Serialize" | "Deserialize");
        let mut derives = self.foreign_derives();
        derives.retain(|path| self.types.text != Text::Owned || is_serde(path));
        derives
    }

    /// Whether `%rust` may import a part of the generated API, so that our paths to it are longer
    /// than they need be.
    pub fn may_import_api(&self) -> bool {
        self.grammar.settings.rust.iter().any(|(code, _)| {
            let has = |word| code.words().any(|it| it == word);
            has("use") && ["ast", "tree", "TokenKind"].into_iter().any(has)
        })
    }

    /// The paths in `alloc` of what the rule functions or the grammar's code may name, and `%rust`
    /// does not declare. A crate without `std` has none of them in its prelude.
    pub fn imports(&self) -> Vec<&'static str> {
        let code = self.grammar.all_code();
        let is_list = |element: &Element| matches!(element.kind, ElementKind::List(_));
        let is_built = |name| match name {
            "Box" => self.types.has_boxes(),
            "Vec" => {
                self.grammar.rules.ids().any(|rule| self.has_precedence(rule))
                    || self.grammar.elements_by_id().into_values().any(is_list)
            }
            _ => false,
        };
        let is_needed = |path: &&'static str| {
            let name = path.rsplit("::").next().unwrap_or(path);
            !is_declared(self.grammar, name)
                && (is_built(name) || code.iter().any(|code| code.words().any(|word| word == name)))
        };
        ["boxed::Box", "string::String", "vec::Vec"].into_iter().filter(is_needed).collect()
    }
}
