//! Each item's most frequent label over a series of labellings whose names may switch: each labelling
//! is first renamed to agree with those before it.

use serde::{Deserialize, Serialize};
use std::cmp::Reverse;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LabelCounts {
    labels: usize,
    /// For each item and label.
    counts: Vec<u32>,
}

impl LabelCounts {
    pub fn new(items: usize, labels: usize) -> Self {
        Self { labels, counts: vec![0; items * labels] }
    }

    /// A new name for each label, matched one to one, largest overlap first.
    pub fn names(&self, labelling: &[usize]) -> Vec<usize> {
        let labels = self.labels;
        let mut overlaps = vec![0_u64; labels * labels];
        for (counts, &label) in self.counts.chunks_exact(labels).zip(labelling) {
            let row = overlaps[label * labels..][..labels].iter_mut();
            row.zip(counts).for_each(|(overlap, &count)| *overlap += u64::from(count));
        }
        let (mut names, mut unnamed, mut free): (_, Vec<_>, Vec<_>) =
            (vec![0; labels], (0..labels).collect(), (0..labels).collect());
        while !free.is_empty() {
            let (mut most, mut places) = (0, (0, 0));
            for (row, &label) in unnamed.iter().enumerate() {
                for (column, &name) in free.iter().enumerate() {
                    if overlaps[label * labels + name] > most {
                        (most, places) = (overlaps[label * labels + name], (row, column));
                    }
                }
            }
            names[unnamed.remove(places.0)] = free.remove(places.1);
        }
        names
    }

    /// Returns the names under which the labelling was counted.
    pub fn add(&mut self, labelling: &[usize]) -> Vec<usize> {
        let names = self.names(labelling);
        let rows = self.counts.chunks_exact_mut(self.labels);
        rows.zip(labelling).for_each(|(counts, &label)| counts[names[label]] += 1);
        names
    }

    /// Each item's most frequent label.
    pub fn modes(&self) -> Vec<usize> {
        let mode = |counts: &[u32]| (0..self.labels).min_by_key(|&label| Reverse(counts[label])).unwrap_or(0);
        self.counts.chunks_exact(self.labels).map(mode).collect()
    }
}

/// For each item, the share of all the chains' labellings that give it the label which `estimate` does. One
/// chain alone is sure of its own mode, however many others there are. The labels are below the chains' bound.
pub fn certainty<'a>(chains: impl Iterator<Item = &'a LabelCounts>, estimate: &[usize]) -> Vec<f64> {
    let (mut agreeing, mut total) = (vec![0.0; estimate.len()], 0.0);
    for chain in chains {
        let names = chain.names(estimate);
        for ((sum, counts), &label) in
            agreeing.iter_mut().zip(chain.counts.chunks(chain.labels)).zip(estimate)
        {
            *sum += f64::from(counts[names[label]]);
        }
        total += f64::from(chain.counts[..chain.labels].iter().sum::<u32>());
    }
    agreeing.into_iter().map(|sum| sum / total).collect()
}

/// Renames labellings of the same items to agree with their consensus.
pub fn align(labellings: &mut [&mut Vec<usize>], labels: usize) {
    let Some(first) = labellings.first() else { return };
    let mut consensus = LabelCounts::new(first.len(), labels);
    // The second round revisits the early labellings, which had little to agree with.
    for _ in 0..2 {
        for labelling in &mut *labellings {
            let names = consensus.add(labelling);
            labelling.iter_mut().for_each(|label| *label = names[*label]);
        }
    }
}
