//! The script of a mapping.

use super::names::Names;
use super::{Name, ScriptError, Step, check_scratch};
use crate::base::report::{Mapping, Pair};
use crate::cost::Costs;
use crate::tree::build::tour::{Dart, Tour};
use crate::tree::build::words::{NONE, Words};
use crate::tree::{Edge, Tree};

/// Gives `emit` the steps of a mapping from `a` to `b`, in order and in linear time. Under the costs
/// of the comparison they add up to its distance.
///
/// The [module's page](crate::script) has an example.
///
/// # Errors
/// Those of [`from_pairs`], and [`ScriptError::NoMapping`] if the comparison gave no distance.
pub fn from_mapping(
    a: Tree,
    b: Tree,
    mapping: &Mapping,
    costs: &Costs,
    scratch: &mut [u32],
    emit: &mut dyn FnMut(Step),
) -> Result<(), ScriptError> {
    mapping.report.distance().ok_or(ScriptError::NoMapping)?;
    let rooting = (mapping.rooting, mapping.report.mirrored);
    from_pairs(a, b, mapping.pairs, rooting, costs, scratch, emit)
}

/// As [`from_mapping`], for pairs from anywhere and in any order, with B's rooting and whether B is
/// mirrored. Pairs that are no mapping are refused before the first step. [`Pair::reversed`] is not read.
///
/// # Errors
/// - [`ScriptError::ScratchTooSmall`] and [`ScriptError::DuplicateNumber`].
/// - Of the pairs: [`ScriptError::InvalidPair`] and [`ScriptError::InvalidMapping`].
/// - [`ScriptError::Core`] if an edge has no valid cost, which can come after some steps.
pub fn from_pairs(
    a: Tree,
    b: Tree,
    pairs: &[Pair],
    (rooting, mirrored): (u32, bool),
    costs: &Costs,
    mut scratch: &mut [u32],
    emit: &mut dyn FnMut(Step),
) -> Result<(), ScriptError> {
    check_scratch(a.len(), b.len(), scratch)?;
    if rooting as usize >= b.rootings() {
        return Err(ScriptError::InvalidMapping);
    }
    let target = Target {
        partners: Partners::new(a, b, pairs, &mut scratch)?,
        tour: Tour::new(b, &mut scratch),
        rooting,
        mirrored,
    };
    target.check_order(Tour::new(a, &mut scratch))?;

    for (index, edge) in (0..NONE).zip(a.edges()) {
        if target.partners.in_b(index).is_none() {
            let (edge, cost) = (edge.number, costs.delete(edge)?);
            emit(Step::Contract { edge, cost });
        }
    }
    for (index, edge) in (0..NONE).zip(a.edges()) {
        let Some(partner) = target.partners.in_b(index) else {
            continue;
        };
        let cost = costs.relabel(edge, partner)?;
        let same_weight = edge.weight.to_bits() == partner.weight.to_bits();
        if cost != 0.0 || edge.label != partner.label || !same_weight {
            emit(Step::Relabel {
                edge: edge.number,
                partner: partner.number,
                label: partner.label,
                weight: partner.weight,
                cost,
            });
        }
    }
    target.uncontract(costs, scratch, emit)?;
    if mirrored {
        emit(Step::Mirror);
    }
    Ok(())
}

/// For each edge of either tree, the index of its partner in the other.
struct Partners<'a> {
    a: Tree<'a>,
    b: Tree<'a>,
    of_a: Words<'a>,
    of_b: Words<'a>,
}

impl<'a> Partners<'a> {
    fn new<'s: 'a>(
        a: Tree<'a>,
        b: Tree<'a>,
        pairs: &[Pair],
        scratch: &mut &'s mut [u32],
    ) -> Result<Self, ScriptError> {
        let mut of_a = Words::take(scratch, a.len(), NONE);
        let mut of_b = Words::take(scratch, b.len(), NONE);
        let a_names = Names::of(a, Name::A, scratch)?;
        let b_names = Names::of(b, Name::B, scratch)?;
        for (index, pair) in pairs.iter().enumerate() {
            let (from, to) = (a_names.find(pair.a).zip(b_names.find(pair.b)))
                .filter(|&(from, to)| of_a.get(from) == NONE && of_b.get(to) == NONE)
                .ok_or(ScriptError::InvalidPair { index })?;
            of_a.set(from, to);
            of_b.set(to, from);
        }
        Ok(Self { a, b, of_a, of_b })
    }

    fn in_b(&self, a_index: u32) -> Option<&Edge> {
        self.b.edges().get(self.of_a.get(a_index) as usize)
    }

    fn in_a(&self, b_index: u32) -> Option<&Edge> {
        self.a.edges().get(self.of_b.get(b_index) as usize)
    }

    /// What the script calls an edge of B.
    fn name(&self, b_index: u32) -> Option<Name> {
        match self.in_a(b_index) {
            Some(edge) => Some(Name::A(edge.number)),
            None => Some(Name::B(self.b.edges().get(b_index as usize)?.number)),
        }
    }
}

/// B as the script builds it: from its rooting, and backwards if mirrored.
struct Target<'a> {
    partners: Partners<'a>,
    tour: Tour<'a>,
    rooting: u32,
    mirrored: bool,
}

impl Target<'_> {
    fn walk(&self) -> impl Iterator<Item = Dart> {
        self.tour.walk(self.rooting, self.mirrored)
    }

    fn is_matched(&self, dart: &Dart) -> bool {
        self.partners.in_a(dart.index).is_some()
    }

    /// The pairs are a mapping exactly if both walks meet them in the same order.
    fn check_order(&self, a: Tour) -> Result<(), ScriptError> {
        let in_a = a
            .walk(0, false)
            .map(|dart| self.partners.of_a.get(dart.index))
            .filter(|&partner| partner != NONE);
        let in_b = self.walk().filter(|dart| self.is_matched(dart));
        if in_a.eq(in_b.map(|dart| dart.index)) {
            Ok(())
        } else {
            Err(ScriptError::InvalidMapping)
        }
    }

    /// Uncontracts in preorder. An edge's parent then exists, and all that follows it is of A.
    fn uncontract(
        &self,
        costs: &Costs,
        mut scratch: &mut [u32],
        emit: &mut dyn FnMut(Step),
    ) -> Result<(), ScriptError> {
        let edges = self.partners.b.len();
        let mut parents = Words::take(&mut scratch, edges, NONE);
        let mut returns = Words::take(&mut scratch, edges, NONE);
        // The matched edges below an edge with no other matched edge between.
        let mut adopted = Words::take(&mut scratch, edges, 0);
        let mut above = NONE;
        for dart in self.walk() {
            if let Some(time) = dart.returns {
                parents.set(dart.index, above);
                returns.set(dart.index, time);
                above = dart.index;
            } else {
                above = parents.get(dart.index);
                let matched = self.is_matched(&dart);
                adopted.add(above, if matched { 1 } else { adopted.get(dart.index) });
            }
        }

        let mut matched = self.walk().filter(|dart| self.is_matched(dart));
        let mut next_matched = matched.next();
        for dart in self.walk() {
            if self.is_matched(&dart) {
                next_matched = matched.next();
            } else if dart.returns.is_some() {
                // The root, as NONE, has no name and returns after everything.
                let parent = parents.get(dart.index);
                let first = next_matched.filter(|next| next.time < returns.get(parent));
                emit(Step::Uncontract {
                    edge: dart.edge.number,
                    label: dart.edge.label,
                    weight: dart.edge.weight,
                    vertex: self.partners.name(parent),
                    first: first.and_then(|next| self.partners.name(next.index)),
                    count: adopted.get(dart.index),
                    cost: costs.insert(&dart.edge)?,
                });
            }
        }
        Ok(())
    }
}
