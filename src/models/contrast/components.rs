//! Connected sets of edges with large scores.
//!
//! The network-based statistic (Zalesky et al. 2010) keeps the edges above a threshold, and measures a component
//! by its extent (its edges) or its intensity (the sum of their scores' excess over the threshold). The threshold-free
//! score of an edge (Baggio et al. 2018) is Σ_h extent(h)^E h^H dh over the thresholds h below its own score, where
//! extent(h) is that of its component at h.

use wide::f32x8;

/// dh. E is ½ and H is 3.
const STEP: f32 = 0.1;
/// Scores above this many steps count as that.
const STEPS: usize = 255;

/// Disjoint sets of nodes. Each node holds its set's name, since edges ask for it far more often than sets merge.
struct Sets {
    names: Vec<u16>,
    extents: Vec<u32>,
}

impl Sets {
    fn new(nodes: usize) -> Self {
        Self { names: (0..nodes as u16).collect(), extents: vec![0; nodes] }
    }

    /// Returns the name of the edge's set, and that of another set if it was merged into it.
    #[inline]
    fn add(&mut self, [u, v]: [u16; 2]) -> (usize, Option<usize>) {
        let (kept, lost) = (self.names[u as usize], self.names[v as usize]);
        self.extents[kept as usize] += 1;
        if kept == lost {
            return (kept as usize, None);
        }
        self.names.iter_mut().for_each(|name| *name = if *name == lost { kept } else { *name });
        self.extents[kept as usize] += std::mem::take(&mut self.extents[lost as usize]);
        (kept as usize, Some(lost as usize))
    }
}

pub struct Component {
    pub pairs: Vec<usize>,
    pub intensity: f32,
}

pub struct Graph<'a> {
    pub nodes: usize,
    pub ends: &'a [[u16; 2]],
}

impl Graph<'_> {
    /// The components of the edges whose score times `sign` exceeds the threshold.
    pub fn components(&self, scores: &[f32], sign: f32, threshold: f32) -> Vec<Component> {
        let mut above = Vec::new();
        let mut look = |first: usize, scores: &[f32]| {
            above.extend(
                (first..).zip(scores).filter(|&(_, &score)| sign * score > threshold).map(|own| own.0),
            );
        };
        // Few are above, so most are passed over eight at a time.
        let (eights, rest) = scores.as_chunks::<8>();
        for (index, eight) in eights.iter().enumerate() {
            if (f32x8::new(*eight) * sign).simd_gt(f32x8::splat(threshold)).any() {
                look(8 * index, eight);
            }
        }
        look(8 * eights.len(), rest);
        let mut sets = Sets::new(self.nodes);
        for &pair in &above {
            sets.add(self.ends[pair]);
        }
        let (mut components, mut places) = (Vec::new(), vec![None; self.nodes]);
        for pair in above {
            let place = *places[sets.names[self.ends[pair][0] as usize] as usize].get_or_insert_with(|| {
                components.push(Component { pairs: Vec::new(), intensity: 0.0 });
                components.len() - 1
            });
            components[place].pairs.push(pair);
            components[place].intensity += sign * scores[pair] - threshold;
        }
        components
    }

    /// The edges in rising order of their step: first the positive scores, then the negative. With them, where each
    /// step starts.
    fn by_step(&self, scores: &[f32]) -> (Vec<[u16; 2]>, Vec<usize>) {
        let places: Vec<_> = scores.iter().map(|&score| place(score)).collect();
        let mut starts = vec![0; 2 * (STEPS + 1) + 1];
        places.iter().for_each(|&place| starts[place as usize + 1] += 1);
        (1..starts.len()).for_each(|place| starts[place] += starts[place - 1]);
        let (mut sorted, mut next) = (vec![[0; 2]; scores.len()], starts.clone());
        for (&place, &ends) in places.iter().zip(self.ends) {
            sorted[next[place as usize]] = ends;
            next[place as usize] += 1;
        }
        (sorted, starts)
    }

    /// Lowers the threshold step by step, and returns the largest threshold-free score of these signs. `visit` sees
    /// each step's place, each node's set, and what each set gains.
    fn descend(&self, scores: &[f32], signs: &[f32], mut visit: impl FnMut(usize, &[u16], &[f32])) -> f32 {
        let (sorted, starts) = self.by_step(scores);
        let (mut largest, mut gains) = (0.0, vec![0.0; self.nodes]);
        for first in signs.iter().map(|&sign| if sign < 0.0 { STEPS + 1 } else { 0 }) {
            // The best score so far of any edge in each set.
            let (mut sets, mut best) = (Sets::new(self.nodes), vec![0.0_f32; self.nodes]);
            let mut apart = self.nodes;
            let is_empty = |step: &usize| starts[first + step] == starts[first + step + 1];
            for step in (1..=STEPS).rev().skip_while(is_empty) {
                let edges = &sorted[starts[first + step]..starts[first + step + 1]];
                // Most edges come when all the nodes are in one set already.
                if apart == 1 {
                    sets.extents[sets.names[0] as usize] += edges.len() as u32;
                } else {
                    for &ends in edges {
                        if let (kept, Some(lost)) = sets.add(ends) {
                            best[kept] = best[kept].max(best[lost]);
                            apart -= 1;
                        }
                    }
                }
                let height = (step as f32 * STEP).powi(3) * STEP;
                for ((best, gain), &extent) in best.iter_mut().zip(&mut gains).zip(&sets.extents) {
                    *gain = (extent as i32 as f32).sqrt() * height;
                    *best += *gain;
                }
                visit(first + step, &sets.names, &gains);
            }
            largest = best.into_iter().fold(largest, f32::max);
        }
        largest
    }

    pub fn largest_threshold_free(&self, scores: &[f32], signs: &[f32]) -> f32 {
        self.descend(scores, signs, |_, _, _| ())
    }

    /// Each edge's threshold-free score; 0 where its sign is not among those given.
    pub fn threshold_free(&self, scores: &[f32], signs: &[f32]) -> Vec<f32> {
        let mut sums = vec![0.0; scores.len()];
        self.descend(scores, signs, |step, names, gains| {
            for ((sum, &score), [u, _]) in sums.iter_mut().zip(scores).zip(self.ends) {
                if (step..=step | STEPS).contains(&(place(score) as usize)) {
                    *sum += gains[names[*u as usize] as usize];
                }
            }
        });
        sums
    }
}

/// The number of whole steps in a score's size, after those of all positive scores if it is negative.
#[inline]
fn place(score: f32) -> u16 {
    // Adding 2²³ rounds to a whole number in the low bits, which unlike a cast is done four lanes at a time.
    let steps = score.abs() / STEP - 0.5;
    let steps = if steps < STEPS as f32 { steps } else { STEPS as f32 };
    let steps = if steps > 0.0 { steps } else { 0.0 };
    ((steps + 8_388_608.0).to_bits() & STEPS as u32 | (score.to_bits() >> 31) << 8) as u16
}
