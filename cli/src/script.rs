//! Edit scripts, for a person and as JSON.

use anyhow::Result;
use serde_json::{Value, json};
use urted::script::{Name, Step};
use urted_host::{Costs, Edge, Labels, Mapping, Tree};

use crate::distance::number;
use crate::output::rounded;

pub struct Script<'a> {
    steps: Vec<Step>,
    /// The edges of A by number.
    a_edges: Vec<Edge>,
    labels: &'a Labels,
    shows_weights: bool,
}

/// The edges in the order of their numbers.
pub fn by_number(tree: &Tree) -> Vec<Edge> {
    let mut edges = tree.edges().to_vec();
    edges.sort_by_key(|edge| edge.number);
    edges
}

impl<'a> Script<'a> {
    pub fn new(mapping: &'a Mapping, costs: Costs) -> Result<Self> {
        let [a, _] = mapping.trees();
        Ok(Self {
            steps: mapping.script(costs)?,
            a_edges: by_number(a),
            labels: a.labels(),
            shows_weights: matches!(costs, Costs::Weights),
        })
    }

    fn text(&self, label: u32) -> String {
        self.labels.text(label).unwrap_or_default()
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.steps.iter().map(|&step| self.sentence(step))
    }

    pub fn json(&self) -> Value {
        self.steps.iter().map(|&step| self.object(step)).collect()
    }

    fn sentence(&self, step: Step) -> String {
        let describe = |label, weight| match self.text(label) {
            text if self.shows_weights => format!("{text:?}:{}", rounded(weight, 12)),
            text => format!("{text:?}"),
        };
        let in_a = |number: u32| {
            let edge = self.a_edges[number as usize];
            format!("A{number} {}", describe(edge.label, edge.weight))
        };
        let action = match step {
            Step::Contract { edge, .. } => format!("contract {}", in_a(edge)),
            Step::Relabel {
                edge,
                partner,
                label,
                weight,
                ..
            } => {
                let new = describe(label, weight);
                format!("relabel {} to B{partner} {new}", in_a(edge))
            }
            Step::Uncontract {
                edge,
                label,
                weight,
                vertex,
                first,
                count,
                ..
            } => {
                let place = vertex.map_or("at the root".into(), |v| format!("below {}", name(v)));
                let run = match (count, first.map(name)) {
                    (_, None) => "as the last leaf".into(),
                    (0, Some(next)) => format!("as a leaf before {next}"),
                    (1, Some(only)) => format!("adopting {only}"),
                    (_, Some(first)) => format!("adopting {count} edges from {first} on"),
                };
                let new = describe(label, weight);
                format!("uncontract B{edge} {new} {place}, {run}")
            }
            Step::Mirror => "mirror the tree".into(),
        };
        format!("{action} (cost {})", rounded(step.cost(), 12))
    }

    fn object(&self, step: Step) -> Value {
        let old_label = |number: u32| self.text(self.a_edges[number as usize].label);
        let mut object = match step {
            Step::Contract { edge, .. } => {
                json!({"operation": "contract", "a": edge, "from": old_label(edge)})
            }
            Step::Relabel {
                edge,
                partner,
                label,
                ..
            } => json!({
                "operation": "relabel", "a": edge, "b": partner,
                "from": old_label(edge), "to": self.text(label),
            }),
            Step::Uncontract {
                edge,
                label,
                vertex,
                first,
                count,
                ..
            } => json!({
                "operation": "uncontract", "b": edge, "to": self.text(label),
                "below": vertex.map(name), "first": first.map(name), "count": count,
            }),
            Step::Mirror => json!({"operation": "mirror"}),
        };
        object["cost"] = number(step.cost());
        object
    }
}

fn name(edge: Name) -> String {
    match edge {
        Name::A(number) => format!("A{number}"),
        Name::B(number) => format!("B{number}"),
    }
}
