//! Special functions, and the tables that keep them off the samplers' hot path.

use libm::lgamma;
use statrs::function::{beta::beta_reg, erf::erfc_inv, gamma::gamma_lr};
use std::f64::consts::LN_2;

/// ln of the rising factorial, x (x + 1) … (x + count − 1).
pub fn ln_rising(x: f64, count: usize) -> f64 {
    lgamma(x + count as f64) - lgamma(x)
}

/// Any `u16` indexes a table of this length without a check. From here on the second term of
/// Stirling's series, 1 / (360 z³), is below rounding.
pub const TABLE_LENGTH: usize = 1 << 16;

/// `ln_rising` for one x: a table for small counts, and Stirling's series beyond it.
pub struct RisingTable {
    x: f64,
    offset: f64,
    most: usize,
    table: Box<[f64; TABLE_LENGTH]>,
    ln: LnTable,
}

impl RisingTable {
    /// For counts up to `most`; a larger one may give NaN.
    pub fn new(x: f64, most: usize) -> Self {
        let mut table: Vec<_> = (0..TABLE_LENGTH.min(most + 1)).map(|count| ln_rising(x, count)).collect();
        table.resize(TABLE_LENGTH, f64::NAN);
        Self {
            x,
            offset: 0.5 * std::f64::consts::TAU.ln() - lgamma(x),
            most,
            table: table.try_into().expect("the length was just set"),
            ln: LnTable::default(),
        }
    }

    /// Whether the table holds every count up to `most`.
    pub fn is_complete(&self) -> bool {
        self.most < TABLE_LENGTH
    }

    pub fn table(&self) -> &[f64; TABLE_LENGTH] {
        &self.table
    }

    #[inline(always)]
    pub fn at(&self, count: u32) -> f64 {
        match self.table.get(count as usize) {
            Some(&value) => value,
            None => self.stirling(count.into()),
        }
    }

    /// For counts that may pass 32 bits.
    #[inline(always)]
    pub fn wide(&self, count: i64) -> f64 {
        if (count as u64) < TABLE_LENGTH as u64 {
            self.table[count as usize]
        } else {
            self.stirling(count as f64)
        }
    }

    /// `at`, for a hot loop in which large counts are the rule.
    #[inline(always)]
    pub fn at_large(&self, count: u32) -> f64 {
        match self.table.get(count as usize) {
            Some(&value) => value,
            None => self.series(count.into()),
        }
    }

    #[cold]
    fn stirling(&self, count: f64) -> f64 {
        self.series(count)
    }

    #[inline(always)]
    fn series(&self, count: f64) -> f64 {
        let z = self.x + count;
        (z - 0.5) * self.ln.of(z) - z + 1.0 / (12.0 * z) + self.offset
    }
}

/// The logarithm for hot loops: wasm has no instruction for it, and the library's call is three times
/// as slow. It is good to rounding, in absolute terms, for positive normal numbers.
pub struct LnTable(Box<[(f64, f64); 256]>);

impl Default for LnTable {
    fn default() -> Self {
        Self(Box::new(std::array::from_fn(|step| {
            let inverse = 1.0 / (1.0 + (step as f64 + 0.5) / 256.0);
            (inverse, -inverse.ln())
        })))
    }
}

impl LnTable {
    #[inline(always)]
    pub fn of(&self, x: f64) -> f64 {
        let bits = x.to_bits();
        let (inverse, ln_step) = self.0[usize::from((bits >> 44) as u8)];
        let rest = f64::from_bits((bits & ((1 << 52) - 1)) | 1.0_f64.to_bits()) * inverse - 1.0;
        let square = rest * rest;
        let series = rest + square * ((rest * (1.0 / 3.0) - 0.5) + square * (rest * 0.2 - 0.25));
        f64::from((bits >> 52) as i32 - 1023) * LN_2 + ln_step + series
    }
}

/// A weight this many nats below the largest is lost to rounding when the two are added.
const NEGLIGIBLE: f64 = 50.0;

/// 2^(step / 32), from the exponential's series.
const POWERS_OF_TWO: [f64; 32] = {
    let (mut powers, mut step) = ([1.0; 32], 0);
    while step < 32 {
        let mut order = 20.0;
        while order > 0.0 {
            powers[step] = 1.0 + powers[step] * (step as f64 * LN_2 / 32.0) / order;
            order -= 1.0;
        }
        step += 1;
    }
    powers
};

/// The exponential for hot loops, of a weight's logarithm less the largest one: good to rounding, and 0
/// where that is negligible. As for `LnTable`, the library's call is slow in wasm.
#[inline(always)]
pub fn relative_weight(ln_ratio: f64) -> f64 {
    if ln_ratio < -NEGLIGIBLE {
        return 0.0;
    }
    // Adding this rounds a number to a whole one, which then stands in the low bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0;
    let rounded = ln_ratio * (32.0 / LN_2) + ROUNDER;
    let (steps, rest) = (rounded.to_bits() as i32, ln_ratio - (rounded - ROUNDER) * (LN_2 / 32.0));
    let power = POWERS_OF_TWO[steps as usize % 32].to_bits().wrapping_add_signed(i64::from(steps >> 5) << 52);
    let square = rest * rest;
    let tail = (1.0 / 24.0 + rest * (1.0 / 120.0)) + square * (1.0 / 720.0);
    f64::from_bits(power) * (1.0 + (rest + square * ((0.5 + rest * (1.0 / 6.0)) + square * tail)))
}

/// For rate 1. Wilson and Hilferty's cube is good to seven digits from a shape of 10,000 on.
pub fn gamma_quantile(shape: f64, probability: f64) -> f64 {
    if shape > 1e4 {
        return shape
            * (1.0 - 1.0 / (9.0 * shape) + normal_quantile(probability) / (3.0 * shape.sqrt())).powi(3);
    }
    bisect(-700.0, (2.0 * shape + 20.0).ln(), |ln_x| gamma_lr(shape, ln_x.exp()) > probability).exp()
}

pub fn normal_quantile(probability: f64) -> f64 {
    -std::f64::consts::SQRT_2 * erfc_inv(2.0 * probability)
}

/// ψ′(x), by recurrence up to 10 and the asymptotic series from there.
pub fn trigamma(mut x: f64) -> f64 {
    let mut sum = 0.0;
    while x < 10.0 {
        sum += 1.0 / (x * x);
        x += 1.0;
    }
    let square = 1.0 / (x * x);
    sum + 0.5 * square
        + (1.0 + square * (1.0 / 6.0 - square * (1.0 / 30.0 - square * (1.0 / 42.0 - square / 30.0)))) / x
}

/// The x in `low..high` at which `is_past` turns true.
pub fn bisect(mut low: f64, mut high: f64, is_past: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..56 {
        let middle = low.midpoint(high);
        *(if is_past(middle) { &mut high } else { &mut low }) = middle;
    }
    low.midpoint(high)
}

/// For tail probabilities. The bracket starts off the mean, where the continued fraction behind
/// `beta_reg` converges too slowly once a and b reach the millions.
pub fn beta_quantile(a: f64, b: f64, probability: f64) -> f64 {
    let centre = a / (a + b);
    let spread = (centre * (1.0 - centre) / (a + b + 1.0)).sqrt();
    let (low, high) = match normal_quantile(probability) {
        z if a.min(b) > 1000.0 => (centre + (z - 0.5) * spread, centre + (z + 0.5) * spread),
        _ => (0.0, 1.0),
    };
    bisect(low, high, |x| beta_reg(a, b, x) > probability)
}
