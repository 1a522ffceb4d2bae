//! Whether the chains agree: on three scalar summaries, and on which nodes share a block.

use super::chain::Score;
use super::run::Record;
use crate::partition::clustering::{certainty, co_clustering};
use crate::partition::{Partition, Sample};
use crate::stats::convergence::{LARGEST_RHAT, SMALLEST_ESS};
use crate::stats::diagnostics::{Mixing, mixing};
use crate::stats::mean;
use crate::stats::stopping::{Standing, coarse};
use serde::Serialize;
use tsify::Tsify;

const LARGEST_GAP: f64 = 0.25;
/// Co-clustering is compared on at most this many nodes, evenly spaced, and draws.
const COMPARED_NODES: usize = 400;
const COMPARED_DRAWS: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum ConvergenceCheck {
    Rhat,
    Ess,
    CoClustering,
}

/// What a failed check puts in doubt.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Unsettled {
    Nothing,
    /// Chains from different starts agree on which nodes share a block, but probabilities and the evidence are rough.
    Probabilities,
    Blocks,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Diagnostics {
    /// The worst over the three quantities, as are `ess` and `tailEss`.
    pub rhat: f64,
    pub ess: f64,
    pub tail_ess: f64,
    /// The largest difference between two chains in how often a pair of nodes shares a block. A
    /// single chain's halves are compared.
    pub co_clustering_gap: f64,
    pub converged: bool,
    pub failed: Vec<ConvergenceCheck>,
    pub log_joint: Mixing,
    pub log_likelihood: Mixing,
    pub blocks: Mixing,
    pub chains: Vec<ChainSummary>,
    pub unsettled: Unsettled,
    /// The nodes, counted from 0, whose certainty differs between chains by more than co-clustering may.
    pub disputed_nodes: Vec<usize>,
    /// Whether the best partition that each chain met is one and the same.
    pub same_best: bool,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ChainSummary {
    /// The best partition that this chain met.
    pub labels: Vec<usize>,
    pub blocks: usize,
    pub best_log_joint: f64,
    pub mean_log_joint: f64,
    /// From the pooled estimate.
    pub vi: f64,
}

const MONITORED: [fn(&Score) -> f64; 3] =
    [|score| score.log_joint, |score| score.log_likelihood, |score| score.blocks as f64];

fn series(record: &Record, value: fn(&Score) -> f64) -> Vec<f64> {
    record.scores.items.iter().map(|score| coarse(value(score))).collect()
}

fn mixing_of(records: &[Record], value: fn(&Score) -> f64) -> Mixing {
    mixing(&records.iter().map(|record| series(record, value)).collect::<Vec<_>>())
}

fn worst([first, second, third]: [Mixing; 3]) -> Mixing {
    first.worse(second).worse(third)
}

/// The verdict of `diagnose`, with no more work than it takes to know it.
pub fn standing(records: &[Record]) -> Standing {
    let Mixing { rhat, ess, tail_ess } = worst(MONITORED.map(|value| mixing_of(records, value)));
    let ess = ess.min(tail_ess);
    let is_converged = ess >= SMALLEST_ESS
        && rhat <= LARGEST_RHAT
        && co_clustering_gap(records, records[0].best.partition.nodes()) <= LARGEST_GAP;
    Standing::new(is_converged, ess)
}

/// What the diagnostics need no estimate for.
#[derive(Clone, Copy)]
pub struct Agreement {
    all: [Mixing; 3],
    gap: f64,
}

impl Agreement {
    pub fn of(records: &[Record]) -> Self {
        let gap = co_clustering_gap(records, records[0].best.partition.nodes());
        Self { all: MONITORED.map(|value| mixing_of(records, value)), gap }
    }

    pub fn is_converged(&self) -> bool {
        self.failed().is_empty()
    }

    fn failed(&self) -> Vec<ConvergenceCheck> {
        let Mixing { rhat, ess, tail_ess } = worst(self.all);
        let checks = [
            (ConvergenceCheck::Rhat, rhat <= LARGEST_RHAT),
            (ConvergenceCheck::Ess, ess.min(tail_ess) >= SMALLEST_ESS),
            (ConvergenceCheck::CoClustering, self.gap <= LARGEST_GAP),
        ];
        checks.into_iter().filter(|check| !check.1).map(|check| check.0).collect()
    }
}

/// `normaliser` is subtracted from each ln joint.
pub fn diagnose(
    records: &[Record],
    agreement: Agreement,
    estimate: &Partition,
    normaliser: f64,
) -> Diagnostics {
    let (Agreement { all, gap }, failed) = (agreement, agreement.failed());
    let Mixing { rhat, ess, tail_ess } = worst(all);
    let summarise = |record: &Record| ChainSummary {
        labels: record.best.partition.numbered(),
        blocks: record.best.partition.blocks(),
        best_log_joint: record.best.log_joint - normaliser,
        mean_log_joint: mean(&series(record, MONITORED[0])) - normaliser,
        vi: record.best.partition.vi(estimate),
    };
    let [log_joint, log_likelihood, blocks] = all;
    let disputed_nodes = disputed_nodes(records, estimate);
    let unsettled = match failed.is_empty() {
        true => Unsettled::Nothing,
        false if records.len() > 1 && gap <= LARGEST_GAP && disputed_nodes.is_empty() => {
            Unsettled::Probabilities
        }
        false => Unsettled::Blocks,
    };
    Diagnostics {
        rhat,
        ess,
        tail_ess,
        co_clustering_gap: gap,
        converged: failed.is_empty(),
        failed,
        log_joint,
        log_likelihood,
        blocks,
        chains: records.iter().map(summarise).collect(),
        unsettled,
        disputed_nodes,
        same_best: records.iter().all(|record| record.best.partition == records[0].best.partition),
    }
}

/// Evenly spaced draws of each chain, or of a single chain's halves.
fn parts(records: &[Record]) -> impl Iterator<Item = Sample<'_>> {
    let length = records[0].draws.items.len() / if records.len() == 1 { 2 } else { 1 };
    let parts = records.iter().flat_map(move |record| record.draws.items.chunks_exact(length));
    parts.map(move |draws| {
        Sample::new(draws.iter().step_by(length.div_ceil(COMPARED_DRAWS)).map(|draw| &draw.partition))
    })
}

fn disputed_nodes(records: &[Record], estimate: &Partition) -> Vec<usize> {
    let by_chain: Vec<_> = parts(records).map(|sample| certainty(&sample, estimate)).collect();
    let is_disputed =
        |&node: &usize| by_chain.iter().any(|a| by_chain.iter().any(|b| a[node] - b[node] > LARGEST_GAP));
    (0..estimate.nodes()).filter(is_disputed).collect()
}

fn co_clustering_gap(records: &[Record], nodes: usize) -> f64 {
    let compared: Vec<_> = (0..nodes).step_by(nodes.div_ceil(COMPARED_NODES)).collect();
    let mut ranges = vec![(1.0_f32, 0.0_f32); compared.len() * compared.len()];
    for sample in parts(records) {
        let shares = co_clustering(&sample, &compared);
        for ((low, high), share) in ranges.iter_mut().zip(shares) {
            (*low, *high) = (low.min(share), high.max(share));
        }
    }
    f64::from(ranges.into_iter().map(|(low, high)| high - low).fold(0.0, f32::max))
}
