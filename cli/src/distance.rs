//! `urted distance`: one pair.

use std::fmt::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};
use urted_host::read::Collection;
use urted_host::{Comparer, Costs, Mapping, Outcome, Pair, Progress, Report, Tree};

use crate::args::DistanceArgs;
use crate::job::Job;
use crate::output::{self, Output};
use crate::progress::Bar;
use crate::script::{Script, by_number};

struct Answer {
    report: Report,
    /// `None` if it was not asked for, or there is no distance.
    matching: Option<Mapping>,
    rootings: Vec<f64>,
    workspace_bytes: usize,
    min_workspace_bytes: usize,
    seconds: f64,
}

pub fn run(args: &DistanceArgs) -> Result<()> {
    let mut job = Job::new(&args.common)?;
    let first = job.read(&args.a, args.text.then_some("A"))?;
    let read_b = |b| job.read(b, args.text.then_some("B"));
    let second = args.b.as_deref().map(read_b).transpose()?;
    let entries = choose(args, &first, second.as_ref())?;
    let sides = [&first, second.as_ref().unwrap_or(&first)];
    job.check(sides[0], entries[0])?;
    job.check(sides[1], entries[1])?;
    let inputs = [&args.a, &args.common.costs].into_iter().chain(&args.b);
    let create = |path| Output::create(Some(path), inputs.map(|path| &**path));
    let svg = args.svg.as_deref().map(create).transpose()?;

    let trees = entries;
    let answer = compare(args, &job, trees)?;
    let script = answer.matching.as_ref().filter(|_| args.script);
    let script = script.map(|matching| Script::new(matching, job.options().costs));
    let script = script.transpose()?;
    let text = if args.json {
        format!("{}\n", as_json(args, &answer, trees, script))
    } else {
        as_text(args, &answer, trees, script)?
    };

    // The picture takes the place of the text on standard output.
    let mut is_printed = false;
    match (svg, &answer.matching) {
        (Some(mut svg), Some(matching)) => {
            let titles = [0, 1].map(|side| title(sides[side], entries[side]));
            svg.write(&matching.svg([&titles[0], &titles[1]]).unwrap_or_default())?;
            svg.finish()?;
            is_printed = args.svg.as_deref() == Some(Path::new("-"));
        }
        (Some(_), None) => output::warn("there is no distance, so no picture was written"),
        (None, _) => {}
    }
    let mut output = Output::stdout();
    if !is_printed {
        output.write(&text)?;
    }
    output.finish()
}

fn choose<'c>(
    args: &DistanceArgs,
    first: &'c Collection,
    second: Option<&'c Collection>,
) -> Result<[&'c Tree; 2]> {
    let Some(second) = second else {
        return match (&args.tree_a, &args.tree_b, &first.trees[..]) {
            (Some(a), Some(b), _) => Ok([find(first, a)?, find(first, b)?]),
            (None, None, [a, b]) => Ok([a, b]),
            (_, _, [_]) => bail!("{}: give a second to compare it with", summary(first)),
            _ => bail!(
                "{}: choose two with --tree-a and --tree-b, by name or by number from 1, \
                 or compare them all with `urted matrix`",
                summary(first)
            ),
        };
    };
    let one_of = |collection: &'c Collection, key: &Option<String>, flag| match key {
        Some(key) => find(collection, key),
        None => {
            ensure!(
                collection.trees.len() == 1,
                "{}: choose one with {flag}, by name or by number from 1, \
                 or compare them all with `urted matrix`",
                summary(collection)
            );
            Ok(&collection.trees[0])
        }
    };
    let a = one_of(first, &args.tree_a, "--tree-a")?;
    Ok([a, one_of(second, &args.tree_b, "--tree-b")?])
}

/// The tree's name, after that of its file if it is only a number.
fn title(collection: &Collection, entry: &Tree) -> String {
    let file = Path::new(&collection.source)
        .file_name()
        .unwrap_or_default();
    match (entry.name().parse::<usize>(), collection.trees.len()) {
        (Ok(1), 1) => file.display().to_string(),
        (Ok(number), _) => format!("{}, tree {number}", file.display()),
        (Err(_), _) => entry.name().to_owned(),
    }
}

/// The tree with this name or, failing that, with this number from 1.
fn find<'c>(collection: &'c Collection, key: &str) -> Result<&'c Tree> {
    let by_name = collection.trees.iter().find(|tree| tree.name() == key);
    let by_number = || {
        collection
            .trees
            .get(key.parse::<usize>().ok()?.checked_sub(1)?)
    };
    let missing = || format!("there is no tree {key:?}: {}", summary(collection));
    by_name.or_else(by_number).with_context(missing)
}

/// As `trees.nex holds 12 trees (best, second, third, ...)`.
fn summary(collection: &Collection) -> String {
    let count = collection.trees.len();
    let mut names: Vec<&str> = collection.trees.iter().take(4).map(Tree::name).collect();
    if count > names.len() {
        names.push("...");
    }
    let noun = if count == 1 { "tree" } else { "trees" };
    let (source, names) = (&collection.source, names.join(", "));
    format!("{source} holds {count} {noun} ({names})")
}

fn compare(args: &DistanceArgs, job: &Job, [a, b]: [&Tree; 2]) -> Result<Answer> {
    let (started, bar) = (Instant::now(), Bar::new());
    let show = |progress: Progress| {
        bar.update(progress.done, progress.planned);
        true
    };
    let mut options = job.options();
    options.threads = Some(args.threads.into());
    if bar.can_show() {
        options.progress = Some(&show);
    }

    let mut comparer = Comparer::new();
    let (mut report, mut matching, mut rootings) = (None, None, Vec::new());
    if args.mapping || args.script || args.svg.is_some() {
        let mapping = comparer.mapping(a, b, &options)?;
        report = Some(mapping.report);
        matching = mapping.report.distance().and(Some(mapping));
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
    if !matches!(options.costs, Costs::Unit | Costs::Rna) {
        sizing.costs = urted::Costs::Weights;
    }
    Ok(Answer {
        seconds,
        report,
        matching,
        rootings,
        workspace_bytes: comparer.workspace_bytes(),
        min_workspace_bytes: urted::workspace_size(a.len(), b.len(), &sizing)?.minimum,
    })
}

/// A JSON number with no fraction if it is whole, and `null` if it is infinite.
pub fn number(value: f64) -> Value {
    let whole = value as u64;
    if whole as f64 == value && whole < u64::MAX {
        whole.into()
    } else {
        value.into()
    }
}

fn as_json(
    args: &DistanceArgs,
    answer: &Answer,
    [a, b]: [&Tree; 2],
    script: Option<Script>,
) -> Value {
    let report = &answer.report;
    let mut object = json!({
        "distance": report.distance().map(number),
        "exceeded": report.outcome == Outcome::Exceeded,
        "normalized": report.normalized.map(number),
        "error_bound": number(report.error_bound),
        "mirrored": report.mirrored,
        "edges": [a.len(), b.len()],
        "cells": report.cells,
        "workspace_bytes": answer.workspace_bytes,
        "min_workspace_bytes": answer.min_workspace_bytes,
        "seconds": answer.seconds,
    });
    let matching = answer.matching.as_ref();
    if args.mapping {
        let list = |item: fn(&Pair) -> Value| {
            matching.map_or(Value::Null, |m| m.pairs.iter().map(item).collect())
        };
        object["mapping"] = list(|pair| json!([pair.a, pair.b]));
        object["reversed"] = list(|pair| json!(pair.reversed != 0));
    }
    if args.mapping || args.script {
        object["rooting"] = matching.map(|matching| matching.rooting).into();
    }
    if args.script {
        object["script"] = script.map(|script| script.json()).into();
    }
    if args.every_rooting {
        object["every_rooting"] = answer.rootings.iter().copied().map(number).collect();
    }
    object
}

/// The first line is the number alone.
fn as_text(
    args: &DistanceArgs,
    answer: &Answer,
    trees: [&Tree; 2],
    script: Option<Script>,
) -> Result<String> {
    let mut text = match output::value(
        answer.report.outcome,
        answer.report.normalized.filter(|_| args.normalized),
    ) {
        Some(value) => format!("{value}\n"),
        None => "exceeded\n".to_owned(),
    };
    if args.common.mirror && answer.report.distance().is_some() {
        let mirrored = answer.report.mirrored;
        writeln!(text, "mirrored: {}", if mirrored { "yes" } else { "no" })?;
    }
    if let Some(matching) = answer.matching.as_ref().filter(|_| args.mapping) {
        writeln!(text, "rooting of B: {}", matching.rooting)?;
        let [a_edges, b_edges] = trees.map(by_number);
        for &Pair { a, b, reversed } in &matching.pairs {
            let from = trees[0]
                .labels()
                .text(a_edges[a as usize].label)
                .unwrap_or_default();
            let to = trees[1]
                .labels()
                .text(b_edges[b as usize].label)
                .unwrap_or_default();
            let direction = if reversed == 0 { "" } else { ", reversed" };
            writeln!(text, "match A{a} {from:?} with B{b} {to:?}{direction}")?;
        }
    }
    for line in script.iter().flat_map(Script::lines) {
        writeln!(text, "{line}")?;
    }
    let bound = args.common.max_distance.filter(|bound| bound.is_finite());
    for (rooting, distance) in answer.rootings.iter().enumerate() {
        match bound {
            Some(_) if distance.is_infinite() => writeln!(text, "rooting {rooting}: exceeded"),
            _ => writeln!(text, "rooting {rooting}: {distance}"),
        }?;
    }
    Ok(text)
}
