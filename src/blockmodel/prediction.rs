//! What the blocks say about edges: θ_hk | Y, z ~ Beta(a + m, b + m̄).

use super::bernoulli::Beta;
use super::model::Model;
use super::settings::Family;
use crate::network::Adjacency;
use crate::partition::{Partition, Sample};
use crate::stats::special::{beta_quantile, trigamma};
use serde::Serialize;
use statrs::function::gamma::digamma;
use tsify::Tsify;

/// WAIC keeps three sums for each pair of nodes.
const WAIC_NODES: usize = 2000;
const WAIC_DRAWS: usize = 2000;
const WAIC_WORK: usize = 50_000_000;

#[derive(Debug, Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct BlockPair {
    /// Block numbers, with `first` ≤ `second`.
    pub first: usize,
    pub second: usize,
    /// Measured pairs of nodes.
    pub pairs: usize,
    pub edges: usize,
    /// Null where there are no pairs, as within a block of one node.
    pub probability: Option<Interval>,
}

/// A posterior mean with its equal-tailed 95% interval.
#[derive(Debug, Serialize, Tsify)]
pub struct Interval {
    pub mean: f64,
    pub low: f64,
    pub high: f64,
}

/// The non-edges and edges of each ordered pair of blocks, row by row.
fn count(model: &Model, partition: &Partition) -> Vec<[usize; 2]> {
    let (blocks, sizes) = (partition.blocks(), partition.sizes());
    let tally = |adjacency: &Adjacency| {
        let mut counts = vec![0; blocks * blocks];
        for (u, v) in adjacency.pairs() {
            let (h, k) = (partition.block_of(u), partition.block_of(v));
            counts[h * blocks + k] += 1;
            counts[k * blocks + h] += usize::from(h != k);
        }
        counts
    };
    let (edges, missing) = (tally(&model.graph.edges), tally(&model.graph.missing));
    let outcomes = |cell: usize| {
        let (h, k) = (cell / blocks, cell % blocks);
        let pairs = if h == k { sizes[h] * (sizes[h] - 1) / 2 } else { sizes[h] * sizes[k] };
        [pairs - missing[cell] - edges[cell], edges[cell]]
    };
    (0..blocks * blocks).map(outcomes).collect()
}

pub fn block_pairs(model: &Model, partition: &Partition) -> Vec<BlockPair> {
    let numbers = partition.block_numbers();
    // With degree correction a block pair has no single probability, so its density stands in.
    let prior = if let Family::Bernoulli(beta) = model.family { beta } else { Beta::UNIFORM };
    let mut all = Vec::new();
    for (cell, [gaps, edges]) in count(model, partition).into_iter().enumerate() {
        let (first, second) = (numbers[cell / numbers.len()], numbers[cell % numbers.len()]);
        if first <= second {
            let (a, b) = (prior.a + edges as f64, prior.b + gaps as f64);
            let interval = || Interval {
                mean: a / (a + b),
                low: beta_quantile(a, b, 0.025),
                high: beta_quantile(a, b, 0.975),
            };
            let pairs = gaps + edges;
            all.push(BlockPair { first, second, pairs, edges, probability: (pairs > 0).then(interval) });
        }
    }
    all.sort_by_key(|pair| (pair.first, pair.second));
    all
}

/// The share of pairs that are wrong when an edge is predicted where its probability exceeds ½.
pub fn misclassification(model: &Model, partition: &Partition, pairs: &[BlockPair]) -> f64 {
    if model.family == Family::DegreeCorrected {
        return degree_corrected_misclassification(model, partition);
    }
    let wrong = |pair: &BlockPair| match &pair.probability {
        Some(probability) if probability.mean > 0.5 => pair.pairs - pair.edges,
        _ => pair.edges,
    };
    pairs.iter().map(wrong).sum::<usize>() as f64
        / pairs.iter().map(|pair| pair.pairs).sum::<usize>().max(1) as f64
}

/// A pair's rate is d_u d_v m_rs / (κ_r κ_s), with m_rr doubled, and its probability 1 − exp(−rate).
fn degree_corrected_misclassification(model: &Model, partition: &Partition) -> f64 {
    let (nodes, blocks, counts) = (model.nodes(), partition.blocks(), count(model, partition));
    let degree = |node| model.graph.edges.of(node).len() as f64;
    let mut sums = vec![0.0; blocks];
    (0..nodes).for_each(|node| sums[partition.block_of(node)] += degree(node));
    let is_predicted = |&(u, v): &(usize, usize)| {
        let (h, k) = (partition.block_of(u), partition.block_of(v));
        let ends = counts[h * blocks + k][1] * if h == k { 2 } else { 1 };
        degree(u) * degree(v) * ends as f64 > std::f64::consts::LN_2 * sums[h] * sums[k]
    };
    let predicted = (0..nodes).flat_map(|v| (0..v).map(move |u| (u, v))).filter(is_predicted).count();
    let hits = model.graph.edges.pairs().filter(is_predicted).count();
    (predicted + model.graph.edges.count() - 2 * hits) as f64 / (nodes * (nodes - 1) / 2) as f64
}

/// −2 Σ_pairs (ln E[p] − Var[ln p]), where p is the probability of the pair's outcome. The moments
/// over θ are exact, so only z is sampled.
pub fn waic(model: &Model, sample: &Sample) -> Option<f64> {
    let nodes = model.nodes();
    let (Family::Bernoulli(Beta { a, b }), ..=WAIC_NODES) = (model.family, nodes) else {
        return None;
    };
    let mut outcomes = vec![Some(0_u8); nodes * (nodes - 1) / 2];
    let position = |(u, v): (usize, usize)| v * (v - 1) / 2 + u;
    model.graph.edges.pairs().for_each(|pair| outcomes[position(pair)] = Some(1));
    model.graph.missing.pairs().for_each(|pair| outcomes[position(pair)] = None);
    let mut sums = vec![[0.0; 3]; outcomes.len()];
    for (draw, share) in sample.reduced((WAIC_WORK / outcomes.len()).clamp(100, WAIC_DRAWS)).weighted() {
        let moments = |[gaps, edges]: [usize; 2]| {
            let shapes = [b + gaps as f64, a + edges as f64];
            let total = shapes[0] + shapes[1];
            let (psi, psi_prime) = (digamma(total), trigamma(total));
            shapes.map(|shape| {
                let mean_log = digamma(shape) - psi;
                [shape / total, mean_log, trigamma(shape) - psi_prime + mean_log * mean_log]
                    .map(|moment| share * moment)
            })
        };
        let table: Vec<_> = count(model, draw).into_iter().map(moments).collect();
        for v in 1..nodes {
            let row = &table[draw.block_of(v) * draw.blocks()..];
            let start = position((0, v));
            for (u, (sum, outcome)) in sums[start..][..v].iter_mut().zip(&outcomes[start..]).enumerate() {
                let moments = row[draw.block_of(u)][usize::from(outcome.unwrap_or(0))];
                (0..3).for_each(|order| sum[order] += moments[order]);
            }
        }
    }
    let measured = sums.iter().zip(&outcomes).filter(|(_, outcome)| outcome.is_some());
    Some(
        -2.0 * measured.map(|([mean, log, log_square], _)| mean.ln() - (log_square - log * log)).sum::<f64>(),
    )
}
