//! How sure each node is of its block near the best hierarchy, and whether the chains have drawn enough to say.

use super::chain::Record;
use crate::stats::stopping::Standing;
use crate::stats::variance;

/// Three decimals are more than the draws can tell, and keep a large report small.
pub fn rounded(share: f64) -> f64 {
    (share * 1000.0).round() / 1000.0
}

/// Each node's certainty, and their Monte Carlo error.
pub fn certainty(records: &[&Record], level: usize) -> (Vec<f64>, Option<f64>) {
    let nodes = records.first().map_or(0, |record| record.stays[level].len());
    let draws: usize = records.iter().map(|record| record.lengths.len()).sum();
    let stays = |node: usize| {
        records.iter().map(move |record| (f64::from(record.stays[level][node]), record.lengths.len()))
    };
    let spread = |node| variance(&stays(node).map(|(stays, draws)| stays / draws as f64).collect::<Vec<_>>());
    (
        (0..nodes).map(|node| rounded(stays(node).map(|each| each.0).sum::<f64>() / draws as f64)).collect(),
        (records.len() > 1)
            .then(|| ((0..nodes).map(spread).sum::<f64>() / (nodes * records.len()) as f64).sqrt()),
    )
}

/// A share of one half from n independent draws has the error 1 / (2 √n). The worst level's error is turned back into
/// such an n, and held to the usual limit on effective samples. One chain alone has no error, and never passes.
pub fn standing(records: &[Record]) -> Standing {
    let records: Vec<_> = records.iter().collect();
    let errors = (0..records[0].stays.len()).filter_map(|level| certainty(&records, level).1);
    Standing::new(true, errors.reduce(f64::max).map_or(0.0, |error| 0.25 / (error * error)))
}
