//! What a contrast is asked to test, and how.

use crate::base::error::{Problem, Result};
use crate::base::range::within;
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wide::f32x8;

/// The error that each scale holds.
pub const LEVEL: f64 = 0.05;

/// Whether a p-value or q-value is a finding. A Monte Carlo value can land on the level exactly, where rounding
/// must not decide.
pub fn is_found(value: f64) -> bool {
    value <= LEVEL + 1e-12
}

/// Which sign of t counts as a finding.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    Both,
    Higher,
    Lower,
}

impl Direction {
    /// How far t lies in the direction that is tested.
    pub fn extremity(self, t: f32) -> f32 {
        match self {
            Self::Both => t.abs(),
            Self::Higher => t,
            Self::Lower => -t,
        }
    }

    /// Eight lanes at a time, since each comparison waits for the one before it.
    pub fn largest_extremity(self, scores: &[f32]) -> f32 {
        let (eights, rest) = scores.as_chunks::<8>();
        let largest = |&sign: &f32| {
            let larger = |most: f32x8, own: &[f32; 8]| most.fast_max(f32x8::new(*own) * sign);
            let lanes = eights.iter().fold(f32x8::splat(f32::MIN), larger).to_array();
            rest.iter().map(|score| sign * score).chain(lanes).fold(f32::MIN, f32::max)
        };
        self.signs().iter().map(largest).fold(f32::MIN, f32::max)
    }

    pub fn signs(self) -> &'static [f32] {
        match self {
            Self::Both => &[1.0, -1.0],
            Self::Higher => &[1.0],
            Self::Lower => &[-1.0],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum Variances {
    Equal,
    Unequal,
}

/// The scale on which weights are compared.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "lowercase")]
pub enum WeightScale {
    Plain,
    Fisher,
    Log,
}

#[derive(Clone, Debug, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct ContrastSettings {
    /// A column of the subject table. Here and below, COLUMN:numeric or COLUMN:categorical settles its kind.
    pub test: Option<String>,
    /// In place of `test`, weights for the columns of a design matrix. Semicolons part the rows of an F test.
    pub contrast: Option<String>,
    pub adjust: Vec<String>,
    /// Each is COLUMN=LEVEL.
    pub reference: Vec<String>,
    /// Only the subjects with these values of `test` take part; none means all.
    pub levels: Vec<String>,
    /// Tests whether the effect of `test` depends on this column.
    pub interaction: Option<String>,
    pub within: Option<String>,
    pub paired: Option<String>,
    pub variances: Variances,
    pub scale: WeightScale,
    /// Columns of the node table, whose combinations are the systems. With none, they are fitted.
    pub blocks: Vec<String>,
    pub direction: Direction,
    pub component_threshold: f64,
    pub permutations: usize,
    pub seed: u64,
}

impl ContrastSettings {
    pub fn check(&self) -> Result<()> {
        within("permutations", self.permutations, 1..=1_000_000)?;
        if !(self.component_threshold > 0.0 && self.component_threshold <= 100.0) {
            return Err(Problem::new(
                "component threshold",
                format!("{} is out of range.", self.component_threshold),
                "Give a t above 0 and up to 100, such as 3.1; --direction chooses its sign.",
            ));
        }
        let others = [
            ("test", self.test.is_some()),
            ("adjust", !self.adjust.is_empty()),
            ("interaction", self.interaction.is_some()),
            ("levels", !self.levels.is_empty()),
        ];
        match others.iter().find(|(_, given)| *given && self.contrast.is_some()) {
            Some((other, _)) => Err(Problem::new(
                format!("contrast and {other}"),
                "These two cannot be used together: a contrast vector takes the whole table as its design.",
                "Keep one of them.",
            )),
            None => Ok(()),
        }
    }
}
