//! Prints include/hypot.h. Run by `make header`, in the checkout, with the version as its argument.

mod exports;

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let version = std::env::args().nth(1).ok_or("run `make header`")?;
    let mut prelude = include_str!("prelude.h").replace("@VERSION@", &version);
    for (name, number) in ["@MAJOR@", "@MINOR@", "@PATCH@"].into_iter().zip(version.split('.')) {
        prelude = prelude.replace(name, number);
    }
    let mut files = std::fs::read_dir("src/capi")?
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
    files.sort();
    let mut functions = String::new();
    for file in files.iter().filter(|file| file.is_file()) {
        functions += &exports::written_out(&std::fs::read_to_string(file)?)?;
    }
    std::fs::write("target/exports.rs", functions)?;
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("packaging/header/cbindgen.toml")?)
        .with_after_include(prelude.trim_end())
        .with_trailer(include_str!("overloads.h").trim_end())
        .with_src("src/capi/mod.rs")
        .with_src("target/exports.rs")
        .generate()?
        .write(std::io::stdout());
    Ok(())
}
