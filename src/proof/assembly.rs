//! Ties the Cortex-M4F's assembly to the kernels that it repeats, by running it on the recorder.
//!
//! It takes a shorter point as four operands, with zeros, which the claims for four allow.

use super::kernels::point_ends;
use super::registers::Single;
use super::trace::{Id, Tape, Traced};
use crate::hw::{Lanes, MulAdd};
use crate::kernel::pair::Bracket;
use crate::kernel::pair::corrected::Corrected;
use crate::kernel::pair::roots::ByNewton;
use crate::kernel::quotient::point::POINT_CONSTANTS_IN_BINARY32;
use std::collections::HashMap;

/// Stands for the assembly in the tables of `dispatch`. It has the claims of the kernels below.
pub struct InAssembly;

type Register = Traced<Single>;

/// A block of assembly, and the kernel that it must be.
struct Block {
    /// The name of what `{constants}` points to, and its encodings.
    constants: (&'static str, Vec<u32>),
    kernel: fn([Register; 4]) -> Vec<(Register, Register)>,
}

/// In the order of kernel/cortex_m4.rs, each with the text that its `asm!` includes.
fn blocks() -> Vec<(Block, String)> {
    let newton = ("ByNewton::IN_BINARY32", ByNewton::IN_BINARY32.to_vec());
    let unit = POINT_CONSTANTS_IN_BINARY32.map(f32::to_bits).to_vec();
    let blocks = [
        Block { constants: ("POINT_CONSTANTS_IN_BINARY32", unit), kernel: point_ends },
        Block {
            constants: newton.clone(),
            kernel: |operands| vec![Corrected::<ByNewton>::ends_of(operands)],
        },
        Block { constants: newton, kernel: |[x, y, ..]| vec![Corrected::<ByNewton>::ends(x, y)] },
    ];
    let files = HashMap::from([
        ("norm.s", include_str!("../kernel/cortex_m4/norm.s")),
        ("pair.s", include_str!("../kernel/cortex_m4/pair.s")),
        ("sum.s", include_str!("../kernel/cortex_m4/sum.s")),
        ("normalize.s", include_str!("../kernel/cortex_m4/normalize.s")),
    ]);
    let calls = include_str!("../kernel/cortex_m4.rs").split("asm!(").skip(1);
    assert_eq!(calls.clone().count(), blocks.len());
    let with_text = |(block, call): (Block, &str)| -> (Block, String) {
        let arguments = call.split("options(").next().unwrap();
        assert!(arguments.contains(block.constants.0));
        let names = arguments.split("include_str!(\"cortex_m4/").skip(1);
        let text = names.map(|rest| files[rest.split('"').next().unwrap()]).collect();
        (block, text)
    };
    blocks.into_iter().zip(calls).map(with_text).collect()
}

/// The values that it stores, or else those that it leaves in `one` and `other`.
fn interpret(assembly: &str, constants: &[u32], operands: [Register; 4]) -> Vec<Id> {
    let mut registers: HashMap<&str, Register> =
        ["x", "y", "z", "w"].into_iter().zip(operands).collect();
    let constant = |index: usize| -> Register { Register::from_bits(constants[index]) };
    let mut stored = vec![];
    for line in assembly.lines() {
        let code = line.split("//").next().unwrap();
        let words: Vec<&str> =
            code.split([' ', ',', '{', '}', '[', ']']).filter(|word| !word.is_empty()).collect();
        let at = |index: usize| -> Register { registers[words[index]] };
        let written: Vec<(usize, Register)> = match words[..] {
            [] => vec![],
            ["vldmia", "constants", ..] => {
                (2..words.len()).map(|index| (index, constant(index - 2))).collect()
            }
            ["vstmia", "ends", "!", ..] => {
                stored.extend((3..words.len()).map(|index| at(index).0));
                vec![]
            }
            ["ldr", _, "constants", "#8"] => vec![(1, constant(2))],
            ["sub", _, _, _, "lsr", "#1"] => vec![(1, at(2).sub_bits(at(3).halve_bits()))],
            ["vmov", _, _, _, _] => vec![(1, at(3)), (2, at(4))],
            ["vmov" | "vmov.f32", _, _] => vec![(1, at(2))],
            ["vadd.f32", ..] => vec![(1, at(2).add(at(3)))],
            ["vsub.f32", ..] => vec![(1, at(2).sub(at(3)))],
            ["vmul.f32", ..] => vec![(1, at(2).mul(at(3)))],
            ["vdiv.f32", ..] => vec![(1, at(2).div(at(3)))],
            ["vsqrt.f32", ..] => vec![(1, at(2).sqrt())],
            ["vfma.f32", ..] => vec![(1, at(1).madd(at(2), at(3)))],
            ["vfms.f32", ..] => vec![(1, at(1).msub(at(2), at(3)))],
            _ => panic!("the proof has no model of {code}"),
        };
        registers.extend(written.into_iter().map(|(index, value)| (words[index], value)));
    }
    if stored.is_empty() {
        stored.extend([registers["one"].0, registers["other"].0]);
    }
    stored
}

fn is_the_kernel(block: &Block, assembly: &str) -> bool {
    let mut ends = vec![];
    let tape = Tape::of_pairs(|input| {
        let operands = ['x', 'y', 'z', 'w'].map(input);
        ends = interpret(assembly, &block.constants.1, operands);
        (block.kernel)(operands)
    });
    ends == tape.results
}

#[test]
fn the_assembly_is_the_kernel() {
    for (block, assembly) in blocks() {
        assert!(is_the_kernel(&block, &assembly), "{assembly}");
    }
}

#[test]
fn control_a_slip_in_the_assembly_fails() {
    let slips = [
        ("vfms", "vfma"),
        ("vfma", "vfms"),
        ("vadd", "vsub"),
        ("vsub", "vadd"),
        ("vmul", "vadd"),
        ("vdiv", "vmul"),
    ];
    for (mut block, assembly) in blocks() {
        for (right, wrong) in slips {
            for (place, _) in assembly.match_indices(right) {
                let mut slip = assembly.clone();
                slip.replace_range(place..place + right.len(), wrong);
                assert!(!is_the_kernel(&block, &slip), "{slip}");
            }
        }
        block.constants.1.swap(0, 1);
        assert!(!is_the_kernel(&block, &assembly));
    }
}
