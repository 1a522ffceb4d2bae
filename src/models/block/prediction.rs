//! What the blocks say about edges and weights, those that were not measured included. A block
//! pair's parameters are estimated given the partition (ESBM 14).

use super::law::{Interval, Sums};
use super::observations::Observations;
use crate::base::order::Order;
use crate::partition::{Partition, Sample};
use serde::Serialize;
use tsify::Tsify;

const PREDICTED_PAIRS: usize = 50_000;
const PREDICTING_DRAWS: usize = 1000;

#[derive(Debug, Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct BlockPair {
    /// Block numbers: from and to, a row's and a column's, or else the smaller first.
    pub first: usize,
    pub second: usize,
    /// Measured pairs of nodes, and those of them that are not zero.
    pub pairs: f64,
    pub edges: f64,
    /// Of an edge. Null where there are no pairs, as within a block of one node, and for `poisson` and `gaussian`.
    pub probability: Option<Interval>,
    /// The mean weight; for `hurdle`, of the non-zero ones, and geometric on a log scale.
    pub weight: Option<Interval>,
}

/// A pair that was not measured, averaged over the posterior. Nodes are counted from 0.
#[derive(Clone, Debug, Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Prediction {
    pub from: u32,
    pub to: u32,
    /// That it is not zero; null for `gaussian`.
    pub probability: Option<f64>,
    /// As a block pair's.
    pub weight: Option<f64>,
}

/// A likelihood that has a law gets all but WAIC from its observations.
pub trait Predictive {
    fn observations(&self) -> Option<&Observations>;

    fn block_pairs(&self, partition: &Partition) -> Vec<BlockPair> {
        self.observations().map_or_else(Vec::new, |data| block_pairs(data, partition))
    }

    fn predictions(&self, sample: &Sample) -> Vec<Prediction> {
        self.observations().map_or_else(Vec::new, |data| predictions(data, sample))
    }

    fn misclassification(&self, partition: &Partition) -> Option<f64> {
        misclassification(self.observations()?, partition)
    }

    fn waic(&self, _sample: &Sample) -> Option<f64> {
        None
    }
}

fn block_pairs(data: &Observations, partition: &Partition) -> Vec<BlockPair> {
    let numbers = partition.block_numbers();
    let describe = |(h, k, sums): (usize, usize, Sums)| {
        let is_ordered = data.directed || data.rows.is_some() || numbers[h] <= numbers[k];
        let (first, second) = if is_ordered { (numbers[h], numbers[k]) } else { (numbers[k], numbers[h]) };
        let measured = Some(sums).filter(|sums| sums.pairs > 0);
        BlockPair {
            first,
            second,
            pairs: sums.pairs as f64,
            edges: sums.edges as f64,
            probability: measured.and_then(|sums| data.law.probability(sums)),
            weight: measured.and_then(|sums| data.law.weight(sums)),
        }
    };
    let mut all: Vec<_> = data.block_pairs(partition).map(describe).collect();
    all.order_by_key(|pair| (pair.first, pair.second));
    all
}

fn predictions(data: &Observations, sample: &Sample) -> Vec<Prediction> {
    let unknown = |&(from, to): &(u32, u32)| Prediction { from, to, probability: None, weight: None };
    let mut all: Vec<_> = data.missing.iter().take(PREDICTED_PAIRS).map(unknown).collect();
    for (draw, share) in
        sample.reduced(PREDICTING_DRAWS).weighted().take(if all.is_empty() { 0 } else { usize::MAX })
    {
        let table = data.table(draw);
        let add = |total: Option<f64>, value: Option<f64>| Some(total.unwrap_or(0.0) + share * value?);
        for pair in &mut all {
            let sums =
                table[draw.block_of(pair.from as usize) * draw.blocks() + draw.block_of(pair.to as usize)];
            pair.probability = add(pair.probability, data.law.edge_probability(sums));
            pair.weight = add(pair.weight, data.law.centre(sums));
        }
    }
    all.iter_mut().for_each(|pair| pair.weight = pair.weight.map(|value| data.law.unscaled(value)));
    all
}

/// The share of pairs that are wrong when an edge is predicted where its probability exceeds ½.
fn misclassification(data: &Observations, partition: &Partition) -> Option<f64> {
    let (mut wrong, mut pairs) = (0, 0);
    for (.., sums) in data.block_pairs(partition) {
        wrong += if data.law.edge_probability(sums)? > 0.5 { sums.pairs - sums.edges } else { sums.edges };
        pairs += sums.pairs;
    }
    Some(wrong as f64 / pairs.max(1) as f64)
}
