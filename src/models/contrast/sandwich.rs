//! The score where variances are unequal: Wald's statistic with MacKinnon and White's HC2 covariance.
//!
//! With b = X′e, full residuals u and leverages h, V = Σ x_i x_i′ u_i² / (1 − h_i), and the score is b / √V, or
//! √(b′ V⁻¹ b / q). For two groups without covariates that is exactly Welch's t.
//!
//! Its null distribution comes from flipping the signs of e, the response's residual on the covariates, and fitting
//! the whole model again (Freedman and Lane's method, here a wild bootstrap). Flipping X instead would be cheaper,
//! but changes the leverages and what u is freed of, and then rejects up to 10% of true nulls.

use super::design::Design;
use super::sample::{LEAST_UNEXPLAINED, Sample};
use crate::stats::linear::{Cholesky, signed_length};
use wide::f32x4;

/// The sets of signs that are scored at once.
pub const LANES: usize = 8;
/// A value under each of them.
pub type Lanes = [f32x4; 2];

/// Sets of signs, row by row. Beyond their end, the signs are +1.
pub fn side_by_side(signs: &[Vec<f32>]) -> Vec<Lanes> {
    let at = |set: usize, row: usize| signs.get(set).map_or(1.0, |own| own[row]);
    let half = |first: usize, row| f32x4::new(std::array::from_fn(|lane| at(first + lane, row)));
    (0..signs[0].len()).map(|row| [half(0, row), half(4, row)]).collect()
}

/// What is added to V's diagonal, so that a perfect fit has a large score and not an infinite one.
pub fn variance_floor(sample: &Sample) -> f64 {
    1e-3 * f64::from(LEAST_UNEXPLAINED) / sample.freedom as f64
}

/// Up to four orthonormal columns, row by row, with zeros for the rest.
type Four = Vec<[f32; 4]>;

fn fours(columns: &[Vec<f64>]) -> Vec<Four> {
    let four = |columns: &[Vec<f64>]| {
        let at = |column: usize, row: usize| columns.get(column).map_or(0.0, |own| own[row] as f32);
        (0..columns[0].len()).map(|row| std::array::from_fn(|column| at(column, row))).collect()
    };
    columns.chunks(4).map(four).collect()
}

/// The dot products of the first `N` columns with the values.
#[inline]
fn dots<const N: usize>(columns: &Four, values: &[Lanes]) -> [Lanes; N] {
    let mut sums = [[f32x4::ZERO; 2]; N];
    for (row, &[low, high]) in columns.iter().zip(values) {
        for (sum, &x) in sums.iter_mut().zip(row) {
            *sum = [sum[0] + f32x4::splat(x) * low, sum[1] + f32x4::splat(x) * high];
        }
    }
    sums
}

/// Leaves the values' residuals on the first `N` columns, and appends the coefficients.
fn project_out<const N: usize>(columns: &Four, values: &mut [Lanes], coefficients: &mut Vec<Lanes>) {
    let own = dots::<N>(columns, values);
    for (row, value) in columns.iter().zip(values) {
        for (&[low, high], &x) in own.iter().zip(row) {
            *value = [value[0] - f32x4::splat(x) * low, value[1] - f32x4::splat(x) * high];
        }
    }
    coefficients.extend(own);
}

pub struct Sandwich {
    terms: usize,
    /// The regressors, then the covariates.
    model: Vec<Four>,
    rank: usize,
    /// x_a x_b / (1 − h) for b ≤ a, row by row of V.
    weights: Vec<Four>,
    floor: f32,
    values: Vec<Lanes>,
    coefficients: Vec<Lanes>,
}

impl Sandwich {
    pub fn new(design: &Design, sample: &Sample) -> Self {
        let regressors = sample.regressors(&design.covariates, &design.regressors(None));
        let (terms, inflations) = (regressors.rank(), sample.inflations(&regressors));
        let mut columns = regressors.columns;
        let weight = |a: usize, b: usize| -> Vec<f64> {
            inflations.iter().zip(&columns[a]).zip(&columns[b]).map(|((own, a), b)| own * a * b).collect()
        };
        let weights: Vec<_> = (0..terms).flat_map(|a| (0..=a).map(move |b| weight(a, b))).collect();
        columns.extend(sample.covariates(&design.covariates).columns);
        Self {
            terms,
            model: fours(&columns),
            rank: columns.len(),
            weights: fours(&weights),
            floor: variance_floor(sample) as f32,
            values: Vec::new(),
            coefficients: Vec::new(),
        }
    }

    /// One response's score under each set of signs.
    pub fn scores(&mut self, residual: &[f32], signs: &[Lanes]) -> [f32; LANES] {
        let Self { terms, model, rank, weights, floor, values, coefficients } = self;
        values.clear();
        values.extend(signs.iter().zip(residual).map(|(&[low, high], &e)| [low * e, high * e]));
        coefficients.clear();
        for columns in model.iter() {
            match *rank - coefficients.len() {
                ..=2 => project_out::<2>(columns, values, coefficients),
                _ => project_out::<4>(columns, values, coefficients),
            }
        }
        values.iter_mut().for_each(|u| *u = [u[0] * u[0], u[1] * u[1]]);
        let lane = |lanes: &Lanes, lane: usize| lanes[lane / 4].as_array()[lane % 4];
        if *terms == 1 {
            let [variance] = dots::<1>(&weights[0], values);
            let scores = [0, 1].map(|half| coefficients[0][half] / (variance[half] + *floor).sqrt());
            return std::array::from_fn(|own| lane(&scores, own));
        }
        let entries: Vec<_> = weights.iter().flat_map(|columns| dots::<4>(columns, values)).collect();
        let (mut covariance, mut parts) = (Cholesky::default(), vec![0.0; *terms]);
        std::array::from_fn(|own| {
            let entry = |a: usize, b: usize| lane(&entries[a * (a + 1) / 2 + b], own);
            covariance.set(*terms, 0.0, |a, b| f64::from(entry(a, b) + f32::from(a == b) * *floor));
            parts.iter_mut().zip(coefficients.iter()).for_each(|(part, b)| *part = lane(b, own).into());
            covariance.whiten(&mut parts);
            (signed_length(&parts) / (*terms as f64).sqrt()) as f32
        })
    }
}
