//! Bad input, described so that a person can mend it.

use crate::base::options::{ReadOptions, Symmetrize};
use serde::{Deserialize, Serialize};
use tsify::Tsify;

pub type Result<T> = std::result::Result<T, Problem>;

/// What is wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Tsify, thiserror::Error)]
#[error("{place}: {fault} {mend}")]
pub struct Problem {
    /// The file with its line and column, or the setting.
    pub place: String,
    pub fault: String,
    pub mend: String,
    /// Options that settle it: buttons in the page, flags on the command line.
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, Tsify)]
pub struct Choice {
    pub label: String,
    pub options: ReadOptions,
    pub likelihood: Option<String>,
}

impl Problem {
    #[cold]
    #[inline(never)]
    pub fn new(place: impl Into<String>, fault: impl Into<String>, mend: impl Into<String>) -> Self {
        Self { place: place.into(), fault: fault.into(), mend: mend.into(), choices: Vec::new() }
    }

    /// For a file that breaks the rules of its format.
    pub fn damaged(place: &str, format: &str, cause: impl std::fmt::Display) -> Self {
        let fault = format!("The {format} is damaged: {}.", cause.to_string().trim_end_matches('.'));
        Self::new(place, fault, "Check that it was copied completely, or export it again.")
    }

    /// Offers values of `variable`, each with its label.
    pub fn or_variables(self, variables: impl Iterator<Item = (String, String)>) -> Self {
        let offer = |problem: Self, (label, name): (String, String)| {
            problem.or_choose(&label, |set| set.variable = Some(name))
        };
        variables.take(24).fold(self, offer)
    }

    pub fn or_choose(mut self, label: &str, set: impl FnOnce(&mut ReadOptions)) -> Self {
        let mut options = ReadOptions::default();
        set(&mut options);
        self.choices.push(Choice { label: label.into(), options, likelihood: None });
        self
    }

    /// A choice that is likelier than those already offered.
    pub fn or_first(self, label: &str, set: impl FnOnce(&mut ReadOptions)) -> Self {
        let mut problem = self.or_choose(label, set);
        problem.choices.rotate_right(1);
        problem
    }

    pub fn or_likelihood(mut self, label: &str, likelihood: &str) -> Self {
        self.choices.push(Choice {
            label: label.into(),
            options: ReadOptions::default(),
            likelihood: Some(likelihood.into()),
        });
        self
    }
}

impl Symmetrize {
    pub fn offer(place: String, fault: String, mend: &str) -> Problem {
        let problem = Problem::new(place, fault, mend);
        [Self::Mean, Self::Max, Self::Min].into_iter().fold(problem, |problem, how| {
            problem.or_choose(&format!("Take the {}", how.word()), |set| set.symmetrize = Some(how))
        })
    }
}

/// A user's text in quotes, cut short so that one huge cell cannot flood a message.
#[inline(never)]
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The first few names of a list, and how many more there are.
pub fn listed<S: AsRef<str>>(names: &[S]) -> String {
    const SHOWN: usize = 6;
    let first: Vec<_> = names.iter().take(SHOWN).map(|name| quoted(name.as_ref())).collect();
    match names.len().saturating_sub(SHOWN) {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}

/// "1 node", "2 nodes".
#[inline(never)]
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
