//! Progress, cancellation and the caller's threads.

use std::cell::{Cell, RefCell};

use urted::{Algorithm, Error, Executor, Pair, Progress};
use urted_tests::executors::Threads;
use urted_tests::generate::{EDITS, Shape, edited, rerooted};
use urted_tests::run::algorithms;
use urted_tests::{Case, Model, Rng, Run, pick, rounds, verify};

/// The most cells between two callbacks on one thread, for trees of some hundreds of edges.
const LONGEST_GAP: u64 = 1 << 19;

/// Unrelated, similar and lopsided trees, which take different ways through the engine.
fn cases(rng: &mut Rng) -> Vec<Case> {
    let a = Shape::Random.tree(400, 4, rng);
    let near = rerooted(&edited(&a, 12, &EDITS, 4, rng), rng);
    let zigzag = Shape::Zigzag.tree(200, 4, rng);
    let binary = Shape::Binary.tree(180, 4, rng);
    vec![
        Case::new(zigzag.clone(), binary.clone()),
        Case::new(zigzag.clone(), zigzag.mirrored()).rooted(true),
        Case::new(binary.clone(), Shape::Deep.tree(150, 4, rng)).mirror(true),
        Case::new(binary, Shape::Rna.tree(120, 4, rng)).under(Model::ByNumber),
        Case::new(Shape::Random.tree(30, 4, rng), a.clone()),
        Case::new(a, near),
    ]
}

#[test]
fn progress_rises_steadily_to_the_cells_of_the_report() {
    let rng = &mut Rng::with_seed(80);
    for case in cases(rng) {
        for &algorithm in algorithms(case.rooted) {
            let mut run = Run::of(algorithm).varied(rng);
            run.threads = pick(rng, &[None, None, Some(Threads::Parallel(2))]);
            let (calls, caller) = (RefCell::new(Vec::new()), std::thread::current().id());
            let record = |progress: Progress| {
                assert_eq!(std::thread::current().id(), caller);
                calls.borrow_mut().push(progress);
                true
            };
            let report = run.call(&case, |a, b, options, room| {
                let mut options = options;
                options.progress = Some(&record);
                urted::distance(a, b, &options, room)
            });
            let (report, calls) = (report.unwrap(), calls.into_inner());
            assert_eq!(report.outcome, run.report(&case).outcome, "{case}\n{run:?}");

            let mut done = 0;
            for call in &calls {
                assert!(done <= call.done && call.done <= call.planned, "{call:?}");
                let gap = call.done - done;
                assert!(
                    gap <= LONGEST_GAP || run.threads.is_some(),
                    "{gap}\n{case}\n{run:?}"
                );
                done = call.done;
            }
            let last = calls.last().map(|last| (last.done, last.planned));
            assert_eq!(last, Some((report.cells, report.cells)), "{case}\n{run:?}");
            if algorithm != Algorithm::Auto && !case.mirror {
                let halfway = calls.iter().find(|call| 2 * call.done >= done).unwrap();
                let off = halfway.planned.abs_diff(done);
                assert!(off <= done / 10, "{halfway:?} of {done}\n{case}\n{run:?}");
            }
        }
    }
}

#[test]
fn cancelling_stops_at_once_and_leaves_the_workspace_usable() {
    let rng = &mut Rng::with_seed(81);
    for case in cases(rng) {
        for algorithm in [Algorithm::Auto, Algorithm::Cubic] {
            let mut run = Run::of(algorithm).varied(rng);
            run.threads = pick(rng, &[None, Some(Threads::Parallel(2))]);
            let (calls, allowed) = (Cell::new(0), Cell::new(usize::MAX));
            let count = |_| calls.replace(calls.get() + 1) < allowed.get();
            let checked = run.call(&case, |a, b, options, room| {
                let mut options = options;
                options.progress = Some(&count);
                let mut pairs = vec![Pair::default(); a.len()];
                let mut compare = || {
                    calls.set(0);
                    let mapping = urted::mapping(a, b, &options, room, &mut pairs)?;
                    Ok((mapping.report.outcome, mapping.pairs.to_vec()))
                };
                let (whole, total) = (compare()?, calls.get());
                for stop in [0, rng.usize(..total), total - 1] {
                    allowed.set(stop);
                    assert_eq!(compare(), Err(Error::Cancelled));
                    assert_eq!(calls.get(), stop + 1, "called again after it refused");
                }
                allowed.set(usize::MAX);
                Ok(compare()? == whole)
            });
            assert_eq!(checked, Ok(true), "{case}\n{run:?}");
        }
    }
}

#[test]
fn executors_change_no_result() {
    use Threads::{Parallel, Serial};
    for mut rng in rounds(82, 30) {
        let case = Case::any(60..=260, &mut rng);
        let mut run = Run::any(case.rooted, &mut rng);
        let expected = run.value(&case);
        for threads in [
            Parallel(2),
            pick(&mut rng, &[Serial(0), Serial(1), Serial(64), Parallel(5)]),
        ] {
            run.threads = Some(threads);
            assert_eq!(run.value(&case), expected, "{case}\n{run:?}");
        }
    }
}

#[test]
fn a_large_pair_is_shared_out() {
    struct Counting(Cell<usize>);
    impl Executor for Counting {
        fn threads(&self) -> usize {
            2
        }

        fn run(&self, copies: usize, work: &(dyn Fn() + Sync)) {
            self.0.set(self.0.get().max(copies));
            Threads::Parallel(2).run(copies, work);
        }
    }

    let rng = &mut Rng::with_seed(83);
    let case = Case::new(
        Shape::Zigzag.tree(500, 4, rng),
        Shape::Random.tree(500, 4, rng),
    );
    let (mut run, executor) = (Run::default(), Counting(Cell::new(0)));
    let expected = run.value(&case);
    run.threads = Some(Threads::Parallel(2));
    let report = run.call(&case, |a, b, options, room| {
        let mut options = options;
        options.executor = Some(&executor);
        urted::distance(a, b, &options, room)
    });
    verify::report(&case, &run, &report.unwrap(), expected);
    assert_eq!(executor.0.get(), 2);
}
