//! Tells the crate what a Cortex-M has. If features ask, also generates the C header and compiles
//! a peer for the benchmarks.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    describe_cortex_m();
    #[cfg(feature = "header")]
    generate_header();
    #[cfg(feature = "bench")]
    compile_freebsd_port();
}

/// Stable Rust shows no Arm target feature to `cfg`, so this reads the target and the flags.
fn describe_cortex_m() {
    let flags = std::env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    match std::env::var("TARGET").unwrap_or_default().as_str() {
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

/// `make header` copies the result to include/hypot.h; `make test` fails if the two differ.
#[cfg(feature = "header")]
fn generate_header() {
    use std::path::PathBuf;

    const CONFIG: &str = "src/capi/cbindgen.toml";
    println!("cargo::rerun-if-changed=src/capi");
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let header = out_dir.join("hypot.h");
    println!("cargo::rustc-env=HYPOT_HEADER={}", header.display());
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file(CONFIG).expect("cbindgen's configuration loads"))
        .with_src("src/capi/mod.rs")
        .generate()
        .expect("cbindgen parses src/capi")
        .write_to_file(header);
}

/// Linked into the benchmarks alone, never into the library.
#[cfg(feature = "bench")]
fn compile_freebsd_port() {
    const SOURCE: &str = "c_tests/support/freebsd.c";
    println!("cargo::rerun-if-changed={SOURCE}");
    let objects = cc::Build::new()
        .file(SOURCE)
        .flags(["-ffp-contract=off", "-fno-math-errno"])
        .warnings_into_errors(true)
        .compile_intermediates();
    for object in objects {
        println!("cargo::rustc-link-arg-benches={}", object.display());
    }
}
