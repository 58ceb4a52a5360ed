//! JSON, and the answer of `urted distance` in it.

use serde_json::{Value, json};
use urted::script::{Name, Step};
use urted_host::{Alignment, Outcome, Pair, Place};

use crate::answer::Answer;
use crate::args::DistanceArgs;
use crate::edges::{Edges, id};
use crate::names::is_control;
use crate::rna;

/// `value` on one line. JSON lets some control characters stand raw; these are escaped too.
pub fn text(value: &Value) -> String {
    let mut line = String::new();
    for character in value.to_string().chars() {
        match is_control(character) {
            true => line += &format!("\\u{:04x}", u32::from(character)),
            false => line.push(character),
        }
    }
    line
}

/// A number with no fraction if it is whole, and `null` if it is infinite.
pub fn number(value: f64) -> Value {
    let whole = value as u64;
    if whole as f64 == value && whole < u64::MAX {
        whole.into()
    } else {
        value.into()
    }
}

pub fn answer(args: &DistanceArgs, answer: &Answer) -> Value {
    let report = &answer.report;
    let mut object = json!({
        "distance": report.distance().map(number),
        "exceeded": report.outcome == Outcome::Exceeded,
        "normalized": report.normalized.map(number),
        "error_bound": number(report.error_bound),
        "mirrored": report.mirrored,
        "edges": answer.trees.map(|tree| tree.len()),
        "cells": report.cells,
        "workspace_bytes": answer.workspace_bytes,
        "min_workspace_bytes": answer.min_workspace_bytes,
        "seconds": answer.seconds,
    });
    if args.common.both_strands {
        object["reverse_complement"] = answer.reverse_complement.into();
    }
    if answer.is_in_bases() {
        rna::add_json(&mut object, args, answer.alignment.as_ref());
    } else if args.mapping || args.script {
        let (mapping, edges) = (answer.mapping.as_ref(), Edges::new(answer.trees));
        let list = |item: &dyn Fn(&Pair) -> Value| {
            mapping.map_or(Value::Null, |mapping| {
                mapping.pairs.iter().map(item).collect()
            })
        };
        if args.mapping {
            object["mapping"] = list(&|pair| json!([pair.a, pair.b]));
            object["reversed"] = list(&|pair| json!(pair.reversed != 0));
        }
        object["rooting"] = mapping.map(|mapping| mapping.rooting).into();
        if let Some(script) = args.script.then_some(&answer.script) {
            let steps = |script: &Vec<Step>| script.iter().map(|&own| step(own, &edges)).collect();
            object["script"] = script.as_ref().map_or(Value::Null, steps);
        }
        if args.mapping
            && [Name::A(0), Name::B(0)]
                .iter()
                .any(|&any| edges.place(any).is_some())
        {
            let places = |pair: &Pair| {
                let names = [Name::A(pair.a), Name::B(pair.b)];
                names
                    .into_iter()
                    .map(|name| edges.place(name).map(place))
                    .collect()
            };
            object["mapping_places"] = list(&places);
        }
    }
    if args.every_rooting {
        object["every_rooting"] = answer.rootings.iter().copied().map(number).collect();
    }
    if args.alignment {
        object["alignment"] = answer.alignment.as_ref().map(alignment).into();
    }
    object
}

fn step(step: Step, edges: &Edges) -> Value {
    let (mut object, a, b) = match step {
        Step::Contract { edge, .. } => {
            let from = edges.label(Name::A(edge));
            (
                json!({"operation": "contract", "a": edge, "from": from}),
                Some(edge),
                None,
            )
        }
        Step::Relabel { edge, partner, .. } => {
            let object = json!({
                "operation": "relabel", "a": edge, "b": partner,
                "from": edges.label(Name::A(edge)), "to": edges.label(Name::B(partner)),
            });
            (object, Some(edge), Some(partner))
        }
        Step::Uncontract {
            edge,
            vertex,
            first,
            count,
            ..
        } => {
            let object = json!({
                "operation": "uncontract", "b": edge, "to": edges.label(Name::B(edge)),
                "below": vertex.map(id), "first": first.map(id), "count": count,
            });
            (object, None, Some(edge))
        }
        Step::Mirror => (json!({"operation": "mirror"}), None, None),
    };
    object["cost"] = number(step.cost());
    for (key, name) in [("a_place", a.map(Name::A)), ("b_place", b.map(Name::B))] {
        if let Some(known) = name.and_then(|name| edges.place(name)) {
            object[key] = place(known);
        }
    }
    object
}

/// A list of base positions, or of names.
fn place(place: &Place) -> Value {
    match place {
        Place::Base(base) => json!([base]),
        Place::Pair(first, last) => json!([first, last]),
        Place::Leaf(name) => json!([&**name]),
        Place::Clade(first, last) | Place::Edge(first, last) => json!([&**first, &**last]),
        Place::Path(path) => json!({"path": path.to_string()}),
        _ => Value::Null,
    }
}

fn alignment(alignment: &Alignment) -> Value {
    json!({
        "b_start": alignment.b_start(),
        "identity": alignment.identity().map(number),
        "structures": alignment.structures,
        "sequences": alignment.sequences,
        "bases": alignment.bases,
        "costs": alignment.costs.iter().copied().map(number).collect::<Value>(),
    })
}
