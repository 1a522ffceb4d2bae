//! A matrix product in single precision, four lanes at a time. Each sum runs over the rows in their order,
//! so a result does not depend on which other columns are multiplied beside it.

use wide::f32x4;

/// A tile of 4 × 8 sums, with its operands, fills the processor's 16 vector registers.
const RESPONSES: usize = 4;
const COLUMNS: usize = 8;

/// The dot product of each response with each column, column by column. Both lie end to end, `rows` long.
pub fn product(responses: &[f32], columns: &[f32], rows: usize) -> Vec<f32> {
    let (count, width) = (responses.len() / rows, columns.len() / rows);
    let panel = |columns: &[f32]| -> Vec<[f32x4; 2]> {
        let at = |column: usize, row: usize| columns.get(column * rows + row).copied().unwrap_or(0.0);
        let lanes = |first: usize, row| f32x4::new(std::array::from_fn(|lane| at(first + lane, row)));
        (0..rows).map(|row| [lanes(0, row), lanes(4, row)]).collect()
    };
    let panels: Vec<_> = columns.chunks(COLUMNS * rows).map(panel).collect();
    let mut sums = vec![0.0; count * width];
    for first in (0..count).step_by(RESPONSES) {
        // Beyond the end, the last response stands in.
        let places: [usize; RESPONSES] = std::array::from_fn(|offset| (first + offset).min(count - 1));
        let own = places.map(|place| &responses[place * rows..][..rows]);
        for (panel, sums) in panels.iter().zip(sums.chunks_mut(COLUMNS * count)) {
            let tile = tile(own, panel);
            let [low, high] = [0, 1].map(|half| f32x4::transpose(tile.map(|response| response[half])));
            for (sums, column) in sums.chunks_mut(count).zip([low, high].as_flattened()) {
                match sums[first..].first_chunk_mut() {
                    Some(four) => *four = column.to_array(),
                    None => sums[first..].copy_from_slice(&column.as_array()[..count - first]),
                }
            }
        }
    }
    sums
}

#[inline]
fn tile([a, b, c, d]: [&[f32]; RESPONSES], panel: &[[f32x4; 2]]) -> [[f32x4; 2]; RESPONSES] {
    let mut sums = [[f32x4::ZERO; 2]; RESPONSES];
    for ((((&[low, high], &a), &b), &c), &d) in panel.iter().zip(a).zip(b).zip(c).zip(d) {
        for (sum, value) in sums.iter_mut().zip([a, b, c, d]) {
            let value = f32x4::splat(value);
            *sum = [sum[0] + value * low, sum[1] + value * high];
        }
    }
    sums
}
