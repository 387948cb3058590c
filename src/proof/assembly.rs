//! Ties the Cortex-M4F's assembly to the kernel that it repeats, by running it on the recorder.

use super::trace::{Tape, Traced};
use crate::hw::soft::NoFpu;
use crate::hw::{Fma, Lanes, Scalar};
use crate::kernel::Bracket;
use crate::kernel::corrected::Corrected;
use crate::kernel::roots::ByNewton;
use std::collections::HashMap;

type Register = Traced<Scalar<f32, NoFpu>>;
const ASSEMBLY: &str = include_str!("../kernel/cortex_m4/pair.s");

fn interpret(assembly: &str, x: Register, y: Register) -> (Register, Register) {
    let mut registers = HashMap::from([("x", x), ("y", y)]);
    for line in assembly.lines() {
        let code = line.split("//").next().unwrap();
        let words: Vec<&str> = code
            .split([' ', ',', '{', '}', '[', ']'])
            .filter(|word| !word.is_empty())
            .collect();
        let at = |index: usize| -> Register { registers[words[index]] };
        let written: Vec<(usize, Register)> = match words[0] {
            "vldmia" => (2..)
                .zip(
                    ByNewton::IN_BINARY32[..2]
                        .iter()
                        .map(|&bits| Register::from_bits(bits)),
                )
                .collect(),
            "ldr" if words[3] == "#8" => vec![(1, Register::from_bits(ByNewton::IN_BINARY32[2]))],
            "sub" if words[4..] == ["lsr", "#1"] => vec![(1, at(2).sub_bits(at(3).halve_bits()))],
            "vmov" if words.len() == 5 => vec![(1, at(3)), (2, at(4))],
            "vmov" | "vmov.f32" => vec![(1, at(2))],
            "vadd.f32" => vec![(1, at(2).add(at(3)))],
            "vsub.f32" => vec![(1, at(2).sub(at(3)))],
            "vmul.f32" => vec![(1, at(2).mul(at(3)))],
            "vsqrt.f32" => vec![(1, at(2).sqrt())],
            "vfma.f32" => vec![(1, at(1).fma(at(2), at(3)))],
            "vfms.f32" => vec![(1, at(1).fnma(at(2), at(3)))],
            other => panic!("the proof has no model of {other}"),
        };
        registers.extend(
            written
                .into_iter()
                .map(|(index, value)| (words[index], value)),
        );
    }
    (registers["one"], registers["other"])
}

fn is_the_kernel(assembly: &str) -> bool {
    let mut is_same = false;
    Tape::of(|input| {
        let kernel = Corrected::<ByNewton>::ends(input('x'), input('y'));
        let ends = interpret(assembly, input('x'), input('y'));
        is_same = (ends.0.0, ends.1.0) == (kernel.0.0, kernel.1.0);
        kernel
    });
    is_same
}

#[test]
fn the_assembly_is_the_kernel() {
    assert!(is_the_kernel(ASSEMBLY));
}

#[test]
fn control_a_slip_in_the_assembly_fails() {
    for (place, _) in ASSEMBLY.match_indices("vfms") {
        assert!(!is_the_kernel(&format!(
            "{}vfma{}",
            &ASSEMBLY[..place],
            &ASSEMBLY[place + 4..]
        )));
    }
}
