//! Compiles the FreeBSD port, a peer.

fn main() {
    const SOURCE: &str = "../c_tests/paper/freebsd.c";
    println!("cargo::rerun-if-changed={SOURCE}");
    cc::Build::new()
        .file(SOURCE)
        .flags(["-ffp-contract=off", "-fno-math-errno"])
        .warnings_into_errors(true)
        .compile("freebsd");
}
