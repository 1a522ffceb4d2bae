//! Writes the JavaScript glue and types for a wasm file: `bindgen INPUT.wasm OUT_DIR`.
//!
//! As a workspace member it shares the engine's lock file, so the two sides cannot drift apart.

use std::error::Error;
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, folder] = arguments.as_slice() else {
        return Err("usage: bindgen INPUT.wasm OUT_DIR".into());
    };
    Bindgen::new()
        .input_path(input)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(true)
        .remove_name_section(std::env::var_os("BLOCKLENS_NAMES").is_none())
        .generate(folder)?;
    Ok(())
}
