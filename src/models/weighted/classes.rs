//! One network's classes, and the moves that change them given the six parameters. With n_q the other
//! labels in the urn that are q (Bryant, appendix A.2.2, with π integrated out),
//!
//! P(z_i = q | rest) ∝ (n_q + 1) Π_{j ≠ i: z_j = q} D_in(y_ij) / D_out(y_ij).
//!
//! ln(D_in / D_out) is quadratic in a weight, so a node needs only its sufficient statistics with each class.

use super::law::Tally;
use super::urn::Urn;
use super::weights::Weights;
use crate::base::random::{Random, below, pick};
use crate::stats::special::relative_weight;
use rand::RngExt;
use rand::seq::SliceRandom;
use wide::f64x2;

pub const MOST_CLASSES: usize = 32;

#[derive(Clone, Debug)]
pub struct Classes {
    labels: Vec<usize>,
    /// For each class and node, the node's pairs with the class's members.
    ties: Vec<Vec<Tally>>,
    inside: Tally,
}

/// What a move needs besides the classes. The urn holds their labels.
pub struct Conditional<'a> {
    pub weights: &'a Weights,
    pub contrast: Tally,
    pub urn: &'a mut Urn,
}

impl Classes {
    pub fn new(weights: &Weights, labels: Vec<usize>, classes: usize) -> Self {
        let mut ties = vec![vec![Tally::default(); weights.nodes]; classes];
        for (node, &class) in labels.iter().enumerate() {
            ties[class]
                .iter_mut()
                .zip(weights.row(node))
                .for_each(|(tie, &weight)| *tie += Tally::of(weight));
        }
        Self { inside: weights.sides(&labels)[0], labels, ties }
    }

    pub fn labels(&self) -> &[usize] {
        &self.labels
    }

    pub fn sides(&self, weights: &Weights) -> [Tally; 2] {
        [self.inside, weights.total - self.inside]
    }

    fn shift(&mut self, weights: &Weights, node: usize, to: usize) {
        let from = std::mem::replace(&mut self.labels[node], to);
        let Ok([left, joined]) = self.ties.get_disjoint_mut([from, to]) else { return };
        self.inside += joined[node] - left[node];
        for ((left, joined), &weight) in left.iter_mut().zip(joined).zip(weights.row(node)) {
            let pair = Tally::of(weight);
            *left -= pair;
            *joined += pair;
        }
    }

    /// Draws a node's class from its full conditional, and leaves each class's odds in `odds`.
    #[inline(always)]
    pub fn update(&mut self, node: usize, given: &mut Conditional, odds: &mut [f64], random: &mut Random) {
        let from = self.labels[node];
        given.urn.take(node, from);
        let mut best = f64::NEG_INFINITY;
        for (gain, ties) in odds.iter_mut().zip(&self.ties) {
            *gain = given.contrast.dot(ties[node]);
            if *gain > best {
                best = *gain;
            }
        }
        let mut total = 0.0;
        for (odd, &count) in odds.iter_mut().zip(given.urn.of(node)) {
            *odd = f64::from(count + 1) * relative_weight(*odd - best);
            total += *odd;
        }
        let to = pick(odds, total * random.random::<f64>());
        given.urn.put(node, to);
        if to != from {
            self.shift(given.weights, node, to);
        }
    }

    pub fn sweep(&mut self, given: &mut Conditional, random: &mut Random) {
        let odds = &mut [0.0; MOST_CLASSES][..self.ties.len()];
        (0..self.labels.len()).for_each(|node| self.update(node, given, odds, random));
    }

    /// Allocates the members of two classes afresh, one by one (Dahl's sequential allocation), which can
    /// split, merge or reshuffle them. With c_t the normalising constant of the t-th member's choice, the
    /// proposal is accepted with probability Π c′_t / Π c_t.
    pub fn split_merge(&mut self, given: &mut Conditional, random: &mut Random) {
        let classes = self.ties.len();
        if classes < 2 {
            return;
        }
        let first = below(random, classes);
        let pair = [first, (first + 1 + below(random, classes - 1)) % classes];
        let mut members: Vec<_> =
            (0..self.labels.len()).filter(|&node| pair.contains(&self.labels[node])).collect();
        members.shuffle(random);
        let present: Vec<_> = members.iter().map(|&node| usize::from(self.labels[node] == pair[1])).collect();
        let members = Members::new(members, given);
        let (_, before) = allocate(&members, pair, &present, given, |turn, _| present[turn]);
        let (proposed, after) = allocate(&members, pair, &present, given, |_, second| {
            usize::from(random.random::<f64>() < second)
        });
        let sides = if random.random::<f64>().ln() < after - before { &proposed } else { &present };
        for ((&node, &side), &allocated) in members.nodes.iter().zip(sides).zip(&proposed) {
            given.urn.take(node, pair[allocated]);
            given.urn.put(node, pair[side]);
            self.shift(given.weights, node, pair[side]);
        }
    }

    /// Class q becomes `names[q]`. The urn must not hold the labels.
    pub fn relabel(&mut self, names: &[usize]) {
        self.labels.iter_mut().for_each(|label| *label = names[*label]);
        let mut ties = vec![Vec::new(); names.len()];
        self.ties.drain(..).zip(names).for_each(|(row, &name)| ties[name] = row);
        self.ties = ties;
    }
}

/// The nodes of two classes, in the order in which they are allocated.
struct Members {
    nodes: Vec<usize>,
    /// ln(D_in / D_out) of each one's pairs with those before it, row by row.
    gains: Vec<f64>,
}

impl Members {
    fn new(nodes: Vec<usize>, given: &Conditional) -> Self {
        let Tally { zeros, edges, sum, squares } = given.contrast;
        let mut gains = Vec::with_capacity((nodes.len() * nodes.len() / 2).next_multiple_of(2));
        for (turn, &node) in nodes.iter().enumerate() {
            let row = given.weights.row(node);
            gains.extend(nodes[..turn].iter().map(|&other| row[other]));
        }
        let length = gains.len();
        gains.resize(length.next_multiple_of(2), 0.0);
        for pair in gains.as_chunks_mut::<2>().0 {
            let weights = f64x2::new(*pair);
            let gains = weights
                .simd_eq(f64x2::ZERO)
                .select(f64x2::splat(zeros), edges + weights * (sum + weights * squares));
            *pair = weights.is_nan().select(f64x2::ZERO, gains).to_array();
        }
        gains.truncate(length);
        Self { nodes, gains }
    }

    /// The gains of one member on each side, where `sides` has 0 or 1 for each of those before it.
    #[inline(always)]
    fn gains_beside(&self, sides: &[f64]) -> [f64; 2] {
        let turn = sides.len();
        let row = &self.gains[(turn * turn - turn) / 2..][..turn];
        let ((pairs, rest), (side_pairs, side_rest)) = (row.as_chunks::<2>(), sides.as_chunks::<2>());
        let (mut all, mut second) = (f64x2::ZERO, f64x2::ZERO);
        for (&gains, &sides) in pairs.iter().zip(side_pairs) {
            all += f64x2::new(gains);
            second += f64x2::new(gains) * f64x2::new(sides);
        }
        let (last, side) = (rest.first().unwrap_or(&0.0), side_rest.first().unwrap_or(&0.0));
        let second = second.reduce_add() + last * side;
        [all.reduce_add() + last - second, second]
    }
}

/// Takes the members, which sit on the sides `held`, out of the urn, and puts each back on the side that
/// `choose` gives for its turn and its probability of the second side. Returns the sides, and ln of the
/// product of the normalising constants.
fn allocate(
    members: &Members,
    pair: [usize; 2],
    held: &[usize],
    given: &mut Conditional,
    mut choose: impl FnMut(usize, f64) -> usize,
) -> (Vec<usize>, f64) {
    members.nodes.iter().zip(held).for_each(|(&node, &side)| given.urn.take(node, pair[side]));
    // The constants' factors are multiplied up, which saves a logarithm for each node.
    let (mut log_mass, mut mass) = (0.0, 1.0_f64);
    let mut sides = Vec::with_capacity(held.len());
    for (turn, &node) in members.nodes.iter().enumerate() {
        let gains = members.gains_beside(&sides);
        let best = usize::from(gains[1] > gains[0]);
        let mut odds = pair.map(|class| f64::from(given.urn.of(node)[class] + 1));
        odds[1 - best] *= relative_weight(gains[1 - best] - gains[best]);
        log_mass += gains[best];
        mass *= odds[0] + odds[1];
        if mass > 1e290 {
            log_mass += std::mem::replace(&mut mass, 1.0).ln();
        }
        let side = choose(turn, odds[1] / (odds[0] + odds[1]));
        given.urn.put(node, pair[side]);
        sides.push(f64::from(side as u8));
    }
    (sides.into_iter().map(|side| usize::from(side > 0.0)).collect(), log_mass + mass.ln())
}
