//! Lei's test (2016) of the plain block model, for comparison. With σ₁ the largest residual
//! eigenvalue in size, T = n^⅔ (σ₁ − 2) and p = 2 (1 − F(T)), where F is the Tracy–Widom law.
//!
//! The law is reached slowly, so the bootstrap draws graphs from the fit, without refitting, and gives
//! each end of the spectrum the law's mean and variance.

use super::FiberModel;
use super::fitted::Fitted;
use super::multigraph::Multigraph;
use crate::base::random::Random;
use crate::partition::Partition;
use crate::stats::eigen::extreme_eigenvalues;
use crate::stats::{mean, tracy_widom, variance};
use rand::RngExt;
use serde::Serialize;
use tsify::Tsify;

const BOOTSTRAP_GRAPHS: usize = 50;

#[derive(Debug, Serialize, Tsify)]
pub struct Lei {
    pub asymptotic: LeiTest,
    pub bootstrap: LeiTest,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct LeiTest {
    pub statistic: f64,
    pub p_value: f64,
}

impl LeiTest {
    fn new(statistic: f64) -> Self {
        Self { statistic, p_value: (2.0 * tracy_widom::upper_tail(statistic)).min(1.0) }
    }
}

/// `None` for counts, and where the fit leaves the residuals nothing to vary.
pub fn lei(graph: &Multigraph, blocks: &Partition, random: &mut Random) -> Option<Lei> {
    if graph.has_counts {
        return None;
    }
    let fitted = Fitted::new(graph, blocks, FiberModel::Er);
    let ends = |graph: &Multigraph| {
        let (smallest, largest) = extreme_eigenvalues(&*fitted.residuals(graph));
        [-smallest, largest]
    };
    let draw = |_| {
        let pairs = (0..graph.nodes as u32).flat_map(|v| (0..v).map(move |u| (u, v)));
        let edges: Vec<_> =
            pairs.filter(|&(u, v)| random.random::<f64>() < fitted.means[(u as usize, v as usize)]).collect();
        ends(&Multigraph::new(graph.nodes, &edges, false))
    };
    let (observed, drawn): (_, Vec<_>) = (ends(graph), (0..BOOTSTRAP_GRAPHS).map(draw).collect());
    let standardised = |end: usize| {
        let values: Vec<_> = drawn.iter().map(|ends| ends[end]).collect();
        (variance(&values) > 1e-18).then(|| (observed[end] - mean(&values)) / variance(&values).sqrt())
    };
    Some(Lei {
        asymptotic: LeiTest::new((graph.nodes as f64).powf(2.0 / 3.0) * (observed[0].max(observed[1]) - 2.0)),
        bootstrap: LeiTest::new(
            tracy_widom::MEAN + tracy_widom::VARIANCE.sqrt() * standardised(0)?.max(standardised(1)?),
        ),
    })
}
