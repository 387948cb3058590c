//! Tells the crate what `cfg` cannot: how it is being built, and for which CPU.

use std::io::Write;
use std::process::{Command, Stdio};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if is_standalone() {
        set("standalone");
    }
    // Unoptimised code keeps a stack slot for every value of every function that it inlines, so SIMD
    // code forces inlining only under this.
    if is_optimised() {
        set("optimised");
    }
    // The functions of slices are then `#[inline]`, so a job is compiled only in a crate that calls it.
    // A debug build that optimises this crate goes without, as the caller's unoptimised crate would
    // compile the jobs.
    if !is_optimised() || variable("PROFILE") == "release" {
        set("on_demand");
    }
    if let Some(cpu) = cpu() {
        set(&format!("cpu={cpu:?}"));
        // These have binary64 hardware and the stack for the loops, but no SIMD with FMA.
        if matches!(cpu, "powerpc" | "riscv" | "s390x" | "vfp" | "wasm") {
            set("scalar_lanes");
        }
    }
}

fn set(cfg: &str) {
    println!("cargo::rustc-cfg={cfg}");
}

fn variable(name: &str) -> String {
    std::env::var(name).unwrap_or_default()
}

fn is_standalone() -> bool {
    variable("CARGO_PKG_NAME") == "hypot-c-libraries"
}

/// The flags override the profile.
fn is_optimised() -> bool {
    match variable("CARGO_ENCODED_RUSTFLAGS").rsplit_once("opt-level=") {
        Some((_, level)) => !level.starts_with('0'),
        None => variable("OPT_LEVEL") != "0",
    }
}

/// Names the target's rows in src/dispatch. Without any, the crate computes in integers.
fn cpu() -> Option<&'static str> {
    let features = variable("CARGO_CFG_TARGET_FEATURE");
    let has = |feature: &str| -> bool { features.split(',').any(|other| other == feature) };
    let is_little_endian = variable("CARGO_CFG_TARGET_ENDIAN") == "little";
    let system = variable("CARGO_CFG_TARGET_OS");
    let is_linux = system == "linux";
    match variable("CARGO_CFG_TARGET_ARCH").as_str() {
        // Miri runs no assembly.
        _ if std::env::var_os("CARGO_CFG_MIRI").is_some() => None,
        "x86" | "x86_64" if has("sse2") => {
            if (cfg!(feature = "capi") || is_standalone())
                && (is_linux || variable("TARGET") == "x86_64-pc-windows-gnu")
            {
                set("x87");
            }
            Some("x86")
        }
        "aarch64" if has("neon") && is_little_endian => Some("aarch64"),
        "arm" => arm(is_linux),
        "riscv32" => has_riscv_extension('f').then_some("riscv_single"),
        "riscv64" => has_riscv_extension('d').then_some("riscv"),
        "powerpc64" if is_linux && is_little_endian => Some("powerpc"),
        "s390x" if is_linux => Some("s390x"),
        "wasm32" => Some("wasm"),
        _ => None,
    }
}

fn arm(is_linux: bool) -> Option<&'static str> {
    let features = ask_rustc("--print=cfg");
    let has = |feature: &str| -> bool { features.contains(&format!("target_feature={feature:?}")) };
    if has("mclass") && !has("thumb2") {
        set("narrow_multiplier");
    }
    match directive(".fpu")? {
        _ if has("soft-float") => None,
        fpu if has("mclass") && fpu.contains("-sp-") => Some("cortex_m_single"),
        _ if has("mclass") => Some("cortex_m_double"),
        _ => (is_linux && (has("thumb2") || !has("thumb-mode"))).then_some("vfp"),
    }
}

/// The attribute reads as rv32i2p1_m2p0_f2p2.
fn has_riscv_extension(letter: char) -> bool {
    directive(".attribute\t5,").is_some_and(|extensions| extensions.contains(&format!("_{letter}")))
}

/// The rest of a line that the compiler puts at the head of the target's assembly.
fn directive(name: &str) -> Option<String> {
    let assembly = ask_rustc("--emit=asm=-");
    assembly.lines().find_map(|line| Some(line.trim().strip_prefix(name)?.into()))
}

/// Cargo does not show the floating-point features of Arm and RISC-V, which depend on the target,
/// the CPU and the flags. So this asks the compiler about an empty crate. That needs no `core`,
/// which may not be built yet, and for that alone it unlocks the unstable options.
fn ask_rustc(question: &str) -> String {
    let flags = variable("CARGO_ENCODED_RUSTFLAGS");
    let mut flags = flags.split('\x1f');
    let mut rustc = Command::new(variable("RUSTC"));
    while let Some(flag) = flags.next() {
        let option = if flag == "-C" || flag == "--codegen" {
            flags.next()
        } else {
            flag.strip_prefix("-C").or(flag.strip_prefix("--codegen="))
        };
        rustc.args(
            option
                .filter(|option| option.starts_with("target"))
                .map(|option| format!("-C{option}")),
        );
    }
    rustc.args([question, "--crate-type=lib", "--target", &variable("TARGET"), "-"]);
    rustc.env("RUSTC_BOOTSTRAP", "1").current_dir(variable("OUT_DIR"));
    answer(&mut rustc).unwrap_or_else(|| {
        println!("cargo::warning=rustc does not say what floating-point unit the target has, so hypot computes in integers");
        String::new()
    })
}

fn answer(rustc: &mut Command) -> Option<String> {
    let mut child = rustc.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    // A question that needs no source may be answered before this is read.
    let _ = child.stdin.take()?.write_all(b"#![feature(no_core)] #![no_core]");
    let output = child.wait_with_output().ok().filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}
