//! Regularised spectral clustering (Qin and Rohe 2013): k-means on the unit rows of the leading
//! eigenvectors of (D + τ)^−½ A (D + τ)^−½, with τ the mean degree.
//!
//! Eigenvalues lead by size, so that blocks which avoid their own members are found too.

use crate::base::order::Order;
use crate::base::random::{Random, pick};
use nalgebra::{DMatrix, DVector};
use rand::RngExt;

const RESTARTS: usize = 30;
const LLOYD_STEPS: usize = 100;

/// A label below `groups` for each row of an adjacency matrix that has an edge.
pub fn spectral_clustering(adjacency: &DMatrix<f64>, groups: usize, random: &mut Random) -> Vec<usize> {
    let size = adjacency.nrows();
    let degrees = adjacency.column_sum();
    let scales = degrees.add_scalar(degrees.mean()).map(|degree| degree.sqrt().recip());
    let eigen = adjacency.component_mul(&(&scales * scales.transpose())).symmetric_eigen();
    let mut order: Vec<_> = (0..size).collect();
    order.order_by(|&a, &b| eigen.eigenvalues[b].abs().total_cmp(&eigen.eigenvalues[a].abs()));
    let point = |row| {
        let point = DVector::from_fn(groups, |rank, _| eigen.eigenvectors[(row, order[rank])]);
        point.try_normalize(1e-9).unwrap_or(point)
    };
    let points: Vec<_> = (0..size).map(point).collect();
    let tries = (0..RESTARTS).map(|_| k_means(&points, groups, random));
    tries.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are restarts").1
}

/// The squared distance to the nearest centre, and which that is.
#[inline(never)]
pub fn nearest(point: &DVector<f64>, centres: &[DVector<f64>]) -> (f64, usize) {
    let distance = |centre: &DVector<f64>| {
        point.as_slice().iter().zip(centre.as_slice()).map(|(a, b)| (a - b) * (a - b)).sum::<f64>()
    };
    let distances = centres.iter().map(distance).zip(0..);
    distances.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((1.0, 0))
}

/// Lloyd's iteration from a k-means++ start: the sum of squares, and the labels.
pub fn k_means(points: &[DVector<f64>], groups: usize, random: &mut Random) -> (f64, Vec<usize>) {
    let mut centres = Vec::new();
    let mut weights = vec![1.0; points.len()];
    for group in 0..groups {
        centres.push(points[pick(&weights, weights.iter().sum::<f64>() * random.random::<f64>())].clone());
        for (weight, point) in weights.iter_mut().zip(points) {
            let (distance, _) = nearest(point, &centres[group..]);
            *weight = if group == 0 { distance } else { distance.min(*weight) };
        }
    }
    let mut labels = Vec::new();
    for _ in 0..LLOYD_STEPS {
        let assigned: Vec<_> = points.iter().map(|point| nearest(point, &centres).1).collect();
        if assigned == labels {
            break;
        }
        labels = assigned;
        for (group, centre) in centres.iter_mut().enumerate() {
            let members: Vec<_> = points
                .iter()
                .zip(&labels)
                .filter(|(_, label)| **label == group)
                .map(|(point, _)| point)
                .collect();
            if !members.is_empty() {
                *centre = members.iter().copied().sum::<DVector<f64>>() / members.len() as f64;
            }
        }
    }
    (points.iter().map(|point| nearest(point, &centres).0).sum(), labels)
}
