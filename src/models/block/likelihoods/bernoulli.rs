//! Edges as Bernoulli draws with a Beta(a, b) probability for each block pair, integrated out:
//! ln B(a + m, b + m̄) − ln B(a, b) (ESBM 3, LRD 2.1). The diagonal and missing pairs count in neither m nor m̄.

use crate::base::error::Problem;
use crate::data::{Graph, Network};
use crate::models::block::allocation::{Allocation, words_for};
use crate::models::block::erased::erased;
use crate::models::block::family::{Family, is_shape, unheld_weight};
use crate::models::block::general;
use crate::models::block::law::{Interval, Law, Sums, TABLED_COUNTS};
use crate::models::block::likelihood::{Likelihood, cell_gains, leaving_gains, row_gain, row_terms};
use crate::models::block::observations::Observations;
use crate::models::block::prediction::Predictive;
use crate::partition::{Partition, Sample};
use crate::stats::special::{LnTable, RisingTable, TABLE_LENGTH, beta_quantile, trigamma};
use statrs::function::gamma::digamma;
use std::hint::select_unpredictable;

pub const FAMILY: Family = Family {
    name: "bernoulli",
    title: "Bernoulli",
    offer: "Edges and non-edges",
    parameters: &["a", "b"],
    methods: "a Bernoulli likelihood, with a beta prior on each block pair's edge probability",
    suits: |network| (!network.observed_edges().any(|edge| edge.weight != 1.0)).then(String::new),
    obstacle: |network| not_binary("bernoulli", network),
    settle: |numbers, _| match *numbers {
        [] => Some(vec![1.0, 1.0]),
        [a, b] => (is_shape(a) && is_shape(b)).then(|| vec![a, b]),
        _ => None,
    },
    build: |parameters, network| {
        let prior = Beta { a: parameters[0], b: parameters[1] };
        match network.is_simple() {
            true => erased(Bernoulli::new(network, prior)),
            false => general::likelihood(network, Presence::new(prior, network)),
        }
    },
    ..Family::PLAIN
};

pub fn not_binary(name: &str, network: &Network) -> Option<Problem> {
    let problem = unheld_weight(name, network, |weight| weight == 1.0, "each pair to be an edge or not")?;
    let mend = "Choose a likelihood that can hold the weights, or which pairs count as edges.".into();
    Some(network.or_binarize(Problem { mend, ..problem }))
}

/// WAIC keeps three sums for each pair of nodes.
const WAIC_NODES: usize = 2000;
const WAIC_DRAWS: usize = 2000;
const WAIC_WORK: usize = 50_000_000;

/// The gains of a link are remembered by its number of edges, modulo this.
const REMEMBERED_EDGES: usize = 32;

/// Edges in the low half and non-edges in the high half, so that one addition adds both.
type Counts = u64;

const EDGE: Counts = 1;
const GAP: Counts = 1 << 32;

fn unpack(counts: Counts) -> (u32, u32) {
    (counts as u32, (counts / GAP) as u32)
}

/// The links of a node whose neighbours are given as bits. It counts as a gap in its own slot.
#[inline(always)]
fn count_edges(neighbours: &[u64], allocation: &Allocation, links: &mut [Counts]) {
    let slots = allocation.all_member_bits().chunks_exact(neighbours.len()).zip(allocation.sizes());
    for (link, (members, &size)) in links.iter_mut().zip(slots) {
        let edges: u32 = neighbours.iter().zip(members).map(|(a, b)| (a & b).count_ones()).sum();
        *link = Counts::from(size - edges) * GAP + Counts::from(edges) * EDGE;
    }
}

/// Subtracts `change` from the link of each allocated node's slot. While a block is split, a branch on that would be a coin's toss.
#[inline(always)]
fn subtract(nodes: &[u16], change: Counts, allocation: &Allocation, links: &mut [Counts]) {
    let Some(last) = links.len().checked_sub(1) else { return };
    for &node in nodes {
        let slot = allocation.slot_of(node as usize);
        links[slot.min(last)] -= select_unpredictable(slot <= last, change, 0);
    }
}

/// The prior of each block pair's edge probability.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beta {
    pub a: f64,
    pub b: f64,
}

impl Beta {
    pub const UNIFORM: Self = Self { a: 1.0, b: 1.0 };
}

/// The law of being an edge, for any kind of network.
pub struct Presence {
    prior: Beta,
    /// For the edges, the non-edges and the pairs.
    rising: [RisingTable; 3],
}

impl Presence {
    pub fn new(prior @ Beta { a, b }: Beta, network: &Network) -> Self {
        let most = network.observations().min(TABLED_COUNTS as u64) as usize;
        Self { prior, rising: [a, b, a + b].map(|shape| RisingTable::new(shape, most)) }
    }

    fn shapes(&self, sums: Sums) -> (f64, f64) {
        (self.prior.a + sums.edges as f64, self.prior.b + (sums.pairs - sums.edges) as f64)
    }
}

impl Law for Presence {
    #[inline(always)]
    fn term(&self, Sums { pairs, edges, .. }: Sums) -> f64 {
        self.rising[0].wide(edges) + self.rising[1].wide(pairs - edges) - self.rising[2].wide(pairs)
    }

    fn edge_probability(&self, sums: Sums) -> Option<f64> {
        let (a, b) = self.shapes(sums);
        Some(a / (a + b))
    }

    fn probability(&self, sums: Sums) -> Option<Interval> {
        let (a, b) = self.shapes(sums);
        Some(Interval {
            mean: a / (a + b),
            low: beta_quantile(a, b, 0.025),
            high: beta_quantile(a, b, 0.975),
        })
    }
}

/// The same likelihood, made fast for one undirected network on one kind of node.
struct Bernoulli {
    graph: Graph,
    prior: Beta,
    observations: Observations,
    /// The adjacency matrix as bits, if it is dense enough for popcounts ever to pay.
    rows: Vec<u64>,
    edges: RisingTable,
    gaps: RisingTable,
    pairs: RisingTable,
    /// Those three tables end to end, so that a hot loop needs one register for them.
    tables: Box<[f64; 3 * TABLE_LENGTH]>,
    ln: LnTable,
    x_ln_x: Vec<f64>,
}

impl Bernoulli {
    fn new(network: &Network, prior @ Beta { a, b }: Beta) -> Self {
        let graph = network.skeleton();
        let nodes = graph.nodes;
        let words = words_for(nodes);
        let mut rows = Vec::new();
        if graph.edges.count() > nodes * words {
            rows.resize(nodes * words, 0);
            for (u, v) in graph.edges.pairs().flat_map(|(u, v)| [(u, v), (v, u)]) {
                rows[u * words + v / 64] |= 1 << (v % 64);
            }
        }
        let most = nodes * (nodes - 1) / 2;
        let [edges, gaps, pairs] = [(a, graph.edges.count()), (b, most), (a + b, most)]
            .map(|(shape, most)| RisingTable::new(shape, most));
        let tables: Vec<f64> = [&edges, &gaps, &pairs].map(|own| &own.table()[..]).concat();
        Self {
            tables: tables.into_boxed_slice().try_into().expect("they are three"),
            ln: LnTable::default(),
            rows,
            prior,
            observations: Observations::new(network, Box::new(Presence::new(prior, network))),
            edges,
            gaps,
            pairs,
            x_ln_x: (0..nodes).map(|x| x as f64 * (x.max(1) as f64).ln()).collect(),
            graph,
        }
    }
}

impl Likelihood for Bernoulli {
    type Pair = Counts;
    type Whole = ();

    const HAS_BOUND: bool = true;
    const HAS_RATES: bool = true;

    fn graph(&self) -> &Graph {
        &self.graph
    }

    #[inline]
    fn gather(&self, node: usize, allocation: &Allocation, links: &mut [Counts]) {
        let neighbours = self.graph.edges.of(node);
        let words = words_for(self.graph.nodes);
        if !self.rows.is_empty() && words * links.len() < 2 * neighbours.len() {
            let row = &self.rows[node * words..][..words];
            // Rows of up to 128 nodes get loops of a known length.
            match row {
                [_] => count_edges(&row[..1], allocation, links),
                [_, _] => count_edges(&row[..2], allocation, links),
                _ => count_edges(row, allocation, links),
            }
        } else {
            for (link, &size) in links.iter_mut().zip(allocation.sizes()) {
                *link = Counts::from(size) * GAP;
            }
            subtract(neighbours, GAP - EDGE, allocation, links);
        }
        if let Some(own) = links.get_mut(allocation.slot_of(node)) {
            *own -= GAP;
        }
        if self.graph.missing.count() > 0 {
            subtract(self.graph.missing.of(node), GAP, allocation, links);
        }
    }

    #[inline(always)]
    fn term(&self, counts: Counts) -> f64 {
        self.any_term()(counts)
    }

    fn ln_rates(&self, counts: Counts) -> [f64; 2] {
        let (edges, gaps) = unpack(counts);
        let shapes = [self.prior.a + f64::from(edges), self.prior.b + f64::from(gaps)];
        shapes.map(|shape| self.ln.of(shape / (shapes[0] + shapes[1])))
    }

    #[inline(always)]
    fn gain_at([ln_edge, ln_gap]: [f64; 2], link: Counts) -> f64 {
        let (edges, gaps) = unpack(link);
        f64::from(edges as i32) * ln_edge + f64::from(gaps as i32) * ln_gap
    }

    fn kinds_of_link(&self) -> usize {
        REMEMBERED_EDGES
    }

    fn fewest_remembered_slots(&self) -> usize {
        if self.pairs.is_complete() { 8 } else { 0 }
    }

    #[inline(always)]
    fn kind_of_link(&self, _node: usize, link: Counts) -> usize {
        link as usize % REMEMBERED_EDGES
    }

    /// No mixture over the edge probability predicts a link better than its own share of edges does.
    #[inline(always)]
    fn upper_bound(&self, link: Counts) -> f64 {
        let (edges, gaps) = unpack(link);
        self.x_ln_x[edges as usize] + self.x_ln_x[gaps as usize] - self.x_ln_x[(edges + gaps) as usize]
    }

    #[inline(always)]
    fn gain(&self, statistics: &[Counts], links: &[Counts], terms: &[f64]) -> f64 {
        match self.pairs.is_complete() {
            true => row_gain(statistics, links, terms, self.tabled_term()),
            false => row_gain(statistics, links, terms, self.any_term()),
        }
    }

    #[inline(always)]
    fn row_terms(&self, statistics: &[Counts], terms: &mut [f64]) {
        match self.pairs.is_complete() {
            true => row_terms(statistics, terms, self.tabled_term()),
            false => row_terms(statistics, terms, self.any_term()),
        }
    }

    #[inline(always)]
    fn cell_gains(&self, statistics: &[Counts], link: Counts, terms: &[f64], gains: &mut [f64]) {
        match self.pairs.is_complete() {
            true => cell_gains(statistics, link, terms, gains, self.tabled_term()),
            false => cell_gains(statistics, link, terms, gains, self.any_term()),
        }
    }

    #[inline(never)]
    fn leaving_gains(
        &self,
        statistics: &[Counts],
        links: &[Counts],
        terms: &[f64],
        home: usize,
        gains: &mut [f64],
    ) -> f64 {
        match self.pairs.is_complete() {
            true => leaving_gains(statistics, links, terms, home, gains, self.tabled_term()),
            false => leaving_gains(statistics, links, terms, home, gains, self.any_term()),
        }
    }
}

impl Bernoulli {
    /// `term` without checks, where the tables hold every count.
    #[inline(always)]
    fn tabled_term(&self) -> impl Fn(Counts) -> f64 + Copy {
        let tables = &*self.tables;
        move |counts| {
            let (edges, gaps) = unpack(counts);
            let short = |count: u32| usize::from(count as u16);
            tables[short(edges)] + tables[TABLE_LENGTH + short(gaps)]
                - tables[2 * TABLE_LENGTH + short(edges + gaps)]
        }
    }

    /// `term` with one check, for a loop.
    #[inline(always)]
    fn any_term(&self) -> impl Fn(Counts) -> f64 + Copy {
        let tabled = self.tabled_term();
        #[inline(always)]
        move |counts| {
            let (edges, gaps) = unpack(counts);
            match u16::try_from(edges + gaps) {
                Ok(_) => tabled(counts),
                Err(_) => self.large_term(edges, gaps),
            }
        }
    }

    #[inline(never)]
    fn large_term(&self, edges: u32, gaps: u32) -> f64 {
        self.edges.at_large(edges) + self.gaps.at_large(gaps) - self.pairs.at_large(edges + gaps)
    }
}

impl Predictive for Bernoulli {
    fn observations(&self) -> Option<&Observations> {
        Some(&self.observations)
    }

    fn waic(&self, sample: &Sample) -> Option<f64> {
        waic(self, sample)
    }
}

/// −2 Σ_pairs (ln E[p] − Var[ln p]), where p is the probability of the pair's outcome. The moments
/// over θ are exact, so only z is sampled.
fn waic(model: &Bernoulli, sample: &Sample) -> Option<f64> {
    let (nodes, Beta { a, b }) = (model.graph.nodes, model.prior);
    if nodes > WAIC_NODES {
        return None;
    }
    let mut outcomes = vec![Some(0_u8); nodes * (nodes - 1) / 2];
    let position = |(u, v): (usize, usize)| v * (v - 1) / 2 + u;
    model.graph.edges.pairs().for_each(|pair| outcomes[position(pair)] = Some(1));
    model.graph.missing.pairs().for_each(|pair| outcomes[position(pair)] = None);
    let mut sums = vec![[0.0; 3]; outcomes.len()];
    // Draws share most of their block pairs.
    let mut known = foldhash::HashMap::default();
    for (draw, share) in sample.reduced((WAIC_WORK / outcomes.len()).clamp(100, WAIC_DRAWS)).weighted() {
        let moments = |Sums { pairs, edges, .. }| {
            let [gap, edge] = *known.entry((pairs, edges)).or_insert_with(|| {
                let shapes = [b + (pairs - edges) as f64, a + edges as f64];
                let total = shapes[0] + shapes[1];
                let (psi, psi_prime) = (digamma(total), trigamma(total));
                shapes.map(|shape| {
                    let mean_log = digamma(shape) - psi;
                    [shape / total, mean_log, trigamma(shape) - psi_prime + mean_log * mean_log]
                })
            });
            let weighted = |[mean, log, square]: [f64; 3]| [share * mean, share * log, share * square];
            [weighted(gap), weighted(edge)]
        };
        let table: Vec<_> = model.observations.table(draw).into_iter().map(moments).collect();
        add_moments(&mut sums, &outcomes, draw, &table);
    }
    let measured = sums.iter().zip(&outcomes).filter(|(_, outcome)| outcome.is_some());
    Some(
        -2.0 * measured.map(|([mean, log, log_square], _)| mean.ln() - (log_square - log * log)).sum::<f64>(),
    )
}

/// Apart from `waic`, so that a browser can swap in optimised code between draws.
#[inline(never)]
fn add_moments(sums: &mut [[f64; 3]], outcomes: &[Option<u8>], draw: &Partition, table: &[[[f64; 3]; 2]]) {
    for v in 1..draw.nodes() {
        let (row, start) = (&table[draw.block_of(v) * draw.blocks()..], v * (v - 1) / 2);
        for ((sum, outcome), &block) in
            sums[start..][..v].iter_mut().zip(&outcomes[start..]).zip(draw.labels())
        {
            let moments = row[usize::from(block)][usize::from(outcome.unwrap_or(0) & 1)];
            (0..3).for_each(|order| sum[order] += moments[order]);
        }
    }
}
