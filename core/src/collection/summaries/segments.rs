//! Finding candidates without looking at every tree of about the right size.
//!
//! Cut t + 1 disjoint *segments* out of a tree's string. An edit of the string spoils at most one, so
//! any tree within t string edits has one of them, unchanged, somewhere round its tour. The index
//! lists the trees by the hashes of their segments, and a query looks up every stretch of its own
//! tour that is as long as one. A collision of hashes adds a candidate and never loses one.
//!
//! A symbol's direction depends on the root, so a hash leaves it out. It has the labels, and which
//! neighbours within the segment are mates; a mapping keeps both.

use core::ops::Range;

use super::groups::Groups;
use super::outlines::Outlines;
use crate::base::arena::Arena;
use crate::base::error::Stop;
use crate::base::hash::{home, mix_wide};
use crate::base::slices::Slice;
use crate::compare::Options;
use crate::strings::spelling::{MOST_EDGES, Outline};
use crate::tree::Direction;

/// Shorter segments are in too many trees, and longer ones are no rarer.
const SHORTEST: u32 = 4;
const LONGEST: u32 = 64;
/// A stretch of symbols is hashed as the digits of a number in this base.
const BASE: u64 = 0x2545_F491_4F6C_DD1D;

/// The length of the segments of a string, rounded down to three binary digits so that strings of
/// about one length have few among them. `None` where they would be too short.
fn segment_length(symbols: u32, string_edits: u32) -> Option<u32> {
    let length = symbols.checked_div(string_edits + 1)?.min(LONGEST);
    let dropped = length.checked_ilog2()?.saturating_sub(2);
    (length >= SHORTEST).then_some(length >> dropped << dropped)
}

/// The hashes of the stretches of a tour.
struct Hasher<'a> {
    /// Twice the label, plus 1 where the symbol before is this one's mate.
    symbols: &'a mut [u32],
    /// The hash of the first i symbols, going on into a second lap.
    prefixes: &'a mut [u64],
    len: u32,
}

impl<'a> Hasher<'a> {
    fn bytes_for(edges: u64) -> u64 {
        (2 * 4 + 2 * 8) * edges + 8 * u64::from(LONGEST) + 64
    }

    fn new(edges: u32, arena: &mut Arena<'a>) -> Result<Self, Stop> {
        Ok(Self {
            symbols: arena.array(2 * edges)?,
            prefixes: arena.array(2 * edges + LONGEST + 1)?,
            len: 0,
        })
    }

    fn read(&mut self, tree: Outline, direction: Direction) {
        for (&label, (first, last)) in tree.labels.iter().zip(tree.places(direction)) {
            self.symbols.put(first, label << 1);
            self.symbols
                .put(last, label << 1 | u32::from(last == first + 1));
        }
        // The last symbol comes before the first.
        if tree.len > 1 && tree.places(direction).next() == Some((0, tree.len - 1)) {
            self.symbols.put(0, self.symbols.at(0) | 1);
        }
        self.len = tree.len;
    }

    /// Prepares for stretches that end within `count` symbols.
    fn sum(&mut self, count: u32) {
        let (tour, mut hash) = (self.symbols.part(0, self.len), 0_u64);
        let prefixes = self.prefixes.iter_mut().skip(1).take(count as usize);
        for (prefix, &symbol) in prefixes.zip(tour.iter().cycle()) {
            hash = hash.wrapping_mul(BASE).wrapping_add(u64::from(symbol) + 2);
            *prefix = hash;
        }
    }

    /// The hash of the stretch of `length` symbols from any start.
    fn stretches(&self, length: u32) -> impl Fn(u32) -> u64 {
        let first_digit = BASE.wrapping_pow(length - 1);
        move |start| {
            // The first symbol's mark is about a symbol outside the stretch.
            let mark = u64::from(self.symbols.at(start) & 1);
            let (before, end) = (self.prefixes.at(start), self.prefixes.at(start + length));
            let outside = before.wrapping_mul(BASE).wrapping_add(mark);
            mix_wide(end.wrapping_sub(outside.wrapping_mul(first_digit)))
        }
    }
}

/// The lists of trees by segment.
#[derive(Clone, Copy)]
pub struct Segments<'a> {
    /// Each tree has one segment more than this.
    string_edits: u32,
    /// For each bucket of hashes, their [`tag`]s together. Most look-ups end here, so it is kept small.
    tags: &'a [u32],
    /// Where each bucket's entries end.
    ends: &'a [u32],
    /// The low half of a segment's hash, and the rank of its tree.
    entries: &'a [[u32; 2]],
    /// The runs of ranks whose trees have no segments, in order. They are candidates for any query.
    uncut: &'a [[u32; 2]],
}

fn bucket_of(hash: u64, count: u32) -> u32 {
    home((hash >> 32) as u32, count)
}

fn tag(hash: u64) -> u32 {
    1 << (hash >> 27 & 31) | 1 << (hash >> 22 & 31) | 1 << (hash >> 17 & 31)
}

/// The buckets that a query has found.
pub struct Hits<'a> {
    /// The low half of a hash, and the start and end of its bucket.
    lists: &'a [[u32; 3]],
    /// The entries of those buckets.
    pub count: u64,
}

impl<'a> Segments<'a> {
    /// There is a segment for at most every second edge, with an entry, a hash and a third of a bucket.
    pub fn bytes_for(trees: u64, edges: u64) -> u64 {
        let hasher = Hasher::bytes_for(edges.min(MOST_EDGES.into()));
        edges
            .saturating_mul(10)
            .saturating_add(8 * trees + hasher + 64)
    }

    /// Cuts the trees for searches with up to `edits` edits. `None` if that leaves no segments.
    pub fn new(
        groups: &Groups,
        outlines: &Outlines,
        edits: u32,
        tick: &dyn Fn() -> Result<(), Stop>,
        arena: &mut Arena<'a>,
    ) -> Result<Option<Self>, Stop> {
        let string_edits = edits * outlines.spelling.stretch();
        let cutting = |rank: u32| {
            let tree = outlines.get(groups, rank, outlines.spelling)?;
            Some((rank, tree, segment_length(tree.len, string_edits)?))
        };
        let cut = || (0..outlines.count()).filter_map(cutting);
        let cut_count = cut().count() as u32;
        let total = cut_count.checked_mul(string_edits + 1);
        let Some(total) = total.filter(|total| (1..1 << 31).contains(total)) else {
            return Ok(None);
        };

        let gaps = || {
            let ends = cut().map(|(rank, ..)| rank).chain([groups.count()]);
            let gaps = ends.scan(0, |start, end| {
                Some([core::mem::replace(start, end + 1), end])
            });
            gaps.filter(|[start, end]| start < end)
        };
        let uncut = arena
            .array::<u32>(2 * gaps().count() as u32)?
            .as_chunks_mut()
            .0;
        for (run, gap) in uncut.iter_mut().zip(gaps()) {
            *run = gap;
        }
        let bucket_count = total / 3 + 1;
        let tags = arena.array::<u32>(bucket_count)?;
        let ends = arena.array::<u32>(bucket_count)?;
        let entries = arena.array::<u32>(2 * total)?.as_chunks_mut().0;

        let mut scope = arena.scope();
        let hashes = scope.array::<u64>(total)?;
        let mut hasher = Hasher::new(groups.most_edges.min(MOST_EDGES), &mut scope)?;
        let mut unwritten = hashes.iter_mut();
        for (_, tree, length) in cut() {
            tick()?;
            hasher.read(tree, Direction::Forward);
            hasher.sum(hasher.len);
            let stride = hasher.len.checked_div(string_edits + 1).unwrap_or(0);
            let hash_from = hasher.stretches(length);
            for (segment, hash) in (0..=string_edits).zip(&mut unwritten) {
                *hash = hash_from(segment * stride);
            }
        }

        // A counting sort. Each bucket's start moves on to its end as it is filled.
        for &hash in &*hashes {
            let bucket = bucket_of(hash, bucket_count);
            tags.put(bucket, tags.at(bucket) | tag(hash));
            ends.put(bucket, ends.at(bucket) + 1);
        }
        let mut sum = 0;
        for start in &mut *ends {
            (*start, sum) = (sum, sum + *start);
        }
        // Finding the places and filling them are two loops, so that the reads of each overlap.
        for hash in &mut *hashes {
            let bucket = bucket_of(*hash, bucket_count);
            let place = ends.at(bucket);
            ends.put(bucket, place + 1);
            *hash = u64::from(place) << 32 | u64::from(*hash as u32);
        }
        let mut unread = hashes.iter();
        for (rank, ..) in cut() {
            tick()?;
            for &placed in unread.by_ref().take(string_edits as usize + 1) {
                entries.put((placed >> 32) as u32, [placed as u32, rank]);
            }
        }
        Ok(Some(Self {
            string_edits,
            tags,
            ends,
            entries,
            uncut,
        }))
    }

    /// Strings within t edits have at most three lengths of segment, and there are two directions.
    const LOOKUPS_PER_SYMBOL: u32 = 3 * 2;

    /// The workspace of [`look_up`](Self::look_up).
    pub fn lookup_bytes(edges: u64) -> u64 {
        Hasher::bytes_for(edges) + 2 * edges * (4 + 12 * u64::from(Self::LOOKUPS_PER_SYMBOL)) + 64
    }

    /// The buckets of all cut trees within `string_edits` of a query in their spelling, or `None` if
    /// they have too few segments for that.
    pub fn look_up<'h>(
        &self,
        query: Outline,
        string_edits: u32,
        options: &Options,
        arena: &mut Arena<'h>,
    ) -> Result<Option<Hits<'h>>, Stop> {
        if string_edits > self.string_edits {
            return Ok(None);
        }
        let mut hasher = Hasher::new(query.labels.len() as u32, arena)?;
        let (len, bucket_count) = (query.len, self.tags.len() as u32);
        let missing = arena.array::<u32>(len)?;
        let most_lists = len * Self::LOOKUPS_PER_SYMBOL;
        let lists = arena.array::<u32>(3 * most_lists)?.as_chunks_mut().0;
        let (mut list_count, mut count) = (0, 0);

        for &direction in options.directions() {
            hasher.read(query, direction);
            hasher.sum(len + len.min(LONGEST));
            let mut done = 0;
            for symbols in [len.saturating_sub(string_edits), len, len + string_edits] {
                let length = segment_length(symbols, self.string_edits);
                let Some(length) = length.filter(|&length| done < length && length <= len) else {
                    continue;
                };
                done = length;
                // Nothing in this loop waits for a read from memory, so they all overlap.
                let hash_from = hasher.stretches(length);
                let starts = 0..if options.rooted {
                    len - length + 1
                } else {
                    len
                };
                for (start, missing) in starts.clone().zip(&mut *missing) {
                    let hash = hash_from(start);
                    *missing = tag(hash) & !self.tags.at(bucket_of(hash, bucket_count));
                }
                for hash in starts
                    .filter(|&start| missing.at(start) == 0)
                    .map(&hash_from)
                {
                    let bucket = bucket_of(hash, bucket_count);
                    let end_of = |bucket: u32| self.ends.at(bucket);
                    let (start, end) = (bucket.checked_sub(1).map_or(0, end_of), end_of(bucket));
                    lists.put(list_count, [hash as u32, start, end]);
                    list_count += 1;
                    count += u64::from(end - start);
                }
            }
        }
        let lists = lists.get(..list_count as usize).unwrap_or_default();
        Ok(Some(Hits { lists, count }))
    }

    /// The ranks of the trees that share a segment with the query, perhaps several times each.
    pub fn ranks(&self, hits: &Hits) -> impl Iterator<Item = u32> {
        hits.lists.iter().flat_map(|&[wanted, start, end]| {
            let entries = self.entries.part(start, end).iter();
            entries.filter_map(move |&[hash, rank]| (hash == wanted).then_some(rank))
        })
    }

    /// The runs within `ranks` whose trees have no segments.
    pub fn uncut(&self, ranks: &Range<u32>) -> impl Iterator<Item = Range<u32>> {
        let skipped = self.uncut.partition_point(|&[_, end]| end <= ranks.start);
        let runs = self.uncut.iter().skip(skipped);
        let runs = runs.map(|&[start, end]| start.max(ranks.start)..end.min(ranks.end));
        runs.take_while(|run| !run.is_empty())
    }
}
