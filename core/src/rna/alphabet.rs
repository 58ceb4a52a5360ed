//! The letters of bases, and their labels.

use crate::tree::label;

/// The label of each of the two edges that stand for a pair.
pub const HALF_BOND: u32 = label::PAIRED;

/// Every label that [`build`](super::build) writes is below this.
pub const LABELS: u32 = 32;

/// Each label's letter; a paired base is in lower case. The first three are those of every label
/// table. The labels that most molecules need come first, so that a small table of costs has them.
const LETTERS: &str = " UPACGuacgNRYSWKMBDHVnryswkmbdhv";
/// The labels below these cover A, C, G and U: without a mark for paired bases, and with it.
pub(super) const PLAIN_LABELS: [u32; 2] = [6, 10];

/// IUPAC's codes. A code's place has a bit for each of A, C, G and U that it stands for.
const CODES: &[u8; 16] = b" ACMGRSVUWYHKDBN";

/// The bases that a letter stands for, as bits; 0 for a letter that is no base.
fn meaning(letter: u8) -> usize {
    let letter = match letter.to_ascii_uppercase() {
        b'T' => b'U',
        b'X' => b'N',
        letter => letter,
    };
    CODES.iter().position(|&code| code == letter).unwrap_or(0)
}

/// Whether two letters can stand for one base, as `a` and `A`, `T` and `U`, or `R` and `G` can.
pub fn bases_match(a: u8, b: u8) -> bool {
    meaning(a) & meaning(b) != 0
}

/// A text for each label, and no two alike: a base's letter, in lower case if it is marked as paired,
/// and `P` for a half bond. Added to a new label table in order, the texts get these very labels.
pub fn label_text(label: u32) -> Option<&'static str> {
    let length = usize::from(label != label::EMPTY);
    LETTERS.get(label as usize..)?.get(..length)
}

/// The label of a base, if the letter is one.
pub(super) fn label_of(letter: u8, is_paired: bool) -> Option<u32> {
    let code = *CODES.get(meaning(letter)).filter(|&&code| code != b' ')?;
    let code = if is_paired {
        code.to_ascii_lowercase()
    } else {
        code
    };
    let place = LETTERS.bytes().position(|letter| letter == code)?;
    Some(place as u32)
}

/// The letter of a label, if it is a base's.
pub(super) fn base_of(label: u32) -> Option<u8> {
    let letter = *LETTERS.as_bytes().get(label as usize)?;
    (meaning(letter) != 0).then_some(letter)
}
