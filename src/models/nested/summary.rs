//! The best hierarchy, how sure each part of it is, and what the restarts share.
//!
//! The posterior of a large network has many modes, and no chain crosses between them. So there are two answers.
//! The chains tell how sure a node is near the best hierarchy, and the restarts tell what other modes keep of it.

use super::alignment::Overlaps;
use super::certainty::{certainty, rounded};
use super::chain::{Record, mean_rates};
use super::descent::Found;
use super::hierarchy::Hierarchy;
use super::multigraph::{Multigraph, Pair};
use super::profile::{BlockTrait, Profiler};
use super::search::Restart;
use super::settings::{HierarchySettings, column};
use crate::base::error::Result;
use crate::base::order::Order;
use crate::data::Network;
use crate::partition::agreement::{RandTest, adjusted_rand, rand_test};
use crate::partition::{Label, Partition};
use crate::stats::mean;
use serde::Serialize;
use std::rc::Rc;
use tsify::Tsify;

const TYPICAL: usize = 5;
const LISTED_PAIRS: usize = 50;

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct HierarchySummary {
    /// The first gives each node's block, the next each block's, up to one block; all from 1.
    pub levels: Vec<Vec<u32>>,
    /// In nats.
    pub description_length: f64,
    pub degree_corrected: bool,
    /// Under `auto`, the shortest that the other model reached before it was given up.
    pub other_description_length: Option<f64>,
    /// Of the same model with all nodes in one block.
    pub one_block_description_length: f64,
    pub restarts: Vec<RestartSummary>,
    /// Over all chains.
    pub draws: usize,
    /// Each chain's description lengths.
    pub traces: Vec<Vec<f64>>,
    /// For each of `levels`.
    pub by_level: Vec<LevelSummary>,
    /// The edges between blocks of the first level: from, to, and their number.
    #[tsify(type = "[number, number, number][]")]
    pub block_edges: Vec<Pair>,
    pub missing_edges: Vec<SuspectPair>,
    pub spurious_edges: Vec<SuspectPair>,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct RestartSummary {
    pub description_length: f64,
    pub degree_corrected: bool,
    /// At each level.
    pub blocks: Vec<usize>,
}

#[derive(Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct LevelSummary {
    pub blocks: Vec<BlockSummary>,
    /// For each node, the share of the draws that keep it in its block. Empty without draws.
    pub certainty: Vec<f64>,
    pub mean_certainty: Option<f64>,
    /// The Monte Carlo error of a node's certainty, from the chains' differences: a root mean square over nodes.
    pub certainty_error: Option<f64>,
    /// The central 95% of the draws' numbers of blocks.
    #[tsify(type = "[number, number] | null")]
    pub block_range: Option<[u32; 2]>,
    /// For each node, the share of the other restarts that keep it in its block. Empty with one restart.
    pub agreement: Vec<f64>,
    /// The share of the nodes that every restart keeps in their block.
    pub shared: Option<f64>,
    /// With the nearest level of each other restart, on average.
    pub adjusted_rand: Option<f64>,
    pub tests: Vec<RandTest>,
}

#[derive(Debug, Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct BlockSummary {
    pub nodes: usize,
    pub certainty: Option<f64>,
    /// Its nodes that every restart keeps together.
    pub core: Option<usize>,
    /// The surest members, counted from 0; among equals, those with most edges.
    pub typical: Vec<usize>,
    pub traits: Vec<BlockTrait>,
}

/// Nodes are counted from 0.
#[derive(Debug, Serialize, Tsify)]
pub struct SuspectPair {
    pub from: u32,
    pub to: u32,
    pub observed: u32,
    /// The edges that the rest of the network leads the model to expect.
    pub expected: f64,
}

fn partitions(hierarchy: &Hierarchy) -> Vec<Partition> {
    let level = |(level, blocks)| {
        let labels: Vec<_> = hierarchy.project(level).iter().map(|&block| block as Label).collect();
        Partition::from_labels(&labels, blocks)
    };
    hierarchy.blocks().into_iter().enumerate().map(level).collect()
}

fn block_range(records: &[&Record], level: usize) -> Option<[u32; 2]> {
    let mut counts: Vec<_> = records.iter().flat_map(|record| &record.blocks[level]).copied().collect();
    counts.sort_unstable();
    let tail = counts.len() / 40;
    Some([*counts.get(tail)?, counts[counts.len() - 1 - tail]])
}

/// Another restart, beside the best.
struct Rival<'a> {
    overlaps: Overlaps<'a>,
    partitions: Vec<Partition>,
}

/// Each node's agreement, and the mean adjusted Rand index. Restarts may differ in depth, so each is read at its
/// level that is most like this one.
fn agreement(rivals: &[Rival], level: usize, ours: &Partition) -> (Vec<f64>, Option<f64>) {
    let (mut votes, mut indices) = (vec![0.0; if rivals.is_empty() { 0 } else { ours.nodes() }], Vec::new());
    for Rival { overlaps, partitions } in rivals {
        let likeness = partitions.iter().map(|theirs| adjusted_rand(ours, theirs)).enumerate();
        let (nearest, index) = likeness.max_by(|a, b| a.1.total_cmp(&b.1)).expect("a hierarchy has a level");
        votes
            .iter_mut()
            .zip(overlaps.matched(level, nearest))
            .for_each(|(votes, same)| *votes += f64::from(same));
        indices.push(index);
    }
    let shares = votes.iter().map(|votes| rounded(votes / rivals.len() as f64)).collect();
    (shares, (!indices.is_empty()).then(|| mean(&indices)))
}

fn describe_blocks(
    graph: &Multigraph,
    profiler: &Profiler,
    labels: &[u32],
    [certainty, agreement]: [&[f64]; 2],
) -> Vec<BlockSummary> {
    let mut blocks = vec![Vec::new(); super::hierarchy::count_blocks(labels)];
    labels.iter().enumerate().for_each(|(node, &block)| blocks[block as usize].push(node));
    let describe = |mut members: Vec<usize>| {
        // To the nearest tenth, so that the noise of the draws does not outrank a hub.
        let sureness = |node: usize| {
            [certainty, agreement].iter().filter_map(|shares| shares.get(node)).product::<f64>()
        };
        members.sort_by_cached_key(|&node| {
            std::cmp::Reverse(((10.0 * sureness(node)).round() as u32, graph.degree(node)))
        });
        BlockSummary {
            nodes: members.len(),
            certainty: (!certainty.is_empty())
                .then(|| members.iter().map(|&node| certainty[node]).sum::<f64>() / members.len() as f64),
            core: (!agreement.is_empty())
                .then(|| members.iter().filter(|&&node| agreement[node] == 1.0).count()),
            typical: members.iter().copied().take(TYPICAL).collect(),
            traits: profiler.traits(&members),
        }
    };
    blocks.into_iter().map(describe).collect()
}

/// The likeliest missing edges, and the likeliest spurious ones.
fn suspect_pairs(graph: &Multigraph, records: &[Record]) -> (Vec<SuspectPair>, Vec<SuspectPair>) {
    let rated = mean_rates(records).into_iter().enumerate().map(|(at, expected)| {
        let (from, to) = records[0].pairs[at];
        SuspectPair { from, to, observed: graph.count(from as usize, to as usize), expected }
    });
    let (mut missing, mut spurious): (Vec<_>, Vec<_>) = rated.partition(|pair| pair.observed == 0);
    missing.order_by(|a, b| b.expected.total_cmp(&a.expected));
    spurious.order_by(|a, b| a.expected.total_cmp(&b.expected));
    missing.truncate(LISTED_PAIRS);
    spurious.truncate(LISTED_PAIRS);
    (missing, spurious)
}

/// There may be no records yet. The records' chains started from the best of the restarts.
pub fn summarise(
    network: &Network,
    graph: &Rc<Multigraph>,
    settings: &HierarchySettings,
    restarts: &[Restart],
    records: &[Record],
) -> Result<HierarchySummary> {
    let best = Restart::best(restarts);
    let hierarchy = &best.found.hierarchy;
    let drawn: Vec<_> = records.iter().filter(|record| !record.lengths.is_empty()).collect();
    let others =
        restarts.iter().filter(|&restart| !std::ptr::eq(restart, best)).map(|other| &other.found.hierarchy);
    let rivals: Vec<_> = others
        .map(|other| Rival { overlaps: Overlaps::new(hierarchy, other), partitions: partitions(other) })
        .collect();
    let columns =
        settings.test.iter().map(|name| Ok((name, column(network, name)?))).collect::<Result<Vec<_>>>()?;
    let profiler = Profiler::new(&network.attributes);
    let describe_level = |(level, partition): (usize, Partition)| {
        let (certainty, certainty_error) = certainty(&drawn, level);
        let (agreement, adjusted_rand) = agreement(&rivals, level, &partition);
        let kept = agreement.iter().filter(|&&share| share == 1.0).count();
        let tested = columns.iter().filter(|_| partition.blocks() > 1);
        LevelSummary {
            blocks: describe_blocks(graph, &profiler, &hierarchy.project(level), [&certainty, &agreement]),
            mean_certainty: (!certainty.is_empty()).then(|| mean(&certainty)),
            certainty,
            certainty_error,
            block_range: block_range(&drawn, level),
            shared: adjusted_rand.map(|_| kept as f64 / graph.nodes as f64),
            agreement,
            adjusted_rand,
            tests: tested
                .map(|(name, column)| rand_test(name.to_string(), &partition, column, settings.seed))
                .collect(),
        }
    };
    let other_length = |restart: &Restart| match restart.degree_corrected == best.degree_corrected {
        true => restart.other_length,
        false => Some(restart.found.length),
    };
    let describe_restart = |Restart { found, degree_corrected, .. }: &Restart| RestartSummary {
        description_length: found.length,
        degree_corrected: *degree_corrected,
        blocks: found.hierarchy.blocks(),
    };
    let (missing_edges, spurious_edges) = suspect_pairs(graph, records);
    let one_block = Found::new(&best.model(Rc::clone(graph)), Hierarchy::flat(vec![0; graph.nodes]));
    Ok(HierarchySummary {
        levels: hierarchy
            .levels
            .iter()
            .map(|labels| labels.iter().map(|block| block + 1).collect())
            .collect(),
        description_length: best.found.length,
        degree_corrected: best.degree_corrected,
        other_description_length: restarts.iter().filter_map(other_length).reduce(f64::min),
        one_block_description_length: one_block.length,
        restarts: restarts.iter().map(describe_restart).collect(),
        draws: drawn.iter().map(|record| record.lengths.len()).sum(),
        traces: drawn.iter().map(|record| record.lengths.clone()).collect(),
        by_level: partitions(hierarchy).into_iter().enumerate().map(describe_level).collect(),
        block_edges: graph
            .quotient(&hierarchy.levels[0])
            .pairs()
            .map(|(r, s, count)| (r + 1, s + 1, count))
            .collect(),
        missing_edges,
        spurious_edges,
    })
}
