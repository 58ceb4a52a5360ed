//! Edit scripts, on mappings that owe nothing to the engine.

use urted::script::{self, Name, ScriptError, Step};
use urted::{Edge, Error, Pair, Tree};
use urted_tests::generate::{EDITS, FIRST_LETTER, Shape, any_tree, edited};
use urted_tests::plane::Dart;
use urted_tests::scripts::{apply, derive};
use urted_tests::{Case, Model, Plane, Rng, Run, rounds};

fn pairs(numbers: &[(u32, u32)]) -> Vec<Pair> {
    let pair = |&(a, b)| Pair { a, b, reversed: 0 };
    numbers.iter().map(pair).collect()
}

fn contract(edge: u32) -> Step {
    Step::Contract { edge, cost: 1.0 }
}

/// Uncontracts an edge `z`.
fn uncontract(edge: u32, vertex: Option<Name>, first: Option<Name>, count: u32) -> Step {
    Step::Uncontract {
        edge,
        label: FIRST_LETTER + 25,
        weight: 1.0,
        vertex,
        first,
        count,
        cost: 1.0,
    }
}

#[test]
fn the_script_of_any_mapping_turns_a_into_b() {
    for mut rng in rounds(1, 1000) {
        let rng = &mut rng;
        // Both trees grow from one core, whose edges are the mapping.
        let core = any_tree(0..=20, rng);
        let [a, mut b] = [(); 2].map(|()| edited(&core, rng.usize(..16), &EDITS[1..], 4, rng));
        let mirrored = rng.bool();
        if mirrored {
            b = b.mirrored();
        }
        let turn = rng.usize(..b.rootings());
        let rooting = (b.rootings() - turn) % b.rootings();
        let target = b.renumbered();
        let b = b.rerooted(turn).map(|dart| Dart {
            number: 1000 - dart.number,
            ..dart
        });
        let mut numbers: Vec<_> = core
            .edges()
            .iter()
            .map(|edge| (edge.number, 1000 - edge.number))
            .collect();
        rng.shuffle(&mut numbers);

        let case = Case::new(a, b).under(Model::ByNumber);
        let steps = derive(&case, &pairs(&numbers), (rooting as u32, mirrored)).unwrap();
        assert_eq!(apply(&case.a, &steps), Ok(target), "{case}\n{steps:?}");

        let find = |tree: &Plane, number| {
            *tree
                .darts
                .iter()
                .find(|dart| dart.number == number)
                .unwrap()
        };
        let saving = |&(a, b): &(u32, u32)| {
            let (a, b) = (find(&case.a, a), find(&case.b, b));
            case.model.delete(&a) + case.model.insert(&b) - case.model.relabel(&a, &b)
        };
        let cost = case.indel_costs().iter().sum::<f64>() - numbers.iter().map(saving).sum::<f64>();
        assert_eq!(steps.iter().map(Step::cost).sum::<f64>(), cost);
    }
}

#[test]
fn a_script_names_vertices_and_runs() {
    let case = Case::parse("{{a{b}{c}{d}}{e}}", "{{f{b}{z{z}{c}{d}}}}");
    let steps = derive(&case, &pairs(&[(0, 0), (1, 1), (2, 4), (3, 5)]), (0, false));
    let relabel = Step::Relabel {
        edge: 0,
        partner: 0,
        label: FIRST_LETTER + 5,
        weight: 1.0,
        cost: 1.0,
    };
    let expected = vec![
        contract(4),
        relabel,
        uncontract(2, Some(Name::A(0)), Some(Name::A(2)), 2),
        uncontract(3, Some(Name::B(2)), Some(Name::A(2)), 0),
    ];
    assert_eq!(steps, Ok(expected));
}

#[test]
fn steps_may_come_in_any_order() {
    let steps = [
        uncontract(7, None, Some(Name::A(0)), 2),
        contract(0),
        uncontract(8, Some(Name::B(7)), None, 0),
        uncontract(9, Some(Name::B(7)), Some(Name::A(2)), 2),
        Step::Mirror,
    ];
    let result = apply(&Plane::parse("{{a{b}}{c}{d}}"), &steps).unwrap();
    assert_eq!(result.to_string(), "{{d}{z{z{z}{c}}{b}}}");
}

#[test]
fn a_bad_script_is_refused_at_its_step() {
    use ScriptError::*;
    let tree = Plane::parse("{{a{b}}{c}}");
    let refusal = |steps: &[Step]| apply(&tree, steps).unwrap_err();
    let (a, b) = (
        |number| Some(Name::A(number)),
        |number| Some(Name::B(number)),
    );
    assert_eq!(refusal(&[contract(3)]), UnknownEdge { step: 0 });
    assert_eq!(
        refusal(&[contract(1), contract(1)]),
        UnknownEdge { step: 1 }
    );
    assert_eq!(
        refusal(&[uncontract(0, b(0), None, 0)]),
        UnknownEdge { step: 0 }
    );
    assert_eq!(
        refusal(&[contract(0), uncontract(0, a(0), None, 0)]),
        UnknownEdge { step: 1 }
    );
    assert_eq!(
        refusal(&[uncontract(0, None, a(1), 1)]),
        InvalidRun { step: 0 }
    );
    assert_eq!(
        refusal(&[uncontract(0, None, a(2), 2)]),
        InvalidRun { step: 0 }
    );
    assert_eq!(
        refusal(&[uncontract(0, a(0), None, u32::MAX)]),
        InvalidRun { step: 0 }
    );
    assert_eq!(
        refusal(&[uncontract(5, None, None, 0); 2]),
        DuplicateNumber { name: Name::B(5) }
    );
    assert_eq!(
        refusal(&[Step::Mirror, contract(0)]),
        StepAfterMirror { step: 1 }
    );
}

#[test]
fn pairs_that_are_no_mapping_are_refused() {
    use ScriptError::*;
    let case = Case::parse("{{a}{b}}", "{{a{b}}}");
    let refusal = |numbers: &[_], rooting| derive(&case, &pairs(numbers), (rooting, false)).err();
    assert_eq!(refusal(&[(0, 0), (1, 1)], 1), Some(InvalidMapping));
    assert_eq!(refusal(&[(0, 0), (1, 1)], 3), None);
    assert_eq!(refusal(&[(0, 0), (1, 1)], 0), Some(InvalidMapping));
    assert_eq!(refusal(&[], 4), Some(InvalidMapping));
    assert_eq!(refusal(&[(0, 2)], 0), Some(InvalidPair { index: 0 }));
    assert_eq!(
        refusal(&[(0, 0), (1, 0)], 0),
        Some(InvalidPair { index: 1 })
    );

    let unknown = derive(&case.clone().under(Model::Rna), &[], (0, false));
    assert_eq!(
        unknown,
        Err(Core(Error::UnknownLabel {
            label: FIRST_LETTER
        }))
    );
    let twins = case.map(|dart| Dart { number: 6, ..dart });
    assert_eq!(
        derive(&twins, &[], (0, false)),
        Err(DuplicateNumber { name: Name::A(6) })
    );
}

#[test]
fn a_comparison_has_a_script_only_if_it_has_a_distance() {
    let case = Case::parse("{{a}{b}{c}{d}}", "{{c}{b}{a}}").mirror(true);
    for (bound, expected) in [(1.0, Ok(2)), (0.5, Err(ScriptError::NoMapping))] {
        let result = Run::default()
            .bounded(bound)
            .call(&case, |a, b, options, room| {
                let (mut pairs, mut steps) = ([Pair::default(); 3], 0);
                let mapping = urted::mapping(a, b, &options, room, &mut pairs)?;
                let mut scratch = [0; script::scratch_len(4, 3)];
                let count = &mut |_| steps += 1;
                let result =
                    script::from_mapping(a, b, &mapping, &options.costs, &mut scratch, count);
                Ok(result.map(|()| steps))
            });
        assert_eq!(result, Ok(expected));
    }
}

#[test]
fn short_buffers_are_refused_with_the_length_needed() {
    let edges = Plane::parse("{{a}{b}}").edges();
    let (tree, steps) = (Tree::new(&edges).unwrap(), [uncontract(0, None, None, 0)]);
    let needed = script::scratch_len(2, 1);
    let (mut scratch, mut out) = (vec![0; needed], [Edge::default(); 3]);
    let result = script::apply(tree, steps, &mut scratch[1..], &mut out);
    assert_eq!(result, Err(ScriptError::ScratchTooSmall { needed }));
    let result = script::apply(tree, steps, &mut scratch, &mut out[1..]);
    assert_eq!(result, Err(ScriptError::OutputTooSmall { needed: 3 }));
}

#[test]
fn long_scripts_run_on_a_small_stack() {
    let work = || {
        let rng = &mut Rng::with_seed(2);
        let [path, star] = [Shape::Path, Shape::Star].map(|shape| shape.tree(100_000, 4, rng));
        for case in [Case::new(path.clone(), star.clone()), Case::new(star, path)] {
            let steps = derive(&case, &pairs(&[(500, 70_000)]), (0, false)).unwrap();
            assert!(apply(&case.a, &steps) == Ok(case.b));
        }
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    thread.spawn(work).unwrap().join().unwrap();
}
