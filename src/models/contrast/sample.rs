//! The rows in which a response was measured, and least squares on those rows alone.
//!
//! Let Q be the covariates' orthonormal basis and G its missing rows. On the other rows the Gram matrix is
//! C = I − G′G, and a column v at right angles to Q has there the residual v + Q C⁻¹ G′ v_missing. So a missing
//! subject costs a small correction, and no new factorisation for each permutation.

use super::design::Design;
use super::settings::Variances;
use crate::stats::linear::{Basis, Cholesky, add_scaled, dot};

/// 1 − r² counts as at least this, so that a perfect fit has a large t and not an infinite one.
pub const LEAST_UNEXPLAINED: f32 = 1e-5;
/// A direction with less than this share of its square left in the measured rows is lost.
const LOST: f64 = 1e-9;

pub struct Sample {
    pub missing: Vec<usize>,
    /// C⁻¹ g for each row g of G.
    lifts: Vec<Vec<f64>>,
    pub freedom: usize,
    /// The covariates' leverage in each row, where variances are unequal.
    leverages: Vec<f32>,
    /// The responses that were measured in just these rows.
    pub members: Vec<u32>,
}

impl Sample {
    /// None if the term cannot be tested in the other rows, or if they are fewer than half.
    pub fn new(design: &Design, missing: Vec<usize>) -> Option<Self> {
        let (rows, basis) = (design.exchange.rows(), &design.covariates.columns);
        if 2 * missing.len() > rows {
            return None;
        }
        let lost = |a: usize, b: usize| missing.iter().map(|&row| basis[a][row] * basis[b][row]).sum::<f64>();
        let gram = Cholesky::new(basis.len(), LOST, |a, b| f64::from(a == b) - lost(a, b));
        let solved = |row: usize, solve: fn(&Cholesky, &mut [f64])| {
            let mut own: Vec<_> = basis.iter().map(|column| column[row]).collect();
            solve(&gram, &mut own);
            own
        };
        let leverage = |row| solved(row, Cholesky::whiten).iter().map(|x| x * x).sum::<f64>() as f32;
        let leverages = (0..rows).filter(|_| design.variances == Variances::Unequal).map(leverage).collect();
        let freedom =
            (rows - missing.len()).checked_sub(gram.rank() + design.terms()).filter(|&left| left >= 2)?;
        let lifts = missing.iter().map(|&row| solved(row, Cholesky::solve)).collect();
        let sample = Self { missing, lifts, freedom, leverages, members: Vec::new() };
        (sample.gram(&design.covariates, &design.regressors(None)).rank() == design.terms()).then_some(sample)
    }

    fn lifted(&self, covariates: &Basis, column: &[f64]) -> Vec<f64> {
        let mut sum = vec![0.0; covariates.rank()];
        self.missing.iter().zip(&self.lifts).for_each(|(&row, lift)| add_scaled(&mut sum, column[row], lift));
        sum
    }

    /// Turns a residual on the covariates in all rows into the residual in the measured ones, with 0 in the others.
    pub fn restrict(&self, covariates: &Basis, column: &mut [f64]) {
        if !self.missing.is_empty() {
            let lifted = self.lifted(covariates, column);
            covariates.columns.iter().zip(lifted).for_each(|(own, weight)| add_scaled(column, weight, own));
            self.missing.iter().for_each(|&row| column[row] = 0.0);
        }
    }

    /// X′X of orthonormal regressors once they are restricted, without restricting them.
    pub fn gram(&self, covariates: &Basis, regressors: &[Vec<f64>]) -> Cholesky {
        let in_missing = |a: &[f64], b: &[f64]| self.missing.iter().map(|&row| a[row] * b[row]).sum::<f64>();
        let lifted: Vec<_> = regressors.iter().map(|own| self.lifted(covariates, own)).collect();
        Cholesky::new(regressors.len(), LOST, |a, b| {
            let parts = covariates.columns.iter().zip(&lifted[b]);
            let explained: f64 = parts.map(|(own, lift)| in_missing(own, &regressors[a]) * lift).sum();
            f64::from(a == b) - in_missing(&regressors[a], &regressors[b]) - explained
        })
    }

    /// An orthonormal basis of the covariates in the measured rows, with 0 in the others.
    pub fn covariates(&self, covariates: &Basis) -> Basis {
        let mut basis = Basis::default();
        for mut column in covariates.columns.iter().cloned() {
            self.missing.iter().for_each(|&row| column[row] = 0.0);
            basis.project_out(&mut column);
            if dot(&column, &column) > LOST {
                basis.extend(&column);
            }
        }
        basis
    }

    /// The regressors restricted, and orthonormal again. A direction that was lost is left out.
    pub fn regressors(&self, covariates: &Basis, regressors: &[Vec<f64>]) -> Basis {
        let mut basis = Basis::default();
        for mut column in regressors.iter().cloned() {
            self.restrict(covariates, &mut column);
            if dot(&column, &column) > LOST {
                basis.extend(&column);
            }
        }
        basis
    }

    /// 1 / (1 − h) for each row with leverage h, which makes a squared residual unbiased (HC2). It is 0 for a row
    /// that is fitted exactly, and so tells nothing of its variance.
    pub fn inflations(&self, regressors: &Basis) -> Vec<f64> {
        let inflation = |(row, &own): (usize, &f32)| match 1.0 - f64::from(own) - regressors.leverage(row) {
            rest if rest > 1e-5 => 1.0 / rest,
            _ => 0.0,
        };
        self.leverages.iter().enumerate().map(inflation).collect()
    }
}
