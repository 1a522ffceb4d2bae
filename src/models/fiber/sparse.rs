//! Products with the standardised residuals of a large sparse graph, without their n × n matrix.
//!
//! A pair's mean ĝ and its scale s = 1 / √((n − 1) Var g) depend only on the classes of its two nodes. So
//! (R x)_u = Σ_v s_uv g_uv x_v − Σ_{v ≠ u} s_uv ĝ_uv x_v takes one pass over the edges and one over the pairs of classes.

use super::multigraph::Multigraph;
use crate::partition::Partition;
use crate::stats::eigen::Symmetric;
use nalgebra::{DMatrix, DVector};

/// Up to here the whole matrix stays in the cache, and little is to be gained.
const SMALL_NODES: usize = 128;
/// An edge costs about as much as this many cells of a matrix.
const CELLS_PER_EDGE: usize = 8;

pub struct ClassScales {
    classes: Partition,
    /// s for each pair of classes, or 0 where it is forced.
    scales: DMatrix<f64>,
    /// s ĝ.
    scaled_means: DMatrix<f64>,
}

impl ClassScales {
    /// Whether they make a product cheaper than the whole matrix does.
    pub fn pay(graph: &Multigraph, classes: &Partition) -> bool {
        let cost = CELLS_PER_EDGE * graph.size() + classes.blocks().pow(2);
        graph.nodes > SMALL_NODES && cost < graph.nodes.pow(2)
    }

    pub fn new(classes: Partition, means: &DMatrix<f64>, variance: impl Fn(f64) -> f64) -> Self {
        let others = (classes.nodes() - 1) as f64;
        let scales = means.map(|mean| match variance(mean) {
            0.0 => 0.0,
            variance => (others * variance).sqrt().recip(),
        });
        Self { classes, scaled_means: scales.component_mul(means), scales }
    }

    pub fn residuals(&self, graph: &Multigraph) -> SparseResiduals<'_> {
        let scaled = |(u, v)| (u, v, self.scales[(self.classes.block_of(u), self.classes.block_of(v))]);
        SparseResiduals { fit: self, edges: graph.edges().map(scaled).collect() }
    }
}

pub struct SparseResiduals<'a> {
    fit: &'a ClassScales,
    /// Each with its scale. A pair is listed as often as it has edges.
    edges: Vec<(usize, usize, f64)>,
}

impl Symmetric for SparseResiduals<'_> {
    fn size(&self) -> usize {
        self.fit.classes.nodes()
    }

    fn multiply(&self, vector: &DVector<f64>, kept: f64, sum: &mut DVector<f64>) {
        let ClassScales { classes, scaled_means, .. } = self.fit;
        let (vector, sum) = (vector.as_slice(), sum.as_mut_slice());
        let mut totals = DVector::zeros(classes.blocks());
        vector.iter().enumerate().for_each(|(node, entry)| totals[classes.block_of(node)] += entry);
        let mut expected = DVector::zeros(classes.blocks());
        scaled_means.multiply(&totals, 0.0, &mut expected);
        for (node, (sum, entry)) in sum.iter_mut().zip(vector).enumerate() {
            let class = classes.block_of(node);
            *sum = kept * *sum - expected[class] + scaled_means[(class, class)] * entry;
        }
        for &(u, v, scale) in &self.edges {
            sum[u] += scale * vector[v];
            sum[v] += scale * vector[u];
        }
    }
}
