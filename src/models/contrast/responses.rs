//! Each response's residual on the covariates, scaled to length 1, and its score under any regressors.
//!
//! With orthonormal regressors X and a unit residual e, the partial correlation is r = X′e. The score is
//! t = r √(df / (1 − r²)) for one regressor, and √F = |r| √(df / (q (1 − |r|²))) for q of them. So a batch of
//! permutations is one matrix product.

use super::design::Design;
use super::sample::{LEAST_UNEXPLAINED, Sample};
use super::sandwich::{LANES, Sandwich, side_by_side};
use super::settings::Variances;
use super::weights::{Weights, known_mean};
use crate::base::random::Random;
use crate::stats::linear::{dot, signed_length};
use crate::stats::product::product;
use std::collections::HashMap;

/// A residual below this share of the weights' own size is the rounding of single precision.
const ROUNDING: f64 = 2e-7;

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    /// With its place in `samples`.
    Tested(usize),
    /// The covariates explain it all.
    Constant,
    /// Too few subjects have it.
    Unmeasured,
}

pub struct Response {
    pub status: Status,
    pub mean: f64,
    /// Of the residual, before it was scaled.
    pub length: f64,
}

pub struct Responses {
    pub rows: usize,
    /// Zeros for a response that is not tested, whose score is then 0.
    residuals: Vec<f32>,
    pub each: Vec<Response>,
    /// The first has all rows.
    pub samples: Vec<Sample>,
}

impl Responses {
    /// The residuals take the weights' place in memory.
    pub fn new(design: &Design, Weights { subjects, mut values }: Weights) -> Self {
        let (rows, count) = (design.exchange.rows(), values.len() / subjects);
        let mut samples = vec![Sample::new(design, Vec::new()).expect("the design can be tested")];
        let mut places = HashMap::from([(Vec::new(), Some(0))]);
        let mut each = Vec::with_capacity(count);
        for index in 0..count {
            let weights: Vec<_> =
                values[index * subjects..][..subjects].iter().map(|&x| f64::from(x)).collect();
            let mut residual = design.exchange.to_rows(&weights);
            let missing: Vec<_> = (0..rows).filter(|&row| residual[row].is_nan()).collect();
            missing.iter().for_each(|&row| residual[row] = 0.0);
            let place = *places.entry(missing).or_insert_with_key(|missing| {
                samples.push(Sample::new(design, missing.clone())?);
                Some(samples.len() - 1)
            });
            let (mut status, mut length) = (Status::Unmeasured, f64::INFINITY);
            if let Some(place) = place {
                let size = dot(&residual, &residual).sqrt();
                design.covariates.project_out(&mut residual);
                samples[place].restrict(&design.covariates, &mut residual);
                status = Status::Constant;
                let left = dot(&residual, &residual).sqrt();
                if left > ROUNDING * size && weights.iter().any(|&weight| weight != weights[0]) {
                    (status, length) = (Status::Tested(place), left);
                    samples[place].members.push(index as u32);
                }
            }
            values[index * rows..]
                .iter_mut()
                .zip(residual)
                .for_each(|(cell, own)| *cell = (own / length) as f32);
            each.push(Response { status, mean: known_mean(weights.into_iter()), length });
        }
        values.truncate(count * rows);
        Self { rows, residuals: values, each, samples }
    }

    pub fn residual(&self, response: usize) -> &[f32] {
        &self.residuals[response * self.rows..][..self.rows]
    }

    pub fn is_tested(&self, response: usize) -> bool {
        matches!(self.each[response].status, Status::Tested(_))
    }

    /// Calls `visit` with every response's score, for `count` arrangements in turn. Without `random` they are the
    /// observed order.
    pub fn scores(
        &self,
        design: &Design,
        count: usize,
        mut random: Option<&mut Random>,
        mut visit: impl FnMut(&[f32]),
    ) {
        if design.variances == Variances::Unequal {
            let mut signs = || match &mut random {
                Some(random) => design.exchange.signs(random),
                None => vec![1.0; self.rows],
            };
            let batch: Vec<_> = (0..count).map(|_| signs()).collect();
            return self.flipped_scores(design, &batch).chunks(self.each.len()).for_each(visit);
        }
        let batch: Vec<_> = (0..count).map(|_| design.regressors(random.as_deref_mut())).collect();
        let mut scores = vec![0.0; self.each.len()];
        let columns: Vec<_> = batch.iter().flatten().flatten().map(|&value| value as f32).collect();
        let products = product(&self.residuals, &columns, self.rows);
        for (regressors, products) in batch.iter().zip(products.chunks(design.terms() * scores.len())) {
            self.score_complete(design.terms(), products, &mut scores);
            self.score_incomplete(design, regressors, products, &mut scores);
            visit(&scores);
        }
    }

    /// Every response's score under the first set of signs, then under the second, and so on.
    fn flipped_scores(&self, design: &Design, batch: &[Vec<f32>]) -> Vec<f32> {
        let count = self.each.len();
        let panels: Vec<_> = batch.chunks(LANES).map(side_by_side).collect();
        let mut scores = vec![0.0; count * batch.len()];
        for sample in &self.samples {
            let mut sandwich = Sandwich::new(design, sample);
            for (signs, scores) in panels.iter().zip(scores.chunks_mut(LANES * count)) {
                for member in sample.members.iter().map(|&member| member as usize) {
                    let own = sandwich.scores(self.residual(member), signs);
                    scores.chunks_mut(count).zip(own).for_each(|(scores, own)| scores[member] = own);
                }
            }
        }
        scores
    }

    fn score_complete(&self, terms: usize, products: &[f32], scores: &mut [f32]) {
        let freedom = self.samples[0].freedom as f32 / terms as f32;
        if terms == 1 {
            scores.iter_mut().zip(products).for_each(|(own, &r)| *own = score(r, freedom));
            return;
        }
        scores.fill(0.0);
        for column in products.chunks(scores.len()) {
            scores.iter_mut().zip(column).for_each(|(square, r)| *square += r * r);
        }
        scores.iter_mut().for_each(|own| *own = score(own.sqrt(), freedom));
    }

    fn score_incomplete(
        &self,
        design: &Design,
        regressors: &[Vec<f64>],
        products: &[f32],
        scores: &mut [f32],
    ) {
        let mut parts = vec![0.0; design.terms()];
        for sample in &self.samples[1..] {
            let gram = sample.gram(&design.covariates, regressors);
            for &member in &sample.members {
                let own = products[member as usize..].iter().step_by(scores.len());
                parts.iter_mut().zip(own).for_each(|(part, &r)| *part = r.into());
                gram.whiten(&mut parts);
                scores[member as usize] =
                    score(signed_length(&parts) as f32, sample.freedom as f32 / parts.len() as f32);
            }
        }
    }
}

#[inline]
fn score(r: f32, freedom: f32) -> f32 {
    let unexplained = 1.0 - r * r;
    r * (freedom / if unexplained < LEAST_UNEXPLAINED { LEAST_UNEXPLAINED } else { unexplained }).sqrt()
}
