//! `x ++ "," ","?` and `x ( "," x )* ","?` are lists whose last item may have a separator after it.

use super::Suggestion;
use crate::analysis::Facts;
use crate::analysis::conflicts::conflict::Conflict;
use crate::analysis::conflicts::written::{quote, with_label};
use crate::base::diagnostic::TextEdit;
use crate::grammar::{Element, ElementKind};

pub(super) fn trailing_separator(conflict: &Conflict) -> Option<Suggestion> {
    let facts @ Facts { grammar, bnf, sets, shortest, source, .. } = conflict.facts;
    let site = conflict.empty.and(conflict.follow_site())?;
    let owner = &bnf.nonterminals[conflict.owner()];
    let symbols: Vec<&Element> = facts.alternative(site.production)?.symbols().collect();
    let at = symbols.iter().position(|element| element.span == owner.span)?;
    let (whole, optional) = (symbols[at], *symbols.get(at + 1)?);
    let (ElementKind::List(list), ElementKind::Optional(last)) = (&whole.kind, &optional.kind)
    else {
        return None;
    };
    let text = |element: &Element| grammar.element_text(element);
    let (first, item, separator, sign) = match &list.separator {
        Some(separator) => {
            (whole, &*list.item, &**separator, if list.may_be_empty { "**" } else { "++" })
        }
        None => {
            let &[round] = list.item.group()? else { return None };
            let round: Vec<&Element> = grammar.alternatives[round].symbols().collect();
            let ([separator, item], first) = (round.try_into().ok()?, symbols[at.checked_sub(1)?]);
            (list.may_be_empty && text(first) == text(item))
                .then_some((first, item, separator, "++"))?
        }
    };
    if text(separator) != text(last) || list.trailing {
        return None;
    }
    let label = whole.label.as_ref().or(first.label.as_ref());
    let label = label.map_or(String::new(), |it| format!("{}:", source.slice(it.span)));
    let new =
        format!("{label}{} {sign}? {}", quote(source, item.span), quote(source, separator.span));
    // The two parts of a list that is spelled out have values of their own.
    let keeps_values = optional.label.is_none()
        && (list.separator.is_some()
            || !grammar.has_rust(owner.rule) && first.label.is_none() && item.label.is_none());
    let old = with_label(first).to(optional.span);
    let follow = &sets.follow[bnf.productions[site.production].owner];
    let after =
        bnf.after(site).iter().skip_while(|it| it.span.start < old.end && it.element.is_some());
    let after = sets.first_before(&after.copied().collect::<Vec<_>>(), follow, shortest);
    let is_sure = keeps_values
        && after.and(&conflict.tokens).is_empty()
        && !source.slice(old).contains(['{', '/']);
    let help = format!("to allow a last {}, write the whole list as `{new}`", text(separator));
    let edits = is_sure.then(|| vec![TextEdit::replace(old, &new)]);
    Some(Suggestion::new(help).fix(format!("write `{new}`"), edits))
}
