//! Tells the crate what `cfg` cannot: how it is being built, and what a Cortex-M has.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if variable("CARGO_PKG_NAME") == "hypot-c-libraries" {
        println!("cargo::rustc-cfg=hypot_standalone");
    }
    if is_optimised() {
        println!("cargo::rustc-cfg=hypot_optimised");
    }
    describe_cortex_m();
}

fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_default()
}

/// The flags override the profile.
fn is_optimised() -> bool {
    match variable("CARGO_ENCODED_RUSTFLAGS").rsplit_once("opt-level=") {
        Some((_, level)) => !level.starts_with('0'),
        None => variable("OPT_LEVEL") != "0",
    }
}

/// Stable Rust shows no Arm target feature to `cfg`, so this reads the target and the flags.
fn describe_cortex_m() {
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    match variable("TARGET").as_str() {
        "thumbv6m-none-eabi" => println!("cargo::rustc-cfg=hypot_narrow_multiplier"),
        "thumbv7em-none-eabihf" => {
            println!("cargo::rustc-cfg=hypot_cortex_m_fpu");
            if flags.contains("target-cpu=cortex-m7") && !flags.contains("-fp64") {
                println!("cargo::rustc-cfg=hypot_cortex_m_fp64");
            }
        }
        _ => {}
    }
}
