//! The sampler. A sweep visits each pair, and then each subject's parameters.
//!
//! A pair gets Albert and Chib's update, with its latent normals rescaled together (Liu and Wu). That
//! crawls where the data say little, as when nobody has the connection, so such a pair first takes a
//! Metropolis step with its latent normals integrated out.

use super::Model;
use super::measurement::{EDGE, ZERO};
use crate::random::Random;
use crate::weighted::law::{Laws, Tally, contrast, gamma, normal};
use rand::RngExt;
use rand_distr::Open01;

/// Ratios lie within e^±25, so a product of this many stays finite.
const FACTORS: usize = 24;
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

/// A pair's coefficients, and what they predict for each subject: x′β and Φ(x′β).
#[derive(Clone)]
struct Prediction {
    beta: Vec<f64>,
    means: Vec<f64>,
    chances: Vec<f64>,
}

impl Prediction {
    #[inline(never)]
    fn refresh(&mut self, model: &Model) {
        model.linear.predict(&self.beta, &mut self.means);
        self.chances.iter_mut().zip(&self.means).for_each(|(chance, &mean)| *chance = model.tables.cdf(mean));
    }

    #[inline(never)]
    fn log_target(&self, ratios: &[f64], prior_sd: f64) -> f64 {
        let factor = |(chance, ratio): (&f64, &f64)| ratio * chance + (1.0 - chance);
        let chunks = self.chances.chunks(FACTORS).zip(ratios.chunks(FACTORS));
        let logs =
            chunks.map(|(chances, ratios)| chances.iter().zip(ratios).map(factor).product::<f64>().ln());
        logs.sum::<f64>() - 0.5 * self.beta.iter().map(|own| own * own).sum::<f64>() / prior_sd.powi(2)
    }
}

/// The pair in hand. Each pass over the subjects stays a function of its own: inlined into one, they run
/// out of registers.
struct Visit<'a> {
    model: &'a Model,
    random: &'a mut Random,
    present: Prediction,
    proposal: Prediction,
    /// For each subject: D_in / D_out, the latent normal, and 1 if that is positive.
    ratios: Vec<f64>,
    latents: Vec<f64>,
    sides: Vec<u8>,
}

impl Visit<'_> {
    #[inline(never)]
    fn weigh(&mut self, accounts: &[Account], weights: &[f64], kinds: &[u8]) {
        let tables = &self.model.tables;
        for (((ratio, own), &weight), &kind) in self.ratios.iter_mut().zip(accounts).zip(weights).zip(kinds) {
            *ratio = tables
                .exp(own.constants[usize::from(kind & 3)] + weight * (own.linear + weight * own.quadratic));
        }
    }

    /// Returns whether the step was taken.
    fn stride(&mut self, length: f64) -> bool {
        let Model { linear, prior_sd, .. } = self.model;
        self.proposal.beta.iter_mut().for_each(|own| *own = length * normal(self.random));
        linear.colour(&mut self.proposal.beta);
        self.proposal.beta.iter_mut().zip(&self.present.beta).for_each(|(own, from)| *own += from);
        self.proposal.refresh(self.model);
        let [after, before] =
            [&self.proposal, &self.present].map(|own| own.log_target(&self.ratios, *prior_sd));
        let accepted = self.random.random::<f64>().ln() < after - before;
        if accepted {
            std::mem::swap(&mut self.present, &mut self.proposal);
        }
        accepted
    }

    /// By inversion: one uniform gives a latent normal's side, and its level within that side.
    #[inline(never)]
    fn draw_levels(&mut self) {
        let mut random = self.random.clone();
        let known = self.present.chances.iter().zip(&self.ratios);
        for ((level, side), (&chance, &ratio)) in self.latents.iter_mut().zip(&mut self.sides).zip(known) {
            let total = ratio * chance + (1.0 - chance);
            let point = total * random.sample::<f64, _>(Open01);
            *side = u8::from(point < ratio * chance);
            let inside = f64::from(*side);
            *level = inside * (point / ratio) + (1.0 - inside) * (total - point);
        }
        *self.random = random;
    }

    #[inline(never)]
    fn invert_levels(&mut self) -> f64 {
        let (tables, mut squares) = (&self.model.tables, 0.0);
        for ((latent, &side), mean) in self.latents.iter_mut().zip(&self.sides).zip(&self.present.means) {
            *latent = mean + f64::from(1 - 2 * i32::from(side)) * tables.quantile(*latent);
            squares += *latent * *latent;
        }
        squares
    }

    fn draw_coefficients(&mut self) {
        self.draw_levels();
        let squares = self.invert_levels();
        let (linear, beta) = (&self.model.linear, &mut self.present.beta);
        linear.project(&self.latents, beta);
        let residual = squares - beta.iter().map(|own| own * own).sum::<f64>();
        let scale = (2.0 * gamma(0.5 * self.latents.len() as f64, self.random) / residual).sqrt();
        beta.iter_mut().for_each(|own| *own = scale * *own + normal(self.random));
        linear.colour(beta);
    }

    #[inline(never)]
    fn count(&self, accounts: &mut [Account], weights: &[f64], kinds: &[u8]) {
        for (((own, &weight), &kind), &side) in accounts.iter_mut().zip(weights).zip(kinds).zip(&self.sides) {
            let counted = weight * f64::from(side);
            own.counts[usize::from(kind & 3)] += u32::from(side);
            own.sum += counted;
            own.squares += counted * weight;
        }
    }
}

impl Chain {
    /// `tuning` is how fast the strides adapt; it must be 0 while draws are kept.
    pub fn sweep(&mut self, model: &Model, tuning: f64) {
        let (subjects, terms) = (model.data.subjects, model.linear.terms());
        let mut accounts: Vec<_> = self.laws.iter().copied().map(Account::new).collect();
        let blank = vec![0.0; subjects];
        let present = Prediction { beta: vec![0.0; terms], means: blank.clone(), chances: blank.clone() };
        let mut visit = Visit {
            model,
            random: &mut self.random,
            proposal: present.clone(),
            present,
            ratios: blank.clone(),
            latents: blank,
            sides: vec![0; subjects],
        };
        let measured = model.data.weights.chunks_exact(subjects).zip(model.data.kinds.chunks_exact(subjects));
        let pairs = self.coefficients.chunks_exact_mut(terms).zip(&mut self.strides);
        for ((beta, length), (weights, kinds)) in pairs.zip(measured) {
            visit.weigh(&accounts, weights, kinds);
            visit.present.beta.copy_from_slice(beta);
            visit.present.refresh(model);
            if *length > 0.0 {
                let accepted = visit.stride(*length);
                *length *= (tuning * (f64::from(accepted) - WANTED_ACCEPTANCE)).exp();
            }
            visit.draw_coefficients();
            beta.copy_from_slice(&visit.present.beta);
            visit.count(&mut accounts, weights, kinds);
        }
        for ((laws, account), &total) in self.laws.iter_mut().zip(accounts).zip(&model.data.totals) {
            model.prior.update(laws, [account.inside(), total - account.inside()], &mut self.random);
        }
    }
}
