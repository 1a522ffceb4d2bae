//! The thin boundary to JavaScript.
//!
//! Networks and records cross as packed bytes, so that JavaScript can keep them or hand them to
//! another worker without managing wasm memory. Bad input is thrown as a plain `Problem`.

mod chain;
mod cohort;
mod contrast;
mod factor;
mod fiber;
mod fit;
mod nested;
mod network;
mod read;
mod teaching;
mod weighted;

use crate::base::error::Problem;
use js_sys::Uint8Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::sync::Mutex;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

type Outcome<T> = Result<T, JsValue>;

static LAST_PANIC: Mutex<Option<String>> = Mutex::new(None);

/// A panic reaches JavaScript as a bare trap, so its message is kept for `lastPanic`, which tells the user.
/// The console gets it too, with the stack.
#[wasm_bindgen(start)]
fn keep_panics() {
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        if let Ok(mut last) = LAST_PANIC.lock() {
            *last = Some(panic.to_string());
        }
    }));
}

#[wasm_bindgen(js_name = lastPanic)]
pub fn last_panic() -> Option<String> {
    LAST_PANIC.lock().ok()?.take()
}

/// A seed for a job that was given none, short enough to copy by hand.
#[wasm_bindgen(js_name = drawSeed)]
pub fn draw_seed() -> Outcome<u32> {
    const SEEDS: u32 = 1_000_000;
    getrandom::u32().map(|drawn| drawn % SEEDS).map_err(|error| {
        Problem::new("seed", format!("None could be drawn: {error}."), "Give a seed.").into()
    })
}

// Each of these is long and has many callers, so inlining them would lengthen the build and the page.
#[inline(never)]
fn to_value(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).expect("results are plain data")
}

fn to_js<T: Tsify + Serialize>(value: &T) -> Ts<T> {
    Ts::new_unchecked(to_value(value))
}

#[inline(never)]
fn from_js<T: Tsify + DeserializeOwned>(value: &Ts<T>) -> Outcome<T> {
    serde_wasm_bindgen::from_value(value.js_value()).map_err(|error| {
        // A programmer who calls the library needs to see the value, which a message cannot hold.
        web_sys::console::error_2(&"Blocklens could not read this argument:".into(), &value.js_value());
        Problem::new("arguments", format!("{error}."), "Compare them with the library's documentation.")
            .into()
    })
}

impl From<Problem> for JsValue {
    #[inline(never)]
    fn from(problem: Problem) -> Self {
        to_value(&problem)
    }
}

#[inline(never)]
fn pack(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("every value can be packed")
}

#[inline(never)]
fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("packed bytes come from this engine")
}

#[inline(never)]
fn unpack_all<T: DeserializeOwned>(packed: &[Uint8Array]) -> Vec<T> {
    packed.iter().map(|bytes| unpack(&bytes.to_vec())).collect()
}
