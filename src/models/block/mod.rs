//! The extended stochastic block model: p(z | Y, X) ∝ p(Y | z) p(z) Π_h p(X_h).
//!
//! Equation numbers marked ESBM are those of Legramanti, Rigon, Durante and Dunson, "Extended stochastic
//! block models". Those marked LRD are from Legramanti, Rigon and Durante, "Bayesian testing for exogenous
//! partition structures in stochastic block models".

pub mod allocation;
mod categorical;
pub mod chain;
pub mod cohesion;
pub mod convergence;
pub mod effort;
pub mod erased;
pub mod evidence;
pub mod explained;
pub mod family;
mod general;
pub mod law;
pub mod likelihood;
pub mod likelihoods;
pub mod model;
pub mod observations;
pub mod posterior;
pub mod prediction;
pub mod prior;
mod remembered;
pub mod resampling;
pub mod resolution;
mod revisits;
pub mod run;
mod screening;
pub mod search;
mod sequential;
pub mod settings;
pub mod spatial;
pub mod specification;
mod spelling;
mod split_merge;
pub mod start;
mod state;
pub mod stopping;
pub mod summary;
pub mod teaching;
pub mod tempering;
pub mod testing;
pub mod verdict;
