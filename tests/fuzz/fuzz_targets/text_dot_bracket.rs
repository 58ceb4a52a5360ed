//! Any bytes as dot-bracket. The first byte chooses the options.
#![no_main]

#[path = "../../tests/text_support/mod.rs"]
mod text_support;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let [bits, text @ ..] = data {
        let options = text_support::options_from(*bits);
        text_support::check(text, urted::text::Format::DotBracket, &options);
    }
});
