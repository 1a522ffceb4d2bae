//! The weighted models' samplers, and the statistics around them.

mod geweke;
mod moves;
mod summaries;
mod support;
