//! The nested stochastic block model (Peixoto, Phys. Rev. E 95, 012317, 2017). The counts of edges between
//! blocks are themselves a multigraph, which another block model describes, level upon level up to one block.
//!
//! With ((n, m)) = C(n + m − 1, m), e_rr twice the edges inside block r, and e_r = Σ_s e_rs, the description
//! length of an undirected network is −ln of the product of
//!
//! - P(A | k, e, b) = Π_{r<s} e_rs! Π_r e_rr!! Π_i k_i! / (Π_r e_r! Π_{i<j} A_ij!), where without degree
//!   correction the k_i! are dropped and n_r^e_r stands for e_r!;
//! - with degree correction, P(k | e, b) = Π_r [Π_k η_rk! / n_r!] / q(e_r, n_r), where η_rk counts r's nodes of
//!   degree k, and q(m, n) the partitions of m into at most n parts;
//! - at each level, P(b) = Π_r n_r! / (N! C(N − 1, B − 1) N);
//! - above the first, 1 / [Π_{r<s} ((n_r n_s, e_rs)) Π_r ((n_r (n_r + 1) / 2, e_rr / 2))].
//!
//! In a directed network the products run over ordered pairs of blocks, with n_r² pairs inside one; and k_i!,
//! e_r! and P(k | e, b) appear once for each direction.

pub mod alignment;
pub mod certainty;
pub mod chain;
pub mod counting;
mod cut;
mod degrees;
pub mod descent;
pub mod held_out;
pub mod hierarchy;
mod level;
pub mod model;
pub mod multigraph;
pub mod prediction;
pub mod profile;
pub mod search;
pub mod settings;
mod split_merge;
mod start;
pub mod state;
pub mod summary;
mod sweep;
