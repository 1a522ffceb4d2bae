//! The Gaussian factor model, y_i = Λ η_i + ε_i with η_i ~ N(0, I) and ε_i ~ N(0, diag σ²), under
//! priors that shrink the later columns of Λ away (Legramanti's thesis, chapter 2).

pub mod alignment;
pub mod convergence;
pub mod correlations;
pub mod cumulative;
pub mod data;
pub mod draw;
pub mod gibbs;
pub mod multiplicative;
pub mod observations;
pub mod run;
pub mod settings;
pub mod summary;
pub mod variational;

use crate::base::order::Order;
use crate::base::random::Random;
use nalgebra::{DMatrix, DVector};
use rand::RngExt;
use rand_distr::{Gamma, StandardNormal};
use wide::f64x2;

/// An inverse-gamma prior on a variance, which is a gamma prior on its precision.
#[derive(Clone, Copy, Debug)]
pub struct InverseGamma {
    pub shape: f64,
    pub rate: f64,
}

/// (a_σ, b_σ) of the thesis.
pub const NOISE_PRIOR: InverseGamma = InverseGamma { shape: 1.0, rate: 0.3 };

impl InverseGamma {
    /// The posterior after `count` centred normal values with this sum of squares.
    pub fn given(self, count: usize, squares: f64) -> Self {
        Self { shape: self.shape + count as f64 / 2.0, rate: self.rate + squares / 2.0 }
    }

    pub fn draw_precision(self, random: &mut Random) -> f64 {
        gamma(self.shape, random) / self.rate
    }

    /// The ln density of those values, with their variance integrated out.
    pub fn log_marginal(self, count: usize, squares: f64) -> f64 {
        let constant = |law: Self| law.shape * law.rate.ln() - libm::lgamma(law.shape);
        constant(self) - constant(self.given(count, squares)) - count as f64 / 2.0 * LOG_TAU
    }
}

/// ln 2π.
const LOG_TAU: f64 = 1.837_877_066_409_345_5;

fn normal(random: &mut Random) -> f64 {
    random.sample(StandardNormal)
}

fn normals(rows: usize, columns: usize, random: &mut Random) -> DMatrix<f64> {
    DMatrix::from_fn(rows, columns, |_, _| normal(random))
}

/// With rate 1.
fn gamma(shape: f64, random: &mut Random) -> f64 {
    random.sample(Gamma::new(shape, 1.0).expect("shapes are positive"))
}

/// The eigenvalues of a positive semi-definite matrix, largest first, and its eigenvectors.
fn spectrum(matrix: DMatrix<f64>) -> (DVector<f64>, DMatrix<f64>) {
    if matrix.is_empty() {
        return (DVector::zeros(0), matrix);
    }
    let eigen = matrix.symmetric_eigen();
    let mut order: Vec<_> = (0..eigen.eigenvalues.len()).collect();
    order.order_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
    (
        eigen.eigenvalues.select_rows(&order).map(|value| value.max(0.0)),
        eigen.eigenvectors.select_columns(&order),
    )
}

/// The lower Cholesky factor.
fn root(matrix: DMatrix<f64>) -> DMatrix<f64> {
    matrix.cholesky().expect("precisions are positive definite").unpack()
}

/// K, lower triangular, such that K′K is the inverse of `precision`.
fn inverse_root(precision: DMatrix<f64>) -> DMatrix<f64> {
    let mut inverse = DMatrix::identity(precision.nrows(), precision.nrows());
    root(precision).solve_lower_triangular_mut(&mut inverse);
    inverse
}

/// diag(`factors`) × `matrix`.
fn scale_rows(mut matrix: DMatrix<f64>, factors: &DVector<f64>) -> DMatrix<f64> {
    matrix.column_iter_mut().for_each(|mut column| column.component_mul_assign(factors));
    matrix
}

fn rotate_columns(matrix: &mut DMatrix<f64>, first: usize, second: usize, (sin, cos): (f64, f64)) {
    let (mut x, mut y) = matrix.columns_range_pair_mut(first, second);
    for (x, y) in x.iter_mut().zip(y.iter_mut()) {
        (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
    }
}

/// A′B. The library's `tr_mul` does not use its blocked kernel.
fn cross(a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
    times(&a.transpose(), b)
}

/// AB. Where a side is too short for its blocked kernel, the library goes cell by cell. This keeps its sums in registers.
#[inline(never)]
fn times(a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
    let (rows, inner) = a.shape();
    if rows < 2 || !(1..=5).contains(&rows.min(inner).min(b.ncols())) {
        return a * b;
    }
    let (mut product, last) = (vec![0.0; rows * b.ncols()], b.ncols() - 1);
    // Four rows of two columns at a time. At the edges, they may overlap those before.
    for columns in (0..=last).step_by(2).map(|column| [column, last.min(column + 1)]) {
        let [left, right] = columns.map(|column| &b.as_slice()[column * inner..][..inner]);
        for first in (0..rows).step_by(4) {
            let (upper, lower) = (first.min(rows - 2), (first + 2).min(rows - 2));
            let mut totals = [[f64x2::ZERO; 2]; 2];
            for ((cells, &left), &right) in a.as_slice().chunks_exact(rows).zip(left).zip(right) {
                let pair = |row: usize| f64x2::new([cells[row], cells[row + 1]]);
                let (upper, lower) = (pair(upper), pair(lower));
                for (total, factor) in totals.iter_mut().zip([left, right]) {
                    *total = [total[0] + upper * factor, total[1] + lower * factor];
                }
            }
            for (total, column) in totals.into_iter().zip(columns) {
                product[column * rows + upper..][..2].copy_from_slice(&total[0].to_array());
                product[column * rows + lower..][..2].copy_from_slice(&total[1].to_array());
            }
        }
    }
    DMatrix::from_vec(rows, b.ncols(), product)
}
