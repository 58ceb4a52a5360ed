//! The distance from its definition on bases and pairs. It knows no tree.
//!
//! An alignment is a chain of columns. Each paired base has a bond on either side, and a bond joins
//! the two *gaps* between bases that lie outside its pair, or the two inside. An alignment keeps
//! a bond of A as one of B if it can pass through both ends of the two at once.

use std::collections::HashMap;

/// Delete, insert, mismatch, bond, the discount between paired bases, and a change of pairing.
pub type Prices = [f64; 6];

#[derive(Clone, Debug, PartialEq)]
pub struct Molecule {
    pub letters: Vec<u8>,
    pub mates: Vec<Option<usize>>,
}

impl Molecule {
    pub fn structure(&self) -> String {
        let symbol = |(base, mate): (usize, &Option<usize>)| {
            mate.map_or('.', |mate| if mate > base { '(' } else { ')' })
        };
        self.mates.iter().enumerate().map(symbol).collect()
    }

    /// The bases in this order.
    pub fn in_order(&self, order: &[usize]) -> Self {
        let place = |base| order.iter().position(|&own| own == base);
        Self {
            letters: order.iter().map(|&base| self.letters[base]).collect(),
            mates: (order.iter().map(|&base| place(self.mates[base]?))).collect(),
        }
    }

    pub fn opened_at(&self, start: usize) -> Self {
        let length = self.letters.len();
        self.in_order(&Vec::from_iter((start..length).chain(0..start)))
    }

    pub fn reversed(&self) -> Self {
        self.in_order(&Vec::from_iter((0..self.letters.len()).rev()))
    }

    pub fn complemented(&self) -> Self {
        let complement =
            |letter: &u8| b"UGCANYR"[b"ACGUNRY".iter().position(|own| own == letter).unwrap()];
        Self {
            letters: self.letters.iter().map(complement).collect(),
            mates: self.mates.clone(),
        }
    }

    /// What a reader passes from end to end.
    fn items(&self) -> Vec<Item> {
        let mut items = Vec::new();
        for (base, (&letter, mate)) in self.letters.iter().zip(&self.mates).enumerate() {
            items.extend(mate.map(|mate| Item::Bond(base, mate > base)));
            items.push(Item::Base(letter, mate.is_some()));
            items.extend(mate.map(|mate| Item::Bond(mate, mate > base)));
        }
        items
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Item {
    /// A letter, and whether it is paired.
    Base(u8, bool),
    /// An end of a bond: the bond's name, and whether the other end is still to come.
    Bond(usize, bool),
}

pub fn can_be_alike(a: u8, b: u8) -> bool {
    let meaning = |letter| match letter {
        b'N' => b"ACGU".to_vec(),
        b'R' => b"AG".to_vec(),
        b'Y' => b"CU".to_vec(),
        plain => vec![plain],
    };
    meaning(a).iter().any(|base| meaning(b).contains(base))
}

struct Search {
    items: [Vec<Item>; 2],
    prices: Prices,
    known: HashMap<[usize; 4], f64>,
}

impl Search {
    /// The cheapest alignment of two stretches. A bond that is not kept pays half at each end.
    fn cheapest(&mut self, stretches @ [a, a_end, b, b_end]: [usize; 4]) -> f64 {
        if let Some(&cost) = self.known.get(&stretches) {
            return cost;
        }
        let [delete, insert, mismatch, bond, discount, change] = self.prices;
        let firsts = [&self.items[0][a..a_end], &self.items[1][b..b_end]];
        let [x, y] = firsts.map(|items| items.first().copied());
        let alone = |item, gap| {
            if let Item::Base(..) = item {
                gap
            } else {
                bond / 2.0
            }
        };
        let mut best = if (x, y) == (None, None) {
            0.0
        } else {
            f64::INFINITY
        };
        if let Some(x) = x {
            best = best.min(alone(x, delete) + self.cheapest([a + 1, a_end, b, b_end]));
        }
        if let Some(y) = y {
            best = best.min(alone(y, insert) + self.cheapest([a, a_end, b + 1, b_end]));
        }
        match (x, y) {
            (Some(Item::Base(x, x_paired)), Some(Item::Base(y, y_paired))) => {
                let differ = mismatch - if x_paired && y_paired { discount } else { 0.0 };
                let cost = if can_be_alike(x, y) {
                    0.0
                } else {
                    differ.max(0.0)
                } + if x_paired == y_paired { 0.0 } else { change };
                best = best.min(cost + self.cheapest([a + 1, a_end, b + 1, b_end]));
            }
            (Some(Item::Bond(x, true)), Some(Item::Bond(y, true))) => {
                let i = (a..a_end).find(|&at| self.items[0][at] == Item::Bond(x, false));
                let j = (b..b_end).find(|&at| self.items[1][at] == Item::Bond(y, false));
                if let Some((i, j)) = i.zip(j) {
                    let within = self.cheapest([a + 1, i, b + 1, j]);
                    best = best.min(within + self.cheapest([i + 1, a_end, j + 1, b_end]));
                }
            }
            _ => {}
        }
        self.known.insert(stretches, best);
        best
    }
}

/// The distance of the molecules as they are opened.
pub fn linear(a: &Molecule, b: &Molecule, prices: Prices) -> f64 {
    let items = [a.items(), b.items()];
    let whole = [0, items[0].len(), 0, items[1].len()];
    let known = HashMap::new();
    Search {
        items,
        prices,
        known,
    }
    .cheapest(whole)
}

/// The least over every opening of both circles.
pub fn circular(a: &Molecule, b: &Molecule, prices: Prices) -> f64 {
    let openings = |molecule: &Molecule| -> Vec<Molecule> {
        let starts = 0..molecule.letters.len().max(1);
        starts.map(|start| molecule.opened_at(start)).collect()
    };
    let (a, b) = (openings(a), openings(b));
    let distances = a
        .iter()
        .flat_map(|a| b.iter().map(move |b| linear(a, b, prices)));
    distances.fold(f64::INFINITY, f64::min)
}
