//! Works out which match the lexer falls back to from each state. Mostly that is known beforehand,
//! and the code keeps no record of it.

use super::flow::Flow;
use ll1_core::base::index::IdVec;
use ll1_core::lexer::{Accept, StateId};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fallback {
    /// Nothing has matched yet.
    Unmatched,
    /// The last match ended so many bytes back; 0 in a state that accepts.
    Known(Accept, usize),
    /// It depends on the way here, so the lexer has noted it.
    Noted,
}

impl Fallback {
    fn after(self, width: Option<usize>) -> Self {
        match (self, width) {
            (Self::Known(accept, back), Some(width)) => Self::Known(accept, back + width),
            (Self::Known(..), None) => Self::Noted,
            _ => self,
        }
    }
}

/// What holds in each node once its run is over.
pub(super) fn fallbacks(flow: &Flow) -> IdVec<StateId, Fallback> {
    let mut found = flow.nodes.map(|_| None);
    let mut work: Vec<_> =
        flow.starts.iter().map(|&(_, start)| (start, Fallback::Unmatched)).collect();
    while let Some((id, arriving)) = work.pop() {
        let node = &flow.nodes[id];
        let arriving = if node.run.is_some() { arriving.after(None) } else { arriving };
        let fallback = match (node.accept, found[id]) {
            (Some(accept), _) => Fallback::Known(accept, 0),
            (None, Some(other)) if other != arriving => Fallback::Noted,
            (None, _) => arriving,
        };
        if found[id].replace(fallback) != Some(fallback) {
            let edges = node.edges.iter();
            work.extend(edges.map(|edge| (edge.target, fallback.after(edge.on.width()))));
        }
    }
    found.map(|fallback| fallback.unwrap_or(Fallback::Unmatched))
}
