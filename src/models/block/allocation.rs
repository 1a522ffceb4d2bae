//! Which node sits in which slot. A slot holds a block; between moves only the last is empty.

use crate::partition::Label;

const UNALLOCATED: Label = Label::MAX;

pub fn words_for(nodes: usize) -> usize {
    nodes.div_ceil(64)
}

pub struct Allocation {
    slots: Vec<Label>,
    sizes: Vec<u32>,
    /// A row of bits for each slot.
    members: Vec<u64>,
    /// The number by which people know each slot's block. It survives the closing of other blocks.
    numbers: Vec<usize>,
    /// The node last allocated in each slot, which tells the slot's side.
    representatives: Vec<u32>,
    /// A hash of which node sits in which slot (Zobrist's), kept up to date move by move.
    fingerprint: u64,
}

/// The finaliser of SplitMix64.
#[inline]
fn hashed(node: usize, slot: usize) -> u64 {
    let bits = ((node as u64) << 16 | slot as u64).wrapping_add(0x9E37_79B9_7F4A_7C15);
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}

impl Allocation {
    /// All nodes unallocated, and no slots.
    pub fn new(nodes: usize) -> Self {
        Self {
            slots: vec![UNALLOCATED; nodes],
            sizes: Vec::new(),
            members: Vec::new(),
            numbers: Vec::new(),
            representatives: Vec::new(),
            fingerprint: 0,
        }
    }

    /// Copies without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        self.slots.clone_from(&other.slots);
        self.sizes.clone_from(&other.sizes);
        self.members.clone_from(&other.members);
        self.numbers.clone_from(&other.numbers);
        self.representatives.clone_from(&other.representatives);
        self.fingerprint = other.fingerprint;
    }

    #[inline]
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    pub fn slots(&self) -> &[Label] {
        &self.slots
    }

    #[inline]
    pub fn slot_of(&self, node: usize) -> usize {
        usize::from(self.slots[node])
    }

    #[inline]
    pub fn sizes(&self) -> &[u32] {
        &self.sizes
    }

    /// The last slot, which is also the number of blocks.
    #[inline]
    pub fn spare(&self) -> usize {
        self.sizes.len() - 1
    }

    pub fn number(&self, slot: usize) -> usize {
        self.numbers[slot]
    }

    #[inline]
    pub fn representative(&self, slot: usize) -> usize {
        self.representatives[slot] as usize
    }

    #[inline]
    pub fn member_bits(&self, slot: usize) -> &[u64] {
        let words = words_for(self.slots.len());
        &self.members[slot * words..][..words]
    }

    /// Slot after slot.
    #[inline]
    pub fn all_member_bits(&self) -> &[u64] {
        &self.members
    }

    pub fn members(&self, slot: usize) -> impl Iterator<Item = usize> {
        self.member_bits(slot).iter().enumerate().flat_map(|(index, &word)| {
            let rest = |word: u64| Some(word).filter(|&word| word != 0);
            std::iter::successors(rest(word), move |word| rest(word & (word - 1)))
                .map(move |word| index * 64 + word.trailing_zeros() as usize)
        })
    }

    /// Applies `count` to the link of each allocated node's slot.
    #[inline(always)]
    pub fn for_each_link<T>(&self, nodes: &[u16], links: &mut [T], count: impl Fn(&mut T)) {
        for &node in nodes {
            if let Some(link) = links.get_mut(self.slot_of(node as usize)) {
                count(link);
            }
        }
    }

    fn flip(&mut self, node: usize, slot: usize) {
        self.members[slot * words_for(self.slots.len()) + node / 64] ^= 1 << (node % 64);
        self.fingerprint ^= hashed(node, slot);
    }

    pub fn remove(&mut self, node: usize) {
        let slot = self.slot_of(node);
        self.flip(node, slot);
        self.sizes[slot] -= 1;
        self.slots[node] = UNALLOCATED;
    }

    pub fn vacate(&mut self, slot: usize) {
        let words = words_for(self.slots.len());
        for (index, word) in self.members[slot * words..][..words].iter_mut().enumerate() {
            while *word != 0 {
                let node = index * 64 + word.trailing_zeros() as usize;
                self.slots[node] = UNALLOCATED;
                self.fingerprint ^= hashed(node, slot);
                *word &= *word - 1;
            }
        }
        self.sizes[slot] = 0;
    }

    pub fn assign(&mut self, node: usize, slot: usize) {
        self.flip(node, slot);
        self.sizes[slot] += 1;
        self.slots[node] = slot as Label;
        self.representatives[slot] = node as u32;
    }

    /// Appends an empty slot with the lowest free number.
    pub fn add_slot(&mut self) {
        self.sizes.push(0);
        self.representatives.push(0);
        self.members.resize(self.sizes.len() * words_for(self.slots.len()), 0);
        let mut used = vec![false; self.sizes.len() + 1];
        self.numbers
            .iter()
            .filter(|&&number| number <= self.sizes.len())
            .for_each(|&number| used[number] = true);
        self.numbers.extend((1..used.len()).find(|&number| !used[number]));
    }

    /// Drops an empty slot; the last one takes its place.
    pub fn drop_slot(&mut self, slot: usize) {
        let (last, words) = (self.spare(), words_for(self.slots.len()));
        for node in self.members(last).collect::<Vec<_>>() {
            self.slots[node] = slot as Label;
            self.fingerprint ^= hashed(node, last) ^ hashed(node, slot);
        }
        self.members.copy_within(last * words.., slot * words);
        self.members.truncate(last * words);
        self.sizes.swap_remove(slot);
        self.numbers.swap_remove(slot);
        self.representatives.swap_remove(slot);
    }
}
