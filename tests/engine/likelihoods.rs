//! One suite over every likelihood and kind of network, against products of predictive densities.

use crate::enumeration::deviation;
use crate::evidence::{METHODS, fit_model};
use crate::oracle::{
    LARGEST_DEVIATION, PRIORS, all_partitions, assert_close, enumerated, log_prior, settings,
};
use blocklens::base::random::{Purpose, stream};
use blocklens::data::Network;
use blocklens::models::block::cohesion::Covariate;
use blocklens::models::block::model::Model;
use blocklens::models::block::prior::Prior;
use blocklens::models::block::settings::EvidenceMethod;
use blocklens::models::block::specification::{Specification, default_for};
use blocklens::models::block::tempering::Tempering;
use blocklens::partition::{Partition, Sample};
use blocklens::stats::special::LnTable;
use blocklens::stats::{log_sum_exp, mean, variance};
use rand::RngExt;
use statrs::distribution::{Continuous, Discrete, NegativeBinomial, Normal as Gaussian, StudentsT};
use std::collections::HashMap;

const LIKELIHOODS: [&str; 5] = [
    "bernoulli:0.6,0.9",
    "poisson:1.5,0.7",
    "gaussian:0.5,0.3,2,1.5",
    "hurdle:1,0.5,1.5,0.8",
    "hurdle:log,0.2,0.4,2.5,0.6",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Undirected,
    Directed,
    TwoMode,
    Pooled,
}

#[derive(Clone, Copy)]
struct Normal {
    mu: f64,
    kappa: f64,
    a: f64,
    b: f64,
}

/// The oracle's own reading of a likelihood.
#[derive(Clone, Copy)]
enum Family {
    Bernoulli { a: f64, b: f64 },
    Poisson { shape: f64, rate: f64 },
    Gaussian(Normal),
    Hurdle { log: bool, normal: Normal },
}

fn family(text: &str) -> Family {
    let numbers: Vec<f64> = text.split([':', ',']).filter_map(|part| part.parse().ok()).collect();
    match (&text[..6], &numbers[..]) {
        ("bernou", &[a, b]) => Family::Bernoulli { a, b },
        ("poisso", &[shape, rate]) => Family::Poisson { shape, rate },
        ("gaussi", &[mu, kappa, a, b]) => Family::Gaussian(Normal { mu, kappa, a, b }),
        (_, &[mu, kappa, a, b]) => {
            Family::Hurdle { log: text.contains("log"), normal: Normal { mu, kappa, a, b } }
        }
        _ => unreachable!("{text} is not among the cases"),
    }
}

struct Case {
    label: String,
    network: Network,
    /// Every measured value, zeros included.
    values: Vec<(usize, usize, f64)>,
    family: Family,
    likelihood: Specification,
    prior: Prior,
    covariates: Vec<Covariate>,
}

fn case(nodes: usize, likelihood: &str, kind: Kind, seed: usize) -> Case {
    let mut random = stream(seed as u64, Purpose::Simulation, 0);
    let rows = (kind == Kind::TwoMode).then_some(nodes / 2);
    let pairs = (0..nodes).flat_map(|u| (0..nodes).map(move |v| (u, v)));
    let pairs: Vec<_> = pairs
        .filter(|&(u, v)| {
            rows.map_or(u < v || (kind == Kind::Directed && u != v), |rows| u < rows && v >= rows)
        })
        .collect();
    let mut values = Vec::new();
    let mut layer = |index: usize| {
        let names = (0..nodes).map(|node| node.to_string()).collect();
        let mut network =
            Network { directed: kind == Kind::Directed, rows, ..Network::new("net", names, Vec::new()) };
        for (position, &(u, v)) in pairs.iter().enumerate() {
            let strength = if u % 2 == v % 2 { 0.8 } else { 0.35 };
            let size = 1.0 + 2.0 * strength * random.random::<f64>();
            let weight = match &likelihood[..7] {
                _ if position == 3 || position == 5 + index => f64::NAN,
                _ if !random.random_bool(strength) => 0.0,
                "bernoul" => 1.0,
                "poisson" => size.round(),
                "hurdle:" if likelihood.contains("log") => size,
                _ => size - 1.2,
            };
            network.add(u, v, weight);
            values.extend((!weight.is_nan()).then_some((u, v, weight)));
        }
        network
    };
    let network = if kind == Kind::Pooled { Network::pooled((0..2).map(layer)).unwrap() } else { layer(0) };
    let categories =
        Covariate::Categories(Partition::new(&(0..nodes).map(|node| node * node % 3).collect::<Vec<_>>()));
    let numbers =
        Covariate::Numbers((0..nodes).map(|node| (node % 2) as f64 + random.random::<f64>()).collect());
    Case {
        label: format!("{likelihood} {kind:?}"),
        family: family(likelihood),
        likelihood: Specification::settle(Some(likelihood), &network).unwrap(),
        prior: PRIORS[seed / 3 % 4].parse().unwrap(),
        covariates: [numbers, categories].into_iter().take(seed % 3).collect(),
        network,
        values,
    }
}

fn cases(nodes: usize) -> Vec<Case> {
    let kinds = [Kind::Undirected, Kind::Directed, Kind::TwoMode, Kind::Pooled];
    let all = LIKELIHOODS.iter().flat_map(|likelihood| kinds.map(|kind| (likelihood, kind)));
    all.enumerate().map(|(seed, (likelihood, kind))| case(nodes, likelihood, kind, seed)).collect()
}

/// The posterior after some values, updated one at a time, and ln of their joint density.
fn normal_update(mut prior: Normal, values: impl Iterator<Item = f64>) -> (Normal, f64) {
    let mut sum = 0.0;
    for value in values {
        let Normal { mu, kappa, a, b } = prior;
        sum += StudentsT::new(mu, (b * (kappa + 1.0) / (a * kappa)).sqrt(), 2.0 * a).unwrap().ln_pdf(value);
        let b = b + kappa * (value - mu).powi(2) / (2.0 * (kappa + 1.0));
        prior = Normal { mu: (kappa * mu + value) / (kappa + 1.0), kappa: kappa + 1.0, a: a + 0.5, b };
    }
    (prior, sum)
}

fn ln_density(family: Family, values: &[f64]) -> f64 {
    let presence = |a: f64, b: f64| {
        let step = |(index, &value): (usize, &f64)| {
            let alike =
                values[..index].iter().filter(|&&other| (other == 0.0) == (value == 0.0)).count() as f64;
            ((alike + if value == 0.0 { b } else { a }) / (a + b + index as f64)).ln()
        };
        values.iter().enumerate().map(step).sum::<f64>()
    };
    let edges = || values.iter().copied().filter(|&value| value != 0.0);
    match family {
        Family::Bernoulli { a, b } => presence(a, b),
        Family::Poisson { shape, rate } => (0..values.len())
            .map(|index| {
                let (shape, rate) = (shape + values[..index].iter().sum::<f64>(), rate + index as f64);
                NegativeBinomial::new(shape, rate / (rate + 1.0)).unwrap().ln_pmf(values[index] as u64)
            })
            .sum(),
        Family::Gaussian(prior) => normal_update(prior, values.iter().copied()).1,
        Family::Hurdle { log: false, normal } => presence(1.0, 1.0) + normal_update(normal, edges()).1,
        Family::Hurdle { log: true, normal } => {
            presence(1.0, 1.0) + normal_update(normal, edges().map(f64::ln)).1
                - edges().map(f64::ln).sum::<f64>()
        }
    }
}

impl Case {
    fn model(&self) -> Model {
        Model::new(&self.network, &self.likelihood, self.prior, &self.covariates)
    }

    fn key(&self, z: &Partition, u: usize, v: usize) -> (usize, usize) {
        let (h, k) = (z.block_of(u), z.block_of(v));
        if self.network.directed { (h, k) } else { (h.min(k), h.max(k)) }
    }

    fn grouped(&self, z: &Partition) -> HashMap<(usize, usize), Vec<f64>> {
        let mut groups = HashMap::<_, Vec<_>>::new();
        self.values
            .iter()
            .for_each(|&(u, v, value)| groups.entry(self.key(z, u, v)).or_default().push(value));
        groups
    }

    fn log_likelihood(&self, z: &Partition) -> f64 {
        self.grouped(z).values().map(|values| ln_density(self.family, values)).sum()
    }

    fn log_prior(&self, z: &Partition) -> f64 {
        let (first, second) = z.labels().split_at(self.network.rows.unwrap_or(z.nodes()));
        if first.iter().any(|label| second.contains(label)) {
            return f64::NEG_INFINITY;
        }
        let sides = [first, second].into_iter().filter(|side| !side.is_empty());
        let mut sum: f64 = sides.map(|side| log_prior(self.prior, &Partition::new(side))).sum();
        for (covariate, node) in
            self.covariates.iter().flat_map(|covariate| (0..z.nodes()).map(move |node| (covariate, node)))
        {
            let mates: Vec<_> = (0..node).filter(|&other| z.block_of(other) == z.block_of(node)).collect();
            sum += match covariate {
                Covariate::Categories(groups) => {
                    let alike = mates
                        .iter()
                        .filter(|&&other| groups.block_of(other) == groups.block_of(node))
                        .count();
                    ((alike + 1) as f64 / (mates.len() + groups.blocks()) as f64).ln()
                }
                Covariate::Numbers(values) => {
                    let x = |node: usize| (values[node] - mean(values)) / variance(values).sqrt();
                    let precision = 1.0 / 2.0 + mates.len() as f64 / 0.5;
                    let centre = mates.iter().map(|&other| x(other) / 0.5).sum::<f64>() / precision;
                    Gaussian::new(centre, (0.5 + 1.0 / precision).sqrt()).unwrap().ln_pdf(x(node))
                }
            };
        }
        sum
    }

    /// The possible partitions with their posterior probabilities, likeliest first; and ln p(Y).
    fn exact(&self) -> (Vec<(Partition, f64)>, f64) {
        let all: Vec<_> = all_partitions(7).into_iter().filter(|z| self.log_prior(z).is_finite()).collect();
        let priors: Vec<_> = all.iter().map(|z| self.log_prior(z)).collect();
        enumerated(all, &priors, |z| self.log_likelihood(z))
    }
}

#[test]
fn updates_equal_a_recomputation() {
    for case in cases(7).into_iter().chain(cases(19)) {
        let (model, nodes) = (case.model(), case.network.names.len());
        let start = model.within_sides(&Partition::new(&(0..nodes).map(|node| node % 3).collect::<Vec<_>>()));
        let mut sampler = model.sampler(&start, stream(1, Purpose::Chain, 0));
        for _ in 0..60 {
            let mut labels = sampler.labels();
            let step = sampler.step_node();
            let mut joint = |block: usize| {
                labels[step.node] = block;
                case.log_likelihood(&Partition::new(&labels)) + case.log_prior(&Partition::new(&labels))
            };
            let joints: Vec<_> = step.candidates.iter().map(|candidate| joint(candidate.block)).collect();
            for (candidate, joint) in step.candidates.iter().zip(&joints) {
                assert_close(candidate.probability, (joint - log_sum_exp(&joints)).exp(), 1e-8);
            }
            sampler.split_or_merge();
            sampler.reallocate();
            let (score, z) = (sampler.score(), sampler.partition());
            assert_close(score.log_likelihood, case.log_likelihood(&z), 1e-8);
            assert_close(score.log_joint - score.log_likelihood, case.log_prior(&z), 1e-8);
        }
    }
}

#[test]
fn the_posterior_matches_enumeration() {
    for case in cases(7) {
        let (model, (exact, _)) = (case.model(), case.exact());
        let start = model.within_sides(&Partition::new(&[0; 7]));
        let mut tempering = Tempering::new(
            &model,
            &settings(1, 0, EvidenceMethod::Auto),
            &start,
            stream(1, Purpose::Chain, 0),
        );
        let together = deviation(&exact, 20_000, || {
            tempering.sweep(tempering.sweeps < 500);
            tempering.cold().partition()
        });
        let mut sampler = model.sampler(&start, stream(2, Purpose::Chain, 0));
        let by_blocks = deviation(&exact, 60_000, || {
            (0..6).for_each(|_| _ = sampler.split_or_merge());
            sampler.reallocate();
            sampler.partition()
        });
        assert!(
            together.max(by_blocks) < LARGEST_DEVIATION,
            "{together} and {by_blocks} standard errors for {}",
            case.label
        );
    }
}

#[test]
fn the_evidence_matches_enumeration_by_each_method() {
    for case in cases(7) {
        let (model, (_, exact)) = (case.model(), case.exact());
        for (method, source) in METHODS {
            let (_, evidence) = fit_model(&model, &settings(1, 1000, method));
            assert!(evidence.reliable && evidence.method == source, "{}: {evidence:?}", case.label);
            assert_close(evidence.log, exact, (4.0 * evidence.error.unwrap() + 1e-6).min(0.1));
        }
    }
}

#[test]
fn missing_pairs_are_predicted_by_the_ratio_of_densities() {
    for case in cases(7).into_iter().filter(|case| !matches!(case.family, Family::Gaussian(_))) {
        let (model, (exact, _)) = (case.model(), case.exact());
        let draws = [&exact[0].0, &exact[0].0, &exact[5].0];
        let found = model.predictive().predictions(&Sample::new(draws));
        assert_eq!(found.len(), if case.network.layers.is_empty() { 2 } else { 1 });
        for pair in found {
            let of_zero = |z: &Partition| {
                let seen = case
                    .grouped(z)
                    .remove(&case.key(z, pair.from as usize, pair.to as usize))
                    .unwrap_or_default();
                (ln_density(case.family, &[seen.as_slice(), &[0.0]].concat())
                    - ln_density(case.family, &seen))
                .exp()
            };
            assert_close(pair.probability.unwrap(), 1.0 - mean(&draws.map(of_zero)), 1e-9);
        }
        assert!(model.predictive().misclassification(draws[0]).unwrap() < 0.5);
    }
}

#[test]
fn block_means_have_the_intervals_of_their_posteriors() {
    use statrs::distribution::{ContinuousCDF, Gamma};
    for case in cases(9).into_iter().skip(4) {
        let model = case.model();
        let z = model.within_sides(&Partition::new(&[0, 1, 0, 1, 0, 1, 0, 1, 1]));
        let (found, numbers, groups) =
            (model.predictive().block_pairs(&z), z.block_numbers(), case.grouped(&z));
        assert_eq!(found.len(), groups.len(), "{}", case.label);
        for pair in found {
            let [u, v] = [pair.first, pair.second]
                .map(|number| (0..9).find(|&node| numbers[z.block_of(node)] == number).unwrap());
            let values = &groups[&case.key(&z, u, v)];
            let edges = values.iter().copied().filter(|&value| value != 0.0);
            assert_eq!((pair.pairs, pair.edges), (values.len() as f64, edges.clone().count() as f64));
            let Some(interval) = pair.weight else {
                assert_eq!(pair.edges, 0.0);
                continue;
            };
            let t = |(Normal { mu, kappa, a, b }, _)| {
                StudentsT::new(mu, (b / (a * kappa)).sqrt(), 2.0 * a).unwrap()
            };
            let below = |x: f64| match case.family {
                Family::Poisson { shape, rate } => {
                    Gamma::new(shape + values.iter().sum::<f64>(), rate + pair.pairs).unwrap().cdf(x)
                }
                Family::Gaussian(prior) => t(normal_update(prior, values.iter().copied())).cdf(x),
                Family::Hurdle { log: false, normal } => t(normal_update(normal, edges.clone())).cdf(x),
                Family::Hurdle { normal, .. } => {
                    t(normal_update(normal, edges.clone().map(f64::ln))).cdf(x.ln())
                }
                _ => unreachable!("only weights have means"),
            };
            assert_close(below(interval.low), 0.025, 1e-7);
            assert_close(below(interval.high), 0.975, 1e-7);
            assert!(interval.low < interval.mean && interval.mean < interval.high);
        }
    }
}

fn weighted(weight: impl Fn(usize) -> f64) -> Network {
    let mut network = Network::new("net", (0..30).map(|node| node.to_string()).collect(), Vec::new());
    let pairs = (0..30).flat_map(|u| (u + 1..30).map(move |v| (u, v)));
    pairs.enumerate().for_each(|(index, (u, v))| network.add(u, v, weight(index)));
    network
}

#[test]
fn the_default_follows_from_the_data_and_its_prior_from_their_scale() {
    let wave = |index: usize| (index as f64 + 1.0).sin();
    for (network, expected) in [
        (weighted(|index| (index % 2) as f64), "bernoulli"),
        (weighted(|index| (index % 5) as f64), "poisson"),
        (weighted(|index| (if index % 13 == 0 { 400 } else { 2 } + index % 7) as f64), "poisson"),
        (weighted(|index| (300 / (index + 1)) as f64), "hurdle:log"),
        (weighted(|index| (30.0 * wave(index) * wave(2 * index)).exp()), "hurdle:log"),
        (weighted(wave), "gaussian"),
        (weighted(|index| wave(index).max(0.0)), "hurdle"),
    ] {
        assert_eq!(default_for(&network).0, expected);
        let family = Specification::settle(None, &network).unwrap();
        assert_eq!(Specification::settle(Some(&family.to_string()), &network), Ok(family));
    }
    // A change of units moves every partition's score by the same amount.
    let gap = |network: Network| {
        let model =
            Model::new(&network, &Specification::settle(None, &network).unwrap(), "gn".parse().unwrap(), &[]);
        model.log_likelihood(&(0..30).map(|node| node % 3).collect::<Vec<_>>(), 3)
            - model.log_likelihood(&[0; 30], 1)
    };
    assert_close(
        gap(weighted(|index| 1e9 + 1e3 * wave(index))),
        gap(weighted(|index| 1e-12 * wave(index))),
        1e-4,
    );
}

#[test]
fn a_likelihood_that_cannot_hold_the_data_offers_those_that_can() {
    let signed = weighted(|index| index as f64 - 2.0);
    for (likelihood, words) in
        [("poisson", "whole counts"), ("hurdle:log", "0 or more"), ("bernoulli", "an edge or not")]
    {
        let problem = Specification::settle(Some(likelihood), &signed).unwrap_err();
        assert!(
            problem.to_string().contains("between \"0\" and \"1\": The weight is -2")
                && problem.fault.contains(words)
        );
        let offered: Vec<_> =
            problem.choices.iter().filter_map(|choice| choice.likelihood.as_deref()).collect();
        assert_eq!(offered, ["hurdle", "gaussian"]);
    }
    for text in ["normal", "gaussian:0,1", "gaussian:0,1,1,0", "gaussian:NaN,1,1,1", "hurdle:x"] {
        assert!(
            Specification::settle(Some(text), &signed).unwrap_err().fault.contains("is not a likelihood"),
            "{text}"
        );
    }
}

#[test]
fn the_quick_logarithm_is_good_to_rounding() {
    let ln = LnTable::default();
    for x in (-20_000..20_000).map(|step| (f64::from(step) * 0.0137).exp()) {
        assert_close(ln.of(x), x.ln(), 4.0 * f64::EPSILON * x.ln().abs().max(1.0));
    }
}
