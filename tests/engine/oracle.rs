//! The model written out naively from the papers' formulas, sharing no code with the engine.

use blocklens::data::Network;
use blocklens::models::block::cohesion::Covariate;
use blocklens::models::block::model::Model;
use blocklens::models::block::prior::Prior;
use blocklens::models::block::settings::{EvidenceMethod, FitSettings, Moves};
use blocklens::models::block::specification::Specification;
use blocklens::partition::Partition;
use blocklens::stats::log_sum_exp;
use libm::lgamma;

pub const PRIORS: [&str; 4] = ["gn:0.4", "dp:1.5", "py:-0.2,0.45", "dm:0.7,3"];

#[derive(Clone, Debug)]
pub struct Case {
    pub nodes: usize,
    pub edges: Vec<(u32, u32)>,
    pub missing: Vec<(u32, u32)>,
    pub shapes: (f64, f64),
    pub degree_corrected: bool,
    pub prior: Prior,
    pub attribute: Option<Vec<usize>>,
}

/// Two loose communities with one missing pair, under every prior, without and with an attribute;
/// then two of those cases, without the missing pair, under degree correction.
pub fn eight_node_cases() -> Vec<Case> {
    let case = |prior: &str, attribute| Case {
        nodes: 8,
        edges: vec![(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (4, 6), (5, 6), (6, 7)],
        missing: vec![(2, 7)],
        shapes: (0.6, 0.9),
        degree_corrected: false,
        prior: prior.parse().unwrap(),
        attribute,
    };
    let attribute = || Some(vec![0, 0, 1, 0, 1, 1, 2, 1]);
    let corrected = [case(PRIORS[0], attribute()), case(PRIORS[3], None)].map(|case| Case {
        degree_corrected: true,
        missing: Vec::new(),
        ..case
    });
    PRIORS.iter().flat_map(|prior| [case(prior, None), case(prior, attribute())]).chain(corrected).collect()
}

pub fn settings(seed: u64, sweeps: usize, evidence: EvidenceMethod) -> FitSettings {
    FitSettings {
        prior: String::new(),
        likelihood: String::new(),
        supervise: Vec::new(),
        sweeps,
        burn_in: 200,
        chains: 4,
        temperatures: 3,
        moves: Moves::SplitMerge,
        tuned: false,
        evidence,
        resamples: None,
        seed,
    }
}

pub fn all_partitions(nodes: usize) -> Vec<Partition> {
    let mut all = vec![vec![0]];
    for _ in 1..nodes {
        let extend = |labels: &Vec<usize>| {
            (0..labels.iter().max().unwrap() + 2)
                .map(|next| [labels.as_slice(), &[next]].concat())
                .collect::<Vec<_>>()
        };
        all = all.iter().flat_map(extend).collect();
    }
    all.iter().map(|labels| Partition::new(labels)).collect()
}

/// The product of the urn's probabilities, node by node.
pub fn log_prior(prior: Prior, partition: &Partition) -> f64 {
    let mut sizes: Vec<f64> = vec![1.0];
    let mut sum = 0.0;
    for node in 1..partition.nodes() {
        let (v, h) = (node as f64, sizes.len() as f64);
        let (join, open): (Box<dyn Fn(f64) -> f64>, f64) = match prior {
            Prior::Gnedin { gamma } => (Box::new(move |n| (n + 1.0) * (v - h + gamma)), h * h - h * gamma),
            Prior::Dirichlet { alpha } => (Box::new(|n| n), alpha),
            Prior::PitmanYor { alpha, sigma } => (Box::new(move |n| n - sigma), alpha + h * sigma),
            Prior::DirichletMultinomial { beta, most } => {
                (Box::new(move |n| n + beta), beta * (most as f64 - h).max(0.0))
            }
        };
        let weights: Vec<_> = sizes.iter().map(|&size| join(size)).chain([open]).collect();
        let block = partition.block_of(node);
        sum += (weights[block] / weights.iter().sum::<f64>()).ln();
        sizes.resize(sizes.len().max(block + 1), 0.0);
        sizes[block] += 1.0;
    }
    sum
}

impl Case {
    pub fn model(&self) -> Model {
        let mut network =
            Network::new("net", (0..self.nodes).map(|node| node.to_string()).collect(), Vec::new());
        self.edges.iter().for_each(|&(u, v)| network.add(u as usize, v as usize, 1.0));
        network.missing.clone_from(&self.missing);
        let categories: Vec<_> =
            self.attribute.iter().map(|values| Covariate::Categories(Partition::new(values))).collect();
        let (a, b) = self.shapes;
        let text =
            if self.degree_corrected { "degree-corrected".into() } else { format!("bernoulli:{a},{b}") };
        Model::new(&network, &Specification::settle(Some(&text), &network).unwrap(), self.prior, &categories)
    }

    /// The measured pairs, each with whether it is an edge.
    pub fn outcomes(&self) -> Vec<(usize, usize, bool)> {
        let mut matrix = vec![vec![Some(false); self.nodes]; self.nodes];
        self.edges.iter().for_each(|&(u, v)| matrix[u as usize][v as usize] = Some(true));
        self.missing.iter().for_each(|&(u, v)| matrix[u as usize][v as usize] = None);
        let pairs = (0..self.nodes).flat_map(|v| (0..v).map(move |u| (u, v)));
        pairs.filter_map(|(u, v)| Some((u, v, matrix[u][v]?))).collect()
    }

    /// The posterior shapes (a + m, b + m̄) of each block pair.
    pub fn shapes(&self, partition: &Partition) -> Vec<Vec<(f64, f64)>> {
        let mut shapes = vec![vec![self.shapes; partition.blocks()]; partition.blocks()];
        for (u, v, edge) in self.outcomes() {
            let (h, k) = (partition.block_of(u), partition.block_of(v));
            let (a, b) = shapes[h][k];
            shapes[h][k] = (a + f64::from(edge), b + f64::from(!edge));
            shapes[k][h] = shapes[h][k];
        }
        shapes
    }

    fn degree_corrected_log_likelihood(&self, partition: &Partition) -> f64 {
        let ln_factorial = |x: f64| lgamma(x + 1.0);
        let count = |holds: &dyn Fn(usize, usize) -> bool| {
            self.edges
                .iter()
                .flat_map(|&(u, v)| [(u, v), (v, u)])
                .filter(|&(u, v)| holds(u as usize, v as usize))
                .count() as f64
        };
        let p = 2.0 * self.edges.len() as f64 / (self.nodes * self.nodes) as f64;
        let sizes: Vec<_> = partition.sizes().into_iter().map(|size| size as f64).collect();
        let mut sum = self.edges.iter().map(|_| p.ln()).sum::<f64>();
        sum += (0..self.nodes).map(|node| ln_factorial(count(&|u, _| u == node))).sum::<f64>();
        for (r, &n) in sizes.iter().enumerate() {
            let kappa = count(&|u, _| partition.block_of(u) == r);
            sum += kappa * n.ln() + ln_factorial(n - 1.0) - ln_factorial(n + kappa - 1.0);
            for (s, other) in sizes.iter().enumerate().skip(r) {
                let half = if r == s { 0.5 } else { 1.0 };
                let m = half * count(&|u, v| (partition.block_of(u), partition.block_of(v)) == (r, s));
                sum += ln_factorial(m) - (m + 1.0) * (p * half * n * other + 1.0).ln();
            }
        }
        sum
    }

    pub fn log_likelihood(&self, partition: &Partition) -> f64 {
        if self.degree_corrected {
            return self.degree_corrected_log_likelihood(partition);
        }
        let ln_beta = |(a, b): (f64, f64)| lgamma(a) + lgamma(b) - lgamma(a + b);
        let shapes = self.shapes(partition);
        shapes
            .iter()
            .enumerate()
            .flat_map(|(h, row)| &row[h..])
            .map(|&pair| ln_beta(pair) - ln_beta(self.shapes))
            .sum()
    }

    /// With the attribute's Pólya urn in each block, and without a normalising constant.
    pub fn log_prior(&self, partition: &Partition) -> f64 {
        let mut sum = log_prior(self.prior, partition);
        if let Some(values) = &self.attribute {
            let levels = Partition::new(values).blocks();
            for node in 0..self.nodes {
                let mates = (0..node).filter(|&other| partition.block_of(other) == partition.block_of(node));
                let alike = mates.clone().filter(|&other| values[other] == values[node]).count();
                sum += ((alike + 1) as f64 / (mates.count() + levels) as f64).ln();
            }
        }
        sum
    }

    pub fn log_joint(&self, partition: &Partition) -> f64 {
        self.log_likelihood(partition) + self.log_prior(partition)
    }

    /// Every partition with its posterior probability, likeliest first.
    pub fn posterior(&self) -> Vec<(Partition, f64)> {
        let mut all: Vec<_> =
            all_partitions(self.nodes).into_iter().map(|z| (z.clone(), self.log_joint(&z).exp())).collect();
        let total: f64 = all.iter().map(|(_, joint)| joint).sum();
        all.iter_mut().for_each(|(_, joint)| *joint /= total);
        all.sort_by(|a, b| b.1.total_cmp(&a.1));
        all
    }

    pub fn log_evidence(&self) -> f64 {
        let all = all_partitions(self.nodes);
        let sum =
            |term: fn(&Self, &Partition) -> f64| all.iter().map(|z| term(self, z).exp()).sum::<f64>().ln();
        sum(Self::log_joint) - sum(Self::log_prior)
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

/// How far visit frequencies stray from exact probabilities.
///
/// States are pooled, in the given order, into cells of at least half a percent, so that each cell's
/// mean over a batch is near normal. The result is the largest deviation of a cell in standard
/// errors, which come from 100 batch means. With at most 200 cells, a right sampler exceeds
/// `LARGEST_DEVIATION` about once in 2,000 seeds.
pub fn largest_deviation(probabilities: &[f64], draws: usize, mut draw: impl FnMut() -> usize) -> f64 {
    const BATCHES: usize = 100;
    let mut masses = vec![0.0];
    let mut remaining = 1.0;
    let assign = |&probability: &f64| {
        if masses[masses.len() - 1] >= 0.005 && remaining >= 0.005 {
            masses.push(0.0);
        }
        remaining -= probability;
        *masses.last_mut().unwrap() += probability;
        masses.len() - 1
    };
    let cells: Vec<_> = probabilities.iter().map(assign).collect();
    let mut counts = vec![[0.0; BATCHES]; masses.len()];
    for index in 0..draws {
        let state = draw();
        assert!(probabilities[state] > 0.0, "visited an impossible state");
        counts[cells[state]][index * BATCHES / draws] += (BATCHES as f64) / draws as f64;
    }
    let deviation = |(shares, mass): (&[f64; BATCHES], &f64)| {
        let mean = shares.iter().sum::<f64>() / BATCHES as f64;
        let variance = shares.iter().map(|share| (share - mean).powi(2)).sum::<f64>() / (BATCHES - 1) as f64;
        (mean - mass).abs() / (variance / BATCHES as f64).sqrt().max(1e-9)
    };
    counts.iter().zip(&masses).map(deviation).fold(0.0, f64::max)
}

pub const LARGEST_DEVIATION: f64 = 5.0;

/// The partitions with their posterior probabilities, likeliest first; and ln p(Y).
pub fn enumerated(
    all: Vec<Partition>,
    priors: &[f64],
    log_likelihood: impl Fn(&Partition) -> f64,
) -> (Vec<(Partition, f64)>, f64) {
    let joints: Vec<_> = all.iter().zip(priors).map(|(z, prior)| prior + log_likelihood(z)).collect();
    let total = log_sum_exp(&joints);
    let mut posterior: Vec<_> =
        all.into_iter().zip(joints.iter().map(|joint| (joint - total).exp())).collect();
    posterior.sort_by(|a, b| b.1.total_cmp(&a.1));
    (posterior, total - log_sum_exp(priors))
}
