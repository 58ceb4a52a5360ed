//! One answer of the oracle, and the many questions that it settles.

use urted_tests::model::Table;
use urted_tests::oracle::klein;
use urted_tests::{Case, Model, Rng};

/// A case with its distance at every rooting of B.
pub struct Solved {
    pub case: Case,
    forwards: Vec<f64>,
    /// With the walk round B run backwards, if the oracle was asked.
    backwards: Option<Vec<f64>>,
}

/// A case and what the core must find.
pub struct Question {
    pub case: Case,
    pub distance: f64,
    /// The distance if B may not be mirrored.
    pub unmirrored: f64,
    /// The distance at each rooting of B, where that is known.
    pub rootings: Option<Vec<f64>>,
}

fn least(distances: &[f64]) -> f64 {
    distances.iter().copied().fold(f64::INFINITY, f64::min)
}

impl Solved {
    pub fn new(case: Case, rng: &mut Rng) -> Self {
        let forwards = klein::every_rooting(&case.a, &case.b, &case.model);
        let backwards = (rng.usize(..3) == 0).then(|| {
            let mut distances = klein::every_rooting(&case.a, &case.b.mirrored(), &case.model);
            distances[1..].reverse();
            distances
        });
        Self {
            case,
            forwards,
            backwards,
        }
    }

    /// Any mode, with the trees turned, reflected or exchanged in ways whose effect is known.
    pub fn question(&self, rng: &mut Rng) -> Question {
        let backwards = self.backwards.as_ref().filter(|_| rng.usize(..3) > 0);
        let mut case = self.case.clone().mirror(backwards.is_some());
        let (mut forwards, mut nearer) = (self.forwards.clone(), self.forwards.clone());
        for (nearer, backwards) in nearer.iter_mut().zip(backwards.into_iter().flatten()) {
            *nearer = nearer.min(*backwards);
        }

        let best = (0..nearer.len()).min_by(|&one, &other| nearer[one].total_cmp(&nearer[other]));
        let turn = match rng.usize(..4) {
            0 => 0,
            1 => best.unwrap(),
            _ => rng.usize(..nearer.len()),
        };
        case.b = case.b.rerooted(turn);
        forwards.rotate_left(turn);
        nearer.rotate_left(turn);
        if rng.bool() {
            (case.a, case.b) = (case.a.mirrored(), case.b.mirrored());
            nearer[1..].reverse();
        }

        case.rooted = rng.usize(..3) == 0;
        let allowed = if case.rooted { 1 } else { nearer.len() };
        let (distance, unmirrored) = (least(&nearer[..allowed]), least(&forwards[..allowed]));
        let mut rootings = (!case.rooted).then_some(nearer);
        if !case.rooted && rng.usize(..3) == 0 {
            case.a = case.a.rerooted(rng.usize(..case.a.rootings()));
            rootings = None;
        }
        if rng.usize(..3) == 0
            && let Some(model) = transposed(&case.model)
        {
            case = case.swapped().under(model);
            rootings = None;
        }
        Question {
            case,
            distance,
            unmirrored,
            rootings,
        }
    }
}

/// The costs of undoing each operation, if they are a model too.
fn transposed(model: &Model) -> Option<Model> {
    let turn = |table: &Table| {
        let labels = table.delete.len();
        let column = |to| table.relabel[to..].iter().step_by(labels).copied();
        Table {
            delete: table.insert.clone(),
            insert: table.delete.clone(),
            relabel: (0..labels).flat_map(column).collect(),
        }
    };
    match model {
        Model::Unit | Model::Rna | Model::Weights => Some(model.clone()),
        Model::Table(table) => Some(Model::Table(turn(table))),
        Model::Partial(table, unlisted) => Some(Model::Partial(turn(table), *unlisted)),
        Model::Function(table) => Some(Model::Function(turn(table))),
        Model::ByNumber => None,
    }
}
