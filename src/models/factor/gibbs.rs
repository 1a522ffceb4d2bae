//! The Gibbs sampler (Legramanti's thesis, algorithm 1). With D the prior variances of a row of Λ, a cycle draws
//!
//! - η_i ~ N(W Λ′ Σ⁻¹ y_i, W), where W = (I + Λ′ Σ⁻¹ Λ)⁻¹, and then the missing cells;
//! - λ_j ~ N(V η′ y_j / σ_j², V), where V = (D⁻¹ + η′η / σ_j²)⁻¹;
//! - σ_j² ~ InvGamma(a_σ + n/2, b_σ + ½ Σ_i (y_ij − λ_j′ η_i)²);
//! - the prior's own variables.
//!
//! Only η′η and Y′η outlive the first step, so η is no part of the state.

use super::cumulative::Cumulative;
use super::draw::Draw;
use super::multiplicative::Multiplicative;
use super::observations::Observations;
use super::settings::{FactorPrior, FactorSettings, Truncation};
use super::{
    InverseGamma, NOISE_PRIOR, cross, gamma, inverse_root, normal, normals, root, scale_rows, spectrum, times,
};
use crate::base::random::Random;
use nalgebra::{DMatrix, DVector};
use rand::RngExt;

/// The first cycle after which the truncation may change.
const ADAPTATION_START: usize = 500;
/// For each column in a cycle, under a fixed truncation. The adaptive sampler makes none: its result
/// depends on how fast it mixes, and is to be the published one.
const ROTATIONS: usize = 2;

#[derive(Clone, Debug)]
pub enum Shrinkage {
    Cumulative(Cumulative),
    Multiplicative(Multiplicative),
}

impl Shrinkage {
    pub fn active(&self) -> &[bool] {
        match self {
            Self::Cumulative(prior) => &prior.active,
            Self::Multiplicative(prior) => &prior.active,
        }
    }
}

pub struct Chain {
    pub observations: Observations,
    pub shrinkage: Shrinkage,
    pub noise_prior: InverseGamma,
    /// Λ, with a row for each variable.
    pub loadings: DMatrix<f64>,
    /// 1 / σ².
    pub precisions: DVector<f64>,
    pub cycles: usize,
    /// The most factors that adaptation may reach; none if the truncation is fixed.
    adapts_up_to: Option<usize>,
    random: Random,
}

/// What the loadings' and the noise's conditionals need of the scores.
struct Scores {
    /// η′η.
    gram: DMatrix<f64>,
    /// Y′η.
    products: DMatrix<f64>,
}

impl Chain {
    /// Starts with zero loadings, so that the first scores come from their prior.
    pub fn new(observations: Observations, settings: &FactorSettings, mut random: Random) -> Self {
        let (variables, most) = (observations.variables(), settings.max_factors);
        let adapts = settings.truncation == Truncation::Adaptive;
        let shrinkage = match (settings.prior, settings.alpha.zip(settings.spike)) {
            (FactorPrior::Cusp, Some((alpha, spike))) => Shrinkage::Cumulative(Cumulative::new(
                alpha,
                spike,
                most + 1,
                if adapts { 0 } else { ROTATIONS },
            )),
            _ => Shrinkage::Multiplicative(Multiplicative::new(variables, most, &mut random)),
        };
        Self {
            observations,
            noise_prior: NOISE_PRIOR,
            loadings: DMatrix::zeros(variables, shrinkage.active().len()),
            precisions: DVector::repeat(variables, 1.0),
            shrinkage,
            cycles: 0,
            adapts_up_to: adapts.then_some(most),
            random,
        }
    }

    pub fn active_factors(&self) -> usize {
        self.shrinkage.active().iter().filter(|&&active| active).count()
    }

    pub fn draw(&self) -> Draw {
        Draw::new(&self.loadings, &self.precisions, self.shrinkage.active())
    }

    pub fn cycle(&mut self) {
        self.adapt();
        let scores = self.draw_scores();
        let explained = match &self.shrinkage {
            Shrinkage::Cumulative(prior) => {
                let deviations = DVector::from_column_slice(&prior.variances).map(f64::sqrt);
                self.draw_loadings_together(scores, &deviations)
            }
            Shrinkage::Multiplicative(prior) => {
                let precisions = scale_rows(prior.local.transpose(), &prior.column_precisions().into());
                self.draw_loadings_by_row(&scores, &precisions)
            }
        };
        let residuals = self.observations.squares() - explained;
        for (precision, residual) in self.precisions.iter_mut().zip(&residuals) {
            let posterior = self.noise_prior.given(self.observations.count, residual.max(0.0));
            *precision = posterior.draw_precision(&mut self.random);
        }
        match &mut self.shrinkage {
            Shrinkage::Cumulative(prior) => prior.update(&mut self.loadings, &mut self.random),
            Shrinkage::Multiplicative(prior) => prior.update(&self.loadings, &mut self.random),
        }
        self.cycles += 1;
    }

    /// Changes the truncation with a probability that dies away. A new column has zero loadings, so its
    /// scores come from their prior.
    fn adapt(&mut self) {
        let Some(most) = self.adapts_up_to.filter(|_| self.cycles >= ADAPTATION_START) else { return };
        if self.random.random::<f64>() >= (-1.0 - 0.0005 * self.cycles as f64).exp() {
            return;
        }
        let (kept, columns) = match &mut self.shrinkage {
            Shrinkage::Cumulative(prior) => prior.adapt(most, &mut self.random),
            Shrinkage::Multiplicative(prior) => prior.adapt(most, &mut self.random),
        };
        self.loadings = self.loadings.select_columns(&kept).resize_horizontally(columns, 0.0);
    }

    /// η = (Y Σ⁻¹ Λ K′ + Z) K, where K′K = (I + Λ′ Σ⁻¹ Λ)⁻¹ and Z is standard normal. The zero rows of
    /// Y add only Z′Z to η′η, so their Z is replaced by its Bartlett triangle.
    fn draw_scores(&mut self) -> Scores {
        let Self { observations, loadings, precisions, random, .. } = self;
        let (held, zeros, columns) = (observations.rows.nrows(), observations.zero_rows(), loadings.ncols());
        let weighted = scale_rows(loadings.clone(), precisions);
        let spread = inverse_root(cross(loadings, &weighted) + DMatrix::identity(columns, columns));
        let centres = times(&observations.rows, &times(&weighted, &spread.transpose()));
        let mut whitened = centres.resize_vertically(held + zeros.min(columns), 0.0);
        for (column, mut cells) in whitened.column_iter_mut().enumerate() {
            let (centred, triangle) = cells.as_mut_slice().split_at_mut(held);
            centred
                .iter_mut()
                .chain(triangle.iter_mut().take(column))
                .for_each(|cell| *cell += normal(random));
            if let Some(diagonal) = triangle.get_mut(column) {
                *diagonal = (2.0 * gamma((zeros - column) as f64 / 2.0, random)).sqrt();
            }
        }
        let scores = times(&whitened, &spread);
        for &(row, variable) in &observations.missing {
            observations.rows[(row, variable)] =
                scores.row(row).dot(&loadings.row(variable)) + normal(random) / precisions[variable].sqrt();
        }
        let flipped = scores.transpose();
        Scores {
            gram: times(&flipped, &scores),
            products: times(&flipped.resize_horizontally(held, 0.0), &observations.rows).transpose(),
        }
    }

    /// With D^½ η′η D^½ = U E U′, the coordinates of every λ_j in the basis D^½ U are independent, so
    /// one eigendecomposition serves all rows. Returns by how much each sum of squares is reduced.
    fn draw_loadings_together(&mut self, scores: Scores, deviations: &DVector<f64>) -> DVector<f64> {
        let (values, vectors) = spectrum(scores.gram.component_mul(&(deviations * deviations.transpose())));
        let basis = scale_rows(vectors, deviations);
        let mut coordinates = times(&scores.products, &basis);
        let mut explained = DVector::zeros(self.precisions.len());
        for (mut column, value) in coordinates.column_iter_mut().zip(&values) {
            for ((cell, precision), sum) in column.iter_mut().zip(&self.precisions).zip(explained.iter_mut())
            {
                let variance = 1.0 / (1.0 + precision * value);
                let drawn = variance * precision * *cell + variance.sqrt() * normal(&mut self.random);
                *sum += drawn * (2.0 * *cell - value * drawn);
                *cell = drawn;
            }
        }
        self.loadings = times(&coordinates, &basis.transpose());
        explained
    }

    /// For a prior whose precisions differ between variables; `prior` has a column for each variable.
    fn draw_loadings_by_row(&mut self, scores: &Scores, prior: &DMatrix<f64>) -> DVector<f64> {
        DVector::from_fn(self.precisions.len(), |variable, _| {
            let (noise, product) = (self.precisions[variable], scores.products.row(variable).transpose());
            let mut precision = noise * &scores.gram;
            precision.set_diagonal(&(precision.diagonal() + prior.column(variable)));
            let root = root(precision);
            let mut drawn = noise * &product;
            root.solve_lower_triangular_mut(&mut drawn);
            drawn += normals(prior.nrows(), 1, &mut self.random);
            root.tr_solve_lower_triangular_mut(&mut drawn);
            self.loadings.set_row(variable, &drawn.transpose());
            drawn.dot(&(2.0 * product - &scores.gram * &drawn))
        })
    }
}
