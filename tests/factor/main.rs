//! The factor model's tests: Geweke's test for the samplers, and independent computations for the rest.

mod geweke;
mod summaries;
mod support;
mod variational;
