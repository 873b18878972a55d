//! The stringsums of many strings from one forest, in which each distinct substring is parsed once.
//!
//! The best strings of a recursive grammar are much alike. A thousand strings of one letter have a thousand
//! substrings between them, where their own forests would have a hundred million spans.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::budget::{Budget, Limit};
use crate::error::Result;
use crate::forest::{Edge, Edges, Item, Label};
use crate::intersect::Index;
use crate::model::{Symbol, Text};
use crate::semiring::Value;

/// The most steps that building the forest may take.
const MOST_STEPS: u64 = 20_000_000;
/// Sharing must save this many splits for each that it costs, since a string's own chart is quicker at each.
const LEAST_SAVING: u64 = 30;

/// A substring, by its number. The empty one is 0.
type Substring = usize;

#[derive(Clone, Copy, Default)]
struct Links {
    without_last: Substring,
    without_first: Substring,
    last: Option<Symbol>,
    length: usize,
}

/// The stringsum of each of `strings`, whose words the grammar must have. `None` if they share too little.
pub(crate) fn shared_stringsums(
    index: &Index,
    strings: &[Vec<Text>],
    budget: &Budget,
) -> Result<Option<Vec<Value>>> {
    let apart =
        strings.iter().map(|words| (words.len() as u64).saturating_pow(3) / 6).fold(0, u64::saturating_add);
    let build = || {
        let (links, wholes) = substrings(index, strings, budget)?;
        let mut builder =
            Builder { index, budget, links, items: Vec::new(), count: 0, edges: Edges::default() };
        let splits: u64 = builder.links.iter().map(|links| links.length as u64).sum();
        if splits * LEAST_SAVING > apart {
            return Ok(None);
        }
        (0..builder.links.len()).try_for_each(|substring| builder.parse(substring))?;
        let roots = wholes.iter().map(|&whole| builder.items[whole].get(&index.grammar.start.0).copied());
        Ok(roots
            .collect::<Option<Vec<Item>>>()
            .map(|roots| (builder.edges.into_forest(builder.count as usize, budget), roots)))
    };
    let built = budget.scratch(|| budget.within(Limit::Steps, budget.steps() + MOST_STEPS, build))?.flatten();
    built.map(|(forest, roots)| budget.scratch(|| index.weights.sums(&forest, &roots, budget))).transpose()
}

/// The distinct substrings, each after its own substrings, and the one that is each whole string. This is a suffix
/// trie, built a word at a time (Ukkonen 1995).
fn substrings(index: &Index, strings: &[Vec<Text>], budget: &Budget) -> Result<(Vec<Links>, Vec<Substring>)> {
    let (mut links, mut longer) = (vec![Links::default()], FxHashMap::default());
    let mut add = |whole: Substring, word: &Text| {
        let last = index.alphabet.number(word).map(Symbol);
        let suffixes = std::iter::successors(Some(whole), |&own| (own > 0).then(|| links[own].without_first));
        let lacking: Vec<Substring> =
            suffixes.take_while(|&own| !longer.contains_key(&(own, last))).collect();
        for &own in lacking.iter().rev() {
            let without_first = if own == 0 { 0 } else { longer[&(links[own].without_first, last)] };
            longer.insert((own, last), links.len());
            links.push(Links { without_last: own, without_first, last, length: links[own].length + 1 });
            budget.hold(300).and(budget.work(20 + links[own].length))?;
        }
        Ok(longer[&(whole, last)])
    };
    let wholes = strings.iter().map(|words| words.iter().try_fold(0, &mut add)).collect::<Result<_>>()?;
    Ok((links, wholes))
}

/// For each prefix of a rule's body that derives a substring, its item.
type Items = IndexMap<u32, Item, FxBuildHasher>;

struct Builder<'a> {
    index: &'a Index,
    budget: &'a Budget<'a>,
    links: Vec<Links>,
    /// The items of each substring so far.
    items: Vec<Items>,
    count: Item,
    edges: Edges,
}

impl Builder<'_> {
    /// Adds an edge to an item of the newest substring.
    fn add(&mut self, prefix: u32, label: Option<Label>, tails: &[Item]) -> Result<()> {
        let own = self.items.len() - 1;
        let item = *self.items[own].entry(prefix).or_insert(self.count);
        self.count += u32::from(item == self.count);
        self.budget.work(10).and(self.edges.push(item, Edge::new(label, tails), self.budget))
    }

    /// Adds the edges by which the item `left` of `prefix` grows by a symbol of the substring `right`. Only the
    /// items of `right` whose positions are `wanted` count.
    fn join(
        &mut self,
        (prefix, left): (u32, Item),
        right: Substring,
        wanted: impl Fn(usize) -> bool,
    ) -> Result<()> {
        for &(symbol, longer) in self.index.extensions.of(prefix) {
            if let Some((_, _, &item)) = self.items[right].get_full(&symbol.0).filter(|found| wanted(found.0))
            {
                self.add(longer, None, &[left, item])?;
            }
        }
        self.budget.work(1 + self.index.extensions.of(prefix).len())
    }

    fn entry(&self, substring: Substring, at: usize) -> Option<(u32, Item)> {
        self.items[substring].get_index(at).map(|(&prefix, &item)| (prefix, item))
    }

    /// Finds the items of the next substring.
    fn parse(&mut self, own: Substring) -> Result<()> {
        let (index, Links { last, length, .. }) = (self.index, self.links[own]);
        self.items.push(Items::default());
        for &rule in index.nullary.iter().filter(|_| length == 0) {
            self.add(index.grammar.rule(rule).head.0, Some(rule), &[])?;
        }
        last.iter().filter(|_| length == 1).try_for_each(|word| self.add(word.0, None, &[]))?;
        let shortened = |step: fn(&Links) -> Substring| -> Vec<Substring> {
            std::iter::successors(Some(own), |&at| Some(step(&self.links[at]))).take(length).skip(1).collect()
        };
        let (lefts, rights) = (shortened(|links| links.without_last), shortened(|links| links.without_first));
        for (left, right) in lefts.into_iter().zip(rights.into_iter().rev()) {
            for at in 0..self.items[left].len() {
                self.entry(left, at).into_iter().try_for_each(|entry| self.join(entry, right, |_| true))?;
            }
        }
        // Each item meets the items of the empty substring. Within that substring, the later of two takes the step.
        let mut at = 0;
        while let Some(entry @ (prefix, item)) = self.entry(own, at) {
            for &rule in index.completions.of(prefix) {
                self.add(index.grammar.rule(rule).head.0, Some(rule), &[item])?;
            }
            self.join(entry, 0, |other| own > 0 || other <= at)?;
            for empty in
                (0..if own > 0 { self.items[0].len() } else { at }).filter(|_| index.symbol(prefix).is_some())
            {
                self.entry(0, empty)
                    .into_iter()
                    .try_for_each(|entry| self.join(entry, own, |other| other == at))?;
            }
            at += 1;
        }
        self.budget.hold(40 * at as u64)
    }
}
