//! A categorical attribute's pull towards pure blocks, with all α_c = 1:
//! p(X_h) = Γ(C) / Γ(n_h + C) × Π_c Γ(n_hc + 1).
//!
//! The constant Γ(C) matters as the number of blocks varies: it gives a new block the factor 1 / C.

use crate::partition::Partition;
use crate::stats::special::RisingTable;

pub struct Cohesion {
    pub categories: Partition,
    ln: Vec<f64>,
    ln_factorial: RisingTable,
    ln_total: RisingTable,
}

impl Cohesion {
    pub fn new(categories: Partition) -> Self {
        let (nodes, levels) = (categories.nodes(), categories.blocks());
        Self {
            categories,
            ln: (0..=nodes + levels).map(|count| (count as f64).ln()).collect(),
            ln_factorial: RisingTable::new(1.0, nodes),
            ln_total: RisingTable::new(levels as f64, nodes),
        }
    }

    pub fn levels(&self) -> usize {
        self.categories.blocks()
    }

    /// ln of the factor for joining `size` nodes, of which `alike` share the newcomer's category.
    #[inline]
    pub fn ln_joining(&self, alike: u32, size: u32) -> f64 {
        self.ln[alike as usize + 1] - self.ln[size as usize + self.levels()]
    }

    /// ln p(X_h), from a block's count of each category.
    pub fn ln_block(&self, counts: impl Iterator<Item = u32>) -> f64 {
        let (size, sum) =
            counts.fold((0, 0.0), |(size, sum), count| (size + count, sum + self.ln_factorial.at(count)));
        sum - self.ln_total.at(size)
    }
}
