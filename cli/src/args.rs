//! The flags, and the help that they print.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use urted_host::read::{Encoding, Format};
use urted_host::search::Shard;

/// The exact edit distance between unrooted ordered trees.
///
/// A tree keeps the cyclic order at each vertex and has no root: circular RNA, shape skeletons and
/// other plane trees. Unrooted is not unordered: swapping two clades of a phylogeny counts as a change.
#[derive(Parser)]
#[command(
    name = "urted",
    version,
    after_help = "\
Examples:
  urted distance a.dbn b.dbn --costs rna
  urted distance --text '{{a}{b}{c}}' '{{b}{c}{a}}'
  urted matrix structures.dbn --costs rna --output distances.tsv
  urted nearest query.nwk library.nex -k 5"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compare two trees
    #[command(after_help = "\
Examples:
  urted distance a.dbn b.dbn --costs rna             two circular RNA structures
  urted distance pair.dbn --costs rna --rooted       a file of two, as linear molecules
  urted distance --text '(a,b,c);' '(a,c,b);' --mirror
  urted distance trees.nex --tree-a best --tree-b 7  two of many, by name or number
  urted distance a.tree b.tree --script --svg edits.svg
  urted distance a.tree b.tree --mapping --json --max-distance 20")]
    Distance(DistanceArgs),
    /// Compare all pairs of trees in one file, or between two
    #[command(after_help = "\
Examples:
  urted matrix structures.dbn --costs rna --output distances.tsv
  urted matrix trees.nwk --output-format phylip
  urted matrix new.dbn known.dbn --output-format pairs --max-distance 10
  urted matrix big.dbn.gz --shard 3/16 --output part-03.tsv")]
    Matrix(MatrixArgs),
    /// Find the trees of a file that are nearest to each query
    #[command(after_help = "\
Examples:
  urted nearest query.dbn library.dbn -k 5 --costs rna
  urted nearest --text '(((...)))..' library.dbn --max-distance 8
  urted nearest shape.csv shapes.csv --costs weights --mirror")]
    Nearest(NearestArgs),
}

#[derive(Args)]
pub struct DistanceArgs {
    /// File of the first tree, or of both; - is standard input
    pub a: OsString,
    /// File of the second tree
    pub b: Option<OsString>,
    /// A and B are the trees themselves, not files
    #[arg(long)]
    pub text: bool,
    /// Which tree of A, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    pub tree_a: Option<String>,
    /// Which tree of B, or of A if there is no B
    #[arg(long, value_name = "NAME")]
    pub tree_b: Option<String>,
    /// Threads for this one comparison
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = thread_count())]
    pub threads: u16,
    /// Print one JSON object
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    /// Print the distance over the cost of deleting A and inserting B, from 0 to 1
    #[arg(long, alias = "normalised", help_heading = "Output")]
    pub normalized: bool,
    /// Add the matched edges, numbered from 0 as they open in the input
    #[arg(long, help_heading = "Output")]
    pub mapping: bool,
    /// Add the edits that turn A into B
    #[arg(long, help_heading = "Output")]
    pub script: bool,
    /// Add the distance at each rooting of B
    #[arg(long, conflicts_with = "rooted", help_heading = "Output")]
    pub every_rooting: bool,
    /// Draw both trees and the edits in this file
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Args)]
pub struct MatrixArgs {
    /// Trees of the rows; - is standard input
    pub file: OsString,
    /// Trees of the columns [default: those of the rows]
    pub file2: Option<OsString>,
    /// Layout of the output [default: tsv, or pairs with --shard]
    #[arg(long, value_name = "LAYOUT")]
    pub output_format: Option<Layout>,
    /// Compute part I of N of the pair list, I from 1 to N; in order, the parts make up the list
    #[arg(long, value_name = "I/N", value_parser = parse_shard)]
    pub shard: Option<Shard>,
    /// Print each distance over the cost of deleting one tree and inserting the other
    #[arg(long, alias = "normalised")]
    pub normalized: bool,
    #[command(flatten)]
    pub batch: BatchArgs,
    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Args)]
pub struct NearestArgs {
    /// File of the queries; - is standard input
    pub query: OsString,
    /// File of the trees to search
    pub file: OsString,
    /// How many trees to list for each query
    #[arg(short, value_name = "N", default_value = "1")]
    pub k: NonZeroUsize,
    /// QUERY is the tree itself, not a file
    #[arg(long)]
    pub text: bool,
    #[command(flatten)]
    pub batch: BatchArgs,
    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Args)]
pub struct BatchArgs {
    /// Write to this file, which appears whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Pairs to compare at once [default: all cores]
    #[arg(long, value_name = "N", value_parser = thread_count())]
    pub threads: Option<u16>,
}

#[derive(Args)]
#[command(next_help_heading = "Comparison")]
pub struct CommonArgs {
    /// Keep the roots as written: the classic tree edit distance
    #[arg(long)]
    pub rooted: bool,
    /// Also try the second tree's reflection, and take the nearer
    #[arg(long)]
    pub mirror: bool,
    /// unit; rna (RNAdistance's); weights (branch or edge lengths); or a CSV or TSV file
    #[arg(long, value_name = "MODEL|FILE", default_value = "unit")]
    pub costs: OsString,
    /// Give up on a pair once its distance is known to be above K
    #[arg(long, value_name = "K", value_parser = parse_bound, allow_negative_numbers = true)]
    pub max_distance: Option<f64>,
    /// Workspace for all threads together, as 500MB or 2GiB [default: half of the memory]
    #[arg(long, value_name = "SIZE", value_parser = urted_host::parse_size)]
    pub max_memory: Option<usize>,
    /// All give the same distance; demaine and zhang-shasha need --rooted
    #[arg(long, value_name = "NAME", default_value = "auto")]
    pub algorithm: Algorithm,
    /// Instruction set; all give the same results
    #[arg(long, value_name = "NAME", default_value = "auto")]
    pub kernel: Kernel,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// Format of the trees
    #[arg(long, value_name = "NAME", default_value = "auto")]
    pub format: InputFormat,
    /// Encoding of files that are neither UTF-8 nor UTF-16, such as windows-1252
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    pub encoding: Option<&'static Encoding>,
    /// Newick: keep an unlabelled root with two children
    #[arg(long)]
    pub keep_root: bool,
    /// Newick: ignore the labels of inner nodes, such as support values
    #[arg(long)]
    pub ignore_inner_labels: bool,
    /// Newick: read _ as a blank in a label without quotes, as the standard does
    #[arg(long)]
    pub underscores_as_blanks: bool,
    /// RNA: read crossing pairs (pseudoknots) as unpaired bases
    #[arg(long)]
    pub unpair_crossing: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum InputFormat {
    Auto,
    Bracket,
    Newick,
    Nexus,
    DotBracket,
    EdgeList,
    Ct,
    Bpseq,
    Stockholm,
    St,
}

impl From<InputFormat> for Option<Format> {
    fn from(format: InputFormat) -> Self {
        Some(match format {
            InputFormat::Auto => return None,
            InputFormat::Bracket => Format::Bracket,
            InputFormat::Newick => Format::Newick,
            InputFormat::Nexus => Format::Nexus,
            InputFormat::DotBracket => Format::DotBracket,
            InputFormat::EdgeList => Format::EdgeList,
            InputFormat::Ct => Format::Ct,
            InputFormat::Bpseq => Format::Bpseq,
            InputFormat::Stockholm => Format::Stockholm,
            InputFormat::St => Format::St,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Layout {
    Tsv,
    Phylip,
    Pairs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Algorithm {
    Auto,
    Cubic,
    Loglog,
    Klein,
    Demaine,
    ZhangShasha,
}

impl From<Algorithm> for urted::Algorithm {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::Auto => Self::Auto,
            Algorithm::Cubic => Self::Cubic,
            Algorithm::Loglog => Self::LogLog,
            Algorithm::Klein => Self::Klein,
            Algorithm::Demaine => Self::Demaine,
            Algorithm::ZhangShasha => Self::ZhangShasha,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Kernel {
    Auto,
    Portable,
    Sse2,
    Avx2,
    Avx512,
    Neon,
}

impl From<Kernel> for urted::Kernel {
    fn from(kernel: Kernel) -> Self {
        match kernel {
            Kernel::Auto => Self::Auto,
            Kernel::Portable => Self::Portable,
            Kernel::Sse2 => Self::Sse2,
            Kernel::Avx2 => Self::Avx2,
            Kernel::Avx512 => Self::Avx512,
            Kernel::Neon => Self::Neon,
        }
    }
}

fn parse_shard(text: &str) -> Result<Shard, &'static str> {
    let shard = |(part, parts): (&str, &str)| Shard::new(part.parse().ok()?, parts.parse().ok()?);
    (text.split_once('/').and_then(shard)).ok_or("write I/N with I from 1 to N, such as 1/8")
}

fn thread_count() -> clap::builder::RangedI64ValueParser<u16> {
    value_parser!(u16).range(1..=4096)
}

fn parse_bound(text: &str) -> Result<f64, &'static str> {
    let bound = text.parse().ok().filter(|&bound| bound >= 0.0);
    bound.ok_or("it must be a number, 0 or more")
}

fn parse_encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("unknown encoding; some are windows-1252, macintosh, shift_jis and gb18030")
}
