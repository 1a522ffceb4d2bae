//! The three functions that a sweep calls for every pair of every subject, as cubic Hermite tables.
//! They are several times faster than the functions themselves, and within 10⁻⁷ where it matters.

use crate::stats::special::normal_quantile;
use std::f64::consts::{SQRT_2, TAU};

/// Cells for each unit of the argument.
const FINENESS: f64 = 64.0;
/// Likelihood ratios are capped at e^±25. That keeps the rounding of 1 − Φ, and Φ(−9), out of play.
const EXP_REACH: f64 = 25.0;
const CDF_REACH: f64 = 9.0;
/// The quantile's cells follow the bits of its argument: 32 for each halving, from ½ down to 2⁻¹²⁹.
const CELL_BITS: u32 = 47;
const QUANTILE_CELLS: u64 = 32 * 128;
const LAST_KNOT: u64 = 0.5_f64.to_bits();
const FIRST_KNOT: u64 = LAST_KNOT - (QUANTILE_CELLS << CELL_BITS);

struct Cubics(Vec<[f64; 4]>);

impl Cubics {
    /// `function` gives the value and the slope.
    fn new(cells: u64, knot: impl Fn(u64) -> f64, function: impl Fn(f64) -> (f64, f64)) -> Self {
        let cell = |index| {
            let (left, right) = (knot(index), knot(index + 1));
            let ((start, first), (end, last)) = (function(left), function(right));
            let (rise, first, last) = (end - start, first * (right - left), last * (right - left));
            [start, first, 3.0 * rise - 2.0 * first - last, first + last - 2.0 * rise]
        };
        Self((0..=cells).map(cell).collect())
    }

    fn symmetric(reach: f64, function: impl Fn(f64) -> (f64, f64)) -> Self {
        Self::new((2.0 * reach * FINENESS) as u64, |index| index as f64 / FINENESS - reach, function)
    }

    #[inline(always)]
    fn within(&self, cell: usize, part: f64) -> f64 {
        let [a, b, c, d] = self.0[cell];
        (a + part * b) + part * part * (c + part * d)
    }
}

/// The cell that holds x, kept within ± `reach`, and how far into it x lies.
#[inline(always)]
fn locate(x: f64, reach: f64) -> (usize, f64) {
    let place = (if x.abs() < reach { x } else { reach.copysign(x) } + reach) * FINENESS;
    let cell = place as i32;
    (cell as usize, place - f64::from(cell))
}

pub struct Tables {
    exp: Cubics,
    cdf: Cubics,
    quantile: Cubics,
}

impl Default for Tables {
    fn default() -> Self {
        let density = |x: f64| (-0.5 * x * x).exp() / TAU.sqrt();
        let cdf = |x: f64| 0.5 * libm::erfc(-x / SQRT_2);
        let knot = |index: u64| f64::from_bits(FIRST_KNOT + (index << CELL_BITS));
        Self {
            exp: Cubics::symmetric(EXP_REACH, |x| (x.exp(), x.exp())),
            cdf: Cubics::symmetric(CDF_REACH, |x| (cdf(x), density(x))),
            quantile: Cubics::new(QUANTILE_CELLS, knot, |p| {
                (normal_quantile(p), 1.0 / density(normal_quantile(p)))
            }),
        }
    }
}

impl Tables {
    #[inline(always)]
    pub fn exp(&self, x: f64) -> f64 {
        let (cell, part) = locate(x, EXP_REACH);
        self.exp.within(cell, part)
    }

    /// Φ.
    #[inline(always)]
    pub fn cdf(&self, x: f64) -> f64 {
        let (cell, part) = locate(x, CDF_REACH);
        self.cdf.within(cell, part)
    }

    /// Φ⁻¹. Positive numbers are ordered as their bits are, and integers compare without a branch.
    #[inline(always)]
    pub fn quantile(&self, p: f64) -> f64 {
        let bits = p.to_bits().min((1.0 - p).abs().to_bits()).max(FIRST_KNOT) - FIRST_KNOT;
        let part = (bits & ((1 << CELL_BITS) - 1)) as i64 as f64 / (1_u64 << CELL_BITS) as f64;
        self.quantile.within((bits >> CELL_BITS) as usize, part).copysign(p - 0.5)
    }
}
