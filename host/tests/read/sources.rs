//! From bytes to text: gzip, encodings and devices.

use std::io::Write;

use flate2::write::GzEncoder;
use urted_host::read::encoding;

use crate::{assert_refused, read, read_with, summary};

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn zeros_after_gzip_are_padding() {
    let (a, b, zeros) = (gzip("{a}\n"), gzip("{b}"), vec![0; 20_000]);
    for parts in [&[&a[..], &b, &[0]][..], &[&a, &zeros, &b, &zeros]] {
        assert_eq!(summary(&read(parts.concat())), ["1 {a}", "2 {b}"]);
    }
    assert_refused([&a[..], &zeros, b"{b} is lost"].concat(), "as gzip");
    assert_refused(&a[..a.len() - 1], "as gzip");
}

#[test]
fn an_encoding_has_its_usual_names() {
    for (names, standard) in [
        (
            "latin-1 Latin_1 latin1 L1 iso8859-1 ISO_8859_1 cp1252",
            "windows-1252",
        ),
        ("utf-8-sig utf_8_sig UTF8 utf_8", "UTF-8"),
        ("utf-16-le utf_16 utf16", "UTF-16LE"),
        ("mac_roman mac-roman", "macintosh"),
        ("cp932 shift-jis shift_jis", "Shift_JIS"),
        ("iso8859_15 latin-9", "ISO-8859-15"),
    ] {
        for name in names.split(' ') {
            assert_eq!(encoding(name).unwrap().name(), standard, "{name}");
        }
    }
    assert!(encoding("").is_err() && encoding("klingon").is_err());
    let latin = read_with(b"{caf\xe9}", |options| {
        options.encoding = encoding("latin-1").ok()
    });
    assert_eq!(summary(&latin.unwrap()), ["1 {café}"]);
}

#[cfg(unix)]
#[test]
fn an_endless_device_is_read_only_to_the_limit() {
    use urted_host::read::ReadOptions;
    use urted_host::{ErrorKind, Labels, Reader};

    let mut options = ReadOptions::default();
    options.max_memory = Some(20 << 20);
    let mut reader = Reader::new(options, &Labels::new());
    assert_eq!(reader.input_limit(), 20 << 20);
    let error = reader.bytes("/dev/zero").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Memory);
    assert!(error.to_string().contains("--max-memory"), "{error}");
}
