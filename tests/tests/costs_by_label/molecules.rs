//! Molecules as bases and pairs, and their distance with no tree, label or table.
//!
//! A pair of the bases i and j is two arcs over the sequence: one from before i to after j, and one
//! from after i to before j. An alignment may keep arcs of A as arcs of B if all their ends keep
//! their order among each other and among the aligned bases.

use urted::rna::Model;
use urted_tests::{Rng, pick};

#[derive(Clone, Debug)]
pub struct Molecule {
    pub sequence: Vec<u8>,
    pub mates: Vec<Option<usize>>,
}

/// What lies along a molecule.
#[derive(Clone, Copy, PartialEq)]
enum Token {
    Base {
        letter: u8,
        is_paired: bool,
    },
    /// An end of the arc with this name.
    End(usize),
}

impl Molecule {
    pub fn parse(sequence: &str, structure: &str) -> Self {
        let (mut mates, mut open) = (vec![None; structure.len()], Vec::new());
        for (j, symbol) in structure.bytes().enumerate() {
            if symbol == b'(' {
                open.push(j);
            } else if symbol == b')' {
                let i = open.pop().unwrap();
                (mates[i], mates[j]) = (Some(j), Some(i));
            }
        }
        let sequence = sequence.into();
        Self { sequence, mates }
    }

    pub fn any(bases: usize, letters: &[u8], rng: &mut Rng) -> Self {
        let (mut structure, mut depth) = (String::new(), 0);
        for left in (1..=bases).rev() {
            let symbol = match pick(rng, &['.', '(', ')']) {
                _ if depth == left => ')',
                '(' if depth + 2 > left => '.',
                ')' if depth == 0 => '.',
                symbol => symbol,
            };
            depth = depth + usize::from(symbol == '(') - usize::from(symbol == ')');
            structure.push(symbol);
        }
        let sequence: String = (0..bases).map(|_| pick(rng, letters) as char).collect();
        Self::parse(&sequence, &structure)
    }

    pub fn len(&self) -> usize {
        self.sequence.len()
    }

    /// The same circle, read from the base at `start`.
    pub fn opened_at(&self, start: usize) -> Self {
        let mut turned = self.clone();
        turned.sequence.rotate_left(start);
        turned.mates.rotate_left(start);
        for mate in turned.mates.iter_mut().flatten() {
            *mate = (*mate + self.len() - start) % self.len();
        }
        turned
    }

    pub fn dot_bracket(&self) -> Vec<u8> {
        let symbol = |(i, mate): (usize, &Option<usize>)| match *mate {
            None => b'.',
            Some(j) if j > i => b'(',
            Some(_) => b')',
        };
        self.mates.iter().enumerate().map(symbol).collect()
    }

    /// An arc is named by the base that it starts before, on the way round the circle.
    fn tokens(&self) -> Vec<Token> {
        let bases = self.sequence.iter().zip(&self.mates).enumerate();
        let tokens = bases.flat_map(|(i, (&letter, &mate))| {
            let is_paired = mate.is_some();
            let base = Token::Base { letter, is_paired };
            [
                mate.map(|_| Token::End(i)),
                Some(base),
                mate.map(Token::End),
            ]
        });
        tokens.flatten().collect()
    }
}

/// The bases that a letter stands for.
pub fn meaning(letter: u8) -> &'static str {
    let codes =
        "A:A C:C G:G U:U T:U R:AG Y:CU S:CG W:AU K:GU M:AC B:CGU D:AGU H:ACU V:ACG N:ACGU X:ACGU";
    let is_it = |code: &&str| code.as_bytes()[0] == letter.to_ascii_uppercase();
    codes.split(' ').find(is_it).map_or("", |code| &code[2..])
}

pub fn substitution(model: &Model, a: (u8, bool), b: (u8, bool)) -> f64 {
    let differ = !meaning(a.0).chars().any(|base| meaning(b.0).contains(base));
    let mismatch = if differ { model.mismatch } else { 0.0 };
    match (a.1, b.1) {
        (true, true) => (mismatch - model.paired_discount).max(0.0),
        (false, false) => mismatch,
        _ => mismatch + model.pairing_change,
    }
}

/// Between the molecules as they are opened.
pub fn linear_distance(a: &Molecule, b: &Molecule, model: &Model) -> f64 {
    align(&a.tokens(), &b.tokens(), model)
}

pub fn circular_distance(a: &Molecule, b: &Molecule, model: &Model) -> f64 {
    let (a, mut b) = (a.tokens(), b.tokens());
    let mut best = align(&a, &b, model);
    for _ in 1..b.len() {
        b.rotate_left(1);
        best = best.min(align(&a, &b, model));
    }
    best
}

/// Fills the cost of every stretch of `a` against every stretch of `b`, by their last tokens. Each
/// end of an arc that is not kept pays half.
fn align(a: &[Token], b: &[Token], model: &Model) -> f64 {
    let (n, m) = (a.len() + 1, b.len() + 1);
    let at = |i: usize, j: usize, k: usize, l: usize| ((i * n + j) * m + k) * m + l;
    let gap = |token: Token, of_base: f64| match token {
        Token::Base { .. } => of_base,
        Token::End(_) => model.bond / 2.0,
    };
    let other_end = |tokens: &[Token], start: usize, last: usize| {
        (start..last).find(|&place| tokens[place] == tokens[last])
    };
    let stretches = |ends: usize| {
        (0..ends)
            .rev()
            .flat_map(move |i| (i..ends).map(move |j| (i, j)))
    };
    let mut cost = vec![0.0; n * n * m * m];
    for (i, j) in stretches(n) {
        for (k, l) in stretches(m).filter(|&(k, l)| i < j || k < l) {
            let mut best = f64::INFINITY;
            if i < j {
                best = best.min(cost[at(i, j - 1, k, l)] + gap(a[j - 1], model.delete));
            }
            if k < l {
                best = best.min(cost[at(i, j, k, l - 1)] + gap(b[l - 1], model.insert));
            }
            match (a[i..j].last(), b[k..l].last()) {
                (
                    Some(&Token::Base {
                        letter: x,
                        is_paired: p,
                    }),
                    Some(&Token::Base {
                        letter: y,
                        is_paired: q,
                    }),
                ) => {
                    best =
                        best.min(cost[at(i, j - 1, k, l - 1)] + substitution(model, (x, p), (y, q)))
                }
                (Some(Token::End(_)), Some(Token::End(_))) => {
                    if let Some((x, y)) = other_end(a, i, j - 1).zip(other_end(b, k, l - 1)) {
                        best =
                            best.min(cost[at(i, x, k, y)] + cost[at(x + 1, j - 1, y + 1, l - 1)]);
                    }
                }
                _ => {}
            }
            cost[at(i, j, k, l)] = best;
        }
    }
    cost[at(0, n - 1, 0, m - 1)]
}
