//! With the `header` feature, generates the C header into `OUT_DIR`.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "header")]
    generate_header();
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
