//! The flags, and the help that they print.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use urted_host::names::{ALGORITHMS, KERNELS};
use urted_host::read::{self, Encoding};
use urted_host::search::Shard;
use urted_host::{Algorithm, Kernel};

use crate::rna::AlignmentFormat;
use crate::values::{
    InputFormat, Layout, Style, input_format, named, parse_cost, parse_shard, thread_count,
};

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
  urted inspect structures.dbn
  urted distance a.dbn b.dbn --costs rna-sequence --alignment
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
  urted distance a.dbn b.dbn --costs rna-sequence    two circular RNAs, by bases and pairs
  urted distance a.dbn b.dbn --costs rna --alignment by structure alone, one above the other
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
  urted matrix --files *.ct --costs rna --output-format csv -o distances.csv.gz
  urted matrix trees.nwk --output-format phylip
  urted matrix new.dbn known.dbn --output-format pairs --max-distance 10
  urted matrix big.dbn.gz --shard 3/16 --output part-03.tsv")]
    Matrix(MatrixArgs),
    /// Find the trees of a file that are nearest to each query
    #[command(after_help = "\
Examples:
  urted nearest query.dbn library.dbn -k 5 --costs rna
  urted nearest --text '(((...)))..' library.dbn --max-distance 8
  urted nearest library.dbn library.dbn --exclude-self --normalized
  urted nearest shape.csv shapes.csv --costs weights --mirror")]
    Nearest(NearestArgs),
    /// Show what is read from files: format, names, sizes, labels and warnings
    #[command(after_help = "\
Examples:
  urted inspect a.dbn b.ct trees.nex
  urted inspect structures/ --json")]
    Inspect(InspectArgs),
}

#[derive(Args)]
pub struct DistanceArgs {
    /// File of the first tree, or of both; - is standard input
    #[arg(required_unless_present = "files")]
    pub a: Option<OsString>,
    /// File of the second tree
    pub b: Option<OsString>,
    /// These files and directories as one collection, in place of the last of A and B
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["b", "text"])]
    pub files: Vec<PathBuf>,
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
    /// RNA: add the two structures one above the other, with B turned to fit
    #[arg(long, help_heading = "Output")]
    pub alignment: bool,
    /// RNA: print nothing but the alignment, as a file of this format
    #[arg(long, value_name = "FORMAT", help_heading = "Output")]
    #[arg(conflicts_with_all = ["json", "mapping", "script", "every_rooting"])]
    pub alignment_format: Option<AlignmentFormat>,
    /// Give base positions, clades or vertex names in the mapping and the script [default: on a terminal]
    #[arg(long, help_heading = "Output")]
    pub positions: bool,
    /// Add the distance at each rooting of B
    #[arg(long, conflicts_with = "rooted", help_heading = "Output")]
    pub every_rooting: bool,
    /// Draw both trees and the edits in this file
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub svg: Option<PathBuf>,
    #[command(flatten)]
    pub common: CommonArgs,
}

impl DistanceArgs {
    pub fn wants_alignment(&self) -> bool {
        self.alignment || self.alignment_format.is_some()
    }
}

#[derive(Args)]
pub struct MatrixArgs {
    /// File or directory of the rows' trees; - is standard input
    #[arg(required_unless_present = "files")]
    pub file: Option<OsString>,
    /// Trees of the columns [default: those of the rows]
    pub file2: Option<OsString>,
    /// These files and directories as one collection, in place of the last of FILE and FILE2
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "file2")]
    pub files: Vec<PathBuf>,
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
    /// File or directory of the trees to search
    #[arg(required_unless_present = "files")]
    pub file: Option<OsString>,
    /// These files and directories as one collection, in place of FILE
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "file")]
    pub files: Vec<PathBuf>,
    /// How many trees to list for each query
    #[arg(short, value_name = "N", default_value = "1")]
    pub k: NonZeroUsize,
    /// QUERY is the tree itself, not a file
    #[arg(long)]
    pub text: bool,
    /// Leave out the query itself: a tree with its name and the same edges
    #[arg(long)]
    pub exclude_self: bool,
    /// Rank by, and print, the distance over the cost of deleting one tree and inserting the other
    #[arg(long, alias = "normalised")]
    pub normalized: bool,
    /// Layout of the output
    #[arg(long, value_name = "LAYOUT", default_value = "tsv")]
    pub output_format: Style,
    #[command(flatten)]
    pub batch: BatchArgs,
    #[command(flatten)]
    pub common: CommonArgs,
}

#[derive(Args)]
pub struct InspectArgs {
    /// Files or directories, each a collection of its own; - is standard input
    #[arg(required_unless_present = "files")]
    pub file: Vec<OsString>,
    /// These files and directories as one more collection
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub files: Vec<PathBuf>,
    /// Print a JSON list, with an object for each collection
    #[arg(long)]
    pub json: bool,
    /// Read the trees as a rooted comparison does
    #[arg(long)]
    pub rooted: bool,
    /// Cap on the input, as 500MB or 2GiB [default: half of the memory]
    #[arg(long, value_name = "SIZE", value_parser = urted_host::parse_size)]
    pub max_memory: Option<usize>,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
pub struct BatchArgs {
    /// Write to this file, which appears whole or not at all; a name in .gz is compressed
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
    /// With rna-sequence or rna-curated: also try the second molecule's reverse complement, and take the nearer
    #[arg(long)]
    pub both_strands: bool,
    /// Sort the children of each node first, so that trees which differ only in order are at 0
    #[arg(long)]
    pub sort_children: bool,
    /// unit; rna-sequence (RNA's bases and pairs); rna-curated (the same, for trusted structures); rna (structure alone, as RNAdistance); weights (branch or edge lengths); features (an edge list's further columns); or a CSV or TSV file [default: unit]
    #[arg(long, value_name = "MODEL|FILE")]
    pub costs: Option<OsString>,
    /// Cost of deleting an edge of A, where no cost file says otherwise; inf forbids [default: 1, or an RNA preset's for a base]
    #[arg(long, value_name = "COST", value_parser = parse_cost, allow_negative_numbers = true)]
    pub delete_cost: Option<f64>,
    /// Cost of inserting an edge of B, where no cost file says otherwise; inf forbids [default: 1, or an RNA preset's for a base]
    #[arg(long, value_name = "COST", value_parser = parse_cost, allow_negative_numbers = true)]
    pub insert_cost: Option<f64>,
    /// Cost of changing a label, where no cost file says otherwise; inf forbids [default: 1, or an RNA preset's for a base]
    #[arg(long, value_name = "COST", value_parser = parse_cost, allow_negative_numbers = true)]
    pub relabel_cost: Option<f64>,
    /// With rna-sequence or rna-curated: breaking or forming a pair costs this for each of its bases
    #[arg(long, value_name = "COST", value_parser = parse_cost, allow_negative_numbers = true)]
    pub bond_cost: Option<f64>,
    /// With --costs features: what each component is multiplied by, as 1,0.5,2 [default: 1]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = parse_cost, allow_negative_numbers = true)]
    pub feature_scales: Option<Vec<f64>>,
    /// Give up on a pair once its distance is known to be above K
    #[arg(long, value_name = "K", value_parser = parse_cost, allow_negative_numbers = true)]
    pub max_distance: Option<f64>,
    /// Cap on the input, the index and the workspaces, as 500MB or 2GiB [default: half of the memory]
    #[arg(long, value_name = "SIZE", value_parser = urted_host::parse_size)]
    pub max_memory: Option<usize>,
    /// All give the same distance; demaine and zhang-shasha need --rooted
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = named(ALGORITHMS))]
    pub algorithm: Algorithm,
    /// Instruction set; all give the same results
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = named(KERNELS))]
    pub kernel: Kernel,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// Format of the trees
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = input_format())]
    pub format: InputFormat,
    /// Encoding of files that are neither UTF-8 nor UTF-16, such as windows-1252
    #[arg(long, value_name = "NAME", value_parser = read::encoding)]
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
    /// Stockholm: read a tree for each sequence, not the consensus
    #[arg(long)]
    pub each_sequence: bool,
}
