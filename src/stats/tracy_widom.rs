//! The Tracy–Widom law for β = 1: ln F(s) = −½ ∫_s^∞ q(x) + (x − s) q(x)² dx, where q solves
//! Painlevé's second equation, q″ = x q + 2 q³, and approaches Airy's function as x grows.

use nalgebra::Vector5;

pub const MEAN: f64 = -1.206_533_574_582;
pub const VARIANCE: f64 = 1.607_781_034_581;

const STEPS: usize = 20_000;

/// 1 − F(s). Below −4 the equation is unstable, and above 60 the tail is under 10⁻¹³⁵, so s is held
/// between them.
pub fn upper_tail(s: f64) -> f64 {
    let s = s.clamp(-4.0, 60.0);
    let start = s.max(0.0) + 12.0;
    // Airy's asymptotic series, for the function and its slope.
    let zeta = 2.0 / 3.0 * start.powf(1.5);
    let (mut term, mut value, mut slope) = (1.0, 1.0, 1.0);
    for k in (1..12).map(f64::from) {
        term *= -(6.0 * k - 5.0) * (6.0 * k - 1.0) / (72.0 * k * zeta);
        value += term;
        slope -= term * (6.0 * k + 1.0) / (6.0 * k - 1.0);
    }
    let scale = (-zeta).exp() / (2.0 * std::f64::consts::PI.sqrt());
    // q, q′, ∫ q, ∫ q² and ∫ (x − s) q², by Runge and Kutta's method from the right.
    let mut state =
        Vector5::new(scale * value / start.powf(0.25), -scale * slope * start.powf(0.25), 0.0, 0.0, 0.0);
    let rate = |x: f64, y: Vector5<f64>| {
        Vector5::new(y[1], x * y[0] + 2.0 * y[0].powi(3), -y[0], -y[0] * y[0], -y[3])
    };
    let step = (s - start) / STEPS as f64;
    for x in (0..STEPS).map(|index| start + index as f64 * step) {
        let first = rate(x, state);
        let second = rate(x + step / 2.0, state + first * step / 2.0);
        let third = rate(x + step / 2.0, state + second * step / 2.0);
        state += (first + 2.0 * (second + third) + rate(x + step, state + third * step)) * step / 6.0;
    }
    -(-0.5 * (state[2] + state[4])).exp_m1()
}
