//! `urted distance`: one pair.

use std::fmt::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use serde_json::{Value, json};
use urted::{Executor, Options, Outcome, Pair, Progress, Report, Tree};

use crate::args::DistanceArgs;
use crate::input::{Collection, Entry, LabelTable};
use crate::job::Job;
use crate::memory::Workspace;
use crate::output::{self, Output};
use crate::picture::{self, Panel};
use crate::progress::Bar;
use crate::script::{Script, by_number};
use crate::team::Team;

/// A cheapest mapping.
pub struct Matching {
    pub pairs: Vec<Pair>,
    pub rooting: u32,
    pub mirrored: bool,
}

struct Answer {
    report: Report,
    /// `None` if it was not asked for, or there is no distance.
    matching: Option<Matching>,
    rootings: Vec<f64>,
    workspace_bytes: usize,
    min_workspace_bytes: usize,
    seconds: f64,
}

pub fn run(args: &DistanceArgs) -> Result<()> {
    let mut job = Job::new(&args.common)?;
    let first = job.reader.trees(&args.a, args.text.then_some("A"))?;
    let read_b = |b| job.reader.trees(b, args.text.then_some("B"));
    let second = args.b.as_deref().map(read_b).transpose()?;
    let entries = choose(args, &first, second.as_ref())?;
    let sides = [&first, second.as_ref().unwrap_or(&first)];
    job.check(sides[0], entries[0])?;
    job.check(sides[1], entries[1])?;
    let inputs = [&args.a, &args.common.costs].into_iter().chain(&args.b);
    let create = |path| Output::create(Some(path), inputs.map(|path| &**path));
    let svg = args.svg.as_deref().map(create).transpose()?;

    let (trees, labels) = (entries.map(Entry::tree), &job.reader.labels);
    let answer = compare(args, &job, trees)?;
    let script = answer.matching.as_ref().filter(|_| args.script);
    let script = script.map(|matching| Script::new(trees, matching, &job.costs.costs(), labels));
    let script = script.transpose()?;
    let text = if args.json {
        format!("{}\n", as_json(args, &answer, trees, script))
    } else {
        as_text(args, &answer, trees, script, labels)?
    };

    // The picture takes the place of the text on standard output.
    let mut is_printed = false;
    match (svg, &answer.matching) {
        (Some(mut svg), Some(matching)) => {
            let panels = [0, 1].map(|side| Panel {
                entry: entries[side],
                title: title(sides[side], entries[side]),
            });
            svg.write(&picture::draw(panels, matching, &answer.report, &job)?)?;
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
) -> Result<[&'c Entry; 2]> {
    let Some(second) = second else {
        return match (&args.tree_a, &args.tree_b, &first.entries[..]) {
            (Some(a), Some(b), _) => Ok([first.find(a)?, first.find(b)?]),
            (None, None, [a, b]) => Ok([a, b]),
            (_, _, [_]) => bail!("{}: give a second to compare it with", first.summary()),
            _ => bail!(
                "{}: choose two with --tree-a and --tree-b, by name or by number from 1, \
                 or compare them all with `urted matrix`",
                first.summary()
            ),
        };
    };
    let one_of = |collection: &'c Collection, key: &Option<String>, flag| match key {
        Some(key) => collection.find(key),
        None => {
            ensure!(
                collection.entries.len() == 1,
                "{}: choose one with {flag}, by name or by number from 1, \
                 or compare them all with `urted matrix`",
                collection.summary()
            );
            Ok(&collection.entries[0])
        }
    };
    let a = one_of(first, &args.tree_a, "--tree-a")?;
    Ok([a, one_of(second, &args.tree_b, "--tree-b")?])
}

/// The tree's name, after that of its file if it is only a number.
fn title(collection: &Collection, entry: &Entry) -> String {
    let file = Path::new(&collection.source)
        .file_name()
        .unwrap_or_default();
    match (entry.name.parse::<usize>(), collection.entries.len()) {
        (Ok(1), 1) => file.display().to_string(),
        (Ok(number), _) => format!("{}, tree {number}", file.display()),
        (Err(_), _) => entry.name.clone(),
    }
}

fn compare(args: &DistanceArgs, job: &Job, [a, b]: [Tree; 2]) -> Result<Answer> {
    let started = Instant::now();
    let (team, bar) = (Team::new(args.threads.into())?, Bar::new());
    let show = |progress: Progress| {
        bar.update(progress.done, progress.planned);
        true
    };
    let mut options = job.options();
    options.executor = team.as_ref().map(|team| team as &dyn Executor);
    if bar.can_show() {
        options.progress = Some(&show);
    }

    let (mut workspace, edges) = (Workspace::new(job.memory), (a.len(), b.len()));
    let (mut report, mut matching, mut rootings) = (None, None, Vec::new());
    if args.mapping || args.script || args.svg.is_some() {
        let mut pairs = vec![Pair::default(); a.len().min(b.len())];
        report = Some(workspace.run(edges, &options, |options, memory| {
            let mapping = urted::mapping(a, b, options, memory, &mut pairs)?;
            matching = mapping.report.distance().map(|_| Matching {
                pairs: mapping.pairs.to_vec(),
                rooting: mapping.rooting,
                mirrored: mapping.report.mirrored,
            });
            Ok(mapping.report)
        })?);
    }
    if args.every_rooting {
        rootings.resize(b.rootings(), 0.0);
        let mut total = workspace.run(edges, &options, |options, memory| {
            urted::every_rooting(a, b, options, memory, &mut rootings)
        })?;
        total.cells += report.map_or(0, |earlier: Report| earlier.cells);
        report = Some(total);
    }
    let distance_alone = |options: &Options, memory: &mut _| urted::distance(a, b, options, memory);
    let report = match report {
        Some(report) => report,
        None => workspace.run(edges, &options, distance_alone)?,
    };
    Ok(Answer {
        seconds: started.elapsed().as_secs_f64(),
        report,
        matching,
        rootings,
        workspace_bytes: workspace.given,
        min_workspace_bytes: urted::workspace_size(a.len(), b.len(), &options)?.minimum,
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
    [a, b]: [Tree; 2],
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
    trees: [Tree; 2],
    script: Option<Script>,
    labels: &LabelTable,
) -> Result<String> {
    let mut text = match output::value(&answer.report, args.normalized) {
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
            let from = labels.text(a_edges[a as usize].label);
            let to = labels.text(b_edges[b as usize].label);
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
