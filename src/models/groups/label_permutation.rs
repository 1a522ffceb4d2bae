//! A permutation of one subject's class labels, drawn one class at a time from the labels still free.
//!
//! A group's class probabilities tell its classes apart by label, so a subject can fit a group only under the
//! right permutation. Class q takes the free label r with probability ∝ exp(score_qr), and the importance weight
//! is the product of those draws' normalising constants.

use crate::base::order::Order;
use crate::base::random::{Random, pick};
use crate::models::weighted::classes::MOST_CLASSES;
use crate::stats::maximum;
use crate::stats::special::relative_weight;
use rand::RngExt;
use std::cmp::Reverse;

pub struct LabelPermutation {
    /// A permutation: the new name of each class.
    pub names: Vec<usize>,
    /// ln of the names' probability under the group, over that of drawing them.
    pub log_weight: f64,
}

/// The classes that have members, largest first, in an order that does not depend on their names.
pub fn classes_by_size(labels: &[usize], classes: usize) -> Vec<usize> {
    let (mut sizes, mut order) = (vec![0; classes], Vec::new());
    for &class in labels {
        if sizes[class] == 0 {
            order.push(class);
        }
        sizes[class] += 1;
    }
    order.order_by_key(|&class| Reverse(sizes[class]));
    order
}

/// `scores` are those of `Urn::score_permutations`. Without `random`, it weighs the present names.
pub fn draw_permutation(
    scores: &[f64],
    order: &[usize],
    mut random: Option<&mut Random>,
) -> LabelPermutation {
    let classes = scores.len().isqrt();
    let mut free: Vec<_> = (0..classes).collect();
    let mut permutation = LabelPermutation { names: vec![classes; classes], log_weight: 0.0 };
    let mut buffer = [0.0; MOST_CLASSES];
    for &class in order {
        let odds = &mut buffer[..free.len()];
        odds.iter_mut().zip(&free).for_each(|(odd, name)| *odd = scores[class * classes + name]);
        let best = maximum(odds);
        odds.iter_mut().for_each(|odd| *odd = relative_weight(*odd - best));
        let total: f64 = odds.iter().sum();
        permutation.log_weight += best + total.ln();
        let name = random.as_mut().map_or(class, |random| free[pick(odds, total * random.random::<f64>())]);
        permutation.names[class] = name;
        free.retain(|&other| other != name);
    }
    permutation
        .names
        .iter_mut()
        .filter(|name| **name == classes)
        .zip(free)
        .for_each(|(name, spare)| *name = spare);
    permutation
}
