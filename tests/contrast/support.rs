//! Small simulated cohorts, and least squares by the normal equations.

use blocklens::base::error::Result;
use blocklens::base::random::{Purpose, Random, stream};
use blocklens::data::subjects::SubjectTable;
use blocklens::data::{Attribute, Network};
use blocklens::models::contrast::report::ContrastSummary;
use blocklens::models::contrast::settings::{ContrastSettings, Direction, Variances, WeightScale};
use blocklens::models::contrast::weights::{pair_count, pair_ends};
use blocklens::models::contrast::{Contrast, Plan};
use nalgebra::{DMatrix, DVector};
use rand::RngExt;

pub fn random(seed: u64) -> Random {
    stream(seed, Purpose::Simulation, 0)
}

pub fn normal(random: &mut Random) -> f64 {
    random.sample(rand_distr::StandardNormal)
}

pub struct Study {
    pub nodes: usize,
    /// For each subject and pair.
    pub weights: Vec<Vec<f64>>,
    pub table: SubjectTable,
}

impl Study {
    pub fn noise(subjects: usize, nodes: usize, seed: u64) -> Self {
        let mut random = random(seed);
        let weights =
            (0..subjects).map(|_| (0..pair_count(nodes)).map(|_| normal(&mut random)).collect()).collect();
        let ids = (0..subjects).map(|subject| format!("s{subject}")).collect();
        Self { nodes, weights, table: SubjectTable { source: "study".into(), ids, columns: Vec::new() } }
    }

    /// An empty text is a missing value.
    pub fn with<T: ToString>(mut self, name: &str, value: impl Fn(usize) -> T) -> Self {
        let texts: Vec<_> = (0..self.weights.len()).map(|subject| value(subject).to_string()).collect();
        let values = texts.iter().map(|text| (!text.is_empty()).then_some(text.as_str()));
        self.table.columns.push(Attribute::new(name.into(), values));
        self
    }

    pub fn change(mut self, change: impl Fn(usize, usize, f64) -> f64) -> Self {
        for (subject, weights) in self.weights.iter_mut().enumerate() {
            weights
                .iter_mut()
                .enumerate()
                .for_each(|(pair, weight)| *weight = change(subject, pair, *weight));
        }
        self
    }

    pub fn pair(&self, pair: usize) -> Vec<f64> {
        self.weights.iter().map(|weights| weights[pair]).collect()
    }

    /// The first half of the nodes is one system, and the rest another.
    pub fn network(&self, subject: usize) -> Network {
        let mut network =
            Network::new("study", (0..self.nodes).map(|node| node.to_string()).collect(), Vec::new());
        for ([i, j], &weight) in pair_ends(self.nodes).into_iter().zip(&self.weights[subject]) {
            network.add(i.into(), j.into(), weight);
        }
        let side = |node| Some(if 2 * node < self.nodes { "front" } else { "back" });
        network.attributes.push(Attribute::new("system".into(), (0..self.nodes).map(side)));
        network
    }

    pub fn start(&self, settings: &ContrastSettings) -> Result<Contrast> {
        let mut plan = Plan::new(self.table.clone(), &self.network(0), settings.clone())?;
        (0..self.weights.len()).try_for_each(|subject| plan.add(subject, &self.network(subject)))?;
        plan.start()
    }

    pub fn run(&self, settings: &ContrastSettings) -> ContrastSummary {
        let contrast = self.start(settings).unwrap();
        contrast.summarise(&contrast.permute(0..contrast.batches()))
    }

    pub fn refusal(&self, settings: &ContrastSettings) -> String {
        self.start(settings).err().expect("it is refused").to_string()
    }
}

pub fn testing(column: &str, adjust: &[&str]) -> ContrastSettings {
    ContrastSettings {
        test: Some(column.into()),
        contrast: None,
        adjust: adjust.iter().map(|name| name.to_string()).collect(),
        reference: Vec::new(),
        levels: Vec::new(),
        interaction: None,
        within: None,
        paired: None,
        variances: Variances::Equal,
        scale: WeightScale::Plain,
        blocks: vec!["system".into()],
        direction: Direction::Both,
        component_threshold: 2.0,
        permutations: 99,
        seed: 1,
    }
}

/// Of the first columns of a design, in the subjects that have a weight.
pub struct Oracle {
    pub coefficient: f64,
    /// t for one column, and √F for several.
    pub score: f64,
    /// The same with the HC2 covariance.
    pub robust: f64,
    pub freedom: usize,
    pub deviation: f64,
    /// Of the subjects with a weight.
    pub residuals: Vec<f64>,
}

pub fn least_squares(weights: &[f64], tested: usize, row: impl Fn(usize) -> Vec<f64>) -> Oracle {
    let known: Vec<_> = (0..weights.len()).filter(|&subject| !weights[subject].is_nan()).collect();
    let x = DMatrix::from_fn(known.len(), row(0).len(), |subject, column| row(known[subject])[column]);
    let y = DVector::from_fn(known.len(), |subject, _| weights[known[subject]]);
    let gram = x.transpose() * &x;
    let (freedom, inverse) = (known.len() - gram.rank(1e-8), gram.pseudo_inverse(1e-8).unwrap());
    let solver = &inverse * x.transpose();
    let (beta, hat) = (&solver * &y, &x * &solver);
    let residuals = y - &x * &beta;
    let variance = residuals.norm_squared() / freedom as f64;
    let squares = DVector::from_fn(known.len(), |i, _| residuals[i].powi(2) / (1.0 - hat[(i, i)]).max(1e-9));
    let score = |covariance: DMatrix<f64>| {
        let (own, block) = (beta.rows(0, tested), covariance.view((0, 0), (tested, tested)).into_owned());
        let size = (own.dot(&(block.try_inverse().unwrap() * own)) / tested as f64).sqrt();
        if tested == 1 { size.copysign(beta[0]) } else { size }
    };
    let robust = score(&solver * DMatrix::from_diagonal(&squares) * solver.transpose());
    Oracle {
        coefficient: beta[0],
        score: score(inverse * variance),
        robust,
        freedom,
        deviation: variance.sqrt(),
        residuals: residuals.as_slice().to_vec(),
    }
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-4 * (1.0 + expected.abs()), "{found} against {expected}");
}
