//! How often nodes share a block, and how firmly each sits in its own.

use super::{Partition, Sample};

/// The share of draws in which each two of `nodes` share a block, row by row.
pub fn co_clustering(sample: &Sample, nodes: &[usize]) -> Vec<f32> {
    let size = nodes.len();
    let mut counts = vec![0_u32; size * size];
    let mut members: Vec<Vec<usize>> = Vec::new();
    for &(draw, count) in &sample.distinct {
        members.iter_mut().for_each(Vec::clear);
        members.resize(members.len().max(draw.blocks()), Vec::new());
        for (position, &node) in nodes.iter().enumerate() {
            let mates = &mut members[draw.block_of(node)];
            mates.push(position);
            let row = &mut counts[position * size..][..size];
            mates.iter().for_each(|&mate| row[mate] += count as u32);
        }
    }
    let share = |cell: usize| {
        let (u, v) = (cell / size, cell % size);
        counts[u.max(v) * size + u.min(v)] as f32 / sample.total as f32
    };
    (0..size * size).map(share).collect()
}

/// For each node, the share of draws that put it in the counterpart of its block in `centre`.
/// Blocks are paired one to one, largest overlap first.
pub fn certainty(sample: &Sample, centre: &Partition) -> Vec<f64> {
    let mut counts = vec![0; centre.nodes()];
    for &(draw, count) in &sample.distinct {
        let mut overlaps = centre.overlaps(draw);
        overlaps.sort_by_key(|overlap| std::cmp::Reverse(overlap.nodes));
        let mut counterpart = vec![None; centre.blocks()];
        let mut taken = vec![false; draw.blocks()];
        for overlap in overlaps {
            if counterpart[overlap.ours].is_none() && !taken[overlap.theirs] {
                counterpart[overlap.ours] = Some(overlap.theirs);
                taken[overlap.theirs] = true;
            }
        }
        for (node, total) in counts.iter_mut().enumerate() {
            if counterpart[centre.block_of(node)] == Some(draw.block_of(node)) {
                *total += count;
            }
        }
    }
    counts.into_iter().map(|count| count as f64 / sample.total as f64).collect()
}
