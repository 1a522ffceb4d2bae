//! The statistics that are compared over the fiber. Larger always means a worse fit.
//!
//! The paper's χ² is Σ_u Σ_i (m_ui − n_i q̂)² / (n_i q̂) over each node's neighbours in each block
//! (equation 12), and for the β model Σ_{u<v} (g − ĝ)² / ĝ (equation 13). Terms that expect 0 are left out.
//! The β version is weak, so the triangles and the largest residual eigenvalue join it.

use super::multigraph::Multigraph;
use super::{Fiber, FiberModel};
use crate::stats::eigen::extreme_eigenvalues;

/// The paper's statistic, kept up to date edge by edge.
#[derive(Clone)]
pub struct ChiSquare {
    pub value: f64,
    /// For each node, its expected and its present neighbours in each block; empty for the β model.
    by_block: Vec<(f64, f64)>,
}

fn term(count: f64, expected: f64) -> f64 {
    if expected > 0.0 { (count - expected).powi(2) / expected } else { 0.0 }
}

impl ChiSquare {
    pub fn new(fiber: &Fiber) -> Self {
        let Fiber { blocks, observed, fitted, .. } = fiber;
        let mut by_block = Vec::new();
        if fiber.model != FiberModel::Beta {
            let sizes = blocks.sizes();
            by_block.resize(observed.nodes * sizes.len(), (0.0, 0.0));
            for (u, v) in (0..observed.nodes)
                .flat_map(|u| (0..observed.nodes).map(move |v| (u, v)))
                .filter(|(u, v)| u != v)
            {
                let (expected, count) = &mut by_block[u * sizes.len() + blocks.block_of(v)];
                *expected = sizes[blocks.block_of(v)] as f64 * fitted.means[(u, v)];
                *count += f64::from(observed.count(u, v));
            }
        }
        let mut statistic = Self { value: 0.0, by_block };
        statistic.refresh(fiber, observed);
        statistic
    }

    /// Each node's part of the statistic.
    pub fn contributions(&self, fiber: &Fiber, graph: &Multigraph) -> Vec<f64> {
        let blocks = fiber.blocks.blocks();
        let part = |node: usize| match fiber.model {
            FiberModel::Beta => {
                let means = fiber.fitted.means.column(node);
                graph
                    .row(node)
                    .iter()
                    .zip(&means)
                    .map(|(&count, &mean)| term(count.into(), mean))
                    .sum::<f64>()
                    / 2.0
            }
            _ => self.by_block[node * blocks..][..blocks]
                .iter()
                .map(|&(expected, count)| term(count, expected))
                .sum(),
        };
        (0..graph.nodes).map(part).collect()
    }

    /// Clears the rounding that updates gather.
    pub fn refresh(&mut self, fiber: &Fiber, graph: &Multigraph) {
        self.value = self.contributions(fiber, graph).iter().sum();
    }

    /// Takes in a change of `by` edges in a pair that had `count`.
    #[inline(always)]
    pub fn change(&mut self, fiber: &Fiber, (u, v): (usize, usize), count: u32, by: f64) {
        let growth = |count: f64, expected: f64| {
            if expected > 0.0 { by * (2.0 * (count - expected) + by) / expected } else { 0.0 }
        };
        if fiber.model == FiberModel::Beta {
            self.value += growth(count.into(), fiber.fitted.means[(u, v)]);
            return;
        }
        for (node, other) in [(u, v), (v, u)] {
            let (expected, count) =
                &mut self.by_block[node * fiber.blocks.blocks() + fiber.blocks.block_of(other)];
            self.value += growth(*count, *expected);
            *count += by;
        }
    }
}

/// With counts, each triangle counts as the product of its sides.
pub fn triangles(graph: &Multigraph) -> f64 {
    if !graph.has_counts {
        return simple_triangles(graph);
    }
    let closing = |(u, v): (usize, usize)| {
        let beyond = graph.row(u)[v + 1..].iter().zip(&graph.row(v)[v + 1..]);
        beyond.map(|(&a, &b)| u64::from(a) * u64::from(b)).sum::<u64>() as f64
    };
    graph.edges().map(closing).sum()
}

/// Each node's later neighbours are a set of bits, and an edge closes a triangle with those that its ends share.
fn simple_triangles(graph: &Multigraph) -> f64 {
    let words = graph.nodes.div_ceil(64);
    let mut later = vec![0_u64; graph.nodes * words];
    graph.edges().for_each(|(u, v)| later[u * words + v / 64] |= 1 << (v % 64));
    let row = |node: usize| &later[node * words..][..words];
    let closing = |(u, v)| row(u).iter().zip(row(v)).map(|(a, b)| (a & b).count_ones()).sum::<u32>();
    graph.edges().map(closing).map(f64::from).sum()
}

/// The largest eigenvalue in size of the standardised residuals, which is near 2 under the model.
pub fn residual_eigenvalue(fiber: &Fiber, graph: &Multigraph) -> f64 {
    let (smallest, largest) = extreme_eigenvalues(&*fiber.fitted.residuals(graph));
    largest.max(-smallest)
}
