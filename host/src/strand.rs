//! The two strands of an RNA molecule.

use urted::Outcome;

use crate::{Costs, Error, ErrorKind, Options, Tree};

/// Words of 8 bases are rare by chance, and short enough to survive mutations.
const WORDS: usize = 4_usize.pow(8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strand {
    Given,
    ReverseComplement,
}

impl Strand {
    /// The strands that `options` try, the given one first.
    pub fn all(options: &Options) -> Result<&'static [Self], Error> {
        match (options.both_strands, options.costs) {
            (false, _) => Ok(&[Self::Given]),
            (true, Costs::RnaSequence(_)) => Ok(&[Self::Given, Self::ReverseComplement]),
            (true, _) => Err(Error::new(
                ErrorKind::Options,
                "--both-strands compares sequences, so it needs --costs rna-sequence or rna-curated",
            )),
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Given => Self::ReverseComplement,
            Self::ReverseComplement => Self::Given,
        }
    }

    pub fn is_reverse(self) -> bool {
        self == Self::ReverseComplement
    }

    /// Whether this strand's outcome wins over the other's. A tie goes to the given strand.
    pub fn wins(self, own: Outcome, other: Outcome) -> bool {
        let [own, other] = [own, other].map(|outcome| distance(outcome).unwrap_or(f64::INFINITY));
        own < other || own == other && self == Self::Given
    }
}

pub fn distance(outcome: Outcome) -> Option<f64> {
    match outcome {
        Outcome::Distance(distance) => Some(distance),
        Outcome::Exceeded | Outcome::NoFiniteEdit => None,
    }
}

/// The strand of `b` that shares more words with `a`. It goes first, and its distance bounds the other's.
pub fn likelier(a: &Tree, b: &Tree) -> Strand {
    let mut is_in_a = vec![false; WORDS];
    words(codes(a)).for_each(|word| is_in_a[word] = true);
    let given = words(codes(b)).filter(|&word| is_in_a[word]);
    let reversed = words(codes(b).rev().map(|code| 3 - code)).filter(|&word| is_in_a[word]);
    match reversed.count() > given.count() {
        true => Strand::ReverseComplement,
        false => Strand::Given,
    }
}

/// The bases as 0 to 3, so that complements add up to 3. Any other letter counts as `U`.
fn codes(tree: &Tree) -> impl DoubleEndedIterator<Item = usize> {
    let code = |letter: u8| {
        b"ACG"
            .iter()
            .position(|base| letter.eq_ignore_ascii_case(base))
    };
    let letters = tree.origin().sequence.as_deref().unwrap_or_default();
    letters.bytes().map(move |letter| code(letter).unwrap_or(3))
}

fn words(codes: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
    codes.scan(0, |word, code| {
        *word = (4 * *word + code) % WORDS;
        Some(*word)
    })
}
