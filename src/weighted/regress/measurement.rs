//! The weights, laid out pair by pair, and each subject's six parameters: p ~ Beta(1, 1),
//! τ ~ Gamma(shape, rate), and two normal means that are restricted to μ_in > μ_out.

use crate::random::Random;
use crate::weighted::law::{Law, Laws, Tally, gamma, normal};
use crate::weighted::weights::Units;
use rand::RngExt;
use rand_distr::Exp1;

/// The kinds of measurement. They index small arrays, which keeps a sweep free of branches.
pub const ZERO: usize = 0;
pub const EDGE: usize = 1;
const MISSING: usize = 2;

pub struct Measurements {
    pub pairs: usize,
    pub subjects: usize,
    /// For each pair and subject, as are `kinds`. A missing weight is held as 0.
    pub weights: Vec<f64>,
    pub kinds: Vec<u8>,
    /// For each subject.
    pub totals: Vec<Tally>,
}

impl Measurements {
    pub fn new(pairs: usize, subjects: usize) -> Self {
        let (weights, kinds) = (vec![0.0; pairs * subjects], vec![MISSING as u8; pairs * subjects]);
        Self { pairs, subjects, weights, kinds, totals: vec![Tally::default(); subjects] }
    }

    /// NaN is missing.
    pub fn set_subject(&mut self, subject: usize, weights: impl Iterator<Item = f64>) {
        for (pair, weight) in weights.enumerate().filter(|(_, weight)| !weight.is_nan()) {
            let cell = pair * self.subjects + subject;
            (self.weights[cell], self.kinds[cell]) = (weight, if weight == 0.0 { ZERO } else { EDGE } as u8);
            self.totals[subject] += Tally::of(weight);
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct SubjectPrior {
    pub mean: f64,
    pub variance: f64,
    pub shape: f64,
    pub rate: f64,
}

impl SubjectPrior {
    /// That of the thesis's simulations, for standardised weights.
    pub fn vague(units: Units) -> Self {
        Self { mean: units.mean, variance: 10.0 * units.variance, shape: 1.0, rate: 0.2 * units.variance }
    }

    /// Draws each of the six from its full conditional.
    pub fn update(self, laws: &mut Laws, sides: [Tally; 2], random: &mut Random) {
        for (side, direction) in [(0, 1.0), (1, -1.0)] {
            let (tally, tau, bound) = (sides[side], laws[side].tau, laws[1 - side].mu);
            let precision = 1.0 / self.variance + tau * tally.edges;
            let centre = (self.mean / self.variance + tau * tally.edges * tally.mean()) / precision;
            let step = direction / precision.sqrt();
            let mu = centre + step * normal_above((bound - centre) / step, random);
            let squares = tally.deviance() + tally.edges * (tally.mean() - mu).powi(2);
            let tau = gamma(self.shape + 0.5 * tally.edges, random) / (self.rate + 0.5 * squares);
            laws[side] = Law { p: tally.draw_presence(random), mu, tau };
        }
    }
}

/// A standard normal draw above a bound; in the tail by Robert's exponential proposals.
pub fn normal_above(bound: f64, random: &mut Random) -> f64 {
    let rate = 0.5 * (bound + bound.hypot(2.0));
    loop {
        let draw = if bound < 0.0 { normal(random) } else { bound + random.sample::<f64, _>(Exp1) / rate };
        let accepted = if bound < 0.0 {
            draw > bound
        } else {
            random.sample::<f64, _>(Exp1) > 0.5 * (draw - rate).powi(2)
        };
        if accepted {
            return draw;
        }
    }
}
