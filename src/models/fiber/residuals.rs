//! Where the observed graph departs from the fit, node by node.

use super::Fiber;
use super::statistics::ChiSquare;
use crate::stats::eigen::leading_eigenvector;
use serde::Serialize;
use tsify::Tsify;

/// One entry for each node, in the network's order.
#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Residuals {
    pub degree: Vec<usize>,
    pub expected_degree: Vec<f64>,
    /// Its part of the paper's statistic.
    pub contribution: Vec<f64>,
    /// Its entry in the leading residual eigenvector. A block that parts by sign hides two.
    pub loading: Vec<f64>,
}

pub fn residuals(fiber: &Fiber) -> Residuals {
    Residuals {
        degree: fiber.observed.degrees(),
        expected_degree: fiber.fitted.means.column_sum().as_slice().to_vec(),
        contribution: ChiSquare::new(fiber).contributions(fiber, &fiber.observed),
        loading: leading_eigenvector(&*fiber.fitted.residuals(&fiber.observed)).as_slice().to_vec(),
    }
}
