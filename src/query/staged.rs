//! A transform with the grammar after each of its stages, for the page to show.

use rustc_hash::FxHashSet;

use super::Transform;
use crate::budget::Budget;
use crate::error::Result;
use crate::model::{Grammar, Name};
use crate::semiring::{Arithmetic, Semiring};
use crate::transform::{self, Kept, Stage};

/// What made one grammar of the one before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    Stage(Stage),
    /// A transform that has no stages of its own.
    Whole(Transform),
}

/// Gives the names `X1`, `X2` and so on to new symbols, and never the same name twice.
struct Namer {
    taken: FxHashSet<String>,
    count: usize,
}

impl Namer {
    fn name(&mut self, grammar: Grammar) -> Grammar {
        let rename = |name: &Name| match name {
            Name::Word(_) | Name::Plain(_) => name.clone(),
            _ => loop {
                self.count += 1;
                let name = format!("X{}", self.count);
                if !self.taken.contains(&name) {
                    break Name::Plain(name.into());
                }
            },
        };
        Grammar { names: grammar.names.iter().map(rename).collect(), ..grammar }
    }
}

impl Transform {
    /// Each stage with its result, in which new symbols have short names. The left-corner transformations keep their
    /// own names, which say what they mean.
    pub fn staged(
        self,
        grammar: &Grammar,
        semiring: Semiring,
        budget: &Budget,
    ) -> Result<Vec<(Change, Grammar)>> {
        let arithmetic =
            |grammar: &Grammar| Ok(Arithmetic::new(semiring, &grammar.numbers(semiring)?, budget));
        let mut namer = Namer { taken: grammar.names.iter().map(Name::to_string).collect(), count: 0 };
        let stages = match self {
            Self::Cnf => transform::CHOMSKY.to_vec(),
            Self::Gnf => transform::GREIBACH.to_vec(),
            Self::RemoveLeftRecursion => {
                let arithmetic: Result<Arithmetic> = arithmetic(grammar);
                transform::without_left_recursion(grammar, &arithmetic?)?.0
            }
            _ => {
                let result = self.apply(grammar, semiring, budget)?;
                let keeps_names = self.left_corner_options().is_some();
                return Ok(vec![(
                    Change::Whole(self),
                    if keeps_names { result } else { namer.name(result) },
                )]);
            }
        };
        let mut current = transform::trim(grammar, budget)?;
        let is_trimmed = current.rules.len() < grammar.rules.len();
        let mut all = Vec::from_iter(is_trimmed.then(|| (Change::Whole(Self::Trim), current.clone())));
        for stage in stages {
            let apply = |grammar: &Grammar, arithmetic: &Arithmetic| stage.apply(grammar, arithmetic);
            current = transform::with_safe_rounding(&current, &arithmetic(&current)?, Kept::AllSums, &apply)?;
            if matches!(stage, Stage::TurnAll | Stage::TurnRecursive) {
                current = transform::thaw(&current, budget)?;
            }
            current = namer.name(current);
            all.push((Change::Stage(stage), current.clone()));
        }
        Ok(all)
    }
}
