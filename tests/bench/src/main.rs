//! Times urted on pairs of trees, in every combination of the settings given.

mod pairs;
mod setting;
mod timing;

use std::error::Error;
use std::io::Write;
use std::path::PathBuf;

use clap::Parser;

use pairs::TreePair;
use setting::{Axes, Setting};
use timing::{Repeats, Timing};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Times urted. A time covers sizing, mapping and first touching the workspace, but not parsing.
/// Settings take comma-separated lists, and every combination is run.
#[derive(Parser)]
struct Arguments {
    /// A folder of NAME.a.tree and NAME.b.tree in bracket notation.
    #[arg(long, value_name = "FOLDER")]
    pairs: Option<PathBuf>,
    /// Pairs to generate: SHAPE-N, SHAPE+SHAPE-NxM, or near-N (20 edits apart).
    #[arg(long, value_delimiter = ',', required_unless_present = "pairs")]
    generate: Vec<String>,
    /// Keep the pairs whose names contain one of these.
    #[arg(long, value_delimiter = ',')]
    only: Vec<String>,
    /// Keep the pairs with exactly these names.
    #[arg(long)]
    name: Vec<String>,
    /// Drop the pairs whose names contain one of these.
    #[arg(long, value_delimiter = ',')]
    skip: Vec<String>,
    /// Write the pairs to this folder, and time nothing.
    #[arg(long, value_name = "FOLDER")]
    write: Option<PathBuf>,
    #[command(flatten)]
    axes: Axes,
    #[command(flatten)]
    repeats: Repeats,
    /// Print one JSON object a line.
    #[arg(long)]
    json: bool,
}

fn main() -> std::process::ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => std::process::ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("urted-bench: {error}");
            std::process::ExitCode::FAILURE
        }
    }
}

fn run(arguments: &Arguments) -> Result<()> {
    let mut pairs = match &arguments.pairs {
        Some(folder) => TreePair::read_folder(folder)?,
        None => Vec::new(),
    };
    for name in &arguments.generate {
        pairs.push(TreePair::generate(name)?);
    }
    pairs.retain(|pair| {
        let named = |parts: &[String]| parts.iter().any(|part| pair.name.contains(part));
        (arguments.only.is_empty() || named(&arguments.only)) && !named(&arguments.skip)
    });
    pairs.retain(|pair| arguments.name.is_empty() || arguments.name.contains(&pair.name));
    if pairs.is_empty() {
        return Err("there are no such pairs".into());
    }
    if let Some(folder) = &arguments.write {
        return pairs.iter().try_for_each(|pair| pair.write(folder));
    }

    let (settings, mut out) = (arguments.axes.settings(), std::io::stdout());
    if !arguments.json {
        writeln!(
            out,
            "{:<22}{:>10}{:>12}{:>11}{:>9}{:>11}{:>10}  setting",
            "pair", "distance", "ms", "cells", "Gcell/s", "given MiB", "used MiB"
        )?;
    }
    for pair in &pairs {
        let timings = timing::measure(pair, &settings, &arguments.repeats)?;
        for (setting, timing) in settings.iter().zip(&timings) {
            let line = if arguments.json { object } else { row };
            writeln!(out, "{}", line(pair, setting, timing))?;
        }
        check_agreement(pair, &settings, &timings)?;
    }
    Ok(())
}

fn check_agreement(pair: &TreePair, settings: &[Setting], timings: &[Timing]) -> Result<()> {
    let mut known = std::collections::HashMap::new();
    for (setting, timing) in settings.iter().zip(timings) {
        let first = known.entry((setting.mode, setting.costs));
        let first = *first.or_insert(timing);
        if (first.distance - timing.distance).abs() > first.error_bound + timing.error_bound {
            return Err(format!("{}: the distance differs with {setting}", pair.name).into());
        }
    }
    Ok(())
}

fn row(pair: &TreePair, setting: &Setting, timing: &Timing) -> String {
    let mebibytes = |bytes: usize| format!("{:.1}", bytes as f64 / f64::from(1 << 20));
    format!(
        "{:<22}{:>10}{:>12.4}{:>11.2e}{:>9.2}{:>11}{:>10}  {setting}",
        pair.name,
        (timing.distance * 100.0).round() / 100.0,
        timing.seconds * 1e3,
        timing.cells as f64,
        timing.cells as f64 / timing.seconds / 1e9,
        mebibytes(timing.workspace_bytes),
        timing.touched_bytes.map_or("-".into(), mebibytes),
    )
}

fn object(pair: &TreePair, setting: &Setting, timing: &Timing) -> String {
    serde_json::json!({
        "pair": pair.name,
        "setting": setting.to_string(),
        "distance": timing.distance,
        "seconds": timing.seconds,
        "cells": timing.cells,
        "workspace_bytes": timing.workspace_bytes,
        "touched_bytes": timing.touched_bytes,
    })
    .to_string()
}
