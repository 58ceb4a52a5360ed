//! Pairs of trees on which shortcuts fire. Their labels are placeholders, which `costs` replaces.

use urted_tests::generate::{EDITS, Edit, FIRST_LETTER, SHAPES, Shape, edited, periodic, rerooted};
use urted_tests::plane::Dart;
use urted_tests::{Plane, Rng, pick};

/// Time grows with the cube of the size, so each class of sizes takes about as long as the next.
fn edges(rng: &mut Rng) -> usize {
    match rng.usize(..1000) {
        0..60 => rng.usize(0..=8),
        60..180 => rng.usize(9..=32),
        180..880 => rng.usize(33..=64),
        880..982 => rng.usize(65..=130),
        982..998 => rng.usize(131..=260),
        _ => rng.usize(261..=600),
    }
}

fn tree(edges: usize, rng: &mut Rng) -> Plane {
    let letters = pick(rng, &[1, 1, 2, 2, 3, 6, 30]);
    let tree = pick(rng, &SHAPES).tree(edges, letters, rng);
    match rng.usize(..6) {
        0 => with_rare_labels(&tree, rng),
        _ => tree,
    }
}

/// As in a syntax tree, inner edges share a few labels, and many leaves have one of their own.
fn with_rare_labels(tree: &Plane, rng: &mut Rng) -> Plane {
    let mut edges = tree.edges();
    for edge in edges.iter_mut().filter(|edge| edge.descendants == 0) {
        edge.label = FIRST_LETTER + 4 + skewed(4 * tree.len() + 1, rng) as u32;
    }
    Plane::from_edges(&edges)
}

/// A number below `end`, with every order of magnitude as likely.
pub fn skewed(end: usize, rng: &mut Rng) -> usize {
    ((end as f64 + 1.0).powf(rng.f64()) as usize - 1).min(end - 1)
}

/// Copies of `pieces` at any places of a small tree.
fn assembled(edges: usize, pieces: &[Plane], rng: &mut Rng) -> Plane {
    let (mut tree, is_flat) = (tree(skewed(edges / 4 + 1, rng), rng), rng.bool());
    while tree.len() < edges {
        let at = if is_flat {
            0
        } else {
            rng.usize(..tree.rootings())
        };
        tree = tree.grafted(at, &pick(rng, pieces));
    }
    tree
}

fn piece(most_edges: usize, rng: &mut Rng) -> Plane {
    tree(1 + skewed(most_edges.max(1), rng), rng)
}

/// One label throughout but for a few edges, which a shortcut must not take for twins of the rest.
fn nearly_plain(edges: usize, rng: &mut Rng) -> Plane {
    let any = pick(rng, &SHAPES);
    let plain = pick(rng, &[Shape::Star, any]).tree(edges, 1, rng);
    edited(&plain, rng.usize(..4), &[Edit::Relabel], 3, rng)
}

fn near(tree: &Plane, rng: &mut Rng) -> Plane {
    let edits = 1 + skewed(tree.len() / 4 + 2, rng);
    let one_kind = [pick(rng, &EDITS)];
    let kinds = pick(rng, &[&EDITS[..], &EDITS, &one_kind]);
    edited(tree, edits, kinds, pick(rng, &[1, 4, 50]), rng)
}

/// Two trees, and what kind of pair they are.
pub fn pair(rng: &mut Rng) -> (Plane, Plane, &'static str) {
    let n = edges(rng);
    let m = rng.usize(n - n / 3..=n);
    let (a, b, kind) = match rng.usize(..24) {
        0..5 => (tree(n, rng), tree(m, rng), "unrelated"),
        5..7 => {
            let (n, m) = ((n << rng.usize(..3)).min(600), skewed(n / 2 + 1, rng));
            (tree(n, rng), tree(m, rng), "lopsided")
        }
        7 => {
            let a = tree(n, rng);
            (a.clone(), a, "equal")
        }
        8..12 => {
            let a = tree(n, rng);
            (near(&a, rng), a, "near")
        }
        12..15 => {
            let piece = piece(n / 2, rng);
            let copies = (n / piece.len()).max(1);
            let [a, b] = [copies, copies - rng.usize(..2)].map(|copies| {
                let tree = periodic(&piece, copies);
                if rng.bool() { near(&tree, rng) } else { tree }
            });
            (a, b, "periodic")
        }
        15..18 => {
            let pieces: Vec<_> = (0..rng.usize(1..5)).map(|_| piece(n / 4, rng)).collect();
            let (a, b) = (assembled(n, &pieces, rng), assembled(m, &pieces, rng));
            (a, b, "repeated subtrees")
        }
        18 | 19 => {
            // Related parts in another order, or nearly the same part twice: several rootings are good.
            let first = tree(n / 3 + 1, rng);
            let parts = [near(&first, rng), tree(n / 3, rng), first];
            let [a, b] = [(); 2].map(|()| {
                let mut parts = parts.clone();
                rng.shuffle(&mut parts);
                let joined = |whole: Plane, part| whole.grafted(0, &near(part, rng));
                parts.iter().fold(Plane::default(), joined)
            });
            (a, b, "shuffled parts")
        }
        20 | 21 => {
            // The corridor is narrow, but for one jump.
            let part = piece(n, rng);
            let a = part.grafted(
                rng.usize(..part.rootings()),
                &tree(n.saturating_sub(part.len()), rng),
            );
            (a, near(&part, rng), "a part of the other")
        }
        _ => {
            let m = if rng.bool() { m } else { skewed(m + 1, rng) };
            (nearly_plain(n, rng), nearly_plain(m, rng), "nearly plain")
        }
    };
    let (a, b) = if rng.bool() { (a, b) } else { (b, a) };
    let b = if rng.usize(..5) == 0 { b.mirrored() } else { b };
    let b = if rng.usize(..3) == 0 {
        b
    } else {
        rerooted(&b, rng)
    };
    (numbered(&a, rng), numbered(&b, rng), kind)
}

/// Numbers are the caller's, so they need not start at 0.
fn numbered(tree: &Plane, rng: &mut Rng) -> Plane {
    let flip = pick(rng, &[0, 0, 0, u32::MAX]);
    tree.map(|dart| Dart {
        number: dart.number ^ flip,
        ..dart
    })
}
