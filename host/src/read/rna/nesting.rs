//! The most base pairs that do not cross. `mates` has each base's partner, or the base itself.

/// The choice is refused beyond this many steps, which take a few seconds.
const MOST_STEPS: usize = 1 << 30;

/// The first base of some pair that crosses an earlier one.
pub(super) fn first_crossing(mates: &[usize]) -> Option<usize> {
    let mut open = Vec::new();
    for (base, &mate) in mates.iter().enumerate() {
        if mate > base {
            open.push(base);
        } else if mate < base
            && let Some(other) = open.pop().filter(|&other| other != mate)
        {
            return Some(other);
        }
    }
    None
}

/// One end of a stem: a run of stacked pairs, which all cross the same others and so stay or go as one.
struct End {
    /// The base of the outermost pair.
    base: usize,
    /// The place of the other end.
    other: usize,
    /// At the opening end, the stem's pairs and the most that can stay inside it.
    worth: usize,
}

/// `mates` with as few pairs unpaired as leaves no crossing. Of equal choices, the one whose pairs open
/// earlier stays. `None` if that would take too long.
pub(super) fn keep_most(mates: &[usize]) -> Option<Vec<usize>> {
    let stacked = |base: usize| {
        let mate = mates[base];
        (0..(mate - base).div_ceil(2)).take_while(move |step| mates[base + step] == mate - step)
    };
    let is_outermost = |&base: &usize| {
        let (low, high) = (base.min(mates[base]), base.max(mates[base]));
        low < high && (low == 0 || mates[low - 1] != high + 1)
    };
    let bases: Vec<usize> = (0..mates.len()).filter(is_outermost).collect();
    let end = |&base: &usize| End {
        base,
        other: bases.partition_point(|&other| other < mates[base]),
        worth: 0,
    };
    let mut ends: Vec<End> = bases.iter().map(end).collect();
    let spans = (ends.iter().enumerate()).map(|(place, end)| end.other.saturating_sub(place));
    if spans.fold(0, usize::saturating_add) > MOST_STEPS {
        return None;
    }

    // A stem's worth needs that of the stems inside it, which open later.
    let mut best = vec![0; ends.len() + 1];
    for place in (0..ends.len()).rev() {
        if ends[place].other > place {
            fill(&ends, place + 1, ends[place].other, &mut best);
            ends[place].worth = stacked(ends[place].base).count() + best[place + 1];
        }
    }
    let mut kept: Vec<usize> = (0..mates.len()).collect();
    let mut loops = vec![(0, ends.len())];
    while let Some((mut place, limit)) = loops.pop() {
        fill(&ends, place, limit, &mut best);
        while let Some(end) = ends[..limit].get(place) {
            if (place..limit).contains(&end.other) && end.worth + best[end.other + 1] == best[place]
            {
                for base in stacked(end.base).map(|step| end.base + step) {
                    kept.swap(base, mates[base]);
                }
                loops.push((place + 1, end.other));
                place = end.other;
            }
            place += 1;
        }
    }
    Some(kept)
}

/// Sets `best[place]`, from `start` to `limit`, to the most pairs that can stay from there to `limit`.
fn fill(ends: &[End], start: usize, limit: usize, best: &mut [usize]) {
    best[limit] = 0;
    for (place, end) in ends[..limit].iter().enumerate().skip(start).rev() {
        best[place] = best[place + 1];
        if (place..limit).contains(&end.other) {
            best[place] = best[place].max(end.worth + best[end.other + 1]);
        }
    }
}
