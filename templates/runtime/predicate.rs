//! Matches syntactic guards. Every outcome is remembered, so no rule or loop runs twice at a token.
//!
//! The question is always the same: from this thread and this token, where can the rule that the
//! thread is in end? With `&( type "::" )` on `a<a,a<a,a`, the guard at the first `a` tries `type` at
//! every later one. When the parser comes to those, their answers are known, and the list takes
//! linear time. A loop asks anew in each round, so guards that start inside one list share its rest.

use super::Op;
use super::alloc::{collections::BTreeMap, vec, vec::Vec};
// {% if has.arguments %}
use super::arguments::Chains;
// {% endif %}
use super::bytecode::{Bytecode, Step, Thread};
use super::input::{Input, Lexeme};

/// Says whether a Rust guard holds at the token with an index, and whether that can change with the
/// parser's state. The guard's number comes first, and then those of any calls that it needs.
pub type Conditions<'c> = dyn FnMut(&[u32], usize, &mut dyn Input) -> Option<(bool, bool)> + 'c;

/// A thread, and the index of its lookahead.
type Point = (Thread, usize);

/// A range in `Evaluator::points`.
#[derive(Clone, Copy, Default, PartialEq)]
struct Ends(usize, usize);

/// The ends of a guard that matches. It does not matter where.
const MATCHED: Ends = Ends(usize::MAX, 0);

/// All but the first come after an inner question, with the ends that were found before it.
enum Task {
    /// Adds the ends from here.
    Ask(Point),
    /// With the count of the changeable answers that had been used.
    Remember(Point, usize, Ends),
    /// The caller goes on from each end.
    Resume(Thread, Ends),
    /// The thread goes on if an inner guard comes out as the flag says, else at the address.
    Branch(Point, bool, u32, Ends),
}

#[derive(Default)]
pub struct Evaluator {
    /// The index comes first in a key, as it tells most keys apart at once.
    known: BTreeMap<(usize, Thread), Ends>,
    /// Those that hold only until the parser's state changes.
    changeable: BTreeMap<(usize, Thread), Ends>,
    changeable_answers: usize,
    points: Vec<Point>,
    // {% if has.arguments %}
    pub chains: Chains,
    // {% endif %}
    /// How many tokens have been looked at.
    pub seen: usize,
    pub steps: usize,
    /// How many more ends it may tell apart. Only `%lookahead auto` gives a question several.
    pub budget: usize,
}

impl Evaluator {
    #[allow(dead_code)]
    pub fn new(budget: usize) -> Self {
        Self { budget, ..Self::default() }
    }

    /// Whether the program at `address` matches from the token at `index`; `None` if that hangs on
    /// something unknown, or if the budget runs out.
    pub fn matches(
        &mut self,
        bytecode: &Bytecode<'_>,
        address: u32,
        index: usize,
        input: &mut dyn Input,
        conditions: &mut Conditions<'_>,
    ) -> Option<bool> {
        if index >= self.seen {
            self.known.clear();
            self.points.clear();
        }
        self.changeable.clear();
        let (mut tasks, mut found) =
            (vec![Task::Ask((Thread::at(address), index))], Ends::default());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Ask(_) if found == MATCHED => {}
                Task::Ask(point) => match self.recall(point) {
                    Some(ends) => found = self.union(found, ends)?,
                    None => {
                        tasks.push(Task::Remember(point, self.changeable_answers, found));
                        found = self.run(bytecode, point, input, conditions, &mut tasks)?;
                    }
                },
                Task::Remember((thread, index), answers, outer) => {
                    let is_lasting = answers == self.changeable_answers;
                    if is_lasting { &mut self.known } else { &mut self.changeable }
                        .insert((index, thread), found);
                    found = self.union(outer, found)?;
                }
                Task::Resume(caller, outer) => {
                    let ends = self.points[found.0..found.1].iter();
                    self.budget = self.budget.checked_sub(ends.len().saturating_sub(1))?;
                    tasks.extend(ends.map(|&(callee, end)| Task::Ask((caller.after(callee), end))));
                    found = outer;
                }
                Task::Branch((mut thread, index), wanted, otherwise, outer) => {
                    thread.unless((found == MATCHED) == wanted, otherwise);
                    tasks.push(Task::Ask((thread, index)));
                    found = outer;
                }
            }
        }
        Some(found == MATCHED)
    }

    fn recall(&mut self, (thread, index): Point) -> Option<Ends> {
        let changeable = self.changeable.get(&(index, thread));
        self.changeable_answers += usize::from(changeable.is_some());
        changeable.or_else(|| self.known.get(&(index, thread))).copied()
    }

    /// Runs the thread to its end, or up to an instruction that leads to further questions.
    #[allow(unused_variables)]
    fn run(
        &mut self,
        bytecode: &Bytecode<'_>,
        (mut thread, mut index): Point,
        input: &mut dyn Input,
        conditions: &mut Conditions<'_>,
        tasks: &mut Vec<Task>,
    ) -> Option<Ends> {
        let none = Ends::default();
        loop {
            let (address, op) = (thread.address, bytecode.program[thread.address as usize]);
            if matches!(op, Op::Accept) {
                return Some(MATCHED);
            }
            self.steps += 1;
            // A guard that has ended does not depend on the token after it.
            let token = if matches!(op, Op::Return | Op::Jump(_) | Op::Call(_)) {
                Lexeme::new(bytecode.kinds[0], 0, 0)
            } else {
                self.seen = self.seen.max(index + 1);
                input.get(index)?
            };
            match (bytecode.step(&mut thread, token), op) {
                (Step::Next, _) if thread.address <= address => {
                    break tasks.push(Task::Ask((thread, index)));
                }
                (Step::Next, _) => {}
                (Step::Take, _) => index += 1,
                (Step::Call(callee), _) => {
                    // {% if has.arguments %}
                    let arguments = self.chains.after_call(address, thread.arguments);
                    let callee = Thread { arguments, ..callee };
                    // {% endif %}
                    break tasks.extend([Task::Resume(thread, none), Task::Ask((callee, index))]);
                }
                (Step::Return, _) => {
                    self.points.push((Thread { address: 0, ..thread }, index));
                    return Some(Ends(self.points.len() - 1, self.points.len()));
                }
                (Step::Fail, _) => break,
                (Step::Branch(otherwise), Op::Predicate(_, body, wanted, _)) => {
                    let branch = Task::Branch((thread, index), wanted, otherwise, none);
                    let inner = Thread::at(body);
                    // {% if has.arguments %}
                    let inner = Thread { arguments: thread.arguments, ..inner };
                    // {% endif %}
                    break tasks.extend([branch, Task::Ask((inner, index))]);
                }
                // {% if has.lookahead %}
                (Step::Branch(otherwise), Op::UnlessAhead(ahead, set, _)) => {
                    let ahead = index + usize::from(ahead);
                    self.seen = self.seen.max(ahead + 1);
                    thread.unless(bytecode.contains(set, input.get(ahead)?.kind), otherwise);
                }
                // {% endif %}
                // {% if has.conditions %}
                (Step::Branch(otherwise), Op::Guard(guard, _)) => {
                    let question = [guard];
                    // {% if has.arguments %}
                    let question = self.chains.question(question[0], thread.arguments);
                    // {% endif %}
                    let (holds, is_changeable) = conditions(&question, index, input)?;
                    self.changeable_answers += usize::from(is_changeable);
                    thread.unless(holds, otherwise);
                }
                // {% endif %}
                (Step::Branch(address), _) => {
                    let both = [Thread { address, ..thread }, thread];
                    break tasks.extend(both.map(|thread| Task::Ask((thread, index))));
                }
            }
        }
        Some(none)
    }

    fn union(&mut self, one: Ends, other: Ends) -> Option<Ends> {
        if one == other || other == Ends::default() {
            return Some(one);
        } else if one == Ends::default() || other == MATCHED {
            return Some(other);
        }
        let mut all = [&self.points[one.0..one.1], &self.points[other.0..other.1]].concat();
        self.budget = self.budget.checked_sub(all.len())?;
        all.sort_unstable();
        all.dedup();
        self.points.extend(&all);
        Some(Ends(self.points.len() - all.len(), self.points.len()))
    }
}
