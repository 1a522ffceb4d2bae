//! The likelihood of the series behind a correlation matrix R, whose entries are far from independent.
//!
//! A covariance that is constant on block pairs splits into a K × K matrix for the blocks' mean signals and one
//! variance within each block (Archakov and Hansen, arXiv 2012.02698). They get conjugate priors, an inverse
//! Wishart(ν, Ψ) and an InvGamma(a, b), and are integrated out. With T time points, n_k nodes in block k, and
//! S_hk the sum of R′ = 0.99 R + 0.01 I over block pair hk, its diagonal included:
//!
//! ln p = −(K T / 2) ln π + ln Γ_K((ν + T) / 2) − ln Γ_K(ν / 2) + (ν / 2) ln |Ψ| − ((ν + T) / 2) ln |Ψ + M|
//!        + Σ_k [a ln b − ln Γ(a) + ln Γ(a + d_k) − (a + d_k) ln(b + W_k / 2) − d_k ln 2π],
//!
//! where M_hk = T S_hk / √(n_h n_k), W_k = T n_k − M_kk, d_k = T (n_k − 1) / 2, ν = K + 2 and
//! Ψ = diag(1 + 0.3 (n_k − 1)).

mod inverse;

use crate::base::error::{Problem, counted, listed};
use crate::base::order::Order;
use crate::data::correlations::{Correlations, MOST_NODES, MOST_TIME_POINTS, Resemblance};
use crate::data::{Graph, Network};
use crate::models::block::allocation::Allocation;
use crate::models::block::erased::erased;
use crate::models::block::family::{Citation, Family, UsualRun, rounded};
use crate::models::block::law::Interval;
use crate::models::block::likelihood::Likelihood;
use crate::models::block::observations::Observations;
use crate::models::block::prediction::{BlockPair, Predictive};
use crate::partition::Partition;
use crate::stats::special::{LnTable, normal_quantile};
use inverse::Inverse;
use libm::lgamma;
use std::f64::consts::{PI, TAU};

pub const FAMILY: Family = Family {
    name: "correlation",
    title: "Correlation",
    offer: "Correlations of series",
    parameters: &["T"],
    weight: "Mean correlation",
    methods: "a likelihood for the underlying series, taken as normal with a covariance that is constant on block pairs and has conjugate priors",
    reference: Some(Citation {
        cited: "Archakov and Hansen",
        authors: "Archakov, I. and Hansen, P. R.",
        year: 2020,
        title: "A canonical representation of block matrices with applications to covariance and correlation matrices",
        source: "arXiv 2012.02698",
        doi: "10.48550/arXiv.2012.02698",
    }),
    // A scan's posterior is broad, so long chains do more than tempered ones. What mixes slowest is the number
    // of blocks, which changes almost only by splits and merges, and at a pace that differs much between scans.
    run: UsualRun {
        updates: 400_000,
        sweeps: 3000,
        longest: 10,
        is_dear: true,
        temperatures: 1,
        splits_or_merges: 30,
        stage: 6,
    },
    resolution: Some("effective time points"),
    of_mean: true,
    suits: |network| {
        let reason = "The weights are recognised as correlations, so the series behind them are modelled";
        (network.resemblance() == Resemblance::Correlations).then(|| reason.into())
    },
    obstacle,
    settle: |numbers, network| match *numbers {
        [] => Some(vec![estimated_time_points(network)]),
        [points] => (points > 0.0 && points <= 10.0 * MOST_TIME_POINTS).then(|| vec![points]),
        _ => None,
    },
    build: |parameters, network| erased(Correlation::new(network, parameters[0])),
    notes,
    if_unused: warning,
    ..Family::PLAIN
};

/// The share of R in R′, which keeps W_k above 0 for copies of one series.
const SHRINKAGE: f64 = 0.99;
/// The correlation within a block that the prior expects.
const EXPECTED_WITHIN: f64 = 0.3;
/// a and b.
const SHAPE: f64 = 2.0;
const SCALE: f64 = 0.6;
/// Entries are multiples of this, so that their sums are exact in any order.
const UNIT: f64 = 1.0 / (1_u64 << 31) as f64;
/// Moves of whole blocks aim at each node's strongest correlations.
const NEIGHBOURS: usize = 6;

fn obstacle(network: &Network) -> Option<Problem> {
    let fault = if network.directed || network.rows.is_some() {
        "A correlation matrix is undirected, with one kind of node.".into()
    } else if network.names.len() > MOST_NODES {
        format!("The correlation likelihood takes up to {MOST_NODES} nodes.")
    } else if network.resemblance() == Resemblance::Other
        && network.edges.iter().all(|edge| edge.weight.abs() >= 1.0)
    {
        "The weights are not correlations: none lies between −1 and 1.".into()
    } else {
        let flaw = Correlations::of(network).flaw(network)?;
        format!("No series has these weights as its correlations: {}.", flaw.clause())
    };
    Some(Problem::new(
        &network.source,
        fault,
        "Give the correlations as they were computed, or choose another likelihood.",
    ))
}

fn estimated_time_points(network: &Network) -> f64 {
    let estimate = rounded(Correlations::of(network).mended().effective_time_points(), 3);
    network.origin.time_points.map_or(estimate, |length| estimate.min(length as f64))
}

fn notes(parameters: &[f64], network: &Network) -> Vec<String> {
    let (points, estimate, data) = (parameters[0], estimated_time_points(network), Correlations::of(network));
    let mut notes = vec![match network.origin.time_points {
        _ if points != estimate => {
            format!("T was set to {points} effective time points; the matrix suggests {estimate}.")
        }
        Some(length) if points == length as f64 => {
            format!("T is the length of the series, {length} time points.")
        }
        _ => format!(
            "The matrix is worth about T = {points} independent time points. A larger T gives finer blocks."
        ),
    }];
    if data.fisher {
        notes.push("The weights were taken as Fisher's z, and turned back into correlations.".into());
    }
    if let Some(value) = data.negative_eigenvalue {
        notes.push(format!(
            "The matrix was not quite positive semi-definite (its smallest eigenvalue is {value:.3}), as rounding or gaps leave it. Its negative eigenvalues were set to 0."
        ));
    }
    let absent: Vec<_> = network.unmeasured().into_iter().map(|node| &network.names[node]).collect();
    if !absent.is_empty() {
        notes.push(format!(
            "Left out of the likelihood, and listed with the largest block: {} with no measurement ({}).",
            counted(absent.len(), "node"),
            listed(&absent)
        ));
    }
    notes
}

fn warning(network: &Network) -> Option<String> {
    const RISK: &str = "takes them as independent, so the blocks are likely too many";
    match network.resemblance() {
        Resemblance::Other => None,
        Resemblance::Correlations => Some(format!(
            "The weights look like correlations. This likelihood {RISK}. The correlation likelihood models them as they are."
        )),
        Resemblance::Flawed(flaw) => Some(format!(
            "The weights have the size of correlations, but {}. If they come from correlations, this likelihood {RISK}: give the whole signed matrix instead.",
            flaw.clause()
        )),
    }
}

/// The sum of R′ over distinct pairs of nodes; and for a block with itself, its measured nodes.
type Sums = nalgebra::Vector2<f64>;

/// What depends on a block's size alone.
struct BySize {
    /// A_kk, but for the correlations.
    diagonal: f64,
    ln_size: f64,
    ln_psi: f64,
    /// The block's own term is `constant` − `shape` ln(`scale` − `slope` Σ R′).
    constant: f64,
    shape: f64,
    scale: f64,
    slope: f64,
}

impl BySize {
    /// An empty slot has a 1 on A's diagonal, which leaves |A| alone.
    const EMPTY: Self =
        Self { diagonal: 1.0, ln_size: 0.0, ln_psi: 0.0, constant: 0.0, shape: 0.0, scale: 1.0, slope: 0.0 };

    fn new(size: usize, points: f64) -> Self {
        let size = size as f64;
        let (psi, freedom) = (1.0 + EXPECTED_WITHIN * (size - 1.0), points * (size - 1.0) / 2.0);
        Self {
            diagonal: size * (psi + points),
            ln_size: size.ln(),
            ln_psi: psi.ln(),
            constant: SHAPE * SCALE.ln() - lgamma(SHAPE) + lgamma(SHAPE + freedom) - freedom * TAU.ln(),
            shape: SHAPE + freedom,
            scale: SCALE + freedom,
            slope: points / size,
        }
    }
}

struct Correlation {
    graph: Graph,
    /// R′ row by row, with zeros on the diagonal and for nodes that were not measured.
    entries: Vec<f64>,
    is_measured: Vec<bool>,
    /// T.
    points: f64,
    by_size: Vec<BySize>,
    /// The first three terms of ln p, by K.
    by_count: Vec<f64>,
    ln: LnTable,
}

/// The sums over blocks that ln p needs besides ln |A|; or one block's part in them.
#[derive(Clone, Copy, Default)]
struct Totals {
    blocks: usize,
    ln_sizes: f64,
    ln_psi: f64,
    within: f64,
}

impl Totals {
    #[inline(always)]
    fn replacing(self, old: Self, new: Self) -> Self {
        Self {
            blocks: self.blocks + new.blocks - old.blocks,
            ln_sizes: self.ln_sizes + (new.ln_sizes - old.ln_sizes),
            ln_psi: self.ln_psi + (new.ln_psi - old.ln_psi),
            within: self.within + (new.within - old.within),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Block {
    size: usize,
    sum: f64,
    /// A_kk.
    diagonal: f64,
    part: Totals,
}

impl Correlation {
    fn new(network: &Network, points: f64) -> Self {
        let Correlations { measured, matrix, .. } = Correlations::of(network).mended();
        let nodes = network.names.len();
        let (mut entries, mut is_measured, mut strongest) =
            (vec![0.0; nodes * nodes], vec![false; nodes], Vec::new());
        for (column, &u) in matrix.column_iter().zip(&measured) {
            is_measured[u] = true;
            let mut others: Vec<_> = column.iter().zip(&measured).filter(|&(_, &v)| v != u).collect();
            for &(value, &v) in &others {
                entries[u * nodes + v] = (SHRINKAGE * value / UNIT).round() * UNIT;
            }
            others.order_by(|a, b| b.0.total_cmp(a.0));
            strongest
                .extend(others.iter().take(NEIGHBOURS).map(|&(_, &v)| (u.min(v) as u32, u.max(v) as u32)));
        }
        strongest.sort_unstable();
        strongest.dedup();
        let mut by_count = vec![0.0];
        for blocks in 1..=nodes {
            let nu = blocks as f64 + 2.0;
            by_count.push(
                by_count[blocks - 1] + lgamma((nu + points) / 2.0)
                    - lgamma(nu / 2.0)
                    - points / 2.0 * PI.ln(),
            );
        }
        Self {
            graph: Graph::new(nodes, &strongest, &[]),
            entries,
            is_measured,
            points,
            by_size: [BySize::EMPTY]
                .into_iter()
                .chain((1..=nodes).map(|size| BySize::new(size, points)))
                .collect(),
            by_count,
            ln: LnTable::default(),
        }
    }

    #[inline(always)]
    fn block(&self, size: usize, sum: f64) -> Block {
        let table = &self.by_size[size];
        let within = table.constant - table.shape * self.ln.of(table.scale - table.slope * sum);
        Block {
            size,
            sum,
            diagonal: table.diagonal + 2.0 * self.points * sum,
            part: Totals {
                blocks: usize::from(size > 0),
                ln_sizes: table.ln_size,
                ln_psi: table.ln_psi,
                within,
            },
        }
    }

    /// ln p.
    #[inline(always)]
    fn value(&self, totals: Totals, ln_determinant: f64) -> f64 {
        let nu = totals.blocks as f64 + 2.0;
        self.by_count[totals.blocks] + 0.5 * nu * totals.ln_psi
            - 0.5 * (nu + self.points) * (ln_determinant - totals.ln_sizes)
            + totals.within
    }
}

impl Likelihood for Correlation {
    type Pair = Sums;
    type Whole = Inverse;

    fn graph(&self) -> &Graph {
        &self.graph
    }

    fn leaves_out(&self, node: usize) -> bool {
        !self.is_measured[node]
    }

    #[inline]
    fn gather(&self, node: usize, allocation: &Allocation, links: &mut [Sums]) {
        links.fill(Sums::default());
        let row = &self.entries[node * self.graph.nodes..][..self.graph.nodes];
        for (&slot, entry) in allocation.slots().iter().zip(row) {
            if let Some(link) = links.get_mut(usize::from(slot)) {
                link.x += entry;
            }
        }
    }

    #[inline(always)]
    fn own(&self, node: usize) -> Option<Sums> {
        Some(Sums::new(0.0, f64::from(self.is_measured[node])))
    }

    #[inline(always)]
    fn term(&self, _: Sums) -> f64 {
        0.0
    }

    #[inline(always)]
    fn gain(&self, _: &[Sums], _: &[Sums], _: &[f64]) -> f64 {
        0.0
    }
}

impl Predictive for Correlation {
    fn observations(&self) -> Option<&Observations> {
        None
    }

    /// Each mean correlation has Fisher's interval: that of an intraclass correlation within a block, and between
    /// two blocks that of the correlation of their mean series.
    fn block_pairs(&self, partition: &Partition) -> Vec<BlockPair> {
        let (nodes, blocks, numbers) = (partition.nodes(), partition.blocks(), partition.block_numbers());
        let place = |node: usize| numbers[partition.block_of(node)] - 1;
        let (mut sums, mut sizes) = (vec![0.0; blocks * blocks], vec![0.0; blocks]);
        for (u, row) in self.entries.chunks_exact(nodes).enumerate() {
            sizes[place(u)] += f64::from(self.is_measured[u]);
            row.iter()
                .enumerate()
                .for_each(|(v, entry)| sums[place(u) * blocks + place(v)] += entry / SHRINKAGE);
        }
        let reach = normal_quantile(0.975) / (self.points - 3.0).max(1.0).sqrt();
        let describe = |(h, k): (usize, usize)| {
            let (sum, size): (f64, f64) = (sums[h * blocks + k], sizes[h]);
            let pairs = if h == k { size * (size - 1.0).max(0.0) / 2.0 } else { size * sizes[k] };
            let mean = if h == k { sum / (2.0 * pairs) } else { sum / pairs };
            let limit = |reach: f64| {
                if h == k {
                    let odds = (1.0 + (size - 1.0) * mean) / (1.0 - mean).max(UNIT);
                    let odds = odds * (reach * (2.0 * size / (size - 1.0)).sqrt()).exp();
                    return (odds - 1.0) / (odds + size - 1.0);
                }
                let scale =
                    ((size + sums[h * blocks + h]) * (sizes[k] + sums[k * blocks + k])).max(UNIT).sqrt();
                ((sum / scale).clamp(-1.0, 1.0).atanh() + reach).tanh() * scale / pairs
            };
            let weight = (pairs > 0.0).then(|| Interval { mean, low: limit(-reach), high: limit(reach) });
            BlockPair { first: h + 1, second: k + 1, pairs, edges: pairs, probability: None, weight }
        };
        (0..blocks).flat_map(|h| (h..blocks).map(move |k| (h, k))).map(describe).collect()
    }
}
