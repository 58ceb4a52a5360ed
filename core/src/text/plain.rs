//! Short ways through the text that is commonest: labels that stand for themselves, and structures of
//! dots and parentheses. Each may decline, and the parser's general way then gives the same result.
//! To save flash, a compact build always declines.

use super::hash::Hash;
use super::scanner::{Scanner, has};
use super::spelling::Spelling;
use super::writer::Writer;
use crate::base::IS_COMPACT;
use crate::tree::{Edge, label};

/// The hash of a label that needs no decoding.
#[inline]
pub(super) fn label(spelling: Spelling, written: &[u8]) -> Option<Hash> {
    let is_itself = || match spelling {
        Spelling::Verbatim => true,
        Spelling::Bare(b'_') => !has(written, b"\r\n"),
        _ => false,
    };
    (!IS_COMPACT && is_itself()).then(|| Hash::of(written))
}

/// Steps over such a label of bracket notation, which is hashed in the one pass that finds its end.
#[inline]
pub(super) fn braced_label<'t>(scanner: &mut Scanner<'t>) -> Option<(&'t [u8], Hash)> {
    if IS_COMPACT {
        return None;
    }
    let (text, mut hash) = (scanner.ahead(), Hash::EMPTY);
    let mut length = 0;
    while let Some(&byte) = text.get(length).filter(|&&byte| IS_PLAIN[byte as usize]) {
        (hash, length) = (hash.with(byte), length + 1);
    }
    match text.split_at_checked(length)? {
        ([b' ', ..] | [.., b' '], _) => None,
        (label, [b'{' | b'}', ..]) => {
            scanner.offset += length;
            Some((label, hash))
        }
        _ => None,
    }
}

/// The bytes that stand for themselves between braces.
const IS_PLAIN: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], b' ' as usize);
    while byte < 256 {
        table[byte] = !matches!(byte as u8, b'{' | b'}' | b'\\');
        byte += 1;
    }
    table
};

/// Whether these columns of a sequence are surely all bases: no gap, and no part of a linker.
#[inline]
pub(super) fn sequence(columns: &[u8]) -> bool {
    !IS_COMPACT && !has(columns, b"-._~I")
}

/// The number of edges of a structure of dots and parentheses alone, which needs only one pass. So that
/// a text needs the same room on every target, this too asks for a slot for each base. `is_whole` says
/// whether the word is all of the structure.
#[inline]
pub(super) fn structure(
    word: &[u8],
    edges: &mut [Edge],
    is_whole: impl FnOnce() -> bool,
) -> Option<usize> {
    if IS_COMPACT || !is_whole() {
        return None;
    }
    let mut tree = Writer::new(edges.get_mut(..word.len())?, 0);
    for byte in word {
        match byte {
            b'.' => _ = tree.push(label::UNPAIRED, 0, 0).ok()?,
            b'(' => tree.open(label::PAIRED, 0).ok()?,
            b')' => _ = tree.close()?,
            _ => return None,
        }
    }
    (!tree.has_open_edge()).then_some(tree.length)
}
