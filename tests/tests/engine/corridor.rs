//! The corridor, against the oracles and, on larger trees, against Klein's algorithm, which has no shortcut.

use urted::{Algorithm, Error};
use urted_tests::generate::{
    EDITS, Edit, FIRST_LETTER, SHAPES, Shape, any_tree, edited, letter, periodic, rerooted,
};
use urted_tests::model::Table;
use urted_tests::oracle::recurrence;
use urted_tests::plane::Dart;
use urted_tests::{Case, Model, Plane, Rng, Room, Run, pick, rounds, verify};

use crate::support::{reference, takes, without};

/// `auto`, with a corridor that never gives way to the full algorithm.
fn insisting() -> Run {
    without(&["thrift"], Run::default())
}

/// A workspace one byte below the minimum, in which only the search can run.
fn searching(case: &Case, run: Run) -> Run {
    let size = urted::workspace_size(case.a.len(), case.b.len(), &run.options(case));
    run.within(Room::Small(size.unwrap().minimum - 1))
}

/// Whether the search settled the case. What it says must be right.
fn try_search(case: &Case, run: &Run, expected: f64) -> bool {
    let refused = |error| {
        assert!(
            matches!(error, Error::WorkspaceTooSmall { .. }),
            "{error}\n{case}\n{run:?}"
        )
    };
    match run.mapping(case) {
        Ok(found) => verify::found_mapping(case, run, &found, expected),
        Err(error) => refused(error),
    }
    let report = run.distance(case).map_err(refused);
    report
        .map(|report| verify::report(case, run, &report, expected))
        .is_ok()
}

/// Runs `count` pairs from `make` in every way that reaches the search, with bounds on the edge.
fn check(seed: u64, count: usize, make: impl Fn(&mut Rng) -> (Plane, Plane)) {
    let (mut settled, mut tried) = (0, 0);
    for mut rng in rounds(seed, count) {
        let rng = &mut rng;
        let (a, mut b) = make(rng);
        let (rooted, mirror) = (rng.usize(..3) == 0, rng.usize(..5) == 0);
        if mirror && rng.bool() {
            b = b.mirrored();
        }
        if !rooted {
            b = rerooted(&b, rng);
        }
        let case = Case::new(a, b).rooted(rooted).mirror(mirror);
        let case = if rng.bool() { case.swapped() } else { case };
        let case = match rng.usize(..8) {
            0 => case.under_rna(),
            1 => case.under(Model::Table(Table::draw(|| rng.u32(1..4).into()))),
            2 => case.under(Model::Table(Table::draw(|| 0.5 + rng.f64()))),
            3 => case.any_costs(rng),
            _ => case,
        };
        let klein = Run::of(Algorithm::Klein).report(&case);
        let expected = klein.distance().unwrap_or(f64::INFINITY);
        let run = Run::default().varied(rng);
        verify::mapping(&case, &without(&["thrift"], run), expected);
        let found = verify::mapping(&case, &run, expected);
        assert_eq!(found.report.mirrored, klein.mirrored, "{case}");
        for bound in [(expected - 1.0).max(0.0), expected] {
            verify::distance(&case, &run.bounded(bound), expected);
            try_search(&case, &searching(&case, run.bounded(bound)), expected);
        }
        settled += usize::from(try_search(&case, &searching(&case, run), expected));
        tried += 1;
    }
    assert!(
        2 * settled > tried,
        "the search settled {settled} of {tried}"
    );
}

#[test]
fn scattered_edits() {
    check(90, 30, |rng| {
        let a = any_tree(120..=300, rng);
        let b = edited(&a, rng.usize(..=30), &EDITS, 4, rng);
        (a, b)
    });
}

#[test]
fn edits_of_one_kind() {
    check(91, 30, |rng| {
        let (a, kind) = (any_tree(120..=240, rng), pick(rng, &EDITS));
        let count = pick(rng, &[1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17]);
        let b = edited(&a, count, &[kind], 6, rng);
        (a, b)
    });
}

/// Insertions at one end and deletions at the other push the whole middle to the band's edge.
#[test]
fn edits_at_the_two_ends() {
    check(92, 30, |rng| {
        let a = any_tree(120..=240, rng);
        let (mut b, growth) = (a.clone(), pick(rng, &[Edit::Sprout, Edit::Uncontract]));
        for (edit, at) in [(growth, 0), (Edit::Contract, usize::MAX)] {
            for _ in 0..pick(rng, &[0, 1, 2, 4, 7, 8, 9]) {
                b = edit.at(&b, at, letter(rng, 6), rng);
            }
        }
        (a, b)
    });
}

#[test]
fn a_chain_or_a_subtree_that_goes_or_moves() {
    check(93, 30, |rng| {
        let core = any_tree(120..=240, rng);
        let piece = pick(rng, &[Shape::Path, Shape::Random]).tree(rng.usize(1..=12), 4, rng);
        let with_piece = |rng: &mut Rng| core.grafted(rng.usize(..core.rootings()), &piece);
        let a = with_piece(rng);
        let b = match rng.usize(..3) {
            0 => with_piece(rng),
            1 => (0..piece.len()).fold(core.clone(), |tree, _| tree.planted(FIRST_LETTER)),
            _ => core.clone(),
        };
        (a, b)
    });
}

/// Many rootings look alike, and the best is not the first that comes close.
#[test]
fn periodic_and_symmetric_trees() {
    check(94, 30, |rng| {
        let piece = any_tree(1..=pick(rng, &[2, 8, 60]), rng);
        let piece = if rng.bool() {
            piece.grafted(0, &piece.mirrored())
        } else {
            piece
        };
        let whole = periodic(&piece, 160 / piece.len() + 1);
        let [a, b] = [(); 2].map(|()| edited(&whole, rng.usize(..6), &EDITS, 2, rng));
        (a, b)
    });
}

/// The tours are near as strings, but their darts pair up differently.
#[test]
fn trees_whose_strings_are_nearer_than_they_are() {
    check(95, 30, |rng| {
        let a = pick(rng, &SHAPES).tree(rng.usize(100..200), 1, rng);
        let mut opens: Vec<_> = a
            .mates()
            .iter()
            .enumerate()
            .map(|(at, &mate)| at < mate)
            .collect();
        for _ in 0..rng.usize(1..4) {
            // Moving an opening dart earlier keeps the brackets balanced.
            let from = rng.usize(..opens.len());
            if opens[from] {
                opens[rng.usize(..=from)..=from].rotate_right(1);
            }
        }
        let text: String = opens
            .iter()
            .map(|&opens| if opens { "{a" } else { "}" })
            .collect();
        (a, Plane::parse(&format!("{{{text}}}")))
    });
}

#[test]
fn corridors_of_any_width_under_any_costs() {
    for mut rng in rounds(99, 1200) {
        let rng = &mut rng;
        let case = Case::any(1..=20, rng);
        let (run, expected) = (insisting().varied(rng), recurrence::distance(&case));
        verify::mapping(&case, &run, expected);
        verify::distance(&case, &run.bounded(expected), expected);
    }
}

/// Unrelated trees leave corridors of several blocks at many rootings.
#[test]
fn wide_corridors() {
    let mut reached = 0;
    for mut rng in rounds(100, 60) {
        let rng = &mut rng;
        let case = Case::new(any_tree(60..=200, rng), any_tree(30..=150, rng));
        let case = case.any_costs(rng).rooted(rng.usize(..4) == 0);
        let run = insisting().varied(rng);
        verify::mapping(&case, &run, reference(&case));
        reached += usize::from(takes("corridor", &case, run));
    }
    assert!(reached >= 50, "{reached}");
}

/// Costs lose their low bits on the way to 16, and insertions are capped.
#[test]
fn costs_that_the_strings_round() {
    for mut rng in rounds(101, 150) {
        let rng = &mut rng;
        let a = any_tree(30..=70, rng);
        let b = rerooted(&edited(&a, rng.usize(..12), &EDITS, 4, rng), rng);
        let (size, spread) = (
            pick(rng, &[100, 255, 1023, 32_767, 1 << 40]),
            pick(rng, &[1, 2, 200]),
        );
        let mut cost = || (size / rng.u64(1..=spread) + rng.u64(..3)) as f64;
        let case = Case::new(a, b).under(Model::Table(Table::draw(&mut cost)));
        // Weights that differ by less than the strings can tell.
        let weighed = case.clone().map(|dart| Dart {
            weight: cost(),
            ..dart
        });
        for case in [case, weighed.under(Model::Weights)] {
            let (run, expected) = (insisting().varied(rng), reference(&case));
            verify::mapping(&case, &run.bounded(expected), expected);
            verify::distance(&case, &run, expected);
        }
    }
}

#[test]
fn the_work_follows_the_distance() {
    let rng = &mut Rng::with_seed(102);
    let table = Model::Table(Table::draw(|| rng.u32(2..=5).into()));
    for model in [Model::Unit, table, Model::Weights] {
        let a = Shape::Rna.tree(600, 4, rng);
        let a = a.map(|dart| Dart::new(dart.number, letter(rng, 4)));
        let mut cells = |edits, run: Run| {
            let b = edited(&a, edits, &EDITS, 4, rng).mirrored();
            let case = Case::new(a.clone(), rerooted(&b, rng)).mirror(true);
            run.report(&case.under(model.clone())).cells
        };
        let [near, far] = [6, 60].map(|edits| cells(edits, Run::default()));
        let full = cells(6, without(&["corridor"], Run::default()));
        assert!(2 * near < far && 10 * far < full, "{near}, {far}, {full}");
    }
}

#[test]
fn small_trees_in_small_workspaces_of_any_size() {
    let (mut settled, mut refused) = (0, 0);
    for mut rng in rounds(96, 1500) {
        let rng = &mut rng;
        let case = Case::any_trees(0..=24, rng).any_mode(rng);
        let case = if rng.bool() {
            case.any_costs(rng)
        } else {
            case
        };
        let expected = recurrence::distance(&case);
        let mut run = searching(&case, Run::default().varied(rng));
        run.bound = pick(rng, &[None, None, Some(expected), Some(2.0)]);
        settled += usize::from(try_search(&case, &run, expected));
        if let Room::Small(most) = run.room {
            let run = run.within(Room::Small(rng.usize(..=most) >> rng.usize(..4)));
            refused += usize::from(!try_search(&case, &run, expected));
        }
    }
    assert!(settled > 200 && refused > 200, "{settled} and {refused}");
}

#[test]
fn a_search_that_fails_names_the_workspace_that_the_trees_need() {
    let rng = &mut Rng::with_seed(97);
    let case = Case::new(
        Shape::Random.tree(900, 4, rng),
        Shape::Zigzag.tree(900, 4, rng),
    );
    let run = Run::default().within(Room::Small(1 << 20));
    let needed = run.call(&case, |a, b, options, _| {
        urted::workspace_needed(a, b, &options)
    });
    // A microcontroller names the bound for any shapes.
    let needed = match urted_tests::IS_COMPACT {
        true => 14 * 900 * 900 + 96 * 1800 + 2048,
        false => needed.unwrap(),
    };
    assert_eq!(
        run.distance(&case),
        Err(Error::WorkspaceTooSmall { needed })
    );
}

#[test]
fn the_work_on_similar_trees_grows_about_linearly() {
    let cells = |edges: usize| {
        // Twenty leaves with a label of their own: no fewer edits will do.
        let rng = &mut Rng::with_seed(98);
        let a = Shape::Random.tree(edges, 4, rng);
        let sprout =
            |b: Plane, _| Edit::Sprout.at(&b, rng.usize(..2 * edges), FIRST_LETTER + 5, rng);
        let b = (0..20).fold(a.clone(), sprout);
        let (case, run) = (Case::new(a, rerooted(&b, rng)), Run::default());
        let found = verify::mapping(&case, &run.within(Room::Small(256 << 20)), 20.0);
        found.report.cells
    };
    let (small, large) = (cells(10_000), cells(100_000));
    assert!(large <= 20 * small, "{small} and {large}");
}

/// A guess that straddles two stretches of the survey aligns anew, within a limit that may be too low
/// for the next corridor. With every rooting of B in turn, some guess does.
#[test]
fn the_best_rooting_lies_between_two_stretches() {
    for mut rng in rounds(120, 40) {
        let rng = &mut rng;
        let a = any_tree(36..=48, rng);
        let b = edited(&a, rng.usize(6..24), &EDITS, 4, rng);
        let expected = reference(&Case::new(a.clone(), b.clone()));
        for rooting in 0..b.rootings() {
            let case = Case::new(a.clone(), b.rerooted(rooting));
            for run in [insisting(), insisting().bounded(expected)] {
                verify::distance(&case, &run, expected);
            }
        }
    }
}

/// Edges that are free to leave out can make one inside longer than the whole of the other tree.
#[test]
fn a_free_inside_outgrows_the_other_tree() {
    const DEAR: u32 = FIRST_LETTER + 4;
    for mut rng in rounds(121, 60) {
        let rng = &mut rng;
        let mut table = Table::uniform(0.0, 0.0, 5.0);
        (table.delete[DEAR as usize], table.insert[DEAR as usize]) = (3.0, 3.0);
        let small = any_tree(1..=20, rng);
        let leaf = Plane::default().planted(DEAR);
        let small = small.grafted(rng.usize(..small.rootings()), &leaf);
        let case = Case::new(any_tree(50..=70, rng).planted(DEAR), small);
        let case = case.rooted(rng.bool()).under(Model::Table(table));
        for case in [case.clone(), case.swapped()] {
            for run in [insisting(), insisting().bounded(0.0)] {
                verify::mapping(&case, &run, reference(&case));
            }
        }
    }
}
