//! Whether the chains agree: on the number of active factors, and on the correlations.

use super::run::Record;
use crate::stats::convergence::{LARGEST_RHAT, LOOSE_RHAT, SMALLEST_ESS};
use crate::stats::diagnostics::{Mixing, mean_with_error, mixing};
use crate::stats::stopping::Standing;
use crate::stats::{maximum, mean};
use serde::Serialize;
use tsify::Tsify;

/// The looser limits of `close`.
const CLOSE_MEANS: f64 = 0.5;
const CLOSE_DRAWS: usize = 400;
/// Correlations are compared for at most this many pairs, evenly spaced.
const COMPARED_PAIRS: usize = 100;

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct FactorDiagnostics {
    /// The worse of the two quantities', as are `ess` and `tailEss`.
    pub rhat: f64,
    pub ess: f64,
    pub tail_ess: f64,
    pub converged: bool,
    /// Adaptive chains end on truncations of their own, so they seldom converge by the usual limits.
    /// They are close if their mean counts lie within half a factor, and 400 draws or more give the
    /// correlations an R̂ of at most 1.1.
    pub close: bool,
    /// The second of those conditions alone, which often holds where the count is unsettled.
    pub correlations_agree: bool,
    /// The Monte Carlo standard error of the mean number of active factors.
    pub error: f64,
    pub active_factors: Mixing,
    /// The worst over the pairs compared.
    pub correlations: Mixing,
    pub chains: Vec<FactorChainSummary>,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct FactorChainSummary {
    /// The mean over its kept cycles.
    pub active_factors: f64,
    /// The count at every `stride`th cycle, burn-in included.
    pub trace: Vec<u16>,
    pub stride: usize,
}

fn correlation_mixing(records: &[Record], variables: usize) -> Mixing {
    let pairs = (0..variables).flat_map(|first| (0..first).map(move |second| (first, second)));
    let of_pair = |(first, second)| {
        let series =
            |record: &Record| record.draws.items.iter().map(|draw| draw.correlation(first, second)).collect();
        mixing(&records.iter().map(series).collect::<Vec<_>>())
    };
    let spacing = (variables * (variables - 1) / 2).div_ceil(COMPARED_PAIRS);
    pairs.step_by(spacing).map(of_pair).reduce(Mixing::worse).expect("there are several variables")
}

fn counts(records: &[Record]) -> Vec<Vec<f64>> {
    records.iter().map(|record| record.counts.items.iter().map(|&count| count.into()).collect()).collect()
}

/// The verdict of `diagnose`. The correlations take long, so they wait until the count has converged.
pub fn standing(records: &[Record], variables: usize) -> Standing {
    let of = |Mixing { rhat, ess, tail_ess }| Standing::new(rhat <= LARGEST_RHAT, ess.min(tail_ess));
    let count = mixing(&counts(records));
    if of(count).is_known { of(count.worse(correlation_mixing(records, variables))) } else { of(count) }
}

pub fn diagnose(records: &[Record], variables: usize) -> FactorDiagnostics {
    let counts = counts(records);
    let (active_factors, correlations) = (mixing(&counts), correlation_mixing(records, variables));
    let Mixing { rhat, ess, tail_ess } = active_factors.worse(correlations);
    let means: Vec<_> = counts.iter().map(|counts| mean(counts)).collect();
    let chains = records.iter().zip(&means).map(|(Record { trace, .. }, &active_factors)| {
        FactorChainSummary { active_factors, trace: trace.items.clone(), stride: trace.thinning }
    });
    let correlations_agree =
        correlations.rhat <= LOOSE_RHAT && records.len() * records[0].draws.items.len() >= CLOSE_DRAWS;
    FactorDiagnostics {
        rhat,
        ess,
        tail_ess,
        converged: rhat <= LARGEST_RHAT && ess.min(tail_ess) >= SMALLEST_ESS,
        close: means.iter().all(|mean| maximum(&means) - mean <= CLOSE_MEANS) && correlations_agree,
        correlations_agree,
        error: mean_with_error(&counts).1,
        active_factors,
        correlations,
        chains: chains.collect(),
    }
}
