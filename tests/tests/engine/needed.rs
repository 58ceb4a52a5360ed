//! What `workspace_needed` promises: a small size, which is enough, and an early refusal below it.

use std::cell::Cell;

use urted::{Error, Pair, Progress, Tree};
use urted_tests::generate::{SHAPES, Shape, rerooted};
use urted_tests::model::Table;
use urted_tests::oracle::klein;
use urted_tests::{Case, Model, Plane, Rng, Room, Run, pick, rounds, shared, verify};

shared::tests!(two_viroids_fit_in_480_kib);

fn needed(case: &Case) -> usize {
    let (a, b, run) = (
        case.a.edges(),
        case.b.edges(),
        Run::default().within(Room::Needed),
    );
    let (a, b) = (Tree::new(&a).unwrap(), Tree::new(&b).unwrap());
    urted::workspace_needed(a, b, &run.options(case)).unwrap()
}

/// The stated bound for any shapes, where no deletion or insertion costs more than `dearest`.
fn bound(case: &Case, dearest: usize) -> usize {
    let (n, m) = (case.a.len(), case.b.len());
    let cell = match 2 * dearest * n.min(m) {
        0..0x100 => 1,
        0x100..0x1_0000 => 2,
        _ => 4,
    };
    7 * cell * n * m + 96 * (n + m) + 2048
}

/// Trees with nothing in common but a few labels, so that no corridor is narrow.
fn unrelated((a, n): (Shape, usize), (b, m): (Shape, usize), rng: &mut Rng) -> Case {
    let b = b.tree(m, 6, rng);
    let b = if rng.bool() { rerooted(&b, rng) } else { b };
    Case::new(a.tree(n, 6, rng), b)
}

fn every_pair_of_shapes(n: usize, m: usize, rng: &mut Rng) -> Vec<Case> {
    let pairs = SHAPES.iter().flat_map(|&a| SHAPES.map(|b| (a, b)));
    pairs.map(|(a, b)| unrelated((a, n), (b, m), rng)).collect()
}

/// The case under each kind of small integer costs, with its dearest deletion or insertion.
fn priced(case: Case, rng: &mut Rng) -> [(Case, usize); 3] {
    let most = pick(rng, &[1, 3, 9]);
    let table = Table::draw(|| rng.usize(1..=most) as f64);
    let tabled = case.clone().under(Model::Table(table));
    [(case.clone().under_rna(), 2), (tabled, most), (case, 1)]
}

fn expected(case: &Case) -> f64 {
    let distances = klein::every_rooting(&case.a, &case.b, &case.model);
    let rootings = if case.rooted { 1 } else { distances.len() };
    distances
        .into_iter()
        .take(rootings)
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn the_need_of_any_shapes_is_within_the_stated_bound() {
    let rng = &mut Rng::with_seed(120);
    let tiny = [0, 1, 2, 5, 16]
        .into_iter()
        .flat_map(|n| [0, 1, 3, 16, 32].map(|m| (n, m)));
    // Cells widen after 63 edges under RNA costs, and after 127 under unit costs.
    let even = [33, 63, 64, 127, 128, 300].map(|n| (n, n));
    let lopsided = [
        (500, 0),
        (500, 1),
        (500, 7),
        (130, 50),
        (150, 63),
        (400, 127),
        (1023, 100),
    ];
    for (n, m) in tiny.chain(even).chain(lopsided) {
        for case in every_pair_of_shapes(n, m, rng) {
            let case = if rng.bool() { case.swapped() } else { case };
            for (case, dearest) in priced(case.any_mode(rng), rng) {
                let (needed, bound) = (needed(&case), bound(&case, dearest));
                assert!(needed <= bound, "{needed} bytes, not {bound}\n{case}");
            }
        }
    }
}

#[test]
fn the_need_is_enough_for_a_mapping_on_any_kernel_at_any_alignment() {
    for mut rng in rounds(121, 150) {
        let (n, m) = (rng.usize(..=140), rng.usize(..=70));
        let shapes = [n, m].map(|edges| (pick(&mut rng, &SHAPES), edges));
        let case = unrelated(shapes[0], shapes[1], &mut rng).rooted(rng.usize(..3) == 0);
        for (case, _) in priced(case, &mut rng) {
            let run = Run::default().varied(&mut rng).within(Room::Needed);
            verify::mapping(&case, &run, expected(&case));
        }
    }
}

fn check_fit(edges: usize, bytes: usize) {
    let rng = &mut Rng::with_seed(122);
    for case in every_pair_of_shapes(edges, edges, rng) {
        assert!(needed(&case) <= bytes, "{} bytes\n{case}", needed(&case));
        let run = Run::default().varied(rng).within(Room::Small(bytes));
        verify::mapping(&case, &run, expected(&case));
    }
}

#[test]
fn any_two_trees_of_70_edges_fit_in_54_kib() {
    check_fit(70, 54 << 10);
}

#[test]
fn any_two_trees_of_127_edges_fit_in_240_kib() {
    check_fit(127, 240 << 10);
}

fn two_viroids_fit_in_480_kib() {
    let text = std::fs::read_to_string(shared::path("data/rna/viroids.dbn")).unwrap();
    let words = text
        .lines()
        .filter_map(|line| line.split_whitespace().next());
    let structures: Vec<_> = words.filter(|word| word.starts_with(['.', '('])).collect();
    let [a, b] = [0, 20].map(|place| Plane::from_dot_bracket(structures[place]));
    let case = Case::new(a, b).under(Model::Rna);
    assert!(needed(&case) <= 480 << 10, "{} bytes", needed(&case));
    verify::mapping(&case, &Run::default().within(Room::Small(480 << 10)), 126.0);
}

/// Only the corridor may run before a refusal, and it gives up early.
#[test]
fn a_refusal_comes_before_long_work_and_names_a_size_that_is_enough() {
    let (rng, mut refusals) = (&mut Rng::with_seed(123), 0);
    for shape in [Shape::Random, Shape::Binary, Shape::Zigzag, Shape::Walk] {
        let case = unrelated((shape, 400), (Shape::Deep, 380), rng);
        let (whole, enough) = (
            Run::default().within(Room::Needed).report(&case),
            needed(&case),
        );
        for bytes in [0, enough / 16, enough / 2, enough * 9 / 10, enough - 64] {
            let done = Cell::new(0);
            let record = |progress: Progress| done.replace(progress.done) <= progress.done;
            let run = Run::default().within(Room::Small(bytes));
            let result = run.call(&case, |a, b, options, room| {
                let (mut options, mut pairs) = (options, vec![Pair::default(); b.len()]);
                options.progress = Some(&record);
                Ok(urted::mapping(a, b, &options, room, &mut pairs)?.report)
            });
            let Err(Error::WorkspaceTooSmall { needed }) = result else {
                assert_eq!(result.map(|report| report.outcome), Ok(whole.outcome));
                continue;
            };
            refusals += 1;
            let (done, cells) = (done.get(), whole.cells);
            assert!(
                done <= cells / 10,
                "{done} of {cells} cells in {bytes} bytes\n{case}"
            );
            // A microcontroller names the bound for any shapes.
            let enough = if urted_tests::IS_COMPACT {
                bound(&case, 1)
            } else {
                enough
            };
            assert!(
                (bytes + 1..=enough).contains(&needed),
                "{bytes}, {needed}, {enough}"
            );
            let run = run.within(Room::Small(needed));
            verify::mapping(&case, &run, whole.distance().unwrap());
        }
    }
    assert!(refusals >= 8, "only {refusals} refusals");
}
