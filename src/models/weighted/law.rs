//! The zero-inflated normal law of a weight, its sufficient statistics and its conjugate prior:
//! p ~ Beta(1, 1), τ ~ Gamma(shape, rate) and μ | τ ~ N(mean, 1 / (strength τ)) (Bryant, section 2.2.2).

use crate::base::random::Random;
use libm::lgamma;
use rand::RngExt;
use rand_distr::{Gamma, StandardNormal};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Sub, SubAssign};

/// A vague prior's draws of τ can underflow, which would make μ infinite.
const LEAST_GAMMA: f64 = 1e-150;

/// Measured pairs: how many are zero and how many not, with the sum and the sum of squares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub zeros: f64,
    pub edges: f64,
    pub sum: f64,
    pub squares: f64,
}

impl Tally {
    pub const ZERO: Self = Self { zeros: 0.0, edges: 0.0, sum: 0.0, squares: 0.0 };

    /// NaN is missing, and counts for nothing.
    #[inline]
    pub fn of(weight: f64) -> Self {
        if weight.is_nan() {
            return Self::default();
        }
        let edges = f64::from(weight != 0.0);
        Self { zeros: 1.0 - edges, edges, sum: weight, squares: weight * weight }
    }

    #[inline]
    fn combine(self, other: Self, by: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            zeros: by(self.zeros, other.zeros),
            edges: by(self.edges, other.edges),
            sum: by(self.sum, other.sum),
            squares: by(self.squares, other.squares),
        }
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.zeros * other.zeros
            + self.edges * other.edges
            + self.sum * other.sum
            + self.squares * other.squares
    }

    pub fn pairs(self) -> f64 {
        self.zeros + self.edges
    }

    /// Of the non-zero weights, or 0 if there are none.
    pub fn mean(self) -> f64 {
        if self.edges > 0.0 { self.sum / self.edges } else { 0.0 }
    }

    /// The sum of squares about the mean.
    pub fn deviance(self) -> f64 {
        if self.edges > 1.0 || self.edges.fract() > 0.0 {
            (self.squares - self.sum * self.mean()).max(0.0)
        } else {
            0.0
        }
    }

    /// A draw of p from its posterior.
    pub fn draw_presence(self, random: &mut Random) -> f64 {
        let [present, absent] = [self.edges, self.zeros].map(|count| gamma(count + 1.0, random));
        (present / (present + absent)).min(1.0 - f64::EPSILON)
    }
}

impl Add for Tally {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        self.combine(other, f64::add)
    }
}

impl Sub for Tally {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self.combine(other, f64::sub)
    }
}

impl AddAssign for Tally {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Tally {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), Self::add)
    }
}

/// With rate 1.
pub fn gamma(shape: f64, random: &mut Random) -> f64 {
    random.sample(Gamma::new(shape, 1.0).expect("shapes are positive")).max(LEAST_GAMMA)
}

#[inline]
pub fn normal(random: &mut Random) -> f64 {
    random.sample(StandardNormal)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Law {
    pub p: f64,
    pub mu: f64,
    pub tau: f64,
}

/// Inside, then between.
pub type Laws = [Law; 2];

impl Law {
    /// The dot product of these with a tally is its ln likelihood.
    pub fn coefficients(self) -> Tally {
        let Self { p, mu, tau } = self;
        Tally {
            zeros: (-p).ln_1p(),
            edges: p.ln() + 0.5 * (tau / TAU).ln() - 0.5 * tau * mu * mu,
            sum: tau * mu,
            squares: -0.5 * tau,
        }
    }
}

/// The coefficients of ln(D_in / D_out).
pub fn contrast([inside, between]: Laws) -> Tally {
    inside.coefficients() - between.coefficients()
}

pub fn log_likelihood(laws: Laws, sides: [Tally; 2]) -> f64 {
    laws[0].coefficients().dot(sides[0]) + laws[1].coefficients().dot(sides[1])
}

#[derive(Clone, Copy, Debug)]
pub struct Prior {
    pub mean: f64,
    pub strength: f64,
    pub shape: f64,
    pub rate: f64,
    /// Pairs that count as if they had been seen before, which make the prior informative.
    pub earlier: Tally,
}

impl Prior {
    fn given(self, tally: Tally) -> Self {
        let strength = self.strength + tally.edges;
        let shift = tally.mean() - self.mean;
        Self {
            mean: self.mean + shift * tally.edges / strength,
            strength,
            shape: self.shape + 0.5 * tally.edges,
            rate: self.rate
                + 0.5 * (tally.deviance() + self.strength * tally.edges / strength * shift * shift),
            earlier: Tally::ZERO,
        }
    }

    /// A joint draw from the posterior.
    pub fn draw(self, tally: Tally, random: &mut Random) -> Law {
        let tally = tally + self.earlier;
        let Self { mean, strength, shape, rate, .. } = self.given(tally);
        let tau = gamma(shape, random) / rate;
        Law { p: tally.draw_presence(random), mu: mean + normal(random) / (strength * tau).sqrt(), tau }
    }

    /// ln of the likelihood averaged over the prior, but for a constant if there are earlier pairs.
    pub fn log_marginal(self, tally: Tally) -> f64 {
        let tally = tally + self.earlier;
        let mass = |law: Self| lgamma(law.shape) - law.shape * law.rate.ln() - 0.5 * law.strength.ln();
        let presence = lgamma(tally.edges + 1.0) + lgamma(tally.zeros + 1.0) - lgamma(tally.pairs() + 2.0);
        presence + mass(self.given(tally)) - mass(self) - 0.5 * tally.edges * TAU.ln()
    }

    /// A side's part of ICL: its greatest ln likelihood, less half of ln `pairs` for each of its three
    /// parameters. Tied weights have no greatest likelihood, so the prior's floor on their spread holds.
    pub fn penalised_fit(self, tally: Tally, pairs: f64) -> f64 {
        if tally.pairs() == 0.0 {
            return 0.0;
        }
        let variance = tally.deviance().max(2.0 * self.rate) / tally.edges.max(1.0);
        let weights = -0.5 * (tally.edges * (TAU * variance).ln() + tally.deviance() / variance);
        multinomial_fit(&[tally.zeros, tally.edges]) + weights - 1.5 * pairs.ln()
    }
}

/// Both sides' laws from their posteriors.
pub fn draw_laws(priors: &[Prior; 2], sides: [Tally; 2], random: &mut Random) -> Laws {
    [0, 1].map(|side| priors[side].draw(sides[side], random))
}

/// Σ n ln(n / N): the greatest ln likelihood of a sequence with these counts.
pub fn multinomial_fit(counts: &[f64]) -> f64 {
    let total: f64 = counts.iter().sum();
    counts.iter().filter(|&&count| count > 0.0).map(|count| count * (count / total).ln()).sum()
}
