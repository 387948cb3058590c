//! Runs Gappa on docs/proof with the constants of this module. `make test-proof` runs these tests.

use super::{fused, unfused};
use crate::format::Format;
use std::io::Write;
use std::process::{Command, Stdio};

const ESTIMATED: &[&str] = &["estimated", "corrected"];
const TABLED: &[&str] = &["tabled", "corrected"];
const DIVIDED: &[&str] = &["divided", "corrected"];

fn constants<F: Format>() -> Vec<(&'static str, f64)> {
    vec![
        ("EPS", 0.5_f64.powi(F::FRACTION_BITS as i32)),
        ("SEED_AT_ONE", fused::SEED_AT_ONE),
        ("NEWTON", fused::NEWTON),
        ("SPREAD", fused::SPREAD),
        ("DIVIDED_MARGIN", fused::DIVIDED_MARGIN),
        (
            "TAIL",
            0.5_f64.powi((F::FRACTION_BITS as i32) - unfused::TAIL_BITS as i32),
        ),
        ("MARGIN", 2_f64.powi(unfused::MARGIN_EXPONENT)),
    ]
}

/// AVX has a table for binary32, and AVX-512 a finer one for both formats.
fn tables() -> [Vec<(&'static str, f64)>; 3] {
    let (coarse, fine) = (fused::AVX_TABLE_MARGIN, fused::AVX512_TABLE_MARGIN);
    [
        (constants::<f32>(), 1.5 / 4096.0, coarse),
        (constants::<f32>(), 1.0 / 16384.0, fine),
        (constants::<f64>(), 1.0 / 16384.0, fine),
    ]
    .map(|(mut constants, error, margin)| {
        constants.extend([("TABLE_ERROR", error), ("TABLE_MARGIN", margin.into())]);
        constants
    })
}

/// Gappa's complaints, if it cannot prove the scripts.
fn prove(constants: &[(&str, f64)], scripts: &[&str]) -> Result<(), String> {
    let mut text = String::new();
    for (name, value) in constants {
        let (significand, exponent) = f64::unpack(value.to_bits());
        text += &format!("{name} = {significand}b{};\n", exponent - f64::BIAS - 52);
    }
    for script in ["common"].iter().chain(scripts) {
        text += &std::fs::read_to_string(format!("docs/proof/{script}.g")).unwrap();
    }
    let mut gappa = Command::new("gappa")
        .args(["-Eprecision=200", "-Edichotomy=24", "-Wno-unbound-variable"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("gappa is missing: install the package gappa");
    gappa
        .stdin
        .take()
        .unwrap()
        .write_all(text.as_bytes())
        .unwrap();
    let output = gappa.wait_with_output().unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr).into_owned();
    // A rewriting rule that is no identity draws only a warning.
    if output.status.success() && !complaints.contains("not trivially") {
        Ok(())
    } else {
        Err(complaints)
    }
}

#[test]
#[ignore = "needs gappa"]
fn gappa_proves_the_error_bounds() {
    for constants in [constants::<f32>(), constants::<f64>()] {
        for scripts in [&["residual"], &["seed"], ESTIMATED, DIVIDED] {
            assert_eq!(prove(&constants, scripts), Ok(()), "{scripts:?}");
        }
    }
    for constants in tables() {
        assert_eq!(prove(&constants, TABLED), Ok(()));
    }
    assert_eq!(prove(&constants::<f64>(), &["unfused"]), Ok(()));
    const { assert!(2 * (f64::PRECISION - unfused::TAIL_BITS) <= f64::PRECISION) };
}

#[test]
#[ignore = "needs gappa"]
fn gappa_rejects_constants_that_are_too_tight() {
    for (name, value, scripts) in [
        ("SEED_AT_ONE", 0.63, &["seed"][..]),
        ("NEWTON", 1.1906, ESTIMATED),
        ("SPREAD", 1.0015, ESTIMATED),
        ("TABLE_MARGIN", 4.0, TABLED),
        ("DIVIDED_MARGIN", 32.0, DIVIDED),
        ("MARGIN", 2_f64.powi(-76), &["unfused"]),
    ] {
        let [.., mut constants] = tables();
        constants
            .iter_mut()
            .find(|constant| constant.0 == name)
            .unwrap()
            .1 = value;
        let complaints = prove(&constants, scripts).expect_err(name);
        assert!(complaints.contains("not satisfied"), "{complaints}");
    }
}
