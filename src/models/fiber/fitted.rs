//! Each pair's fitted mean under the three models, and what stands in the way of an MLE.

use super::FiberModel;
use super::multigraph::Multigraph;
use super::newton::{self, Cell};
use super::sparse::ClassScales;
use crate::base::order::Order;
use crate::partition::Partition;
use crate::stats::eigen::Symmetric;
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

pub struct Fitted {
    /// Probabilities, or expected counts; 0 on the diagonal.
    pub means: DMatrix<f64>,
    has_counts: bool,
    /// If products with the residuals are cheaper by edges and classes than by pairs.
    by_class: Option<ClassScales>,
}

/// The pairs that every graph on the fiber has alike. The MLE exists exactly when there are none.
#[derive(Clone, Debug, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Forced {
    pub pairs: usize,
    pub block_pairs: Vec<ForcedBlockPair>,
    /// Nodes, counted from 0, that between them account for the other forced pairs; most first.
    pub nodes: Vec<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize, Tsify)]
pub struct ForcedBlockPair {
    pub first: usize,
    pub second: usize,
    /// Otherwise empty.
    pub full: bool,
}

fn triangle_index(h: usize, k: usize) -> usize {
    h.max(k) * (h.max(k) + 1) / 2 + h.min(k)
}

fn variance(mean: f64, has_counts: bool) -> f64 {
    if has_counts { mean } else { mean * (1.0 - mean) }
}

impl Fitted {
    pub fn new(graph: &Multigraph, blocks: &Partition, model: FiberModel) -> Self {
        // Nodes that the model cannot tell apart have the same fit, so they are fitted as one class.
        let key = |(&block, degree)| (block, if model == FiberModel::Beta { degree } else { 0 });
        let classes =
            Partition::new(&blocks.labels().iter().zip(graph.degrees()).map(key).collect::<Vec<_>>());
        let (sizes, edges) = (classes.sizes(), graph.edges_between(&classes));
        let mut block_of = vec![0; classes.blocks()];
        (0..graph.nodes).for_each(|node| block_of[classes.block_of(node)] = blocks.block_of(node));

        let places: Vec<_> = (0..sizes.len())
            .flat_map(|d| (0..=d).map(move |c| (c, d)))
            .filter(|&(c, d)| c != d || sizes[c] > 1)
            .collect();
        let cell = |&(c, d): &(usize, usize)| {
            let block_pair = sizes.len() + triangle_index(block_of[c], block_of[d]);
            Cell {
                pairs: if c == d { sizes[c] * (sizes[c] - 1) / 2 } else { sizes[c] * sizes[d] } as f64,
                edges: edges[(c, d)] as f64,
                parameters: match model {
                    FiberModel::Er => vec![block_pair],
                    FiberModel::Additive => vec![c, d],
                    FiberModel::Beta => vec![c, d, block_pair],
                },
            }
        };
        let mut table = DMatrix::zeros(sizes.len(), sizes.len());
        for (&(c, d), mean) in
            places.iter().zip(newton::fit(&places.iter().map(cell).collect::<Vec<_>>(), graph.has_counts))
        {
            (table[(c, d)], table[(d, c)]) = (mean, mean);
        }
        let mean = |u, v| if u == v { 0.0 } else { table[(classes.block_of(u), classes.block_of(v))] };
        let has_counts = graph.has_counts;
        Self {
            means: DMatrix::from_fn(graph.nodes, graph.nodes, mean),
            has_counts,
            by_class: ClassScales::pay(graph, &classes)
                .then(|| ClassScales::new(classes, &table, |mean| variance(mean, has_counts))),
        }
    }

    /// 0 where a pair is forced.
    pub fn variance(&self, u: usize, v: usize) -> f64 {
        variance(self.means[(u, v)], self.has_counts)
    }

    pub fn is_all_forced(&self) -> bool {
        (0..self.means.nrows()).all(|v| (0..v).all(|u| self.variance(u, v) == 0.0))
    }

    /// (g − ĝ) / √((n − 1) Var g), with 0 on the diagonal and for forced pairs.
    pub fn residuals<'a>(&'a self, graph: &Multigraph) -> Box<dyn Symmetric + 'a> {
        match &self.by_class {
            Some(scales) => Box::new(scales.residuals(graph)),
            None => Box::new(self.residual_matrix(graph)),
        }
    }

    /// The same, written out.
    pub fn residual_matrix(&self, graph: &Multigraph) -> DMatrix<f64> {
        let scale = (graph.nodes - 1) as f64;
        DMatrix::from_fn(graph.nodes, graph.nodes, |u, v| match self.variance(u, v) {
            0.0 => 0.0,
            variance => (f64::from(graph.count(v, u)) - self.means[(u, v)]) / (scale * variance).sqrt(),
        })
    }

    pub fn forced(&self, blocks: &Partition) -> Forced {
        let nodes = blocks.nodes();
        let numbers = blocks.block_numbers();
        let block_pair = |(u, v): (usize, usize)| triangle_index(blocks.block_of(u), blocks.block_of(v));
        let all = || (0..nodes).flat_map(|v| (0..v).map(move |u| (u, v)));
        // For each block pair: whether it has a free pair, an empty one, and a full one.
        let mut kinds = vec![[false; 3]; triangle_index(0, blocks.blocks())];
        for (u, v) in all() {
            let kind = if self.variance(u, v) > 0.0 { 0 } else { 1 + usize::from(self.means[(u, v)] > 0.0) };
            kinds[block_pair((u, v))][kind] = true;
        }
        let is_whole = |index: usize| matches!(kinds[index], [false, true, false] | [false, false, true]);
        let whole = (0..blocks.blocks())
            .flat_map(|k| (0..=k).map(move |h| (h, k)))
            .filter(|&(h, k)| is_whole(triangle_index(h, k)));
        let mut block_pairs: Vec<_> = whole
            .map(|(h, k)| ForcedBlockPair {
                first: numbers[h].min(numbers[k]),
                second: numbers[h].max(numbers[k]),
                full: kinds[triangle_index(h, k)][2],
            })
            .collect();
        block_pairs.order_by_key(|pair| (pair.first, pair.second));

        let forced = || all().filter(|&(u, v)| self.variance(u, v) == 0.0);
        let mut unexplained: Vec<_> = forced().filter(|&pair| !is_whole(block_pair(pair))).collect();
        let mut causes = Vec::new();
        while !unexplained.is_empty() {
            let mut counts = vec![0; nodes];
            unexplained.iter().flat_map(|&(u, v)| [u, v]).for_each(|node| counts[node] += 1);
            let most = counts.iter().copied().max();
            let is_cause = |node: usize| Some(counts[node]) == most;
            causes.extend((0..nodes).filter(|&node| is_cause(node)));
            unexplained.retain(|&(u, v)| !is_cause(u) && !is_cause(v));
        }
        Forced { pairs: forced().count(), block_pairs, nodes: causes }
    }
}
