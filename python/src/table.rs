//! Many running sums in little memory.
//!
//! A *table* has a row for each word of a sum: a label, and then that word of each sum in turn. The
//! label is the word's index plus one, or zero while no sum uses the word. Numbers of like size use
//! about 6 words of 188, so Python drops the other rows before it keeps or sends a table.

use hypot::HypotSum;

pub const WORDS: usize = HypotSum::WORDS;
/// The words after these are flags, for an infinity or a NaN.
const DIGITS: u32 = 134;
/// Most words are zero, so this many are tested at once.
const GROUP: usize = 16;

/// Writes a sum to a table of `count` sums that has every row, and zeros in that place.
pub fn write(table: &mut [u32], count: usize, place: usize, sum: &HypotSum) {
    let words = sum.to_words();
    for (start, group) in (0..).step_by(GROUP).zip(words.chunks(GROUP)) {
        if group.iter().fold(0, |any, word| any | word) == 0 {
            continue;
        }
        for (index, &word) in (start..).zip(group).filter(|pair| *pair.1 != 0) {
            let row = &mut table[index * (count + 1)..];
            // The library writes no word that needs more bits.
            (row[0], row[1 + place]) = (index as u32 + 1, word as u32);
        }
    }
}

/// Several tables of `count` sums, which have no unused row, one above another.
pub struct Tables<'a> {
    pub rows: &'a [u32],
    pub heights: &'a [usize],
    pub count: usize,
}

impl Tables<'_> {
    /// The total of their sums at one place.
    pub fn total(&self, place: usize) -> HypotSum {
        let (width, mut rest) = (self.count + 1, self.rows);
        let add = |table: &[u32], words: &mut [u64; WORDS]| {
            for row in table.chunks_exact(width) {
                words[row[0] as usize - 1] += u64::from(row[1 + place]);
            }
        };
        let (mut digits, mut flagged) = ([0; WORDS], None);
        for height in self.heights {
            let table;
            (table, rest) = rest.split_at(height * width);
            let rows = table.rchunks_exact(width);
            if rows.take_while(|row| row[0] > DIGITS).all(|row| row[1 + place] == 0) {
                add(table, &mut digits);
            } else {
                // Adding words would mix the payloads of NaNs, where a merge keeps the greatest.
                let mut words = [0; WORDS];
                add(table, &mut words);
                *flagged.get_or_insert_with(HypotSum::new) += HypotSum::from_words(&words);
            }
        }
        // Beside a flag the digits mean nothing.
        flagged.unwrap_or_else(|| HypotSum::from_words(&digits))
    }
}
