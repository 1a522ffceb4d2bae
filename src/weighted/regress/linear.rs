//! The linear algebra that all pairs share: the design X, and R with R R′ = (X′X + I / sd²)⁻¹. Given latent
//! normals z, a pair's coefficients are R (R′X′z + ε), with ε standard normal.

use nalgebra::DMatrix;

/// Terms are taken this many at a time, so that a pass over the subjects keeps them in registers.
const WIDTH: usize = 4;

pub struct Linear {
    /// Upper triangular.
    root: DMatrix<f64>,
    /// X and X R: for each few terms, a row for each subject.
    design: Vec<Vec<[f64; WIDTH]>>,
    whitened: Vec<Vec<[f64; WIDTH]>>,
}

fn in_strips(matrix: &DMatrix<f64>) -> Vec<Vec<[f64; WIDTH]>> {
    let row =
        |row: usize, first: usize| std::array::from_fn(|k| *matrix.get((row, first + k)).unwrap_or(&0.0));
    (0..matrix.ncols())
        .step_by(WIDTH)
        .map(|first| (0..matrix.nrows()).map(|m| row(m, first)).collect())
        .collect()
}

impl Linear {
    pub fn new(x: &DMatrix<f64>, prior_sd: f64) -> Self {
        let identity = DMatrix::identity(x.ncols(), x.ncols());
        let precision = x.tr_mul(x) + &identity / prior_sd.powi(2);
        let factor = precision.cholesky().expect("the prior makes it positive definite").unpack();
        let root = factor.tr_solve_lower_triangular(&identity).expect("its diagonal is positive");
        Self { design: in_strips(x), whitened: in_strips(&(x * &root)), root }
    }

    pub fn terms(&self) -> usize {
        self.root.ncols()
    }

    /// X β.
    pub fn predict(&self, beta: &[f64], means: &mut [f64]) {
        means.fill(0.0);
        for (strip, beta) in self.design.iter().zip(beta.chunks(WIDTH)) {
            let [a, b, c, d] = std::array::from_fn(|k| *beta.get(k).unwrap_or(&0.0));
            for (mean, x) in means.iter_mut().zip(strip) {
                *mean += (a * x[0] + b * x[1]) + (c * x[2] + d * x[3]);
            }
        }
    }

    /// R′X′z.
    #[inline(never)]
    pub fn project(&self, latents: &[f64], projection: &mut [f64]) {
        for (strip, part) in self.whitened.iter().zip(projection.chunks_mut(WIDTH)) {
            let mut sums = [0.0; WIDTH];
            for (x, latent) in strip.iter().zip(latents) {
                sums = std::array::from_fn(|k| sums[k] + x[k] * latent);
            }
            part.copy_from_slice(&sums[..part.len()]);
        }
    }

    /// Multiplies by R, in place.
    pub fn colour(&self, vector: &mut [f64]) {
        for row in 0..vector.len() {
            vector[row] = (row..vector.len()).map(|column| self.root[(row, column)] * vector[column]).sum();
        }
    }
}
