//! `urted distance`: one pair.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use urted_host::Tree;
use urted_host::read::Collection;

use crate::answer::Answer;
use crate::args::DistanceArgs;
use crate::job::{Job, Source};
use crate::output::{self, Output};
use crate::{json, text};

pub fn run(args: &DistanceArgs) -> Result<()> {
    let mut job = Job::new(&args.common)?;
    let given = [("A", &args.a), ("B", &args.b)].into_iter();
    let given = given.filter_map(|(name, argument)| Some((name, argument.as_deref()?)));
    let sources = given.map(|(name, argument)| match args.text {
        true => Source::Text(name, argument),
        false => Source::File(argument),
    });
    let collections = job.read(sources.chain(Source::files(&args.files)))?;
    let (first, second) = (&collections[0], collections.get(1));
    let (trees, sides) = (
        choose(args, first, second)?,
        [first, second.unwrap_or(first)],
    );
    for (side, tree) in sides.into_iter().zip(trees) {
        job.check(side, tree)?;
        ensure!(
            !args.wants_alignment() || tree.origin().is_rna(),
            "--alignment is for RNA structures, and {}, tree {} is none; \
             --mapping and --script are for any trees",
            side.source,
            tree.name()
        );
    }
    let create = |path| job.output(Some(path), "SVG");
    let svg = args.svg.as_deref().map(create).transpose()?;

    let answer = Answer::new(args, job.options(), trees)?;
    let titles = [0, 1].map(|side| title(sides[side], trees[side]));
    let titles = titles.each_ref().map(String::as_str);
    let text = match args.alignment_format {
        Some(format) => format.write(answer.alignment.as_ref(), titles)?,
        None if args.json => json::text(&json::answer(args, &answer)) + "\n",
        None => text::answer(args, &answer)?,
    };

    // The picture takes the place of the text on standard output.
    let mut is_printed = false;
    if let Some(mut svg) = svg {
        match answer
            .mapping
            .as_ref()
            .and_then(|mapping| mapping.svg(titles))
        {
            Some(picture) => {
                svg.write(&picture)?;
                svg.finish()?;
                is_printed = args.svg.as_deref() == Some(Path::new("-"));
            }
            None => output::warn("there is no distance, so no picture was written"),
        }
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
