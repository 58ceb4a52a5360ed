//! Holds the core to the oracle `klein` on seeded cases, for as long as it is told to.

mod call;
mod costs;
mod judge;
mod memory;
mod question;
mod trees;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use urted_tests::{Case, Rng};

use call::{Call, Ending};
use judge::Judge;
use memory::Memory;
use question::Solved;

const USAGE: &str = "\
usage: soak [--seed N] [--calls N] [--seconds N] [--threads N] [--failures N] [--case N] [--edges N]

Stops after so many calls (100000 without --seconds), seconds or failed cases (1), whichever is first.
A seed gives the same cases on any number of threads. --case repeats one of them.
--edges leaves out the pairs with a larger tree, which take most of the time.";

/// How many calls share one answer of the oracle.
const CALLS_A_CASE: u64 = 25;

struct Settings {
    seed: u64,
    cases: std::ops::Range<u64>,
    seconds: u64,
    threads: u64,
    failures: u64,
    most_edges: u64,
}

impl Settings {
    fn parse(mut words: impl Iterator<Item = String>) -> Option<Self> {
        let (mut seed, mut threads, mut failures) = (1, 1, 1);
        let (mut calls, mut seconds, mut case) = (None, None, None);
        let mut most_edges = u64::MAX;
        while let Some(flag) = words.next() {
            let value: u64 = words.next()?.parse().ok()?;
            match flag.as_str() {
                "--seed" => seed = value,
                "--case" => case = Some(value),
                _ if value == 0 => return None,
                "--calls" => calls = Some(value),
                "--seconds" => seconds = Some(value),
                "--threads" => threads = value,
                "--edges" => most_edges = value,
                "--failures" => failures = value,
                _ => return None,
            }
        }
        let calls = calls.unwrap_or(if seconds.is_some() { u64::MAX } else { 100_000 });
        Some(Self {
            seed,
            cases: case.map_or(0..calls.div_ceil(CALLS_A_CASE), |case| case..case + 1),
            seconds: seconds.unwrap_or(u64::MAX),
            threads,
            failures,
            most_edges,
        })
    }
}

#[derive(Default)]
struct Tally {
    cases: AtomicU64,
    answered: AtomicU64,
    refused_first: AtomicU64,
    declined: AtomicU64,
    failed: AtomicU64,
}

/// Makes the calls of one case, up to the first that fails.
fn run_case(settings: &Settings, number: u64, memory: &mut Memory, tally: &Tally) {
    let seed = settings.seed;
    let rng = &mut Rng::with_seed(Rng::with_seed(seed).u64(..) ^ number).fork();
    let (case, kind) = match rng.usize(..25) {
        0 => (Case::with_gain_in_a_small_part(rng), "small part"),
        _ => {
            let (a, b, kind) = trees::pair(rng);
            (costs::priced(Case::new(a, b), rng), kind)
        }
    };
    if case.a.len().max(case.b.len()) as u64 > settings.most_edges {
        return;
    }
    let solved = Solved::new(case, rng);
    let judge = Judge::new(&solved.case);
    tally.cases.fetch_add(1, Relaxed);
    for index in 0..CALLS_A_CASE {
        let (question, mut call) = (solved.question(rng), None);
        let check = || {
            let call = call.insert(Call::any(&question, &judge, rng));
            call.check(&question, &judge, memory)
        };
        let counter = match catch_unwind(AssertUnwindSafe(check)) {
            Ok(Ending::Answered) => &tally.answered,
            Ok(Ending::AnsweredAfterRefusal) => &tally.refused_first,
            Ok(Ending::Declined) => &tally.declined,
            Err(_) => {
                eprintln!(
                    "FAILED at call {} ({kind}); to repeat: --seed {seed} --case {number}\n\
                     {:.40000}\n{call:?}\nswitches, from bit 0: {:?}\n",
                    number * CALLS_A_CASE + index + 1,
                    question.case.to_string(),
                    urted::switches::NAMES,
                );
                tally.failed.fetch_add(1, Relaxed);
                return;
            }
        };
        counter.fetch_add(1, Relaxed);
    }
}

fn main() -> ExitCode {
    let Some(settings) = Settings::parse(std::env::args().skip(1)) else {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    };
    let (start, tally) = (Instant::now(), Tally::default());
    let next = AtomicU64::new(settings.cases.start);
    let work = || {
        let mut memory = Memory::default();
        while start.elapsed().as_secs() < settings.seconds
            && tally.failed.load(Relaxed) < settings.failures
        {
            let number = next.fetch_add(1, Relaxed);
            if !settings.cases.contains(&number) {
                break;
            }
            run_case(&settings, number, &mut memory, &tally);
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..settings.threads {
            scope.spawn(work);
        }
    });

    let [answered, refused_first, declined, failed] = [
        tally.answered,
        tally.refused_first,
        tally.declined,
        tally.failed,
    ]
    .map(AtomicU64::into_inner);
    println!(
        "seed {}: {} calls on {} pairs in {:.0} s: {answered} right, {refused_first} right in the \
         size that a refusal named, {declined} declined for their costs, {failed} failed",
        settings.seed,
        answered + refused_first + declined + failed,
        tally.cases.into_inner(),
        start.elapsed().as_secs_f64(),
    );
    ExitCode::from(u8::from(failed > 0))
}
