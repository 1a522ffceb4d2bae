//! A chain from its spectral start, with what it keeps.

use super::chain::Chain;
use super::{AffiliationSettings, Model};
use crate::random::{Purpose, stream};
use crate::stats::thinned::Thinned;
use crate::weighted::posterior::{Watched, flatten};
use crate::weighted::schedule::{MOST_CHAINS, Run};
use crate::weighted::start::spectral_start;
use crate::weighted::votes::Votes;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

const KEPT_DRAWS: usize = 1 << 14;

#[derive(Serialize, Deserialize)]
pub struct Record {
    /// Each node's most frequent class, and its share of the sweeps.
    pub labels: Vec<usize>,
    pub certainty: Vec<f64>,
    pub draws: Vec<Watched>,
}

pub struct AffiliationRun {
    chain: Chain,
    burn_in: usize,
    sweeps: usize,
    votes: Votes,
    draws: Thinned<Watched>,
}

/// A chain's stream depends on its own Q, and not on which others are tried.
pub fn start_chain(model: Rc<Model>, allowed: usize, chain: usize, seed: u64) -> Chain {
    let mut random = stream(seed, Purpose::Affiliation, allowed * MOST_CHAINS + chain);
    let labels = spectral_start(&model.weights, allowed, &mut random);
    Chain::new(model, labels, allowed, random)
}

impl AffiliationRun {
    /// `index` runs over the chains of the first Q, then over those of the next.
    pub fn new(model: Rc<Model>, settings: &AffiliationSettings, index: usize) -> Self {
        let allowed = settings.classes[index / settings.chains];
        Self {
            votes: Votes::new(model.weights.nodes, allowed),
            chain: start_chain(model, allowed, index % settings.chains, settings.seed),
            burn_in: settings.burn_in,
            sweeps: 0,
            draws: Thinned::new(KEPT_DRAWS),
        }
    }
}

impl Run for AffiliationRun {
    type Record = Record;

    fn step(&mut self) {
        self.chain.redeal();
        self.chain.sweep();
        self.sweeps += 1;
        if self.sweeps > self.burn_in {
            self.votes.cast(self.chain.classes.labels());
            self.draws.offer(|| (flatten(self.chain.laws), self.chain.log_likelihood()));
        }
    }

    fn record(&self) -> Record {
        let (labels, certainty) = self.votes.winners();
        Record { labels, certainty, draws: self.draws.items.clone() }
    }
}
