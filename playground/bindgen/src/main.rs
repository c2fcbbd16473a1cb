//! Writes the JavaScript and TypeScript bindings of a WebAssembly file into a folder.
//!
//! The program `wasm-bindgen` must have exactly the version of the crate. As a library it shares the crate's lock
//! file, so nothing has to be installed.

use std::env;
use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let [module, folder] = &env::args_os().skip(1).collect::<Vec<_>>()[..] else {
        return Err("give the .wasm file and the folder to write".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("lexgen").web(true)?.typescript(true).remove_name_section(true);
    Ok(bindgen.generate(folder)?)
}
