//! Tells the crate what `cfg` cannot: how it is being built, and for which CPU.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if variable("CARGO_PKG_NAME") == "hypot-c-libraries" {
        set("hypot_standalone");
    }
    if is_optimised() {
        set("hypot_optimised");
    }
    describe_cpu();
}

fn set(cfg: &str) {
    println!("cargo::rustc-cfg={cfg}");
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

/// Names the file of src/hw that has the target's instructions. Without one, the crate computes in integers.
fn describe_cpu() {
    let features = variable("CARGO_CFG_TARGET_FEATURE");
    let has = |feature: &str| -> bool { features.split(',').any(|other| other == feature) };
    let (target, flags) = (variable("TARGET"), variable("CARGO_ENCODED_RUSTFLAGS"));
    if target == "thumbv6m-none-eabi" {
        set("hypot_narrow_multiplier");
    }
    match variable("CARGO_CFG_TARGET_ARCH").as_str() {
        // Miri runs no assembly.
        _ if std::env::var_os("CARGO_CFG_MIRI").is_some() => {}
        "x86_64" if has("sse2") => {
            set(r#"hypot_cpu="x86_64""#);
            if cfg!(feature = "libm-names") && variable("CARGO_CFG_TARGET_OS") == "linux" {
                set("hypot_x87");
            }
        }
        "aarch64" if has("neon") && variable("CARGO_CFG_TARGET_ENDIAN") == "little" => {
            set(r#"hypot_cpu="aarch64""#)
        }
        // Stable Rust shows no Arm target feature, so this reads the target and the flags.
        "arm" if target == "thumbv7em-none-eabihf" => {
            set(r#"hypot_cpu="cortex_m""#);
            if flags.contains("target-cpu=cortex-m7") && !flags.contains("-fp64") {
                set("hypot_cortex_m_fp64");
            }
        }
        _ => {}
    }
}
