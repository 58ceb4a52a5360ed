//! An alignment in the formats that other programs read.

use super::mates;
use crate::Alignment;

impl Alignment {
    /// The two sequences as aligned FASTA, under these names. `None` if a sequence is unknown.
    ///
    /// After a name comes where its row starts and on which strand, as in `start=57 strand=-`, and
    /// `mirrored=yes` if the row is a reflection. Blanks in a name become `_`.
    pub fn fasta(&self, names: [&str; 2]) -> Option<String> {
        let names = identifiers(names);
        let record = |side: usize| {
            let (name, place, row) = (&names[side], self.place(side), &self.sequences[side]);
            Some(format!(">{name} {place}\n{}\n", row.as_ref()?))
        };
        Some(record(0)? + &record(1)?)
    }

    /// As [`Alignment::fasta`], in Stockholm format with both structures. The consensus structure
    /// has the pairs that the two share. In a molecule's own, `:` is an unpaired base and `.` a gap.
    pub fn stockholm(&self, names: [&str; 2]) -> Option<String> {
        let names = identifiers(names);
        let mut text = "# STOCKHOLM 1.0\n".to_owned();
        let mut rows = Vec::new();
        for (side, name) in names.iter().enumerate() {
            text += &format!("#=GS {name} DE {}\n", self.place(side));
            rows.push((name.clone(), self.sequences[side].clone()?));
            // Biopython takes a dot in such a line for a gap.
            let structure = self.structures[side].replace('.', ":").replace('-', ".");
            rows.push((format!("#=GR {name} SS"), structure));
        }
        let [a, b] = self.structures.each_ref().map(|row| mates(row.as_bytes()));
        let shared = |(column, (in_a, in_b)): (usize, (Option<usize>, Option<usize>))| {
            let mate = in_a.filter(|_| in_a == in_b);
            mate.map_or('.', |mate| if mate > column { '(' } else { ')' })
        };
        let consensus = a.into_iter().zip(b).enumerate().map(shared).collect();
        rows.push(("#=GC SS_cons".to_owned(), consensus));

        let width = rows.iter().map(|(head, _)| head.chars().count()).max()?;
        for (head, row) in rows {
            let padding = " ".repeat(width - head.chars().count());
            text += &format!("{head}{padding} {row}\n");
        }
        Some(text + "//\n")
    }

    fn place(&self, side: usize) -> String {
        let start = self.bases.iter().find_map(|column| column[side]);
        let start = start.map(|start| format!("start={start} "));
        let strand = match side == 1 && self.reverse_complement {
            true => '-',
            false => '+',
        };
        let mirrored = (side == 1 && self.mirrored).then_some(" mirrored=yes");
        let (start, mirrored) = (start.unwrap_or_default(), mirrored.unwrap_or_default());
        format!("{start}strand={strand}{mirrored}")
    }
}

/// Two different words, neither of which a reader would take for markup.
fn identifiers(names: [&str; 2]) -> [String; 2] {
    let is_odd = |character: char| character.is_whitespace() || character.is_control();
    let [a, b] = [0, 1].map(|side| match names[side].replace(is_odd, "_") {
        word if word.is_empty() => ["A", "B"][side].to_owned(),
        word if word.starts_with(['#', '/', '>']) => format!("_{word}"),
        word => word,
    });
    let b = if a == b { b + "_2" } else { b };
    [a, b]
}
