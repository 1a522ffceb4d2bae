//! Which subjects may be exchanged when the tested term has no effect (Winkler et al. 2014).
//!
//! Subjects are shuffled within blocks: sites, families, or the visits of one person. Each block has a mean of its
//! own. For small blocks, which are many, that mean is absorbed: a block of m subjects becomes its m − 1 Helmert
//! contrasts, (y₁ + … + y_j − j y_{j+1}) / √(j (j + 1)), and those are the model's rows. For two visits the row is
//! their difference over √2, and a shuffle flips its sign.

use crate::base::random::{Random, below};
use libm::lgamma;

pub struct Exchange {
    /// Positions among the subjects that take part.
    pub blocks: Vec<Vec<usize>>,
    pub absorbed: bool,
    /// Whether signs are flipped in place of shuffling, which lets each subject keep its own variance.
    pub flips: bool,
}

impl Exchange {
    pub fn subjects(&self) -> usize {
        self.blocks.iter().map(Vec::len).sum()
    }

    pub fn rows(&self) -> usize {
        self.subjects() - if self.absorbed { self.blocks.len() } else { 0 }
    }

    /// A value for each subject → one for each row. A row is NaN if one of its subjects is.
    pub fn to_rows(&self, values: &[f64]) -> Vec<f64> {
        if !self.absorbed {
            return values.to_vec();
        }
        let mut rows = Vec::with_capacity(values.len());
        for block in &self.blocks {
            // Measured from the block's first value, a constant gives exact zeros.
            let mut sum = 0.0;
            for (j, &subject) in block.iter().enumerate().skip(1) {
                let (j, value) = (j as f64, values[subject] - values[block[0]]);
                rows.push((sum - j * value) / (j * (j + 1.0)).sqrt());
                sum += value;
            }
        }
        rows
    }

    /// The transpose of `to_rows`: each subject's value, less its block's mean if that was absorbed.
    pub fn to_subjects(&self, rows: &[f64]) -> Vec<f64> {
        if !self.absorbed {
            return rows.to_vec();
        }
        let (mut values, mut rows) = (vec![0.0; self.subjects()], rows.iter());
        for block in &self.blocks {
            for (j, row) in (1..block.len()).zip(&mut rows) {
                let part = row / ((j * (j + 1)) as f64).sqrt();
                block[..j].iter().for_each(|&subject| values[subject] += part);
                values[block[j]] -= j as f64 * part;
            }
        }
        values
    }

    /// Rearranges all columns in one random way. They have a value for each subject.
    pub fn rearrange(&self, columns: &mut [Vec<f64>], random: &mut Random) {
        for block in &self.blocks {
            if self.flips {
                for unit in block.chunks(if self.absorbed { block.len() } else { 1 }) {
                    let sign = [1.0, -1.0][below(random, 2)];
                    for column in columns.iter_mut() {
                        unit.iter().for_each(|&subject| column[subject] *= sign);
                    }
                }
            } else {
                for last in (1..block.len()).rev() {
                    let other = block[below(random, last + 1)];
                    columns.iter_mut().for_each(|column| column.swap(block[last], other));
                }
            }
        }
    }

    /// A random sign for each row. The rows of an absorbed block share theirs.
    pub fn signs(&self, random: &mut Random) -> Vec<f32> {
        let mut sign = || [1.0, -1.0][below(random, 2)];
        if self.absorbed {
            self.blocks.iter().flat_map(|block| vec![sign(); block.len() - 1]).collect()
        } else {
            (0..self.rows()).map(|_| sign()).collect()
        }
    }

    /// ln of the number of different things that `rearrange` can make of these columns.
    pub fn ln_arrangements(&self, columns: &[Vec<f64>]) -> f64 {
        let largest = columns.iter().flatten().fold(0.0, |most: f64, value| most.max(value.abs()));
        let key = |&subject: &usize| -> Vec<i64> {
            columns.iter().map(|column| (column[subject] / largest * 1e8).round() as i64).collect()
        };
        let ln_factorial = |count: usize| lgamma(count as f64 + 1.0);
        let of_block = |block: &Vec<usize>| {
            let mut keys: Vec<_> = block.iter().map(key).collect();
            if self.flips {
                let moving = keys.iter().filter(|key| key.iter().any(|&value| value != 0)).count();
                return if self.absorbed { moving.min(1) } else { moving } as f64 * std::f64::consts::LN_2;
            }
            keys.sort_unstable();
            ln_factorial(keys.len())
                - keys.chunk_by(|a, b| a == b).map(|tie| ln_factorial(tie.len())).sum::<f64>()
        };
        self.blocks.iter().map(of_block).sum()
    }
}
