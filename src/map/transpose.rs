//! Turns `K` registers of packed vectors into `K` with a vector in each lane, and back.
//!
//! Neither the vectors nor their numbers need come out in order, so this takes under half the
//! shuffles of a true transposition.

use crate::hw::{Mask, Simd, shuffled};

/// From the order of memory to a vector in each lane.
#[cfg_attr(optimised, inline(always))]
pub fn into_lanes<V: Simd, const K: usize>(packed: [V; K]) -> [V; K] {
    // The barriers keep the compiler from loading the lanes one by one.
    let packed = behind_barriers(packed);
    if K != 3 {
        return exchanged(packed);
    }
    // Each lane has a vector's first number in one of the three registers, and so on. Number k of
    // vector i then lies in lane 3i + k.
    let blended = blended(packed, 2 * V::LANES);
    round(blended, |number, lane| (number, 3 * lane + number))
}

/// The inverse of [`into_lanes`].
#[cfg_attr(optimised, inline(always))]
pub fn into_memory<V: Simd, const K: usize>(numbers: [V; K]) -> [V; K] {
    if K != 3 {
        return exchanged(numbers);
    }
    // 11 is the inverse of 3, modulo any count of lanes.
    blended(round(numbers, |number, lane| (number, 11 * (lane + V::LANES - number))), 1)
}

/// Puts a value for each vector, from the lane that [`into_lanes`] gave it, in the order of memory.
#[cfg_attr(optimised, inline(always))]
pub fn in_order<V: Simd, const K: usize>(values: V) -> V {
    let side = K.min(V::LANES);
    let per_register = V::LANES / side;
    let lane = |vector| vector / per_register + side * (vector % per_register);
    if K == 3 { values } else { round([values], |_, vector| (0, lane(vector)))[0] }
}

/// For two or four registers, exchanges the low bits of a lane's index with the high bits of its
/// register's, one bit at a time. It is its own inverse.
#[cfg_attr(optimised, inline(always))]
fn exchanged<V: Simd, const K: usize>(registers: [V; K]) -> [V; K] {
    let side = K.min(V::LANES);
    let exchange = |lane_bit: usize| {
        let register_bit = lane_bit * K / side;
        move |register: usize, lane: usize| -> (usize, usize) {
            let differ = usize::from((register & register_bit == 0) != (lane & lane_bit == 0));
            (register ^ (differ * register_bit), lane ^ (differ * lane_bit))
        }
    };
    let registers = round(registers, exchange(1));
    if side == 4 { round(registers, exchange(2)) } else { registers }
}

/// Fills lanes 0, 3, 6… of the `index`th result from the register `index`·`LANES`. Each lane after
/// those comes from the register `step` further on, in a circle.
#[cfg_attr(optimised, inline(always))]
fn blended<V: Simd, const K: usize>(registers: [V; K], step: usize) -> [V; K] {
    let mut results = registers;
    for (index, result) in results.iter_mut().enumerate() {
        let source = |lane: usize| -> V { registers[(index * V::LANES + lane * step) % K] };
        let two = every_third(1).select(source(1), source(0)).barrier();
        *result = every_third(2).select(source(2), two).barrier();
    }
    results
}

#[cfg_attr(optimised, inline(always))]
fn every_third<V: Simd>(first_lane: usize) -> Mask<V> {
    let (mut lanes, set) = (V::constant(0.0), Mask::<V>::all().lanes().lane(0));
    for lane in 0..V::LANES {
        if lane % 3 == first_lane {
            lanes.set_lane(lane, set);
        }
    }
    Mask::from_lanes(lanes)
}

/// The barriers keep the compiler from merging two rounds into worse shuffles.
#[cfg_attr(optimised, inline(always))]
fn round<V: Simd, const K: usize>(
    registers: [V; K],
    source: impl Fn(usize, usize) -> (usize, usize),
) -> [V; K] {
    behind_barriers(shuffled(registers, source))
}

#[cfg_attr(optimised, inline(always))]
fn behind_barriers<V: Simd, const K: usize>(mut registers: [V; K]) -> [V; K] {
    for register in &mut registers {
        *register = register.barrier();
    }
    registers
}
