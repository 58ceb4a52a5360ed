//! Tells the notation from the content.

use super::Format;
use super::dot_bracket::has;
use super::pairing::Symbol;
use super::scanner::Scanner;

impl Format {
    /// The notation of `text`, told from its first line that is neither blank nor a `#` comment.
    ///
    /// Text that two notations can read goes to the likelier: `{{}}` is bracket notation, `(,)` is
    /// Newick, and `(())` and `{{...}}` are dot-bracket.
    pub fn detect(text: &[u8]) -> Self {
        let mut scanner = Scanner::new(text, 0);
        scanner.skip_comment_lines();
        let word = scanner.word();
        let rest = scanner.rest_of_line();
        let only = |bytes: &[u8]| word.iter().all(|&byte| has(&[byte], bytes));
        let plain = only(b".()[]{}<>&");
        let has_letter = word.iter().any(u8::is_ascii_alphabetic);

        let is_dot_bracket = match word {
            [b'>', ..] => true,
            [b'{', .., last] => {
                let has_loop = longest_run_of_dots(word) >= 3;
                plain && has(word, b"}") && (has_loop || has(&[*last], b".)]>"))
            }
            _ if has(word, b";") || rest.ends_with(b";") => false,
            // A sequence.
            _ if has_letter && !has(word, b"()[]{}<>,:'") => true,
            _ if word.iter().any(|&byte| Symbol::of(byte).is_none()) => false,
            _ if has_letter => longest_run_of_dots(word) >= 2 && !has(word, b",:"),
            _ => has(word, b".<_~") || (plain && has(word, b")")),
        };
        match word.first() {
            _ if is_dot_bracket => Self::DotBracket,
            Some(b'{' | b'}') => Self::Bracket,
            _ => Self::Newick,
        }
    }
}

fn longest_run_of_dots(word: &[u8]) -> usize {
    let step = |(run, longest): (usize, usize), &byte: &u8| {
        let run = if byte == b'.' { run + 1 } else { 0 };
        (run, longest.max(run))
    };
    word.iter().fold((0, 0), step).1
}
