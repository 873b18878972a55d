//! A grammar's ε-rules summed away, so that the chart can take it.
//!
//! Each rule has a *form* for each choice of nullable symbols to leave out. The forms make a grammar with the same
//! symbols, and the same sums over all spans that have a word. Their weights are items of a forest over the user's
//! own rules, so the one solver answers for their accuracy, and counts of forms lead back to counts of rules.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::forest::{Edge, Expectations, Forest, Item, Label, Weights};
use crate::intersect::Index;
use crate::model::{Grammar, Name, Rule, RuleId, Symbol};
use crate::semiring::{Number, Real, Semiring, Value, Weight};

/// A rule with k nullable symbols has 2ᵏ forms. With more than this many, it is binarized first.
const MOST_NULLABLE: usize = 4;

/// A forest under construction, whose edges may have any number of tails.
#[derive(Clone, Debug)]
struct Equations {
    items: Item,
    edges: Vec<(Item, Edge)>,
}

impl Equations {
    fn add_item(&mut self) -> Item {
        self.items += 1;
        self.items - 1
    }

    fn add(&mut self, head: Item, label: Option<Label>, mut tails: Vec<Item>) {
        while tails.len() > 2 {
            let pair = self.add_item();
            self.edges.push((pair, Edge::new(None, &tails.split_off(tails.len() - 2))));
            tails.push(pair);
        }
        self.edges.push((head, Edge::new(label, &tails)));
    }

    fn forest(&self) -> Forest {
        Forest::new(self.items as usize, &self.edges)
    }
}

/// A rule, or a part of one that was binarized. Only the topmost part has the rule's label.
type Part = (Symbol, Vec<Symbol>, Option<RuleId>);

#[derive(Debug)]
pub(super) struct Reduction {
    /// The forms, without weights. Its symbols are the grammar's own, and then those that binarizing adds.
    pub index: Index,
    /// The grammar's own symbols that derive the empty string.
    pub nullable: Vec<Symbol>,
    /// The item of each form. The item of a symbol's null weight has the symbol's number.
    forms: Vec<Item>,
    equations: Equations,
}

impl Reduction {
    pub fn new(index: &Index, budget: &Budget) -> Result<Self> {
        let grammar = &index.grammar;
        let (parts, nullable) = parts(index);
        let mut equations = Equations { items: nullable.len() as Item, edges: Vec::new() };
        let mut forms: IndexMap<(Symbol, Vec<Symbol>), Item, FxBuildHasher> = IndexMap::default();
        for (head, body, label) in parts {
            let optional = body.iter().filter(|symbol| nullable[symbol.index()]).count();
            for choice in 0..1u32 << optional {
                let mut drops = (0..optional).map(|bit| choice >> bit & 1 == 1);
                let (dropped, kept): (Vec<Symbol>, Vec<Symbol>) =
                    body.iter().partition(|symbol| nullable[symbol.index()] && drops.next() == Some(true));
                budget.hold(200 + 8 * body.len() as u64).and(budget.work(10 + body.len()))?;
                let item = match kept.is_empty() {
                    true => head.0,
                    false => *forms.entry((head, kept)).or_insert_with(|| equations.add_item()),
                };
                equations.add(item, label, dropped.iter().map(|symbol| symbol.0).collect());
            }
            budget.allow(Limit::Rules, forms.len() as u64)?;
        }
        let added = std::iter::repeat_n(Name::Added("part".into()), nullable.len() - grammar.names.len());
        let rule = |(head, body): &(Symbol, Vec<Symbol>)| Rule {
            head: *head,
            body: body[..].into(),
            weight: None,
            place: None,
            position: 0,
        };
        let reduced = Grammar {
            names: grammar.names.iter().cloned().chain(added).collect(),
            rules: Arc::new(forms.keys().map(rule).collect()),
            semiring: None,
            ..grammar.clone()
        };
        Ok(Self {
            index: Index::new(&reduced, Semiring::Boolean)?,
            nullable: grammar.symbols().filter(|symbol| nullable[symbol.index()]).collect(),
            forms: forms.into_values().collect(),
            equations,
        })
    }

    /// The weight of each form, and then the null weight of each of [`Self::nullable`].
    pub fn weights(&self, weights: &Weights, budget: &Budget) -> Result<Vec<Value>> {
        /// A form's weight can be a factor twice for each word, so its error must be far below a stringsum's.
        const TOLERANCE: f64 = 1e-13;
        let roots = self.forms.iter().copied().chain(self.nullable.iter().map(|symbol| symbol.0));
        weights.sums_within(TOLERANCE, &self.equations.forest(), &roots.collect::<Vec<_>>(), budget)
    }

    /// Rewrites a forest whose labels are forms as one whose labels are rules. Returns it with its new `roots`.
    pub fn expand(&self, forest: &Forest, roots: &[Item]) -> (Forest, Vec<Item>) {
        let (mut all, first) = (self.equations.clone(), self.equations.items);
        all.items += forest.items() as Item;
        for head in 0..forest.items() as Item {
            for edge in forest.edges(head) {
                let form = edge.label().map(|form| self.forms[form as usize]);
                let tails = form.into_iter().chain(edge.tails().iter().map(|tail| first + tail));
                all.add(first + head, None, tails.collect());
            }
        }
        (all.forest(), roots.iter().map(|root| first + root).collect())
    }

    /// The expected count of each rule. `forms` has the expected count and the weight of each form that is used.
    pub fn rule_counts(
        &self,
        forms: &[(Label, Real, Real)],
        weights: &Weights,
        budget: &Budget,
    ) -> Result<FxHashMap<Label, Real>> {
        // The goal draws one use of a form at random, so its counts are those of the rules for each such use.
        let (mut all, first) = (self.equations.clone(), weights.label_count() as Label);
        let (goal, mut shares, mut uses) = (all.add_item(), Vec::new(), Real::zero());
        for (&(form, count, weight), label) in forms.iter().zip(first..) {
            all.add(goal, Some(label), vec![self.forms[form as usize]]);
            shares.push(Some(Number::from_real(count.over(weight))));
            uses = uses.plus(&count);
        }
        let counts =
            Expectations::new(&all.forest(), Some(goal), &weights.followed_by(shares), budget)?.counts;
        let own = counts.into_iter().filter(|&(label, _)| label < first);
        Ok(own.map(|(rule, count)| (rule, count.times(&uses))).collect())
    }
}

/// The rules of `index`, with those that have too many forms binarized, and whether each symbol is nullable.
fn parts(index: &Index) -> (Vec<Part>, Vec<bool>) {
    let ids = index.present_rules();
    let rules = ids.iter().map(|&id| index.grammar.rule(id));
    let present = Grammar { rules: Arc::new(rules.cloned().collect()), ..index.grammar.clone() };
    let found = present.nullable();
    let mut nullable: Vec<bool> = present.symbols().map(|symbol| found[symbol.index()]).collect();
    let (mut parts, mut pairs) = (Vec::new(), FxHashMap::default());
    for (rule, id) in present.rules.iter().zip(ids) {
        let mut body = rule.body.to_vec();
        if let [first, ref middle @ .., last] = body[..]
            && body.iter().filter(|symbol| nullable[symbol.index()]).count() > MOST_NULLABLE
        {
            let prefix = middle.iter().fold(first, |left, &right| {
                *pairs.entry([left, right]).or_insert_with(|| {
                    let pair = Symbol(nullable.len() as u32);
                    nullable.push(nullable[left.index()] && nullable[right.index()]);
                    parts.push((pair, vec![left, right], None));
                    pair
                })
            });
            body = vec![prefix, last];
        }
        parts.push((rule.head, body, Some(id)));
    }
    (parts, nullable)
}
