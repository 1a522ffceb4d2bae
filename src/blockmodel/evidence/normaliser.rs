//! The constant of p(z | X) ∝ p(z) Π_h p(X_h), by sequential Monte Carlo over the nodes.
//!
//! The sum over z is the probability of X when each node takes its seat by the urn and then draws
//! its category from its block. A particle filter estimates that without bias, and independent
//! filters, each with its own order of nodes, give the error.

use super::LogEstimate;
use crate::blockmodel::prior::Prior;
use crate::partition::Partition;
use crate::random::{Purpose, Random, pick, stream};
use crate::stats::{mean, relative_weights, variance};
use rand::RngExt;
use rand::seq::SliceRandom;

const FILTERS: usize = 24;
/// Block weights that one filter may compute; it sets the number of particles.
const WORK: f64 = 400_000.0;

#[derive(Clone, Default)]
struct Particle {
    sizes: Vec<u32>,
    /// For each block, its count of each category.
    counts: Vec<u32>,
}

pub fn estimate(prior: Prior, categories: &Partition, seed: u64) -> LogEstimate {
    let nodes = categories.nodes();
    let particles = ((WORK / (nodes as f64 * prior.expected_blocks(nodes))) as usize).clamp(8, 1000);
    let mut random = stream(seed, Purpose::Normaliser, 0);
    let logs: Vec<_> = (0..FILTERS).map(|_| filter(prior, categories, particles, &mut random)).collect();
    let (values, ln_scale) = relative_weights(&logs);
    LogEstimate {
        log: ln_scale + mean(&values).ln(),
        error: (variance(&values) / FILTERS as f64).sqrt() / mean(&values),
    }
}

fn filter(prior: Prior, categories: &Partition, count: usize, random: &mut Random) -> f64 {
    let mut order = categories.labels().to_vec();
    order.shuffle(random);
    let mut particles = vec![Particle::default(); count];
    // Kept at a mean of 1.
    let mut weights = vec![1.0; count];
    let mut seats = Vec::new();
    let mut ln_total = 0.0;
    for (seated, category) in order.into_iter().enumerate() {
        for (particle, weight) in particles.iter_mut().zip(&mut weights) {
            *weight *=
                particle.seat(prior, seated, usize::from(category), categories.blocks(), &mut seats, random);
        }
        let predictive = mean(&weights);
        ln_total += predictive.ln();
        weights.iter_mut().for_each(|weight| *weight /= predictive);
        if variance(&weights) > 1.0 {
            particles = resample(&particles, &weights, random.random());
            weights.fill(1.0);
        }
    }
    ln_total
}

/// Systematic resampling, for weights with a mean of 1.
fn resample(particles: &[Particle], weights: &[f64], offset: f64) -> Vec<Particle> {
    let (mut source, mut reach) = (0, weights[0]);
    let copy = |index: usize| {
        while reach < index as f64 + offset && source + 1 < weights.len() {
            source += 1;
            reach += weights[source];
        }
        particles[source].clone()
    };
    (0..particles.len()).map(copy).collect()
}

impl Particle {
    /// Seats a node given its category, and returns that category's predictive probability.
    fn seat(
        &mut self,
        prior: Prior,
        seated: usize,
        category: usize,
        levels: usize,
        seats: &mut Vec<f64>,
        random: &mut Random,
    ) -> f64 {
        let (blocks, discount) = (self.sizes.len(), prior.discount());
        let opening = prior.opening_weight(seated, blocks);
        seats.clear();
        seats.extend(self.sizes.iter().zip(self.counts.chunks_exact(levels)).map(|(&size, counts)| {
            (f64::from(size) - discount) * f64::from(counts[category] + 1) / (f64::from(size) + levels as f64)
        }));
        seats.push(opening / levels as f64);
        let total: f64 = seats.iter().sum();
        let block = pick(seats, total * random.random::<f64>());
        if block == blocks {
            self.sizes.push(0);
            self.counts.resize(self.sizes.len() * levels, 0);
        }
        self.sizes[block] += 1;
        self.counts[block * levels + category] += 1;
        total / (opening + seated as f64 - discount * blocks as f64)
    }
}
