//! The columns of a record that are no bases: gaps, and the linker that joins two strands.

use super::pairing::Pairing;
use super::read_head;
use crate::text::scanner::{Scanner, is_among};
use crate::text::{Aside, Cursor, Listener};

const GAPS: &[u8; 4] = b"-._~";
/// RNAstructure writes three of these, unpaired, between two strands.
const LINKER: u8 = b'I';

/// Takes those columns out of the structure that `scanner` has just passed. A cursor has no room for
/// them, so the sequence is read again.
pub(super) fn remove(
    mut scanner: Scanner,
    record: &Cursor,
    pairing: &mut Pairing,
    listener: Listener,
) {
    scanner.back_to_line_of(record.name_offset);
    let (mut column, mut run) = (0_usize, 0_usize);
    _ = read_head(&mut scanner, &mut Cursor::default(), &mut |aside| {
        let Aside::Bases(bases) = aside else { return };
        for &base in bases {
            let ends_linker = base != LINKER && run == 3 && column > run;
            let first = column - if ends_linker { run } else { 0 };
            for gap in first..column + usize::from(is_among(base, GAPS)) {
                pairing.remove(gap);
                listener(Aside::Gap(gap));
            }
            let is_linker = base == LINKER && pairing.is_unpaired(column);
            (column, run) = (column + 1, if is_linker { run + 1 } else { 0 });
        }
    });
}
