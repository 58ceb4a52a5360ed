//! Pairs of trees, read or generated.

use std::fs;
use std::path::Path;

use urted_tests::generate::{EDITS, SHAPES, Shape, edited, rerooted};
use urted_tests::plane::Alphabet;
use urted_tests::{Case, Plane, Rng};

use crate::Result;
use crate::setting::Mode;

const LETTERS: u32 = 4;
const NEAR_EDITS: usize = 20;

/// Two trees with an edge for every node, as a rooted comparison reads them.
pub struct TreePair {
    pub name: String,
    a: Plane,
    b: Plane,
}

impl TreePair {
    pub fn read_folder(folder: &Path) -> Result<Vec<Self>> {
        let failed = |path: &Path, error| format!("{}: {error}", path.display());
        let mut pairs = Vec::new();
        for entry in fs::read_dir(folder).map_err(|error| failed(folder, error))? {
            let file = entry?.file_name();
            let Some(name) = file.to_str().and_then(|file| file.strip_suffix(".a.tree")) else {
                continue;
            };
            let mut alphabet = Alphabet::default();
            let mut read = |side| {
                let path = folder.join(format!("{name}.{side}.tree"));
                let text = fs::read_to_string(&path).map_err(|error| failed(&path, error));
                text.map(|text| Plane::parse_nodes(&text, &mut alphabet))
            };
            let (name, a, b) = (name.to_owned(), read("a")?, read("b")?);
            pairs.push(Self { name, a, b });
        }
        pairs.sort_by(|one, other| one.name.cmp(&other.name));
        Ok(pairs)
    }

    pub fn generate(name: &str) -> Result<Self> {
        let (shapes, sizes) = name.split_once('-').ok_or("a pair is named SHAPE-N")?;
        let (n, m) = sizes.split_once('x').unwrap_or((sizes, sizes));
        let rng = &mut Rng::with_seed(1);
        let (a, b) = if shapes == "near" {
            let a = Shape::Random.tree(n.parse()?, LETTERS, rng);
            let b = edited(&a, NEAR_EDITS, &EDITS, LETTERS, rng);
            (a, b)
        } else {
            let (first, second) = shapes.split_once('+').unwrap_or((shapes, shapes));
            let a = shape(first)?.tree(n.parse()?, LETTERS, rng);
            (a, shape(second)?.tree(m.parse()?, LETTERS, rng))
        };
        Ok(Self {
            name: name.to_owned(),
            a: a.planted(urted::label::EMPTY),
            b: b.planted(urted::label::EMPTY),
        })
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        fs::create_dir_all(folder)?;
        for (side, tree) in [("a", &self.a), ("b", &self.b)] {
            let path = folder.join(format!("{}.{side}.tree", self.name));
            fs::write(path, tree.nodes() + "\n")?;
        }
        Ok(())
    }

    /// Unrooted, B starts at a seeded place, so that rooting 0 is no lucky guess.
    pub fn case(&self, mode: Mode) -> Case {
        let (a, b) = (self.a.clone(), self.b.clone());
        match mode {
            Mode::Rooted => Case::new(a, b).rooted(true),
            Mode::Unrooted => {
                let b = rerooted(&b.without_bare_root(), &mut Rng::with_seed(2));
                Case::new(a.without_bare_root(), b)
            }
        }
    }
}

fn shape(name: &str) -> Result<Shape> {
    let named = |shape: &Shape| format!("{shape:?}").eq_ignore_ascii_case(name);
    let unknown = || format!("no shape is called {name}; there are {SHAPES:?}").into();
    SHAPES.into_iter().find(named).ok_or_else(unknown)
}
