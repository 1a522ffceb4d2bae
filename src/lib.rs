//! The Blocklens engine. Data flows one way: bytes → network → sampler → draws → summary.
//!
//! Nothing here knows a clock or a thread: samplers step when their caller tells them to, so data,
//! settings and seed determine every result.

pub mod blockmodel;
pub mod cohort;
pub mod error;
pub mod factor;
pub mod fiber;
pub mod network;
pub mod partition;
pub mod random;
pub mod read;
pub mod stats;
#[cfg(any(target_arch = "wasm32", clippy))]
pub mod wasm;
pub mod weighted;
