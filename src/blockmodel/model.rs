//! A network with its likelihood, prior and attribute: everything that defines the posterior.

use super::bernoulli::{Bernoulli, Beta};
use super::chain::{Chain, Sampler};
use super::cohesion::Cohesion;
use super::likelihood::Likelihood;
use super::prior::{Prior, Urn};
use super::settings::{FitSettings, column};
use super::state::State;
use crate::error::Result;
use crate::network::{Graph, Network};
use crate::partition::{Label, Partition};
use crate::random::Random;
use std::rc::Rc;

pub struct Posterior<L> {
    pub likelihood: L,
    pub urn: Urn,
    pub cohesion: Option<Cohesion>,
}

/// Hides the likelihood's type from all but the samplers' inner loops.
#[derive(Clone)]
pub struct Model {
    pub graph: Rc<Graph>,
    pub beta: Beta,
    posterior: Rc<Posterior<Bernoulli>>,
}

impl Model {
    pub fn new(graph: Graph, beta: Beta, prior: Prior, attribute: Option<Partition>) -> Self {
        let graph = Rc::new(graph);
        let posterior = Rc::new(Posterior {
            likelihood: Bernoulli::new(Rc::clone(&graph), beta),
            urn: Urn::new(prior, graph.nodes),
            cohesion: attribute.map(Cohesion::new),
        });
        Self { graph, beta, posterior }
    }

    pub fn of(network: &Network, settings: &FitSettings) -> Result<Self> {
        let attribute = settings.supervise.as_ref().map(|name| column(network, name)).transpose()?;
        Ok(Self::new(network.graph()?, settings.likelihood.parse()?, settings.prior.parse()?, attribute))
    }

    pub fn nodes(&self) -> usize {
        self.posterior.likelihood.nodes()
    }

    pub fn prior(&self) -> Prior {
        self.posterior.urn.prior
    }

    pub fn cohesion(&self) -> Option<&Cohesion> {
        self.posterior.cohesion.as_ref()
    }

    /// ln p(Y | z), for labels that use each block below `blocks`.
    pub fn log_likelihood(&self, labels: &[Label], blocks: usize) -> f64 {
        State::new(Rc::clone(&self.posterior), labels, blocks).log_likelihood()
    }

    pub fn sampler(&self, start: &Partition, random: Random) -> Box<dyn Sampler> {
        Box::new(Chain::new(&self.posterior, start, random))
    }
}
