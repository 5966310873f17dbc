//! The one semantic action, which reads the value from parol's tree.

use crate::reader_trait::{self as tree, Item, ReaderTrait};
use json_value::{Member, Value, number, unquote};
use std::iter::once;

pub struct Reader<'a> {
    pub input: &'a str,
    pub result: Value<'a>,
}

impl<'a> ReaderTrait<'a> for Reader<'a> {
    fn document(&mut self, document: &tree::Document<'a>) -> parol_runtime::Result<()> {
        self.result = self.value(&document.item);
        Ok(())
    }
}

impl<'a> Reader<'a> {
    fn value(&self, item: &Item) -> Value<'a> {
        match item {
            Item::LBraceItemOptRBrace(object) => {
                Value::Object(object.item_opt.as_ref().map_or_else(Vec::new, |list| {
                    let rest = list.item_opt_list.iter().map(|next| &next.member);
                    once(&list.member).chain(rest).map(|member| self.member(member)).collect()
                }))
            }
            Item::LBracketItemOpt0RBracket(array) => {
                Value::Array(array.item_opt0.as_ref().map_or_else(Vec::new, |list| {
                    let rest = list.item_opt0_list.iter().map(|next| &next.item);
                    once(&list.item).chain(rest).map(|item| self.value(item)).collect()
                }))
            }
            Item::Text(item) => Value::String(self.string(&item.text)),
            Item::Number(item) => number(item.number.text()),
            Item::True(_) => Value::Bool(true),
            Item::False(_) => Value::Bool(false),
            Item::Null(_) => Value::Null,
        }
    }

    fn member(&self, member: &tree::Member) -> Member<'a> {
        (self.string(&member.text), self.value(&member.item))
    }

    /// A token lends its text only for as long as it lives, so this cuts it from the input.
    fn string(&self, string: &tree::Text) -> &'a str {
        unquote(&self.input[string.text.location.range()])
    }
}
