//! The validated network: named nodes, weighted pairs, missing pairs and node attributes.

mod attribute;
mod graph;
pub mod prepare;
pub mod simulate;

pub use attribute::Attribute;
pub use graph::{Adjacency, Graph};

use crate::error::{Problem, Result, counted, listed, quoted};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// Block labels are 16 bits wide, and a count of pairs 32.
pub const MAX_NODES: usize = 65_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub weight: f64,
}

/// An undirected network holds each pair once, with `from < to`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Network {
    /// The file's name, for messages.
    pub source: String,
    pub names: Vec<String>,
    pub directed: bool,
    /// A question that must be answered before any analysis.
    pub doubt: Option<Problem>,
    /// Whether a threshold or a density removed any edge.
    pub thinned: bool,
    pub edges: Vec<Edge>,
    pub missing: Vec<(u32, u32)>,
    pub attributes: Vec<Attribute>,
    pub notes: Vec<String>,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    pub nodes: usize,
    /// Non-zero pairs off the diagonal, ordered if directed.
    pub edges: usize,
    pub directed: bool,
    pub weighted: bool,
    pub weight_sum: f64,
    pub missing_pairs: usize,
    /// The share of the measured pairs that are edges.
    pub density: f64,
    pub subjects: usize,
    pub notes: Vec<String>,
}

pub fn check_size(file: &str, nodes: usize) -> Result<()> {
    if (2..=MAX_NODES).contains(&nodes) {
        return Ok(());
    }
    Err(Problem::new(
        file,
        format!("The network has {}.", counted(nodes, "node")),
        format!("Give one with 2 to {MAX_NODES} nodes."),
    ))
}

impl Network {
    pub fn new(source: &str, names: Vec<String>, notes: Vec<String>) -> Self {
        Self {
            source: source.into(),
            names,
            directed: false,
            doubt: None,
            thinned: false,
            edges: Vec::new(),
            missing: Vec::new(),
            attributes: Vec::new(),
            notes,
        }
    }

    /// Records a pair's weight: NaN is missing, and 0 is no edge.
    pub fn add(&mut self, from: usize, to: usize, weight: f64) {
        let (from, to) = (from as u32, to as u32);
        if weight.is_nan() {
            self.missing.push((from, to));
        } else if weight != 0.0 {
            self.edges.push(Edge { from, to, weight });
        }
    }

    /// Moves node `i` to position `positions[i]` among `names`.
    pub fn renumber(&mut self, positions: &[usize], names: Vec<String>) {
        let directed = self.directed;
        let moved = |from: u32, to: u32| {
            let (from, to) = (positions[from as usize] as u32, positions[to as usize] as u32);
            if directed || from < to { (from, to) } else { (to, from) }
        };
        for edge in &mut self.edges {
            (edge.from, edge.to) = moved(edge.from, edge.to);
        }
        for pair in &mut self.missing {
            *pair = moved(pair.0, pair.1);
        }
        self.names = names;
    }

    pub fn measured_pairs(&self) -> usize {
        let nodes = self.names.len();
        nodes * (nodes - 1) / if self.directed { 1 } else { 2 } - self.missing.len()
    }

    pub fn is_weighted(&self) -> bool {
        self.edges.iter().any(|edge| edge.weight != 1.0)
    }

    pub fn pair_place(&self, edge: &Edge) -> String {
        let [from, to] = [edge.from, edge.to].map(|node| quoted(&self.names[node as usize]));
        format!("{}, between {from} and {to}", self.source)
    }

    pub fn attribute(&self, name: &str) -> Result<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name).ok_or_else(|| {
            let names: Vec<_> = self.attributes.iter().map(|attribute| &attribute.name).collect();
            let mend = match names.len() {
                0 => "Add a node table that has it (--nodes FILE).".into(),
                _ => format!("Choose one of {}.", listed(&names)),
            };
            Problem::new(&self.source, format!("The nodes have no column {}.", quoted(name)), mend)
        })
    }

    pub fn inspect(&self) -> Inspection {
        Inspection {
            nodes: self.names.len(),
            edges: self.edges.len(),
            directed: self.directed,
            weighted: self.is_weighted(),
            weight_sum: self.edges.iter().fold(0.0, |sum, edge| sum + edge.weight),
            missing_pairs: self.missing.len(),
            density: self.edges.len() as f64 / self.measured_pairs().max(1) as f64,
            subjects: 1,
            notes: self.notes.clone(),
        }
    }
}
