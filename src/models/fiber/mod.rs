//! Exact tests of goodness of fit (Karwa et al.). Given its sufficient statistics T, a block model
//! makes every graph with those statistics, its fiber, equally likely; for counts, as likely as
//! 1 / Π g_uv!. So a walk on the fiber gives the conditional p-value of their equation 6, which has no
//! parameter in it: p(z, g) = P(GoF(G) ≥ GoF(g) | T_z(G) = T_z(g)).

pub mod fitted;
pub mod latent;
pub mod lei;
pub mod multigraph;
mod newton;
pub mod outcome;
pub mod posterior;
pub mod residuals;
pub mod serial_test;
pub mod settings;
mod sparse;
pub mod statistics;
pub mod walk;

use crate::partition::Partition;
use fitted::Fitted;
use multigraph::Multigraph;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum FiberModel {
    /// logit p_uv = α_{z(u) z(v)} (equation 3); the edges of each block pair are fixed.
    #[default]
    Er,
    /// logit p_uv = α_{z(u)} + α_{z(v)} (equation 4); each block's degree sum is fixed.
    Additive,
    /// logit p_uv = α_{z(u) z(v)} + β_u + β_v (equation 5); the degrees and the block pairs' edges are fixed.
    Beta,
}

/// An observed graph with its blocks and its fitted model, which the whole fiber shares.
pub struct Fiber {
    pub model: FiberModel,
    pub blocks: Partition,
    pub observed: Multigraph,
    pub fitted: Fitted,
}

impl Fiber {
    pub fn new(observed: Multigraph, blocks: Partition, model: FiberModel) -> Self {
        Self { fitted: Fitted::new(&observed, &blocks, model), model, blocks, observed }
    }
}
