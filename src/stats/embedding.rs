//! Rough spectral clusters of a large sparse network, in time and memory that grow with its edges.
//!
//! Subspace iteration on the regularised matrix of `spectral` stands in for its eigenvectors, and
//! k-means sees only a sample of the nodes.

use super::spectral::{k_means, nearest};
use crate::base::random::Random;
use nalgebra::{DMatrix, DVector};
use rand::RngExt;
use rand::seq::SliceRandom;

const DIMENSIONS: usize = 32;
const ROUNDS: usize = 4;
/// Between orthonormalisations. After the last, they weigh each direction by a power of its eigenvalue.
const PRODUCTS: usize = 3;
const SAMPLED_NODES: usize = 2500;

/// A label below `groups` for each node, from each node's neighbours.
pub fn embedded_clusters(neighbours: &[Vec<u32>], groups: usize, random: &mut Random) -> Vec<usize> {
    let (nodes, places) = (neighbours.len(), embed(neighbours, random));
    let point = |node| {
        let place = places.column(node).into_owned();
        place.try_normalize(1e-150).unwrap_or(place)
    };
    let mut order: Vec<_> = (0..nodes).collect();
    order.shuffle(random);
    let sample: Vec<_> = order.into_iter().take(SAMPLED_NODES).map(point).collect();
    let mut sums = vec![(DVector::zeros(DIMENSIONS), 0.0); groups];
    for (point, label) in sample.iter().zip(k_means(&sample, groups, random).1) {
        sums[label].0 += point;
        sums[label].1 += 1.0;
    }
    let centres: Vec<_> = sums.into_iter().filter(|sum| sum.1 > 0.0).map(|(sum, size)| sum / size).collect();
    (0..nodes).map(|node| nearest(&point(node), &centres).1).collect()
}

/// A column for each node.
fn embed(neighbours: &[Vec<u32>], random: &mut Random) -> DMatrix<f64> {
    let nodes = neighbours.len();
    let degree = |node: usize| neighbours[node].len() as f64;
    let regulariser = ((0..nodes).map(degree).sum::<f64>() / nodes as f64).max(1.0);
    let scales: Vec<_> = (0..nodes).map(|node| (degree(node) + regulariser).sqrt().recip()).collect();
    let mut places = DMatrix::from_fn(DIMENSIONS, nodes, |_, _| random.random::<f64>() - 0.5);
    let mut next = places.clone();
    for step in 0..ROUNDS * PRODUCTS {
        if step > 0 && step % PRODUCTS == 0 {
            places = whitening(&places) * places;
        }
        let (columns, _) = places.as_slice().as_chunks::<DIMENSIONS>();
        for (node, sum) in next.as_mut_slice().as_chunks_mut::<DIMENSIONS>().0.iter_mut().enumerate() {
            *sum = weighted_sum(columns, &neighbours[node], scales[node], &scales);
        }
        std::mem::swap(&mut places, &mut next);
    }
    places
}

/// A browser swaps in optimised code only between calls, so the hot part of a long loop is a function of its own.
#[inline(never)]
fn weighted_sum(
    columns: &[[f64; DIMENSIONS]],
    nodes: &[u32],
    scale: f64,
    scales: &[f64],
) -> [f64; DIMENSIONS] {
    let mut sum = [0.0; DIMENSIONS];
    for &node in nodes {
        let weight = scale * scales[node as usize];
        sum.iter_mut().zip(&columns[node as usize]).for_each(|(sum, part)| *sum += weight * part);
    }
    sum
}

/// Makes the rows orthonormal. Those that a network of low rank cannot fill become zero.
fn whitening(places: &DMatrix<f64>) -> DMatrix<f64> {
    let eigen = (places * places.transpose()).symmetric_eigen();
    let least = 1e-12 * eigen.eigenvalues.max();
    DMatrix::from_fn(DIMENSIONS, DIMENSIONS, |row, column| match eigen.eigenvalues[row] {
        value if value > least => eigen.eigenvectors[(column, row)] / value.sqrt(),
        _ => 0.0,
    })
}
