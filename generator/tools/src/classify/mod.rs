//! `ll1 classify`: the classes that a grammar belongs to as it is written.

mod ambiguity;
mod print;
mod witness;

use super::Workbench;
use super::textbook::{Exhausted, Format, LlTest, LrAutomaton, ReduceOn, Textbook, checked_k};
use witness::Ambiguity;

/// The result of [`Workbench::classify`].
pub struct Classification {
    /// What to print.
    pub output: String,
    /// What a budget left open, where `output` has no place to say it.
    pub caveats: Vec<String>,
}

impl Workbench {
    /// Tries up to `max_k` tokens of lookahead. Fails if the grammar has no sentence.
    pub fn classify(&self, max_k: usize, format: Format) -> Result<Classification, String> {
        let book = Textbook::new(&self.checked);
        if book.starts().next().is_none() {
            return Err("the grammar derives no sentence; `ll1 check` shows why".to_owned());
        }
        let classes = Classes::new(&book, checked_k(max_k)?);
        Ok(match format {
            Format::Json => {
                Classification { output: classes.json(&book), caveats: classes.caveats() }
            }
            _ => Classification {
                output: classes.text(&book, self.has_parser()),
                caveats: Vec::new(),
            },
        })
    }
}

struct Classes {
    ll: LeastK,
    strong_ll: LeastK,
    lr: LrClasses,
    /// `Ok(None)` if the grammar is certainly unambiguous.
    ambiguity: Result<Option<Ambiguity>, Exhausted>,
}

enum LeastK {
    Is(usize),
    /// No k will do, for this reason.
    Never(String),
    /// The last k tried fails, for this reason.
    Above(usize, String),
    /// The budget ran out at this k, and all smaller ones fail.
    OpenFrom(usize),
}

enum Membership {
    Yes,
    No(String),
    Open,
}

struct LrClasses {
    lr0: Membership,
    slr1: Membership,
    lalr1: Membership,
    lr1: Membership,
}

impl Classes {
    fn new(book: &Textbook, max_k: usize) -> Self {
        let never = |reason: String| [LeastK::Never(reason.clone()), LeastK::Never(reason)];
        let [mut ll, mut strong_ll] =
            book.left_recursion().map_or_else(|| least_k(book, max_k), never);
        let mut lr = LrClasses::new(book);
        let ambiguity = match (&ll, &lr.lr1) {
            (LeastK::Is(_), _) | (_, Membership::Yes) => Ok(None),
            _ => ambiguity::search(book),
        };
        // One answer may settle others that were left open.
        if let Ok(Some(_)) = ambiguity {
            let reason = "the grammar is ambiguous";
            if !matches!(ll, LeastK::Never(_)) {
                [ll, strong_ll] = never(reason.to_owned());
            }
            let all = [&mut lr.lr0, &mut lr.slr1, &mut lr.lalr1, &mut lr.lr1];
            let open = all.into_iter().filter(|class| matches!(class, Membership::Open));
            open.for_each(|class| *class = Membership::No(reason.to_owned()));
        }
        if let (LeastK::Is(1), Membership::Open) = (&ll, &lr.lr1) {
            lr.lr1 = Membership::Yes;
        }
        Self { ll, strong_ll, lr, ambiguity }
    }
}

/// For LL(k), and for strong LL(k).
fn least_k(book: &Textbook, max_k: usize) -> [LeastK; 2] {
    let mut least = [LeastK::OpenFrom(1), LeastK::OpenFrom(1)];
    for k in 1..=max_k {
        let Ok(test) = LlTest::new(book, k) else { break };
        for (least, clash) in least.iter_mut().zip([test.clash, test.strong_clash]) {
            *least = match clash {
                _ if matches!(least, LeastK::Is(_)) => continue,
                None => LeastK::Is(k),
                Some(clash) if k == max_k => LeastK::Above(k, clash.describe(book)),
                Some(_) => LeastK::OpenFrom(k + 1),
            };
        }
        if test.strong_clash.is_none() {
            break;
        }
    }
    least
}

impl LrClasses {
    fn new(book: &Textbook) -> Self {
        use Membership::{No, Open, Yes};
        let Ok(lalr) = LrAutomaton::lalr(book) else {
            return Self { lr0: Open, slr1: Open, lalr1: Open, lr1: Open };
        };
        let test = |automaton: &LrAutomaton, reduce_on| {
            let conflict = automaton.conflict(book, reduce_on);
            conflict.map_or(Yes, |conflict| No(automaton.describe(conflict, book)))
        };
        let refined = lalr.refined(book);
        Self {
            lr0: test(&lalr, ReduceOn::Anything),
            slr1: test(&lalr, ReduceOn::Follow),
            lalr1: test(&lalr, ReduceOn::Lookahead),
            lr1: refined.map_or(Open, |it| test(it.as_ref().unwrap_or(&lalr), ReduceOn::Lookahead)),
        }
    }
}
