//! The `urted` program: flags in, text out.
#![forbid(unsafe_code)]

mod answer;
mod args;
mod distance;
mod doubt;
mod edges;
mod inspect;
mod job;
mod json;
mod listing;
mod matrix;
mod model;
mod names;
mod nearest;
mod output;
mod progress;
mod rna;
mod text;
mod values;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use args::{Cli, Command};

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Distance(args) => distance::run(&args),
        Command::Matrix(args) => matrix::run(&args),
        Command::Nearest(args) => nearest::run(&args),
        Command::Inspect(args) => inspect::run(&args),
    };
    match result {
        Err(error) if !is_closed_pipe(&error) => {
            output::say(&format!("{error:#}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// The reader has all that it wants, as `head` does.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = error.downcast_ref::<io::Error>();
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
