//! An automaton as a regular expression, by eliminating its states (Brzozowski and McCluskey 1963). The state with the
//! fewest paths through it goes first, which keeps the expression short.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::machine::{EMPTY, Label, Machine};
use crate::budget::Budget;
use crate::error::Result;
use crate::format::text::{is_empty_word, quoted};

/// An expression, whose parts are positions in [`Expressions::nodes`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Label(Label),
    Choice(usize, usize),
    Sequence(usize, usize),
    Star(usize),
}

/// The arcs that leave a state: the expression for each state that they enter.
type Leaving = BTreeMap<usize, usize>;

/// The position of the expression for the empty string.
const NOTHING: usize = 0;

/// Expressions that share their equal parts.
struct Expressions {
    nodes: IndexSet<Node, FxBuildHasher>,
    /// For each expression, whether it matches the empty string.
    is_nullable: Vec<bool>,
}

impl Expressions {
    fn new() -> Self {
        Self { nodes: IndexSet::from_iter([Node::Label(EMPTY)]), is_nullable: vec![true] }
    }

    fn add(&mut self, node: Node) -> usize {
        let is_nullable = match node {
            Node::Label(label) => label == EMPTY,
            Node::Choice(a, b) => self.is_nullable[a] || self.is_nullable[b],
            Node::Sequence(a, b) => self.is_nullable[a] && self.is_nullable[b],
            Node::Star(_) => true,
        };
        let (at, is_new) = self.nodes.insert_full(node);
        self.is_nullable.extend(is_new.then_some(is_nullable));
        at
    }

    fn choice(&mut self, a: usize, b: usize) -> usize {
        match (a.min(b), a.max(b)) {
            (a, b) if a == b || a == NOTHING && self.is_nullable[b] => b,
            (a, b) => self.add(Node::Choice(a, b)),
        }
    }

    fn sequence(&mut self, a: usize, b: usize) -> usize {
        if a == NOTHING || b == NOTHING { a.max(b) } else { self.add(Node::Sequence(a, b)) }
    }

    fn star(&mut self, inner: usize) -> usize {
        match self.nodes[inner] {
            Node::Label(EMPTY) | Node::Star(_) => inner,
            Node::Choice(NOTHING, other) => self.star(other),
            _ => self.add(Node::Star(inner)),
        }
    }

    /// `spell` gives a label's text, and `signs` are those between alternatives and between the parts of a sequence.
    fn text(
        &self,
        root: usize,
        spell: impl Fn(Label) -> String,
        [choice, then]: [&str; 2],
        budget: &Budget,
    ) -> Result<String> {
        enum Piece<'a> {
            /// An expression, and how tightly it must hold together.
            Part(usize, u8),
            Sign(&'a str),
        }
        use Piece::{Part, Sign};
        let (mut text, mut todo) = (String::new(), vec![Part(root, 0)]);
        while let Some(piece) = todo.pop() {
            budget.allow_text(8 * text.len() as u64).and(budget.work(10))?;
            match piece {
                Sign(sign) => text += sign,
                Part(at, tightness) => match (self.nodes[at], tightness) {
                    (Node::Label(label), _) => text += &spell(label),
                    (Node::Choice(..), 1..) | (Node::Sequence(..), 2..) => {
                        todo.extend([Sign(")"), Part(at, 0), Sign("(")])
                    }
                    (Node::Choice(a, b), _) => todo.extend([Part(b, 0), Sign(choice), Part(a, 0)]),
                    (Node::Sequence(a, b), _) => todo.extend([Part(b, 1), Sign(then), Part(a, 1)]),
                    (Node::Star(inner), _) => todo.extend([Sign("*"), Part(inner, 2)]),
                },
            }
        }
        Ok(text)
    }
}

impl Machine {
    /// The expression from a new first state to a new last one, if there is a path. `watch` sees each state's arcs at
    /// the start, and after each state that is eliminated.
    fn eliminated(
        &self,
        expressions: &mut Expressions,
        budget: &Budget,
        watch: &mut dyn FnMut(Option<usize>, &[Leaving]),
    ) -> Result<Option<usize>> {
        let (first, last) = (self.names.len(), self.names.len() + 1);
        let mut leaving = vec![Leaving::new(); last + 1];
        let mut entering = vec![BTreeSet::<usize>::new(); last + 1];
        let connect = |leaving: &mut BTreeMap<_, _>, to, more, expressions: &mut Expressions| {
            leaving.insert(to, leaving.get(&to).map_or(more, |&known| expressions.choice(known, more)));
            budget.work(50).and(budget.hold(150))
        };
        let arcs = self.arcs.iter().map(|arc| (arc.from as usize, arc.label, arc.to as usize));
        let starts = self.initials.iter().map(|end| (first, EMPTY, end.0 as usize));
        for (from, label, to) in
            arcs.chain(starts).chain(self.finals.iter().map(|end| (end.0 as usize, EMPTY, last)))
        {
            entering[to].insert(from);
            connect(&mut leaving[from], to, expressions.add(Node::Label(label)), expressions)?;
        }
        watch(None, &leaving);
        let mut costs: Vec<usize> =
            (0..first).map(|state| entering[state].len() * leaving[state].len()).collect();
        let mut queue: BTreeSet<(usize, usize)> = costs.iter().copied().zip(0..).collect();
        while let Some((_, state)) = queue.pop_first() {
            let (mut onward, mut sources) =
                (std::mem::take(&mut leaving[state]), std::mem::take(&mut entering[state]));
            let again = onward.remove(&state).map_or(NOTHING, |round| expressions.star(round));
            sources.remove(&state);
            for &from in &sources {
                let before = leaving[from]
                    .remove(&state)
                    .map_or(NOTHING, |before| expressions.sequence(before, again));
                for (&to, &after) in &onward {
                    entering[to].remove(&state);
                    entering[to].insert(from);
                    connect(&mut leaving[from], to, expressions.sequence(before, after), expressions)?;
                }
            }
            for other in sources.into_iter().chain(onward.into_keys()).filter(|&other| other < first) {
                queue.remove(&(costs[other], other));
                costs[other] = entering[other].len() * leaving[other].len();
                queue.insert((costs[other], other));
            }
            watch(Some(state), &leaving);
        }
        Ok(leaving[first].get(&last).copied())
    }

    /// An expression for the machine's strings: in a textbook's notation if each word is one letter or digit, and
    /// otherwise a `%regex` line.
    pub fn expression(self, budget: &Budget) -> Result<String> {
        self.require_acceptor()?;
        let (own, mut expressions) = (self.trimmed(), Expressions::new());
        let Some(root) = own.eliminated(&mut expressions, budget, &mut |_, _| ())? else {
            return Ok("∅".into());
        };
        let (text, is_ours) = own.written(&expressions, root, budget)?;
        Ok(if is_ours { format!("%regex {text}") } else { text })
    }

    /// Each state as it is eliminated, with the arcs that are then left.
    #[cfg(feature = "workbench")]
    #[expect(clippy::type_complexity, reason = "`working` gives the pairs a name")]
    pub(super) fn eliminations(
        &self,
        budget: &Budget,
    ) -> Result<Vec<(Option<u32>, Vec<([u32; 2], String)>)>> {
        let (mut expressions, mut steps) = (Expressions::new(), Vec::new());
        self.eliminated(&mut expressions, budget, &mut |state, leaving| {
            steps.push((state, leaving.to_vec()))
        })?;
        let step = |(state, leaving): (Option<usize>, Vec<Leaving>)| {
            let arcs = leaving.iter().zip(0..).flat_map(|(own, from)| own.iter().map(move |arc| (from, arc)));
            let arcs = arcs.map(|(from, (&to, &root))| {
                Ok(([from, to as u32], self.written(&expressions, root, budget)?.0))
            });
            Ok((state.map(|state| state as u32), arcs.collect::<Result<_>>()?))
        };
        steps.into_iter().map(step).collect()
    }

    /// An expression's text, and whether it is in our notation and not a textbook's.
    fn written(&self, expressions: &Expressions, root: usize, budget: &Budget) -> Result<(String, bool)> {
        let is_bare = |word: &str| word.chars().all(char::is_alphanumeric) && !is_empty_word(word);
        let spell = |label: Label| match self.labels[label as usize][0].as_deref() {
            None => "ε".into(),
            Some(word) => {
                if is_bare(word) {
                    word.into()
                } else {
                    quoted(word)
                }
            }
        };
        // Three letters in a row could spell `eps`, so a machine that has them all keeps its spaces.
        let words: Vec<&str> = self.labels.iter().filter_map(|label| label[0].as_deref()).collect();
        let could_be_misread =
            ["e", "p", "s"].iter().all(|letter| words.iter().any(|word| word.eq_ignore_ascii_case(letter)));
        let is_ours =
            could_be_misread || !words.iter().all(|word| is_bare(word) && word.chars().count() == 1);
        Ok((expressions.text(root, spell, if is_ours { [" | ", " "] } else { ["+", ""] }, budget)?, is_ours))
    }
}
