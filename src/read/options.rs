//! How a file is to be read and prepared.

use crate::error::Problem;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(default)]
pub struct ReadOptions {
    /// The column of an edge list that holds the weights.
    pub variable: Option<String>,
    pub layout: Option<Layout>,
    pub header: Option<Header>,
    pub decimal: Option<Decimal>,
    pub blanks: Option<Blanks>,
    pub directed: bool,
    pub symmetrize: Option<Symmetrize>,
    pub duplicates: Option<Duplicates>,
    pub fisher: bool,
    pub log: bool,
    pub threshold: Option<f64>,
    pub density: Option<f64>,
    pub binarize: bool,
}

macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident),+ })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, Tsify)]
        #[serde(rename_all = "lowercase")]
        pub enum $name { $($variant),+ }
    )+};
}

choices! {
    Layout { Matrix, Edges }
    /// Whether the first row holds names.
    Header { Yes, No }
    Decimal { Point, Comma }
    /// What an empty cell of a matrix means.
    Blanks { Zero, Missing }
    Symmetrize { Mean, Max, Min }
    Duplicates { Sum, Mean, Max }
}

impl Symmetrize {
    /// A pair is missing if either direction is.
    pub fn merge(self, forth: f64, back: f64) -> f64 {
        match self {
            _ if forth.is_nan() || back.is_nan() => f64::NAN,
            Self::Mean => forth.midpoint(back),
            Self::Max => forth.max(back),
            Self::Min => forth.min(back),
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::Mean => "mean",
            Self::Max => "larger",
            Self::Min => "smaller",
        }
    }

    pub fn note(self) -> String {
        format!("Each pair was given the {} of its two directions.", self.word())
    }

    pub fn offer(place: String, fault: String) -> Problem {
        let problem = Problem::new(
            place,
            fault,
            "The block model needs an undirected network: choose how to merge the two directions.",
        );
        [Self::Mean, Self::Max, Self::Min].into_iter().fold(problem, |problem, how| {
            problem.or_choose(&format!("Take the {}", how.word()), |set| set.symmetrize = Some(how))
        })
    }
}
