//! The part of ln p that couples all blocks, kept up to date as nodes move.
//!
//! |Ψ + M| = |A| / Π n_k for A = T S + diag(n_k Ψ_kk). A node changes one row and column of A, so A⁻¹ scores all
//! its candidate blocks in K² steps.

use super::{Block, Correlation, Sums, Totals};
use crate::models::block::likelihood::{BlockPairs, PartitionTerm};

/// A⁻¹ is computed afresh after this many updates, so that rounding never builds up.
const UPDATES: u32 = 100;

/// G = A⁻¹, with the rest of what ln p needs.
#[derive(Default)]
pub(super) struct Inverse {
    /// Row by row, over all slots.
    cells: Vec<f64>,
    blocks: Vec<Block>,
    totals: Totals,
    ln_determinant: f64,
    value: f64,
    updates: u32,
    /// Working space: G u, for the vector u that a node adds to a row of A.
    image: Vec<f64>,
    column: Vec<f64>,
}

impl Clone for Inverse {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.clone_from(self);
        copy
    }

    fn clone_from(&mut self, other: &Self) {
        self.cells.clone_from(&other.cells);
        self.blocks.clone_from(&other.blocks);
        (self.totals, self.ln_determinant) = (other.totals, other.ln_determinant);
        (self.value, self.updates) = (other.value, other.updates);
    }
}

impl Inverse {
    #[inline(always)]
    fn at(&self, h: usize, k: usize) -> f64 {
        self.cells[h * self.blocks.len() + k]
    }

    /// For u = T × the links, sets `image` to G u and returns u′ G u.
    #[inline(always)]
    fn apply(&mut self, links: &[Sums], points: f64) -> f64 {
        self.image.resize(links.len(), 0.0);
        let mut form = 0.0;
        for ((image, row), link) in self.image.iter_mut().zip(self.cells.chunks_exact(links.len())).zip(links)
        {
            *image = points * row.iter().zip(links).map(|(cell, link)| cell * link.x).sum::<f64>();
            form += *image * link.x;
        }
        points * form
    }

    /// Takes a slot's row and column out of A, which leaves zeros in those of G.
    fn remove_line(&mut self, model: &Correlation, slot: usize) {
        let slots = self.blocks.len();
        self.column.clear();
        self.column.extend_from_slice(&self.cells[slot * slots..][..slots]);
        let pivot = self.column[slot];
        self.ln_determinant += model.ln.of(pivot);
        add_outer(&mut self.cells, &self.column, -1.0 / pivot);
        for other in 0..slots {
            (self.cells[slot * slots + other], self.cells[other * slots + slot]) = (0.0, 0.0);
        }
    }

    /// Borders A with a row and column. |A| grows by the factor of their Schur complement.
    fn add_line(&mut self, model: &Correlation, slot: usize, row: &[Sums]) {
        self.blocks[slot] = model.block(row[slot].y as usize, row[slot].x);
        let complement = self.blocks[slot].diagonal - self.apply(row, model.points);
        self.ln_determinant += model.ln.of(complement);
        self.image[slot] = -1.0;
        add_outer(&mut self.cells, &self.image, 1.0 / complement);
    }
}

#[inline(always)]
fn add_outer(matrix: &mut [f64], vector: &[f64], scale: f64) {
    for (row, &left) in matrix.chunks_exact_mut(vector.len()).zip(vector) {
        let left = scale * left;
        row.iter_mut().zip(vector).for_each(|(cell, right)| *cell += left * right);
    }
}

/// |A′| / |A| when row and column c take in u, and A_cc grows by `growth` in all.
#[inline(always)]
fn determinant_ratio(g_cc: f64, g_cu: f64, g_uu: f64, u_c: f64, growth: f64) -> f64 {
    (1.0 + g_cu) * (1.0 + g_cu) + g_cc * (growth - 2.0 * u_c - g_uu)
}

impl PartitionTerm<Correlation> for Inverse {
    fn update(&mut self, model: &Correlation, pairs: BlockPairs<Sums>, only: Option<usize>) {
        self.updates += 1;
        if let Some(slot) = only.filter(|_| self.updates < UPDATES) {
            self.remove_line(model, slot);
            self.add_line(model, slot, pairs.row(slot));
        } else {
            self.cells.clear();
            self.cells.resize(pairs.slots * pairs.slots, 0.0);
            self.blocks.resize(pairs.slots, Block::default());
            (self.ln_determinant, self.updates) = (0.0, 0);
            (0..pairs.slots).for_each(|slot| self.add_line(model, slot, pairs.row(slot)));
        }
        self.totals = self
            .blocks
            .iter()
            .fold(Totals::default(), |sum, block| sum.replacing(Totals::default(), block.part));
        self.value = model.value(self.totals, self.ln_determinant);
    }

    fn value(&self) -> f64 {
        self.value
    }

    fn joining(&mut self, model: &Correlation, node: usize, links: &[Sums], slots: [usize; 2]) -> [f64; 2] {
        if !model.is_measured[node] {
            return [0.0; 2];
        }
        let form = self.apply(links, model.points);
        slots.map(|slot| {
            let (old, link) = (self.blocks[slot], links[slot].x);
            let new = model.block(old.size + 1, old.sum + link);
            let ratio = determinant_ratio(
                self.at(slot, slot),
                self.image[slot],
                form,
                model.points * link,
                new.diagonal - old.diagonal,
            );
            model.value(self.totals.replacing(old.part, new.part), self.ln_determinant + model.ln.of(ratio))
                - self.value
        })
    }

    /// Woodbury's identity gives the few entries of G without the node that each candidate needs.
    fn add_gains(
        &mut self,
        model: &Correlation,
        node: usize,
        links: &[Sums],
        home: usize,
        gains: &mut [f64],
    ) {
        if !model.is_measured[node] {
            return;
        }
        let form = self.apply(links, model.points);
        let with = self.blocks[home];
        let without = model.block(with.size - 1, with.sum - links[home].x);
        // The capacitance matrix [[p, q], [q, r]] of taking the node out.
        let (p, q) = (self.at(home, home), self.image[home] - 1.0);
        let r = with.diagonal - without.diagonal - 2.0 * model.points * links[home].x + form;
        let shrink = q * q - p * r;
        let scale = -1.0 / shrink;
        let solve = |[x, y]: [f64; 2]| [scale * (r * x - q * y), scale * (p * y - q * x)];
        let dot = |a: [f64; 2], b: [f64; 2]| a[0] * b[0] + a[1] * b[1];
        let of_links = solve([self.image[home], form]);
        let g_uu = form - dot(of_links, [self.image[home], form]);
        let totals = self.totals.replacing(with.part, without.part);
        let ln_determinant = self.ln_determinant + model.ln.of(shrink);
        let base = model.value(totals, ln_determinant);
        for (slot, gain) in gains.iter_mut().enumerate() {
            if slot == home {
                *gain += self.value - base;
                continue;
            }
            let (old, link, ends) =
                (self.blocks[slot], links[slot].x, [self.at(home, slot), self.image[slot]]);
            let new = model.block(old.size + 1, old.sum + link);
            let (g_cc, g_cu) =
                (self.at(slot, slot) - dot(solve(ends), ends), self.image[slot] - dot(of_links, ends));
            let ratio = determinant_ratio(g_cc, g_cu, g_uu, model.points * link, new.diagonal - old.diagonal);
            *gain +=
                model.value(totals.replacing(old.part, new.part), ln_determinant + model.ln.of(ratio)) - base;
        }
    }

    /// Adding one row and column of A to another keeps |A|. Dropping the added one then multiplies it by
    /// v′ G v, for v = e_first − e_second, and the new diagonal entry follows by the determinant lemma.
    fn merging(&self, model: &Correlation, pairs: BlockPairs<Sums>, [first, second]: [usize; 2]) -> f64 {
        let (ours, theirs, between) = (self.blocks[first], self.blocks[second], pairs.row(first)[second].x);
        let both = model.block(ours.size + theirs.size, ours.sum + theirs.sum + between);
        let (p, q, r) = (self.at(first, first), self.at(first, second), self.at(second, second));
        let change = both.diagonal - (ours.diagonal + theirs.diagonal + 2.0 * model.points * between);
        let ratio = p + r - 2.0 * q + change * (p * r - q * q);
        let totals = self.totals.replacing(ours.part, both.part).replacing(theirs.part, Totals::default());
        model.value(totals, self.ln_determinant + model.ln.of(ratio)) - self.value
    }
}
