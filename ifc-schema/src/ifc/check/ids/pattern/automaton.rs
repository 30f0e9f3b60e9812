//! A nondeterministic automaton that follows all its paths at once, and so never backtracks.

use regex_syntax::hir::ClassUnicode;

use super::{PatternError, syntax::Node};

const MOST_STATES: usize = 50_000;

#[derive(Debug)]
pub struct Automaton {
    states: Vec<State>,
    classes: Vec<ClassUnicode>,
    start: usize,
}

#[derive(Clone, Copy, Debug)]
enum State {
    Accept,
    Take { class: usize, next: usize },
    Fork([usize; 2]),
}

/// The index of the one accepting state.
const ACCEPT: usize = 0;

impl Automaton {
    pub fn new(root: &Node, classes: Vec<ClassUnicode>) -> Result<Self, PatternError> {
        if weight(root) > MOST_STATES {
            return Err(PatternError::TooLarge(format!(
                "with its counts multiplied out, it has more than {MOST_STATES} parts"
            )));
        }
        let mut automaton = Self { states: vec![State::Accept], classes, start: ACCEPT };
        automaton.start = automaton.add(root, ACCEPT);
        Ok(automaton)
    }

    pub fn size(&self) -> usize {
        self.states.len() + self.classes.iter().map(|class| class.ranges().len()).sum::<usize>()
    }

    pub fn accepts(&self, text: &str) -> bool {
        // For each state, the last step at which it was reached.
        let mut reached = vec![usize::MAX; self.states.len()];
        let (mut pending, mut following) = (vec![self.start], Vec::new());
        let mut characters = text.chars();
        let mut step = 0;
        while !pending.is_empty() {
            let character = characters.next();
            while let Some(state) = pending.pop() {
                if std::mem::replace(&mut reached[state], step) == step {
                    continue;
                }
                match (self.states[state], character) {
                    (State::Accept, None) => return true,
                    (State::Fork(paths), _) => pending.extend(paths),
                    (State::Take { class, next }, Some(character))
                        if contains(&self.classes[class], character) =>
                    {
                        following.push(next)
                    }
                    _ => {}
                }
            }
            std::mem::swap(&mut pending, &mut following);
            step += 1;
        }
        false
    }

    /// Adds states that match `node` and then go on to `next`. Gives the first.
    fn add(&mut self, node: &Node, next: usize) -> usize {
        match node {
            &Node::Class(class) => self.push(State::Take { class, next }),
            Node::Sequence(pieces) => {
                pieces.iter().rfold(next, |next, piece| self.add(piece, next))
            }
            Node::Choice(branches) => {
                let starts: Vec<usize> =
                    branches.iter().map(|branch| self.add(branch, next)).collect();
                starts
                    .into_iter()
                    .reduce(|one, other| self.push(State::Fork([one, other])))
                    .unwrap_or(next)
            }
            Node::Repeat { body, least, most } => {
                let further = match *most {
                    Some(most) => (*least..most).fold(next, |rest, _| {
                        let once_more = self.add(body, rest);
                        self.push(State::Fork([once_more, next]))
                    }),
                    None => {
                        let fork = self.push(State::Fork([next; 2]));
                        self.states[fork] = State::Fork([self.add(body, fork), next]);
                        fork
                    }
                };
                (0..*least).fold(further, |rest, _| self.add(body, rest))
            }
        }
    }

    fn push(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }
}

/// A bound on both the states of a node and the work of adding them.
fn weight(node: &Node) -> usize {
    match node {
        Node::Class(_) => 1,
        Node::Sequence(parts) | Node::Choice(parts) => {
            parts.iter().map(weight).fold(1, usize::saturating_add)
        }
        Node::Repeat { body, least, most } => {
            let copies = most.unwrap_or(least.saturating_add(1));
            weight(body).saturating_add(1).saturating_mul(copies.max(1))
        }
    }
}

fn contains(class: &ClassUnicode, character: char) -> bool {
    let ranges = class.ranges();
    let place = ranges.partition_point(|range| range.end() < character);
    ranges.get(place).is_some_and(|range| range.start() <= character)
}
