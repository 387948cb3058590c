//! Runs the crate's build script. `cargo package` refuses a manifest that names one outside the
//! package's folder.

use std::path::Path;
use std::process::Command;

const SCRIPT: &str = "../../build.rs";

fn main() {
    println!("cargo::rerun-if-changed={SCRIPT}");
    let program = Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("script.exe");
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap());
    run(rustc.args(["--edition=2024", SCRIPT, "-o"]).arg(&program));
    run(&mut Command::new(program));
}

fn run(command: &mut Command) {
    let has_succeeded = command.status().is_ok_and(|status| status.success());
    assert!(has_succeeded, "{command:?} has failed");
}
