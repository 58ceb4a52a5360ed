//! All that `urted distance` finds out about a pair.

use std::time::Instant;

use anyhow::{Result, ensure};
use urted::script::Step;
use urted_host::{Alignment, Comparer, Costs, Mapping, Options, Progress, Report, Tree};

use crate::args::DistanceArgs;
use crate::doubt::Doubts;
use crate::progress::Bar;

/// Bounds on what each kind of output takes for an edge of either tree, as text and on the way to it.
const SCRIPT_BYTES: usize = 192;
const MAPPING_BYTES: usize = 768;
const ALIGNMENT_BYTES: usize = 640;
const PICTURE_BYTES: usize = 3072;
/// The same for a step of the script. In JSON it is an object.
const STEP_BYTES: usize = 384;
const JSON_STEP_BYTES: usize = 2048;

pub struct Answer<'a> {
    pub trees: [&'a Tree; 2],
    pub costs: Costs<'a>,
    pub report: Report,
    /// Whether B's reverse complement won.
    pub reverse_complement: bool,
    /// These three are `None` if they were not asked for, or there is no distance.
    pub mapping: Option<Mapping>,
    pub script: Option<Vec<Step>>,
    pub alignment: Option<Alignment>,
    pub rootings: Vec<f64>,
    pub workspace_bytes: usize,
    pub min_workspace_bytes: usize,
    pub seconds: f64,
}

impl<'a> Answer<'a> {
    pub fn new(args: &DistanceArgs, options: Options<'a>, trees: [&'a Tree; 2]) -> Result<Self> {
        let mut answer = Self::compare(args, options, trees)?;
        let mut doubts = Doubts::new(options.max_distance);
        doubts.note(answer.report.outcome, answer.report.error_bound);
        doubts.warn();
        let Some(mapping) = &answer.mapping else {
            return Ok(answer);
        };

        let outputs = [
            (args.script, SCRIPT_BYTES),
            // In bases, a pair can take three edits.
            (args.script && answer.is_in_bases(), 3 * JSON_STEP_BYTES),
            (args.mapping, MAPPING_BYTES),
            (args.wants_alignment(), ALIGNMENT_BYTES),
            (args.svg.is_some(), PICTURE_BYTES),
        ];
        let edge_bytes = outputs
            .iter()
            .filter(|(is_wanted, _)| *is_wanted)
            .map(|(_, bytes)| bytes)
            .sum();
        let bytes = (trees[0].len() + trees[1].len()).saturating_mul(edge_bytes);
        check_room(bytes, &answer.report)?;
        if args.script && !answer.is_in_bases() {
            let script = mapping.script(options.costs)?;
            let step_bytes = if args.json {
                JSON_STEP_BYTES
            } else {
                STEP_BYTES
            };
            let steps = script.len().saturating_mul(step_bytes);
            check_room(bytes.saturating_add(steps), &answer.report)?;
            answer.script = Some(script);
        }
        if args.wants_alignment() || answer.is_in_bases() {
            answer.alignment = mapping.alignment(options.costs)?;
        }
        Ok(answer)
    }

    /// Whether the mapping and the script are those of the alignment, in bases and not in edges.
    pub fn is_in_bases(&self) -> bool {
        matches!(self.costs, Costs::RnaSequence(_))
    }

    fn compare(args: &DistanceArgs, options: Options<'a>, [a, b]: [&'a Tree; 2]) -> Result<Self> {
        let (started, bar, costs) = (Instant::now(), Bar::new(), options.costs);
        let show = |progress: Progress| {
            bar.update(progress.done, progress.planned);
            true
        };
        let mut options = options;
        options.threads = Some(args.threads.into());
        if bar.can_show() {
            options.progress = Some(&show);
        }

        let mut comparer = Comparer::new();
        let (mut report, mut mapping, mut rootings) = (None, None, Vec::new());
        let mut reverse_complement = false;
        if args.mapping || args.script || args.wants_alignment() || args.svg.is_some() {
            let found = comparer.mapping(a, b, &options)?;
            (report, reverse_complement) = (Some(found.report), found.reverse_complement);
            mapping = found.report.distance().and(Some(found));
        } else if options.both_strands {
            let found = comparer.distance_and_strand(a, b, &options)?;
            (report, reverse_complement) = (Some(found.0), found.1);
        }
        if args.every_rooting {
            let mut total;
            (total, rootings) = comparer.every_rooting(a, b, &options)?;
            total.cells += report.map_or(0, |earlier: Report| earlier.cells);
            report = Some(total);
        }
        let report = report.map_or_else(|| comparer.distance(a, b, &options), Ok)?;
        let seconds = started.elapsed().as_secs_f64();

        // The stated minimum is the same for all costs but the two of small integers.
        let mut sizing = urted::Options::default();
        if !matches!(costs, Costs::Unit | Costs::Rna) {
            sizing.costs = urted::Costs::Weights;
        }
        Ok(Self {
            trees: [a, b],
            costs,
            report,
            reverse_complement,
            mapping,
            script: None,
            alignment: None,
            rootings,
            workspace_bytes: comparer.workspace_bytes(),
            min_workspace_bytes: urted::workspace_size(a.len(), b.len(), &sizing)?.minimum,
            seconds,
        })
    }
}

/// Strings and JSON abort where memory runs out, so this asks the system for theirs first.
fn check_room(bytes: usize, report: &Report) -> Result<()> {
    let mut room = Vec::<u8>::new();
    let has_room = urted_host::check_room(bytes).is_ok() && room.try_reserve_exact(bytes).is_ok();
    // The compiler may drop an allocation that nothing sees.
    std::hint::black_box(&room);
    ensure!(
        has_room,
        "the distance is {}, but the system lacks the memory to list or draw the edits",
        report.distance().unwrap_or_default()
    );
    Ok(())
}
