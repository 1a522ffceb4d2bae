//! The partition of least expected VI, argmin_z′ E[VI(z, z′) | Y] (equation 15 of "Extended stochastic block
//! models"), by a SALSO-style search (Dahl, Johnson and Müller).
//!
//! With f(x) = x log₂ x, the part of n E[VI] that depends on the candidate is
//! Σ_h f(n_h) − 2 Σ_draws w Σ_hk f(n_hk), which changes by a few table entries when a node moves.

use super::{Label, Partition, Sample};
use crate::base::random::{Random, below};
use rand::seq::SliceRandom;

/// Restarts explore on a subsample of about this many labels; the winner is refined on all draws.
const EXPLORED_LABELS: usize = 40_000;
/// Each is one search from a draw and one from a sequential allocation.
const RESTARTS: usize = 12;
/// Larger networks get fewer restarts, in proportion.
const RESTARTED_NODES: usize = 1000;

pub fn minimum_vi(sample: &Sample, random: &mut Random) -> Partition {
    let nodes = sample.nodes();
    let subsample = sample.reduced((EXPLORED_LABELS / nodes).max(24));
    let mut search = Search::new(&subsample);
    let commonest = sample.distinct.iter().max_by_key(|draw| draw.1).expect("a sample has draws").0;
    let mut candidates = vec![
        search.refine(&Partition::from_labels(&vec![0; nodes], 1), random),
        search.refine(commonest, random),
    ];
    for _ in 0..(RESTARTS * RESTARTED_NODES / nodes).clamp(1, RESTARTS) {
        let (draw, _) = subsample.distinct[below(random, subsample.distinct.len())];
        candidates.push(search.refine(draw, random));
        search.clear();
        let mut order: Vec<_> = (0..nodes).collect();
        order.shuffle(random);
        order.into_iter().for_each(|node| search.put(node, search.best_block(node, None)));
        candidates.push(search.improve(random));
    }
    let candidates = Sample::new(&candidates);
    let scored = candidates.distinct.iter().map(|&(candidate, _)| (sample.expected_vi(candidate), candidate));
    let best = match candidates.distinct[..] {
        [(only, _)] => only,
        _ => scored.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are candidates").1,
    };
    Search::new(sample).refine(best, random)
}

fn x_log_x(x: usize) -> f64 {
    x as f64 * (x.max(1) as f64).log2()
}

fn bit_of(block: usize) -> u64 {
    1_u64.checked_shl(block as u32).unwrap_or(0)
}

struct Search {
    weights: Vec<f64>,
    /// For each node and draw, the node's block among all blocks of all draws.
    cells: Vec<Vec<u32>>,
    /// For each block of the candidate, its overlap with each block of each draw.
    overlaps: Vec<Vec<u16>>,
    /// For each block of each draw, which of the candidate's first 64 blocks overlap it.
    overlapping: Vec<u64>,
    /// For each block of each draw, the weight of its draw.
    block_weights: Vec<f64>,
    sizes: Vec<usize>,
    labels: Vec<Label>,
    /// f(x + 1) − f(x).
    growth: Vec<f64>,
    loss: f64,
    /// A move must gain more than the rounding that a pass over the nodes gathers, or the search could cycle.
    least_gain: f64,
}

impl Search {
    fn new(sample: &Sample) -> Self {
        let nodes = sample.nodes();
        let mut cells = vec![Vec::new(); nodes];
        let mut block_weights = Vec::new();
        for (draw, share) in sample.weighted() {
            for (node, row) in cells.iter_mut().enumerate() {
                row.push((block_weights.len() + draw.block_of(node)) as u32);
            }
            block_weights.extend(std::iter::repeat_n(share, draw.blocks()));
        }
        Self {
            weights: sample.weighted().map(|(_, share)| share).collect(),
            cells,
            overlaps: Vec::new(),
            overlapping: vec![0; block_weights.len()],
            block_weights,
            sizes: Vec::new(),
            labels: vec![0; nodes],
            growth: (0..=nodes).map(|x| x_log_x(x + 1) - x_log_x(x)).collect(),
            loss: 0.0,
            least_gain: (1e-13 * (nodes as f64).powi(2)).max(1e-9),
        }
    }

    fn clear(&mut self) {
        self.overlaps.clear();
        self.overlapping.fill(0);
        self.sizes.clear();
        self.loss = 0.0;
    }

    /// The loss added by putting a node, which has been taken out, in a block.
    fn cost(&self, node: usize, block: usize) -> f64 {
        if self.sizes.get(block).is_none_or(|&size| size == 0) {
            return 0.0;
        }
        let overlaps = &self.overlaps[block];
        let terms = self.cells[node].iter().zip(&self.weights);
        let shared: f64 =
            terms.map(|(&cell, weight)| weight * self.growth[usize::from(overlaps[cell as usize])]).sum();
        self.growth[self.sizes[block]] - 2.0 * shared
    }

    fn empty_block(&self) -> usize {
        self.sizes.iter().position(|&size| size == 0).unwrap_or(self.sizes.len())
    }

    /// The cheapest block, a new one included.
    fn best_block(&self, node: usize, barred: Option<usize>) -> usize {
        // A block of a draw overlaps few of the candidate's, and the others add nothing to a cost.
        let mut shared = [0.0; 64];
        for (&cell, weight) in self.cells[node].iter().zip(&self.weights) {
            let mut blocks = self.overlapping[cell as usize];
            while blocks != 0 {
                let block = blocks.trailing_zeros() as usize;
                shared[block] += weight * self.growth[usize::from(self.overlaps[block][cell as usize])];
                blocks &= blocks - 1;
            }
        }
        let cost = |block: usize| match shared.get(block) {
            Some(shared) => self.growth[self.sizes[block]] - 2.0 * shared,
            None => self.cost(node, block),
        };
        let open = (0..self.sizes.len()).filter(|&block| self.sizes[block] > 0 && Some(block) != barred);
        let costs = open.map(|block| (cost(block), block));
        costs.fold((0.0, self.empty_block()), |best, next| if next.0 < best.0 { next } else { best }).1
    }

    fn put(&mut self, node: usize, block: usize) {
        self.loss += self.cost(node, block);
        while self.sizes.len() <= block {
            self.sizes.push(0);
            self.overlaps.push(vec![0; self.block_weights.len()]);
        }
        let (overlaps, bit) = (&mut self.overlaps[block], bit_of(block));
        for &cell in &self.cells[node] {
            overlaps[cell as usize] += 1;
            self.overlapping[cell as usize] |= bit;
        }
        self.sizes[block] += 1;
        self.labels[node] = block as Label;
    }

    fn take(&mut self, node: usize) -> usize {
        let block = usize::from(self.labels[node]);
        let (overlaps, bit) = (&mut self.overlaps[block], bit_of(block));
        for &cell in &self.cells[node] {
            overlaps[cell as usize] -= 1;
            self.overlapping[cell as usize] ^= bit * u64::from(overlaps[cell as usize] == 0);
        }
        self.sizes[block] -= 1;
        self.loss -= self.cost(node, block);
        block
    }

    fn refine(&mut self, start: &Partition, random: &mut Random) -> Partition {
        self.clear();
        (0..start.nodes()).for_each(|node| self.put(node, start.block_of(node)));
        self.improve(random)
    }

    /// Reallocates nodes, and dissolves and merges blocks, until nothing helps.
    fn improve(&mut self, random: &mut Random) -> Partition {
        let mut order: Vec<_> = (0..self.labels.len()).collect();
        loop {
            let before = self.loss;
            order.shuffle(random);
            for &node in &order {
                self.take(node);
                self.put(node, self.best_block(node, None));
            }
            if self.loss > before - self.least_gain {
                (0..self.sizes.len()).for_each(|block| self.try_dissolving(block, &order));
                self.merge_blocks();
            }
            if self.loss > before - self.least_gain {
                return Partition::from_labels(&self.labels, self.sizes.len());
            }
        }
    }

    /// Merges each two blocks for which that lowers the loss.
    fn merge_blocks(&mut self) {
        let f: Vec<_> = (0..=self.labels.len()).map(x_log_x).collect();
        let joined = |a: usize, b: usize| f[a + b] - f[a] - f[b];
        for second in 0..self.sizes.len() {
            // Only the blocks of draws that both overlap count.
            let cells: Vec<_> =
                (0..self.block_weights.len()).filter(|&cell| self.overlaps[second][cell] > 0).collect();
            for first in 0..second {
                let (ours, theirs) = (&self.overlaps[first], &self.overlaps[second]);
                let term =
                    |&cell: &usize| self.block_weights[cell] * joined(ours[cell].into(), theirs[cell].into());
                let shared: f64 = cells.iter().filter(|&&cell| ours[cell] > 0).map(term).sum();
                if joined(self.sizes[first], self.sizes[second]) - 2.0 * shared < -self.least_gain {
                    for node in 0..self.labels.len() {
                        if usize::from(self.labels[node]) == second {
                            self.take(node);
                            self.put(node, first);
                        }
                    }
                }
            }
        }
    }

    /// Empties a block and allocates its nodes afresh; undone unless the loss falls.
    fn try_dissolving(&mut self, block: usize, order: &[usize]) {
        let members: Vec<_> =
            order.iter().copied().filter(|&node| usize::from(self.labels[node]) == block).collect();
        if members.len() < 2 {
            return;
        }
        let before = self.loss;
        members.iter().for_each(|&node| _ = self.take(node));
        members.iter().for_each(|&node| self.put(node, self.best_block(node, Some(block))));
        if self.loss > before - self.least_gain {
            members.iter().for_each(|&node| _ = self.take(node));
            members.iter().for_each(|&node| self.put(node, block));
        }
    }
}
