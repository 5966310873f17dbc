//! Leads a diagnostic about the instance of a template back to the text that was typed.

use super::code::Code;
use super::details::{Details, TextEdit};
use crate::base::source::{Source, Span, Step};

/// Moves every span out of the expansions, and labels the template and its use.
pub(super) fn trace(details: &mut Details, source: &Source) {
    let own = details.span;
    let mut labels = way_back(own, source);
    if labels.is_empty() {
        labels.extend(details.context.iter().flat_map(|&(span, _)| way_back(span, source)).take(1));
    }
    // Of a long chain of uses, the two ends say the most.
    if labels.len() > 2 {
        labels.drain(1..labels.len() - 1);
    }
    details.span = source.origin(own);
    details.context.iter_mut().for_each(|(span, _)| *span = source.origin(*span));
    for (span, label) in labels {
        let span = source.origin(span);
        if span != details.span && details.context.iter().all(|(other, _)| !other.contains(span)) {
            details.context.push((span, label));
        }
    }

    // An edit that suits one instance would change them all, unless it only corrects a name.
    let corrects_name = |edit: &TextEdit| details.code == Code::Undefined && edit.span == own;
    let is_safe =
        |edit: &TextEdit| source.expansion_at(edit.span.start).is_none() || corrects_name(edit);
    details.fixes.retain(|(_, edits)| edits.iter().all(is_safe));
    let edits = details.fixes.iter_mut().flat_map(|(_, edits)| edits);
    edits.for_each(|edit| edit.span = source.origin(edit.span));
}

/// For text of an argument, the parameters that it took the place of. For text of a template, the
/// uses that led to it. The innermost comes first.
fn way_back(mut span: Span, source: &Source) -> Vec<(Span, String)> {
    let mut labels = Vec::new();
    while let Some(expansion) = source.expansion_at(span.start) {
        let Step { origin, parameter } = expansion.step(span);
        span = origin;
        if let Some((parameter, (_, name))) = parameter.zip(expansion.cause.as_ref()) {
            labels.push((parameter, format!("in `{name}`, the argument stands here")));
            continue;
        }
        let outer = |(span, _): &&(Span, _)| source.expansion_at(span.start)?.cause.as_ref();
        let uses = std::iter::successors(expansion.cause.as_ref(), outer);
        labels.extend(
            uses.map(|(span, name)| (*span, format!("this use of the template makes `{name}`"))),
        );
    }
    labels
}
