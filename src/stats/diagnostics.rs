//! Rank-normalised split R̂ and effective sample sizes (Vehtari, Gelman, Simpson, Carpenter and
//! Bürkner 2021). Each function takes chains of equal length, at least 4.

use super::convergence::INFINITE_RHAT;
use super::special::normal_quantile;
use super::{mean, variance};
use rustfft::{Fft, FftDirection, algorithm::Radix4, num_complex::Complex};
use serde::Serialize;
use tsify::Tsify;

const BATCHES: usize = 12;

#[derive(Clone, Copy, Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Mixing {
    pub rhat: f64,
    pub ess: f64,
    pub tail_ess: f64,
}

impl Mixing {
    /// The worse of each figure.
    pub fn worse(self, other: Self) -> Self {
        Self {
            rhat: self.rhat.max(other.rhat),
            ess: self.ess.min(other.ess),
            tail_ess: self.tail_ess.min(other.tail_ess),
        }
    }
}

pub fn mixing(chains: &[Vec<f64>]) -> Mixing {
    let halves = split(chains);
    let mut sorted = halves.concat();
    sorted.sort_by(f64::total_cmp);
    let quantile = |share: f64| {
        let position = share * (sorted.len() - 1) as f64;
        let low = sorted[position as usize];
        low + position.fract() * (sorted[position.ceil() as usize] - low)
    };
    let ranked = rank_normalise(&halves);
    let median = quantile(0.5);
    let folded = rank_normalise(&map(&halves, |value| (value - median).abs()));
    let tail = |cut: f64| ess_of_halves(&map(&halves, |value| f64::from(value <= cut)));
    Mixing {
        rhat: rhat(&ranked).max(rhat(&folded)),
        ess: ess_of_halves(&ranked),
        tail_ess: tail(quantile(0.05)).min(tail(quantile(0.95))),
    }
}

/// The mean over all chains, and its Monte Carlo standard error: from the effective sample size or
/// from long batches, whichever is larger. The first alone misses faint, slow correlations.
pub fn mean_with_error(chains: &[Vec<f64>]) -> (f64, f64) {
    let all = chains.concat();
    let batches: Vec<_> = all.chunks_exact((all.len() / BATCHES).max(1)).map(mean).collect();
    let variance = (variance(&all) / effective_size(chains)).max(variance(&batches) / batches.len() as f64);
    (mean(&all), variance.sqrt())
}

/// The effective sample size for the mean.
pub fn effective_size(chains: &[Vec<f64>]) -> f64 {
    ess_of_halves(&split(chains))
}

fn map(chains: &[Vec<f64>], function: impl Fn(f64) -> f64) -> Vec<Vec<f64>> {
    chains.iter().map(|chain| chain.iter().map(|&value| function(value)).collect()).collect()
}

fn split(chains: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let half = chains[0].len() / 2;
    chains.iter().flat_map(|chain| [chain[..half].to_vec(), chain[chain.len() - half..].to_vec()]).collect()
}

/// Normal scores of the pooled ranks; ties share their mean rank.
fn rank_normalise(chains: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let mut order: Vec<_> = chains.concat().into_iter().enumerate().collect();
    order.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut scores = vec![0.0; order.len()];
    let mut below = 0;
    for ties in order.chunk_by(|a, b| a.1 == b.1) {
        let rank = below as f64 + (ties.len() + 1) as f64 / 2.0;
        let score = normal_quantile((rank - 0.375) / (order.len() as f64 + 0.25));
        ties.iter().for_each(|&(position, _)| scores[position] = score);
        below += ties.len();
    }
    scores.chunks(chains[0].len()).map(<[f64]>::to_vec).collect()
}

fn is_constant(chains: &[Vec<f64>]) -> bool {
    chains.iter().flatten().all(|&value| value == chains[0][0])
}

/// The mean variance within chains, and the estimate of the whole variance.
fn variances(chains: &[Vec<f64>]) -> (f64, f64) {
    let length = chains[0].len() as f64;
    let within = mean(&chains.iter().map(|chain| variance(chain)).collect::<Vec<_>>());
    let between = variance(&chains.iter().map(|chain| mean(chain)).collect::<Vec<_>>());
    (within, within * (length - 1.0) / length + between)
}

fn rhat(chains: &[Vec<f64>]) -> f64 {
    if is_constant(chains) {
        return 1.0;
    }
    let (within, whole) = variances(chains);
    (whole / within).sqrt().min(INFINITE_RHAT)
}

/// Sums autocorrelations in pairs while they stay positive, made monotone (Geyer's rule).
fn ess_of_halves(chains: &[Vec<f64>]) -> f64 {
    let total = (chains.len() * chains[0].len()) as f64;
    if is_constant(chains) {
        return total;
    }
    let (within, whole) = variances(chains);
    let mut correlations: Vec<_> =
        mean_autocovariance(chains).iter().map(|covariance| 1.0 - (within - covariance) / whole).collect();
    correlations[0] = 1.0;
    let mut time = -1.0;
    let mut smallest = f64::INFINITY;
    let pairs = (correlations.len() - 1) / 2;
    for (pair, count) in correlations.chunks_exact(2).zip(1..=pairs) {
        smallest = smallest.min(pair[0] + pair[1]);
        if smallest <= 0.0 || count == pairs {
            time += pair[0].max(0.0);
            break;
        }
        time += 2.0 * smallest;
    }
    total / time.max(1.0 / total.log10())
}

fn mean_autocovariance(chains: &[Vec<f64>]) -> Vec<f64> {
    let length = chains[0].len();
    let padded = (2 * length).next_power_of_two();
    let transform = Radix4::new(padded, FftDirection::Forward);
    let mut power = vec![Complex::ZERO; padded];
    for chain in chains {
        let centre = mean(chain);
        let mut spectrum: Vec<_> = chain.iter().map(|value| Complex::from(value - centre)).collect();
        spectrum.resize(padded, Complex::ZERO);
        transform.process(&mut spectrum);
        power.iter_mut().zip(spectrum).for_each(|(sum, value)| *sum += value.norm_sqr());
    }
    // The power spectrum is real and even, so the forward transform also inverts it.
    transform.process(&mut power);
    let scale = padded as f64 * length as f64 * chains.len() as f64;
    power[..length].iter().map(|value| value.re / scale).collect()
}
