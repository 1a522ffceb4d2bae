//! The settings of a fit: what was asked for, and the complete, checked value that a job runs on.

use super::bernoulli::Beta;
use super::prior::Prior;
use crate::error::{Problem, Result, quoted};
use crate::network::Network;
use crate::partition::Partition;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::hash::Hash;
use std::ops::RangeInclusive;
use std::str::FromStr;
use tsify::Tsify;

/// The diagnostics split each chain in four.
pub const FEWEST_SWEEPS: usize = 8;
const MOST_SWEEPS: usize = 100_000_000;
const MOST_CHAINS: usize = 32;
const MOST_TEMPERATURES: usize = 32;
/// Beyond this, three rungs lie too close together to be worth their cost.
const TEMPERED_NODES: usize = 500;
/// A partition's tallies take a cell for each pair of its groups.
const MOST_GROUPS: usize = 1000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "kebab-case")]
pub enum Moves {
    /// Each Gibbs sweep is followed by moves of whole blocks.
    #[default]
    SplitMerge,
    /// The published sampler.
    Gibbs,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum EvidenceMethod {
    #[default]
    Auto,
    Visited,
    Clamped,
}

#[derive(Clone, Debug, Default, Deserialize, Tsify)]
#[serde(default, rename_all = "camelCase")]
pub struct FitRequest {
    pub prior: Option<String>,
    /// Sets the prior's first hyperparameter, so that this is its mean number of blocks.
    pub expect_blocks: Option<f64>,
    pub likelihood: Option<String>,
    pub supervise: Option<String>,
    pub sweeps: Option<usize>,
    pub burn_in: Option<usize>,
    pub chains: Option<usize>,
    pub temperatures: Option<usize>,
    pub moves: Moves,
    pub evidence: EvidenceMethod,
    pub seed: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct FitSettings {
    pub prior: String,
    pub likelihood: String,
    pub supervise: Option<String>,
    /// Kept, for each chain.
    pub sweeps: usize,
    pub burn_in: usize,
    pub chains: usize,
    /// For each chain: itself and its tempered companions.
    pub temperatures: usize,
    pub moves: Moves,
    pub evidence: EvidenceMethod,
    pub seed: u64,
}

/// "dp:1" → ("dp", [1]). What is not a number becomes NaN, which every range check refuses.
pub fn split_spec(text: &str) -> (String, Vec<f64>) {
    let (family, numbers) = match text.split_once(':') {
        Some((family, rest)) => {
            (family, rest.split(',').map(|number| number.trim().parse().unwrap_or(f64::NAN)).collect())
        }
        None => (text, Vec::new()),
    };
    (family.trim().to_lowercase(), numbers)
}

/// The choice of likelihood.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Bernoulli(Beta),
    DegreeCorrected,
}

impl fmt::Display for Family {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bernoulli(Beta { a, b }) => write!(out, "bernoulli:{a},{b}"),
            Self::DegreeCorrected => write!(out, "degree-corrected"),
        }
    }
}

impl FromStr for Family {
    type Err = Problem;

    fn from_str(text: &str) -> Result<Self> {
        let (family, numbers) = split_spec(text);
        match (family.as_str(), numbers.as_slice()) {
            ("bernoulli", []) => Ok(Self::Bernoulli(Beta::UNIFORM)),
            ("degree-corrected", []) => Ok(Self::DegreeCorrected),
            ("bernoulli", &[a, b]) if [a, b].iter().all(|shape| (1e-6..=1e6).contains(shape)) => {
                Ok(Self::Bernoulli(Beta { a, b }))
            }
            _ => Err(Problem::new(
                "likelihood",
                format!("{} is not a likelihood that Blocklens has.", quoted(text)),
                "Write bernoulli, degree-corrected, or bernoulli:a,b with a and b between 0.000001 and a million.",
            )),
        }
    }
}

pub fn within(name: &str, value: usize, range: RangeInclusive<usize>) -> Result<usize> {
    if range.contains(&value) {
        return Ok(value);
    }
    Err(Problem::new(
        name,
        format!("{value} is out of range."),
        format!("Give a whole number from {} to {}.", range.start(), range.end()),
    ))
}

/// A partition that comes from outside, as one label for each node.
pub fn check_partition<T: Hash + Eq>(name: &str, labels: &[T], nodes: usize) -> Result<Partition> {
    if labels.len() != nodes {
        return Err(Problem::new(
            name,
            format!("There are {} labels for {nodes} nodes.", labels.len()),
            "Give one label for each node, in the network's order.",
        ));
    }
    let partition = Partition::new(labels);
    if partition.blocks() > MOST_GROUPS {
        return Err(Problem::new(
            name,
            format!("There are {} groups, over the limit of {MOST_GROUPS}.", partition.blocks()),
            "Choose a column of categories, not of names or measurements.",
        ));
    }
    Ok(partition)
}

/// A column of the node table as a partition.
pub fn column(network: &Network, name: &str) -> Result<Partition> {
    check_partition(&format!("Column {}", quoted(name)), network.complete_column(name)?, network.names.len())
}

impl FitRequest {
    pub fn prior(&self, nodes: usize) -> Result<Prior> {
        let prior: Prior = self.prior.as_deref().unwrap_or("gn").parse()?;
        self.expect_blocks.map_or(Ok(prior), |blocks| prior.expecting(blocks, nodes))
    }

    pub fn settle(&self, network: &Network) -> Result<FitSettings> {
        let nodes = network.names.len();
        let family: Family = self.likelihood.as_deref().unwrap_or("bernoulli").parse()?;
        let tempers = self.moves == Moves::SplitMerge && nodes <= TEMPERED_NODES;
        let settings = FitSettings {
            prior: self.prior(nodes)?.to_string(),
            likelihood: family.to_string(),
            supervise: self.supervise.clone(),
            sweeps: within("sweeps", self.sweeps.unwrap_or(5000), FEWEST_SWEEPS..=MOST_SWEEPS)?,
            burn_in: within("burn-in", self.burn_in.unwrap_or(1000), 0..=MOST_SWEEPS)?,
            chains: within("chains", self.chains.unwrap_or(4), 1..=MOST_CHAINS)?,
            temperatures: within(
                "temperatures",
                self.temperatures.unwrap_or(if tempers { 3 } else { 1 }),
                1..=MOST_TEMPERATURES,
            )?,
            moves: self.moves,
            evidence: self.evidence,
            seed: self.seed,
        };
        network.check_binary()?;
        if family == Family::DegreeCorrected && !network.missing.is_empty() {
            return Err(Problem::new(
                &network.source,
                "Some pairs are missing, so the degrees that degree-corrected needs are unknown.",
                "Use the bernoulli likelihood, or remove the nodes that were not measured.",
            ));
        }
        self.supervise.as_ref().map(|name| column(network, name)).transpose()?;
        Ok(settings)
    }
}
