//! The scratch stacks on which the value parser collects the items of lists, one for each type.
//!
//! A list that grows in a `Vec` of its own is allocated several times, and mostly ends with room to
//! spare. One that is taken off a stack is allocated once, at its size.

use crate::codegen::Context;
use crate::codegen::identifier::{Namer, escaped, snake_case};
use crate::codegen::types::TypeId;
use ll1_core::grammar::{Element, ElementKind, GroupValue, RuleId};

#[derive(Default)]
pub(super) struct Scratch {
    pub stacks: Vec<Stack>,
    namer: Namer,
}

pub(super) struct Stack {
    /// What tells the type from others. `ty` may be a stand-in, which is new at each use.
    key: String,
    pub field: String,
    pub ty: String,
    /// Whether the type is sure to use `'a`. A stated one may be an alias or a macro.
    borrows: bool,
}

enum ItemType {
    Token,
    Stated(RuleId),
    Derived(TypeId),
}

impl Scratch {
    /// The field with the stack for such items, unless their type cannot be written down.
    pub fn field(&mut self, context: &Context, item: &Element) -> Option<String> {
        let (key, name, ty, borrows) = match item_type(context, item)? {
            ItemType::Token => ("Token<'a>".to_owned(), "token", None, true),
            ItemType::Derived(id) => {
                let ty = &context.types.all[id];
                (ty.spelling("ast::"), ty.name.as_str(), None, ty.has_lifetime)
            }
            ItemType::Stated(id) => {
                let rule = &context.grammar.rules[id];
                let ty = context.resolved(rule.ty.as_ref()?);
                let is_inferred = ty.words().any(|word| matches!(word, "impl" | "Self" | "_"));
                if is_inferred || ty.is_unit_type() {
                    return None;
                }
                (ty.text.clone(), rule.name.text.as_str(), Some(ty), false)
            }
        };
        if let Some(known) = self.stacks.iter().find(|stack| stack.key == key) {
            return Some(known.field.clone());
        }
        let field = escaped(&self.namer.fresh(&snake_case(name)));
        let ty = ty.map_or_else(|| key.clone(), |ty| context.splices.ty(&ty));
        self.stacks.push(Stack { key, field: field.clone(), ty, borrows });
        Some(field)
    }

    pub fn is_odd(&self) -> bool {
        self.stacks.iter().any(|stack| !stack.field.is_ascii())
    }

    pub fn borrows(&self) -> bool {
        self.stacks.iter().any(|stack| stack.borrows)
    }
}

fn item_type(context: &Context, item: &Element) -> Option<ItemType> {
    let types = &context.types;
    if let Some(&ty) = types.of_group.get(&item.id) {
        return Some(ItemType::Derived(ty));
    }
    match &item.kind {
        ElementKind::Token(_) => Some(ItemType::Token),
        ElementKind::Rule(rule, _) => Some(
            types.of_rule.get(rule).map_or(ItemType::Stated(*rule), |&it| ItemType::Derived(it)),
        ),
        ElementKind::Group(group) => match context.grammar.group_value(group) {
            GroupValue::Token => Some(ItemType::Token),
            GroupValue::Element(inner) => item_type(context, inner),
            _ => None,
        },
        _ => None,
    }
}
