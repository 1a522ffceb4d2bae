//! The sampler. A sweep visits each pair, and then each subject's parameters.
//!
//! A pair gets Albert and Chib's update, with its latent normals rescaled together (Liu and Wu). That
//! crawls where the data say little, as when nobody has the connection, so such a pair first takes a
//! Metropolis step with its latent normals integrated out.

use super::Model;
use super::measurement::{EDGE, ZERO};
use crate::random::Random;
use crate::weighted::law::{Laws, Tally, contrast, gamma, normal};
use nalgebra::DVector;
use rand::RngExt;
use rand_distr::Open01;

/// Ratios lie within e^±40, so a product of this many stays finite.
const FACTORS: usize = 16;
const WANTED_ACCEPTANCE: f64 = 0.25;

pub struct Chain {
    /// For each pair and term, of the centred design.
    pub coefficients: Vec<f64>,
    /// For each subject.
    pub laws: Vec<Laws>,
    /// For each pair, its Metropolis step in standard deviations of the Gibbs update; 0 for none.
    pub strides: Vec<f64>,
    pub random: Random,
}

/// A subject's part in a sweep.
#[derive(Clone, Default)]
struct Account {
    /// ln(D_in / D_out) = constants[kind] + y (linear + y quadratic).
    constants: [f64; 4],
    linear: f64,
    quadratic: f64,
    /// Of the pairs that are "in", by kind.
    counts: [u32; 4],
    sum: f64,
    squares: f64,
}

impl Account {
    fn new(laws: Laws) -> Self {
        let Tally { zeros, edges, sum, squares } = contrast(laws);
        let mut account = Self { linear: sum, quadratic: squares, ..Self::default() };
        (account.constants[ZERO], account.constants[EDGE]) = (zeros, edges);
        account
    }

    fn inside(&self) -> Tally {
        let [zeros, edges] = [ZERO, EDGE].map(|kind| f64::from(self.counts[kind]));
        Tally { zeros, edges, sum: self.sum, squares: self.squares }
    }
}

/// The pair in hand.
struct Visit<'a> {
    model: &'a Model,
    random: &'a mut Random,
    beta: DVector<f64>,
    /// For each subject: D_in / D_out, x′β, and room for a proposal's x′β or the latent normals.
    ratios: Vec<f64>,
    means: DVector<f64>,
    spare: DVector<f64>,
}

impl Visit<'_> {
    fn log_target(&self, beta: &DVector<f64>, means: &DVector<f64>) -> f64 {
        let factor = |(&mean, ratio): (&f64, &f64)| {
            let [inside, outside] = self.model.tables.tails(mean);
            ratio * inside + outside
        };
        let chunks = means.as_slice().chunks(FACTORS).zip(self.ratios.chunks(FACTORS));
        let logs = chunks.map(|(means, ratios)| means.iter().zip(ratios).map(factor).product::<f64>().ln());
        logs.sum::<f64>() - 0.5 * beta.norm_squared() / self.model.prior_sd.powi(2)
    }

    /// Returns whether the step was taken.
    fn stride(&mut self, length: f64) -> bool {
        let noise = DVector::from_fn(self.beta.len(), |_, _| length * normal(self.random));
        let proposal = &self.model.root * noise + &self.beta;
        self.spare.gemv(1.0, &self.model.x, &proposal, 0.0);
        let gain = self.log_target(&proposal, &self.spare) - self.log_target(&self.beta, &self.means);
        let accepted = self.random.random::<f64>().ln() < gain;
        if accepted {
            self.beta = proposal;
            std::mem::swap(&mut self.means, &mut self.spare);
        }
        accepted
    }

    /// Draws each subject's latent normal by inversion: one uniform gives its sign and its size.
    fn draw_latents(&mut self, sides: &mut [u8]) {
        let tables = &self.model.tables;
        let mut random = self.random.clone();
        let known = self.means.as_slice().iter().zip(&self.ratios);
        for ((level, side), (&mean, &ratio)) in
            self.spare.as_mut_slice().iter_mut().zip(&mut *sides).zip(known)
        {
            let [inside, outside] = tables.tails(mean);
            let total = ratio * inside + outside;
            let uniform: f64 = random.sample(Open01);
            let is_in = uniform * total < ratio * inside;
            *level = [(1.0 - uniform) * total, uniform * total / ratio][usize::from(is_in)];
            *side = u8::from(is_in);
        }
        for ((latent, &side), mean) in
            self.spare.as_mut_slice().iter_mut().zip(&*sides).zip(self.means.as_slice())
        {
            *latent = mean + [1.0, -1.0][usize::from(side & 1)] * tables.quantile(*latent);
        }
        *self.random = random;
    }

    fn draw_coefficients(&mut self, sums: &mut DVector<f64>, whitened: &mut DVector<f64>) {
        let Model { x, root, .. } = self.model;
        sums.gemv_tr(1.0, x, &self.spare, 0.0);
        whitened.gemv_tr(1.0, root, sums, 0.0);
        let residual = self.spare.norm_squared() - whitened.norm_squared();
        let scale = (2.0 * gamma(0.5 * x.nrows() as f64, self.random) / residual).sqrt();
        whitened.apply(|value| *value = scale * *value + normal(self.random));
        self.beta.gemv(1.0, root, whitened, 0.0);
    }
}

impl Chain {
    /// `tuning` is how fast the strides adapt; it must be 0 while draws are kept.
    pub fn sweep(&mut self, model: &Model, tuning: f64) {
        let (subjects, terms) = model.x.shape();
        let mut accounts: Vec<_> = self.laws.iter().copied().map(Account::new).collect();
        let mut visit = Visit {
            model,
            random: &mut self.random,
            beta: DVector::zeros(terms),
            ratios: vec![0.0; subjects],
            means: DVector::zeros(subjects),
            spare: DVector::zeros(subjects),
        };
        let (mut sums, mut whitened, mut sides) =
            (DVector::zeros(terms), DVector::zeros(terms), vec![0; subjects]);
        for (pair, (beta, length)) in
            self.coefficients.chunks_exact_mut(terms).zip(&mut self.strides).enumerate()
        {
            let cells = pair * subjects..(pair + 1) * subjects;
            let measured = model.data.weights[cells.clone()].iter().zip(&model.data.kinds[cells]);
            for ((ratio, own), (&weight, &kind)) in
                visit.ratios.iter_mut().zip(&accounts).zip(measured.clone())
            {
                let log =
                    own.constants[usize::from(kind & 3)] + weight * (own.linear + weight * own.quadratic);
                *ratio = model.tables.exp(log);
            }
            visit.beta.copy_from_slice(beta);
            visit.means.gemv(1.0, &model.x, &visit.beta, 0.0);
            if *length > 0.0 {
                let accepted = visit.stride(*length);
                *length *= (tuning * (f64::from(accepted) - WANTED_ACCEPTANCE)).exp();
            }
            visit.draw_latents(&mut sides);
            visit.draw_coefficients(&mut sums, &mut whitened);
            beta.copy_from_slice(visit.beta.as_slice());
            for ((own, (&weight, &kind)), &side) in accounts.iter_mut().zip(measured).zip(&sides) {
                let counted = weight * f64::from(side);
                own.counts[usize::from(kind & 3)] += u32::from(side);
                own.sum += counted;
                own.squares += counted * weight;
            }
        }
        for ((laws, account), &total) in self.laws.iter_mut().zip(accounts).zip(&model.data.totals) {
            model.prior.update(laws, [account.inside(), total - account.inside()], &mut self.random);
        }
    }
}
