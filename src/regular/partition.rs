//! A partition of the numbers below some count, which is refined by marking some of them and then splitting.

use std::ops::Range;

pub(super) struct Partition {
    /// The numbers, block by block. Within a block the marked ones come first.
    elements: Vec<u32>,
    /// For each number, its position in `elements` and its block.
    places: Vec<[u32; 2]>,
    blocks: Vec<Block>,
    /// The blocks that have a marked number.
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Block {
    start: u32,
    /// The position after the last marked number.
    marked: u32,
    end: u32,
}

impl Partition {
    /// The numbers that have the same key form a block.
    pub fn by_key(keys: &[u32]) -> Self {
        let mut elements: Vec<u32> = (0..keys.len() as u32).collect();
        elements.sort_by_key(|&number| keys[number as usize]);
        let (mut places, mut blocks, mut start) = (vec![[0; 2]; keys.len()], Vec::new(), 0);
        for alike in elements.chunk_by(|&a, &b| keys[a as usize] == keys[b as usize]) {
            alike
                .iter()
                .zip(start..)
                .for_each(|(&number, at)| places[number as usize] = [at, blocks.len() as u32]);
            blocks.push(Block { start, marked: start, end: start + alike.len() as u32 });
            start += alike.len() as u32;
        }
        Self { elements, places, blocks, touched: Vec::new() }
    }

    pub fn blocks(&self) -> usize {
        self.blocks.len()
    }

    pub fn block_of(&self, number: u32) -> usize {
        self.places[number as usize][1] as usize
    }

    pub fn members(&self, block: usize) -> &[u32] {
        &self.elements
            [Range { start: self.blocks[block].start as usize, end: self.blocks[block].end as usize }]
    }

    /// Marks a number that is not yet marked.
    #[inline]
    pub fn mark(&mut self, number: u32) {
        let [at, id] = self.places[number as usize];
        let block = &mut self.blocks[id as usize];
        self.touched.extend((block.marked == block.start).then_some(id));
        let other = self.elements[block.marked as usize];
        self.elements.swap(at as usize, block.marked as usize);
        self.places[other as usize][0] = at;
        self.places[number as usize][0] = block.marked;
        block.marked += 1;
    }

    /// Splits each block into its marked and its other numbers. The smaller part becomes a new block, at the end.
    pub fn split(&mut self) {
        while let Some(id) = self.touched.pop() {
            let Block { start, marked, end } = self.blocks[id as usize];
            let mut parts =
                [(start, marked), (marked, end)].map(|(start, end)| Block { start, marked: start, end });
            parts.sort_by_key(|part| part.end - part.start);
            let [smaller, larger] = parts;
            self.blocks[id as usize] = larger;
            if smaller.start < smaller.end {
                let numbers = &self.elements[smaller.start as usize..smaller.end as usize];
                numbers.iter().for_each(|&number| self.places[number as usize][1] = self.blocks.len() as u32);
                self.blocks.push(smaller);
            }
        }
    }
}
