//! The names of trees, as tables and terminals get them.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use urted_host::{Error, Tree, check_room};

use crate::output;
use crate::values::Style;

/// PHYLIP's own programs read a name from exactly this many bytes.
const PHYLIP_WIDTH: usize = 10;
/// More than a name takes beside the copies of its text, on the way to its cell and in a header.
const BYTES_PER_NAME: usize = 224;

/// Whether a terminal would act on a character: by moving, ending the line or reordering the text.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with its control characters spelt out, as `\t` or `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_control) {
        return text.into();
    }
    let spell = |character: char| match is_control(character) {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.chars().map(spell).collect()
}

/// The trees' names as cells of a table. They differ, as the names do.
pub fn cells(trees: &[Tree], style: Style) -> Result<Vec<String>, Error> {
    let texts: usize = trees.iter().map(|tree| tree.name().len()).sum();
    check_room(trees.len() * BYTES_PER_NAME + 6 * texts)?;
    let names: Vec<&str> = trees.iter().map(Tree::name).collect();
    let (cells, clashes) = distinct(&names, style);
    if let Some(&first) = clashes.first() {
        let more = match clashes.len() - 1 {
            0 => String::new(),
            others => format!(", and {others} more likewise"),
        };
        let (name, cell) = (names[first], &cells[first]);
        output::warn(&format!(
            "to keep names apart, {name:?} is written as {cell}{more}"
        ));
    }
    Ok(cells.iter().map(|text| frame(text, style)).collect())
}

/// Any text as a cell, which a spreadsheet shows as text and never runs as a formula.
pub fn cell(text: &str, style: Style) -> String {
    frame(&spell(text, style), style)
}

/// The names as `style` can spell them, and the places of those that needed a number to differ.
/// A name that needs no change keeps its spelling.
fn distinct(names: &[&str], style: Style) -> (Vec<String>, Vec<usize>) {
    let mut spelt: Vec<String> = names.iter().map(|name| spell(name, style)).collect();
    let changed: Vec<usize> = (0..names.len()).filter(|&i| spelt[i] != names[i]).collect();
    if changed.is_empty() {
        return (spelt, changed);
    }
    let kept = spelt
        .iter()
        .zip(names)
        .filter(|(spelt, name)| spelt == *name);
    let mut taken: HashSet<String> = kept.map(|(spelt, _)| spelt.clone()).collect();
    let mut clashes = changed;
    clashes.retain(|&index| !taken.insert(spelt[index].clone()));

    let mut last_numbers: HashMap<String, usize> = HashMap::new();
    for &index in &clashes {
        let stem = std::mem::take(&mut spelt[index]);
        let number = last_numbers.entry(stem.clone()).or_insert(1);
        while spelt[index].is_empty() || !taken.insert(spelt[index].clone()) {
            *number += 1;
            let suffix = format!("_{number}");
            let room = match style {
                Style::StrictPhylip => stem.len().min(PHYLIP_WIDTH.saturating_sub(suffix.len())),
                _ => stem.len(),
            };
            spelt[index] = format!("{}{suffix}", &stem[..room]);
        }
    }
    (spelt, clashes)
}

fn spell(name: &str, style: Style) -> String {
    match style {
        Style::Tsv | Style::Csv if name.trim_start().starts_with(['=', '+', '-', '@']) => {
            format!("'{}", printable(name))
        }
        Style::Tsv | Style::Csv => printable(name).into_owned(),
        Style::Phylip => name.replace(|c: char| c.is_whitespace() || is_control(c), "_"),
        // PHYLIP refuses the marks of Newick in a name.
        Style::StrictPhylip => {
            let is_allowed = |c: char| c.is_ascii_graphic() && !"():;,[]".contains(c);
            let characters = name.chars().map(|c| if is_allowed(c) { c } else { '_' });
            characters.take(PHYLIP_WIDTH).collect()
        }
    }
}

fn frame(text: &str, style: Style) -> String {
    // A spreadsheet may part the cells of a CSV file at semicolons.
    let needs_quotes = text.contains('"') || style == Style::Csv && text.contains([',', ';']);
    match style {
        Style::Phylip | Style::StrictPhylip => format!("{text:PHYLIP_WIDTH$}"),
        _ if needs_quotes => format!("\"{}\"", text.replace('"', "\"\"")),
        _ => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_distinct_in_every_style() {
        let spelt = |names: &[&str], style| distinct(names, style).0;
        assert_eq!(
            spelt(&["a b", "a_b", "a_b_2"], Style::Phylip),
            ["a_b_3", "a_b", "a_b_2"]
        );
        assert_eq!(spelt(&["a\tb", "a\\tb"], Style::Tsv), ["a\\tb_2", "a\\tb"]);
        assert_eq!(spelt(&["=x", "'=x"], Style::Csv), ["'=x_2", "'=x"]);
        assert_eq!(
            spelt(&["é(1)", "ü[1]"], Style::StrictPhylip),
            ["__1_", "__1__2"]
        );

        let long: Vec<String> = (0..2000).map(|n| format!("Escherichia coli {n}")).collect();
        let long: Vec<&str> = long.iter().map(String::as_str).collect();
        let short = spelt(&long, Style::StrictPhylip);
        assert!(short.iter().all(|name| name.len() == PHYLIP_WIDTH));
        assert_eq!(short.iter().collect::<HashSet<_>>().len(), long.len());
    }
}
