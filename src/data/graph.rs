//! A binary undirected network, laid out for samplers.

use super::Network;
use crate::base::error::{Problem, Result};
use crate::base::options::Symmetrize;

/// In a flat block model, labels and neighbours are 16 bits wide, and a count of pairs 32.
pub const FLAT_NODES: usize = 65_000;

/// So many entries stay in a core's own cache, and so many fill one of its lines.
const CACHED_NEIGHBOURS: usize = 200_000;
const CACHE_LINE: usize = 32;

/// Each node's neighbours, sorted, in one array. There are at most `FLAT_NODES` nodes.
#[derive(Clone, Debug)]
pub struct Adjacency {
    starts: Vec<usize>,
    neighbours: Vec<u16>,
}

impl Adjacency {
    pub fn new(nodes: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut arcs: Vec<_> = pairs.flat_map(|(u, v)| [(u, v), (v, u)]).collect();
        arcs.sort_unstable();
        Self {
            starts: (0..=nodes).map(|node| arcs.partition_point(|arc| (arc.0 as usize) < node)).collect(),
            neighbours: arcs.into_iter().map(|arc| arc.1.try_into().expect("the size was checked")).collect(),
        }
    }

    #[inline]
    pub fn of(&self, node: usize) -> &[u16] {
        &self.neighbours[self.starts[node]..self.starts[node + 1]]
    }

    /// Draws these nodes' lists into the cache. In a large graph, a loop over nodes in random order otherwise waits for
    /// each list in turn; here the reads overlap. wasm has no instruction to prefetch.
    #[inline]
    pub fn prefetch(&self, nodes: &[usize]) {
        if self.neighbours.len() > CACHED_NEIGHBOURS {
            let mut sum = 0;
            for list in nodes.iter().map(|&node| self.of(node)) {
                sum ^= list.iter().step_by(CACHE_LINE).chain(list.last()).fold(0, |sum, entry| sum ^ entry);
            }
            std::hint::black_box(sum);
        }
    }

    pub fn count(&self) -> usize {
        self.neighbours.len() / 2
    }

    /// Each pair once, with the smaller node first.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.starts.len() - 1)
            .flat_map(move |u| self.of(u).iter().map(move |&v| (u, v as usize)).filter(|(u, v)| u < v))
    }
}

#[derive(Clone, Debug)]
pub struct Graph {
    pub nodes: usize,
    pub edges: Adjacency,
    pub missing: Adjacency,
}

impl Graph {
    pub fn new(nodes: usize, edges: &[(u32, u32)], missing: &[(u32, u32)]) -> Self {
        Self {
            nodes,
            edges: Adjacency::new(nodes, edges.iter().copied()),
            missing: Adjacency::new(nodes, missing.iter().copied()),
        }
    }
}

impl Network {
    /// Whether it is one undirected network on one kind of node.
    pub fn is_simple(&self) -> bool {
        !self.directed && self.rows.is_none() && self.layers.is_empty()
    }

    /// Refuses a network that is too large for a flat block model.
    pub fn check_flat_size(&self) -> Result<()> {
        match self.names.len() {
            ..=FLAT_NODES => Ok(()),
            nodes => Err(Problem::new(
                &self.source,
                format!("The network has {nodes} nodes, and this analysis takes at most {FLAT_NODES}."),
                "Fit the nested model (hierarchy), which is made for large networks.",
            )),
        }
    }

    /// Refuses a directed or weighted network, with the preparations that would serve.
    pub fn check_binary(&self) -> Result<()> {
        if let Some(doubt) = &self.doubt {
            return Err(doubt.clone());
        }
        self.check_flat_size()?;
        if self.directed {
            let mend = "This analysis needs an undirected network: choose how to merge the two directions.";
            return Err(Symmetrize::offer(self.source.clone(), "The network is directed.".into(), mend));
        }
        if self.rows.is_some() {
            let fault = "The network has two kinds of nodes.";
            return Err(Problem::new(&self.source, fault, "This analysis needs nodes of one kind."));
        }
        if !self.layers.is_empty() {
            return Err(Problem::new(
                &self.source,
                "These are pooled networks.",
                "This analysis takes one subject at a time.",
            ));
        }
        let Some(edge) = self.edges.iter().find(|edge| edge.weight != 1.0) else {
            return Ok(());
        };
        let fault =
            format!("The weight is {}, but this analysis needs each pair to be an edge or not.", edge.weight);
        Err(self.or_binarize(Problem::new(
            self.pair_place((edge.from, edge.to)),
            fault,
            "Choose which pairs count as edges.",
        )))
    }

    /// Offers ways to turn the weights into edges.
    pub fn or_binarize(&self, problem: Problem) -> Problem {
        let density = self.observed_edges().count() as f64 / self.observations() as f64;
        let every = format!("Every non-zero weight ({:.1}% of pairs)", 100.0 * density);
        let problem = problem.or_choose(&every, |set| set.binarize = true);
        let sign = if self.edges.iter().any(|edge| edge.weight < 0.0) { ", of either sign" } else { "" };
        [0.2, 0.1].into_iter().filter(|&share| share < density).fold(problem, |problem, share| {
            problem.or_choose(&format!("The strongest {:.0}% of pairs{sign}", 100.0 * share), |set| {
                set.density = Some(share);
                set.binarize = true;
            })
        })
    }

    /// Without weights or directions.
    pub fn skeleton(&self) -> Graph {
        let edges: Vec<_> = self.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        Graph::new(self.names.len(), &edges, &self.missing)
    }

    pub fn graph(&self) -> Result<Graph> {
        self.check_binary().map(|()| self.skeleton())
    }
}
