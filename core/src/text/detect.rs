//! Tells the notation from the content.

use super::dot_bracket::line::{
    Line, Row, count_strays, is_all_symbols, is_mostly_structure, is_nucleotides,
    longest_run_of_dots,
};
use super::scanner::{Scanner, has, is_among};
use super::{Format, newick};

impl Format {
    /// The notation that the start of `text` gives evidence for, if any. `#` lines are passed over.
    ///
    /// Text that two notations can read goes to the likelier: `{{}}` is bracket notation, `(,)` is
    /// Newick, and `(())` and `{{...}}` are dot-bracket. So is a structure with a stray character,
    /// which is then an error.
    pub fn recognize(text: &[u8]) -> Option<Self> {
        let mut scanner = Scanner::new(text, 0);
        scanner.skip_comment_lines();
        let start = scanner;
        if matches!(scanner.peek()?, b'{' | b'}') {
            return Some(if is_braced_structure(scanner) {
                Self::DotBracket
            } else {
                Self::Bracket
            });
        }
        let line = Line::read(&mut scanner)?;
        if line.text.starts_with(b">") || leads_to_structure(line, scanner) {
            Some(Self::DotBracket)
        } else if newick::is_likely(start) {
            Some(Self::Newick)
        } else {
            let is_sequence =
                is_nucleotides(line.text) || (line.word.len() > 8 && is_nucleotides(line.word));
            is_sequence.then_some(Self::DotBracket)
        }
    }

    /// As [`Format::recognize`]. Text that fits no notation gives [`Format::Bracket`], whose parser
    /// refuses it at its first character.
    pub fn detect(text: &[u8]) -> Self {
        Self::recognize(text).unwrap_or(Self::Bracket)
    }
}

/// Whether text that starts with a brace is a structure, whose first pair is `{}`.
fn is_braced_structure(mut scanner: Scanner) -> bool {
    let word = scanner.take_while(|byte| is_among(byte, b".()[]{}<>&"));
    scanner.eat(b'*');
    let [b'{', .., last] = word else { return false };
    scanner.word().is_empty()
        && has(word, b"}")
        && (longest_run_of_dots(word) >= 3 || is_among(*last, b".)]>"))
}

fn shows_structure(line: Line) -> bool {
    let word = line.word;
    let (dots, strays) = (longest_run_of_dots(word), count_strays(word));
    let is_row =
        |Row { structure, .. }| has(structure.word, b".") && structure.word.first() != Some(&b'{');
    if !line.text.ends_with(b";") && Row::of(line).is_some_and(is_row) {
        return true;
    }
    if has(word, b";") || line.text.ends_with(b";") {
        return dots >= 2 && strays <= 1;
    }
    let has_letter = word.iter().any(u8::is_ascii_alphabetic);
    let is_structure = match is_all_symbols(word) {
        true if has_letter => dots >= 2 && !has(word, b",:"),
        true => has(word, b".<_~") || (!has(word, b",:+-") && has(word, b")")),
        false => dots == 1 && strays == 1 && word.len() > 3,
    };
    is_structure || (dots >= 2 && is_mostly_structure(word))
}

/// Whether a structure stands on `line`, or after lines that may be its sequence.
fn leads_to_structure<'t>(mut line: Line<'t>, mut scanner: Scanner<'t>) -> bool {
    while !shows_structure(line) {
        let may_be_sequence = line.is_sequence(false) && !has(line.text, b";");
        let may_precede = may_be_sequence || line.is_remark() || line.is_heading_of_rows();
        match Line::read(&mut scanner).filter(|_| may_precede) {
            Some(next) => line = next,
            None => return false,
        }
    }
    true
}
