//! The stacks of all steps of a parser, which share their lower parts.

/// A stack, as its top entry's place in [`Stacks`] and its number of entries.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Stack {
    top: usize,
    pub depth: usize,
}

/// Every entry that was ever pushed, each with the stack under it.
#[derive(Clone, Debug)]
pub(super) struct Stacks<T>(Vec<(T, Stack)>);

impl<T: Copy> Stacks<T> {
    pub fn new() -> Self {
        Self(Vec::new())
    }

    pub fn push(&mut self, below: Stack, entries: impl IntoIterator<Item = T>) -> Stack {
        entries.into_iter().fold(below, |below, entry| {
            self.0.push((entry, below));
            Stack { top: self.0.len() - 1, depth: below.depth + 1 }
        })
    }

    pub fn top(&self, stack: Stack) -> Option<T> {
        (stack.depth > 0).then(|| self.0[stack.top].0)
    }

    /// The stack without its top `count` entries, which it must have.
    pub fn pop(&self, stack: Stack, count: usize) -> Stack {
        (0..count).fold(stack, |stack, _| self.0[stack.top].1)
    }

    /// A stack's entries from the bottom up.
    pub fn entries(&self, mut stack: Stack) -> Vec<T> {
        let mut entries = Vec::with_capacity(stack.depth);
        while let Some(entry) = self.top(stack) {
            entries.push(entry);
            stack = self.pop(stack, 1);
        }
        entries.reverse();
        entries
    }
}
