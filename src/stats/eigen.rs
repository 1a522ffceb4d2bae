//! The ends of a symmetric matrix's spectrum, at a fraction of the cost of all of it.

use super::special::bisect;
use nalgebra::{DMatrix, DVector};

/// A symmetric matrix, of which only products with vectors are needed.
pub trait Symmetric {
    fn size(&self) -> usize;

    /// Sets `sum` to this matrix times `vector`, plus `kept` times what it was.
    fn multiply(&self, vector: &DVector<f64>, kept: f64, sum: &mut DVector<f64>);
}

impl Symmetric for DMatrix<f64> {
    fn size(&self) -> usize {
        self.nrows()
    }

    fn multiply(&self, vector: &DVector<f64>, kept: f64, sum: &mut DVector<f64>) {
        sum.gemv_tr(1.0, self, vector, kept);
    }
}

/// Fixed, so that a result is a function of the matrix alone, and irregular, so that no symmetry of
/// a network makes it orthogonal to an eigenvector.
fn starting_vector(size: usize) -> DVector<f64> {
    DVector::from_fn(size, |index, _| (((index + 1) as f64).powi(2) * 0.754_877_666).sin()).normalize()
}

/// The smallest and the largest eigenvalue, by Lanczos's iteration.
pub fn extreme_eigenvalues(matrix: &dyn Symmetric) -> (f64, f64) {
    let size = matrix.size();
    // At the edge of a random matrix's spectrum, the steps needed grow with the cube root of its size.
    let steps = (2 * size).min((10.0 * (size as f64).cbrt()) as usize);
    let (mut vector, mut next) = (starting_vector(size), DVector::zeros(size));
    let mut tridiagonal = Vec::new();
    let mut coupling = 0.0;
    for _ in 0..steps {
        matrix.multiply(&vector, -coupling, &mut next);
        let diagonal = next.dot(&vector);
        tridiagonal.push((diagonal, coupling));
        next.axpy(-diagonal, &vector, 1.0);
        coupling = next.norm();
        if coupling < 1e-11 {
            break;
        }
        next /= coupling;
        std::mem::swap(&mut vector, &mut next);
    }
    // By Sturm's theorem, the negative pivots count the eigenvalues below x.
    let count_below = |x: f64| {
        let mut pivot = 1.0;
        let is_negative = |&&(diagonal, coupling): &&(f64, f64)| {
            pivot = diagonal - x - coupling * coupling / pivot;
            pivot < 0.0
        };
        tridiagonal.iter().filter(is_negative).count()
    };
    let reach = 3.0
        * tridiagonal.iter().map(|(diagonal, coupling)| diagonal.abs().max(*coupling)).fold(0.0, f64::max);
    let [smallest, largest] =
        [1, tridiagonal.len()].map(|rank| bisect(-reach, reach, |x| count_below(x) >= rank));
    (smallest, largest)
}

/// The eigenvector whose eigenvalue is largest in size, by shifted power iteration.
pub fn leading_eigenvector(matrix: &dyn Symmetric) -> DVector<f64> {
    let (smallest, largest) = extreme_eigenvalues(matrix);
    let shift = 0.5 * if largest >= -smallest { largest } else { smallest };
    let mut vector = starting_vector(matrix.size());
    for _ in 0..300 {
        let mut next = vector.clone();
        matrix.multiply(&vector, shift, &mut next);
        vector = next.try_normalize(1e-12).unwrap_or(next * 0.0);
    }
    vector
}
