//! Tells which conflicts have one cause, so that they get one message.

use super::conflict::Conflict;
use crate::analysis::Facts;
use crate::analysis::bnf::{Kind, NonterminalId, ProductionId, Site};

#[derive(PartialEq)]
enum Cause {
    /// An operand ends with this call of a whole expression, as `lambda = "fn" expr` does. Each
    /// operator of each level could then belong to the inner expression or to the outer one.
    OpenEnd(Site),
    /// What comes after this call starts as several ways into one loop or option do.
    Follower(NonterminalId, Site),
    /// This operator starts as several others do.
    Operator(ProductionId),
}

/// The first conflict of each cause, with the others as its [`Conflict::alike`].
pub(super) fn merged<'c>(conflicts: impl IntoIterator<Item = Conflict<'c>>) -> Vec<Conflict<'c>> {
    let mut merged: Vec<(Option<Cause>, Conflict)> = Vec::new();
    for conflict in conflicts {
        let cause = cause(&conflict);
        match merged.iter_mut().find(|(known, _)| cause.is_some() && *known == cause) {
            Some((_, first)) => first.alike.push(conflict),
            None => merged.push((cause, conflict)),
        }
    }
    merged.into_iter().map(|(_, conflict)| conflict).collect()
}

fn cause(conflict: &Conflict) -> Option<Cause> {
    let Facts { bnf, sets, .. } = conflict.facts;
    let (&[first, second], owner) = (&conflict.conflicting[..], conflict.owner()) else {
        return None;
    };
    if conflict.empty.is_none() {
        let size = |id: &ProductionId| sets.predict[*id].len();
        let wider =
            [first, second].into_iter().max_by_key(size).filter(|_| size(&first) != size(&second));
        return wider
            .filter(|_| bnf.nonterminals[owner].kind == Kind::Operators)
            .map(Cause::Operator);
    }
    let follower = conflict.follow_site()?;
    Some(open_end(conflict).map_or(Cause::Follower(owner, follower), Cause::OpenEnd))
}

/// The call of a [`Cause::OpenEnd`].
pub(super) fn open_end(conflict: &Conflict) -> Option<Site> {
    let Facts { bnf, shortest, .. } = conflict.facts;
    let follower = conflict.empty.and(conflict.follow_site())?;
    let next = shortest.leading(bnf.after(follower));
    let follows_itself = next.iter().any(|it| it.nonterminal() == Some(conflict.owner()));
    let calls = conflict.witness.as_ref().filter(|_| follows_itself)?.calls.iter().copied();
    calls.take_while(|&site| site != follower).find(|&site| {
        let callee = bnf.item(site).nonterminal().filter(|&id| id != conflict.owner());
        callee.is_some_and(|id| bnf.nonterminals[id].kind == Kind::Rule)
            && !shortest.all_nullable(bnf.before(site))
    })
}
