//! The measurement.

use std::time::Instant;

use clap::Args;
use memmap2::{MmapMut, MmapOptions};
use urted::{Edge, Options, Pair, Report, Tree};
use urted_host::Team;
use urted_tests::{Case, Run};

use crate::Result;
use crate::pairs::TreePair;
use crate::setting::{Output, Setting, Workspace};

/// A setting is repeated until it has had this many seconds, whatever the number of runs asked for.
const LEAST_SECONDS: f64 = 0.05;
/// It is not repeated once it has had this many.
const MOST_SECONDS: f64 = 0.5;

#[derive(Args)]
pub struct Repeats {
    /// Runs of each setting, of which the median counts. Quick ones get more, slow ones fewer.
    #[arg(long, default_value_t = 5)]
    runs: usize,
    /// Keep one workspace for all runs, as a caller with many small pairs does.
    #[arg(long)]
    reuse: bool,
    /// Run once. With one pair and one setting, that is the first call in the process.
    #[arg(long, conflicts_with = "reuse")]
    once: bool,
}

pub struct Timing {
    pub distance: f64,
    pub error_bound: f64,
    /// The median.
    pub seconds: f64,
    pub cells: u64,
    pub workspace_bytes: usize,
    /// The part of the workspace that became resident, where the system tells.
    pub touched_bytes: Option<usize>,
}

/// One setting on one pair, with its runs so far.
struct Trial {
    setting: Setting,
    case: Case,
    edges: [Vec<Edge>; 2],
    /// Found beforehand, where the bound depends on it.
    distance: Option<f64>,
    kept: Option<MmapMut>,
    seconds: Vec<f64>,
    spent: f64,
    first: Option<Timing>,
}

/// Times the settings in turn, round after round, so that a slow spell of the machine hits them alike.
pub fn measure(pair: &TreePair, settings: &[Setting], repeats: &Repeats) -> Result<Vec<Timing>> {
    let trials = settings.iter().map(|setting| Trial::new(pair, *setting));
    let mut trials = trials.collect::<Result<Vec<_>>>()?;
    let wanted = |trial: &Trial| match trial.seconds.len() {
        0 => true,
        _ if repeats.once => false,
        runs => trial.spent < LEAST_SECONDS || runs < repeats.runs && trial.spent < MOST_SECONDS,
    };
    while trials.iter().any(wanted) {
        for trial in trials.iter_mut().filter(|trial| wanted(trial)) {
            let outcome = trial.run(repeats.reuse);
            outcome.map_err(|error| format!("{}, {}: {error}", pair.name, trial.setting))?;
        }
    }
    let median = |mut trial: Trial| {
        trial.seconds.sort_by(f64::total_cmp);
        let seconds = trial.seconds[trial.seconds.len() / 2];
        trial.first.map(|first| Timing { seconds, ..first })
    };
    Ok(trials.into_iter().filter_map(median).collect())
}

impl Trial {
    fn new(pair: &TreePair, setting: Setting) -> Result<Self> {
        let mut case = pair.case(setting.mode);
        case.model = setting.costs.model(&case);
        Ok(Self {
            setting,
            edges: [case.a.edges(), case.b.edges()],
            distance: (setting.bound > 0).then(|| Run::default().value(&case)),
            case,
            kept: None,
            seconds: Vec::new(),
            spent: 0.0,
            first: None,
        })
    }

    fn run(&mut self, reuse: bool) -> Result<()> {
        let mut options = Options::default();
        options.rooted = self.case.rooted;
        options.costs = self.case.model.costs();
        options.algorithm = self.setting.algorithm;
        options.kernel = self.setting.kernel;
        let share = f64::from(self.setting.bound) / 100.0;
        options.max_distance = self.distance.map(|distance| distance * share);
        let team = Team::new(self.setting.threads);
        options.switched_off = self.setting.switched_off;
        options.executor = team.as_ref().map(|team| team as _);
        options.try_small_workspace = matches!(self.setting.workspace, Workspace::Mebibytes(_));
        let [a, b] = &self.edges;
        let resident = || self.first.is_none().then(resident_bytes).flatten();
        let before = resident();

        let start = Instant::now();
        let size = urted::workspace_size(a.len(), b.len(), &options)?;
        let bytes = match self.setting.workspace {
            Workspace::Preferred => size.preferred,
            Workspace::Minimum => size.minimum,
            Workspace::Mebibytes(size) => size << 20,
        };
        // A fresh mapping, since an allocator would hand back pages that are already touched.
        let mut workspace = match self.kept.take() {
            Some(kept) => kept,
            None => MmapOptions::new().len(bytes).no_reserve_swap().map_anon()?,
        };
        let (a, b) = (Tree::new(a)?, Tree::new(b)?);
        let report = compare(a, b, &options, self.setting.output, &mut workspace)?;
        let mut elapsed = start.elapsed();

        let touched = resident().zip(before);
        if reuse {
            self.kept = Some(workspace);
        } else {
            let start = Instant::now();
            drop(workspace);
            elapsed += start.elapsed();
        }
        let seconds = elapsed.as_secs_f64();
        self.seconds.push(seconds);
        self.spent += seconds;
        let beyond = self
            .distance
            .filter(|&distance| distance * share < distance);
        self.first.get_or_insert(Timing {
            distance: report.distance().or(beyond).ok_or("there is no distance")?,
            error_bound: report.error_bound,
            seconds,
            cells: report.cells,
            workspace_bytes: bytes,
            touched_bytes: touched.map(|(after, before)| after.saturating_sub(before)),
        });
        Ok(())
    }
}

fn compare(a: Tree, b: Tree, options: &Options, output: Output, room: &mut [u8]) -> Result<Report> {
    Ok(match output {
        Output::Distance => urted::distance(a, b, options, room)?,
        Output::Mapping => {
            let mut pairs = vec![Pair::default(); a.len().min(b.len())];
            urted::mapping(a, b, options, room, &mut pairs)?.report
        }
    })
}

fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find(|line| line.starts_with("RssAnon:"))?;
    Some(line.split_whitespace().nth(1)?.parse::<usize>().ok()? << 10)
}
