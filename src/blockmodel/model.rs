//! A network with its likelihood, prior and attribute: everything that defines the posterior.

use super::bernoulli::Bernoulli;
use super::chain::{Chain, Sampler};
use super::cohesion::Cohesion;
use super::degree_corrected::DegreeCorrected;
use super::likelihood::Likelihood;
use super::prior::{Prior, Urn};
use super::settings::{Family, FitSettings, column};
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
trait AnyPosterior {
    fn log_likelihood(&self, labels: &[Label], blocks: usize) -> f64;
    fn sampler(&self, start: &Partition, random: Random) -> Box<dyn Sampler>;
}

impl<L: Likelihood> AnyPosterior for Rc<Posterior<L>> {
    fn log_likelihood(&self, labels: &[Label], blocks: usize) -> f64 {
        State::new(Rc::clone(self), labels, blocks).log_likelihood()
    }

    fn sampler(&self, start: &Partition, random: Random) -> Box<dyn Sampler> {
        Box::new(Chain::new(self, start, random))
    }
}

pub struct Model {
    pub graph: Rc<Graph>,
    pub family: Family,
    pub prior: Prior,
    pub attribute: Option<Partition>,
    posterior: Box<dyn AnyPosterior>,
}

impl Model {
    pub fn new(graph: Graph, family: Family, prior: Prior, attribute: Option<Partition>) -> Self {
        let graph = Rc::new(graph);
        let (urn, cohesion) = (Urn::new(prior, graph.nodes), attribute.clone().map(Cohesion::new));
        let shared = Rc::clone(&graph);
        let posterior: Box<dyn AnyPosterior> = match family {
            Family::Bernoulli(beta) => {
                Box::new(Rc::new(Posterior { likelihood: Bernoulli::new(shared, beta), urn, cohesion }))
            }
            Family::DegreeCorrected => {
                Box::new(Rc::new(Posterior { likelihood: DegreeCorrected::new(shared), urn, cohesion }))
            }
        };
        Self { graph, family, prior, attribute, posterior }
    }

    pub fn of(network: &Network, settings: &FitSettings) -> Result<Self> {
        let attribute = settings.supervise.as_ref().map(|name| column(network, name)).transpose()?;
        Ok(Self::new(network.graph()?, settings.likelihood.parse()?, settings.prior.parse()?, attribute))
    }

    pub fn nodes(&self) -> usize {
        self.graph.nodes
    }

    /// ln p(Y | z), for labels that use each block below `blocks`.
    pub fn log_likelihood(&self, labels: &[Label], blocks: usize) -> f64 {
        self.posterior.log_likelihood(labels, blocks)
    }

    pub fn sampler(&self, start: &Partition, random: Random) -> Box<dyn Sampler> {
        self.posterior.sampler(start, random)
    }
}
