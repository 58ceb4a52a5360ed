//! The cost model that the flags ask for.

use std::ffi::OsStr;
use std::path::Path;

use anyhow::{Result, ensure};
use urted_host::{CostRules, Costs, FeatureCosts, Labels, Reader, SequenceCosts};

use crate::args::CommonArgs;

/// Any other value of `--costs` is a file.
const NAMES: [&str; 6] = [
    "rna-sequence",
    "rna-curated",
    "features",
    "unit",
    "rna",
    "weights",
];

/// Owns what [`Costs`] borrow.
pub enum Model {
    Plain(Costs<'static>),
    Rules(CostRules),
    Features(FeatureCosts),
    Sequence(SequenceCosts),
}

impl Model {
    /// `reader` numbers its labels in `labels`.
    pub fn new(args: &CommonArgs, reader: &mut Reader, labels: &Labels) -> Result<Self> {
        let name = args.costs.as_deref().and_then(OsStr::to_str);
        ensure!(
            args.feature_scales.is_none() || name == Some("features"),
            "--feature-scales goes with --costs features"
        );
        let flags = [args.delete_cost, args.insert_cost, args.relabel_cost];
        if let Some(preset) = name.and_then(SequenceCosts::named) {
            ensure!(
                !args.sort_children,
                "--sort-children does not go with costs by sequence, which it would scramble"
            );
            let [delete, insert, relabel] = flags;
            return Ok(Self::Sequence(preset.with(
                delete,
                insert,
                relabel,
                args.bond_cost,
            )?));
        }
        ensure!(
            args.bond_cost.is_none() && !args.both_strands,
            "--bond-cost and --both-strands go with --costs rna-sequence or rna-curated"
        );
        let [delete, insert, relabel] = flags.map(|cost| cost.unwrap_or(1.0));
        let plain = |costs| {
            ensure!(
                flags == [None; 3],
                "--delete-cost, --insert-cost and --relabel-cost go alone or with a cost file, \
                 and with rna-sequence, rna-curated and features: \
                 rna and weights price every edge themselves"
            );
            Ok(Self::Plain(costs))
        };
        let mut rules = match (name, Self::file(args)) {
            (_, Some(file)) => {
                ensure!(
                    file == "-" || Path::new(file).exists(),
                    "--costs takes {} or a file, and there is no file {}",
                    NAMES.join(", "),
                    file.display()
                );
                reader.costs(file)?
            }
            (Some("rna"), _) => return plain(Costs::Rna),
            (Some("weights"), _) => return plain(Costs::Weights),
            (Some("features"), _) => {
                ensure!(
                    args.relabel_cost.is_none(),
                    "--relabel-cost does not go with --costs features, under which a match costs \
                     the distance of the two vectors; --feature-scales multiplies that"
                );
                let scales = args.feature_scales.clone();
                return Ok(Self::Features(FeatureCosts::new(delete, insert, scales)?));
            }
            _ if flags == [None; 3] => return plain(Costs::Unit),
            _ => CostRules::new(labels),
        };
        rules.set_defaults(delete, insert, relabel)?;
        Ok(Self::Rules(rules))
    }

    /// The cost file, if there is one.
    pub fn file(args: &CommonArgs) -> Option<&OsStr> {
        (args.costs.as_deref()).filter(|&costs| NAMES.iter().all(|name| costs != *name))
    }

    pub fn costs(&self) -> Costs<'_> {
        match self {
            Self::Plain(costs) => *costs,
            Self::Rules(rules) => Costs::Rules(rules),
            Self::Features(costs) => Costs::Features(costs),
            Self::Sequence(costs) => Costs::RnaSequence(costs),
        }
    }
}
