//! The proposal behind moves of whole blocks: nodes join one of two slots in turn, each by its conditional given
//! those before it.
//!
//! A slot that has grown large is scored at its block pairs' present rates, as if they were known. That needs no
//! ln Γ, and hardly differs. The acceptance ratio uses the probabilities that were in fact drawn from, so it stays exact.

use super::chain::Chain;
use super::likelihood::Likelihood;
use super::state::State;
use crate::stats::special::relative_weight;
use rand::RngExt;

/// The rates are renewed once a slot has grown by its size over this.
const RENEWAL: u32 = 16;
/// The neighbours of this many movers are fetched at once.
const PREFETCHED: usize = 32;

#[derive(Default)]
struct Rates {
    rows: [Vec<[f64; 2]>; 2],
    renewed_at: [u32; 2],
}

impl Rates {
    #[inline(always)]
    fn keep_up<L: Likelihood>(&mut self, state: &State<L>, slots: [usize; 2], sizes: [u32; 2]) {
        if sizes[0] >= self.renewed_at[0] || sizes[1] >= self.renewed_at[1] {
            self.renewed_at = sizes.map(|size| size + size / RENEWAL + 1);
            for (row, slot) in self.rows.iter_mut().zip(slots) {
                row.clear();
                row.extend(state.rows_of(slot).0.iter().map(|&pair| state.model.likelihood.ln_rates(pair)));
            }
        }
    }

    #[inline(always)]
    fn gain<L: Likelihood>(&self, choice: usize, links: &[L::Pair]) -> f64 {
        self.rows[choice].iter().zip(links).map(|(&rates, &link)| L::gain_at(rates, link)).sum()
    }
}

impl<L: Likelihood> Chain<L> {
    /// Allocates the movers in the trial, at random or as they are at present, and returns ln q.
    pub(super) fn allocate(&mut self, movers: &[usize], slots: [usize; 2], as_at_present: bool) -> f64 {
        let (trial, mut rates) = (&mut self.trial, Rates::default());
        // The odds' denominators are multiplied up, which saves a logarithm for each node.
        let (mut ln_proposal, mut denominator) = (0.0, 1.0_f64);
        for (turn, &node) in movers.iter().enumerate() {
            if turn % PREFETCHED == 0 {
                trial
                    .model
                    .likelihood
                    .graph()
                    .edges
                    .prefetch(&movers[turn..movers.len().min(turn + PREFETCHED)]);
            }
            trial.gather(node);
            let sizes = [trial.allocation.sizes()[slots[0]], trial.allocation.sizes()[slots[1]]];
            let is_scored = [sizes[0], sizes[1]].map(|size| !L::HAS_RATES || size < self.rated_size);
            let mut weights = [0.0; 2];
            if is_scored == [true; 2] {
                weights = trial.joining(node, slots);
            } else {
                rates.keep_up(trial, slots, sizes);
                for (choice, weight) in weights.iter_mut().enumerate() {
                    *weight = match is_scored[choice] {
                        true => trial.row_gain(node, slots[choice]),
                        false => rates.gain::<L>(choice, trial.links()),
                    };
                }
            }
            for (weight, slot) in weights.iter_mut().zip(slots) {
                *weight = trial.power * (*weight + trial.ln_prior_weight(node, slot, None));
            }
            let [first, second] = weights;
            let (likelier, gap) = (usize::from(second > first), (second - first).abs());
            let odds_against = relative_weight(-gap);
            let follows = match as_at_present {
                true => self.state.allocation.slot_of(node) == slots[likelier],
                false => self.random.random::<f64>() * (1.0 + odds_against) < 1.0,
            };
            ln_proposal -= if follows { 0.0 } else { gap };
            denominator *= 1.0 + odds_against;
            if denominator > 1e300 {
                ln_proposal -= std::mem::replace(&mut denominator, 1.0).ln();
            }
            let choice = likelier ^ usize::from(!follows);
            trial.fill(node, [slots[choice], slots[1 - choice]], [is_scored[choice], is_scored[1 - choice]]);
        }
        slots.into_iter().for_each(|slot| trial.finish_filling(slot));
        ln_proposal - denominator.ln()
    }
}
