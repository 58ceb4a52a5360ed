//! However a file is saved, it reads the same.

use std::fs::File;
use std::io::Write;

use flate2::write::GzEncoder;

use crate::support::{Folder, success};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(order).collect()
    };
    let (front, back) = text.as_bytes().split_at(text.len() / 2);
    let line_ends = ["\r\n", "\r", "\n\n", " \t\n", "\n  ", "\n\u{feff}"];
    let mut forms: Vec<Vec<u8>> = line_ends.map(|end| text.replace('\n', end).into()).into();
    forms.extend([
        text.trim_end().into(),
        format!("\n\n{text}\n\x1a").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        gzip(&utf16(&marked, u16::to_le_bytes)),
        [gzip(front), gzip(back)].concat(),
        marked.into(),
    ]);
    forms
}

#[test]
fn encodings_line_ends_spacing_and_gzip_change_nothing() {
    let folder = Folder::new();
    for (sample, arguments) in [
        ("gardens.tree", "matrix gardens.tree FILE"),
        ("rings.dbn", "matrix rings.dbn FILE --costs rna"),
        ("animals.nwk", "matrix animals.nwk FILE --costs weights"),
        ("animals.nex", "matrix animals.nex FILE --costs weights"),
        ("figures.csv", "matrix figures.csv FILE --costs weights"),
        ("costs.csv", "matrix gardens.tree --costs FILE"),
    ] {
        let expected = folder.ok(&arguments.replace("FILE", sample));
        for (index, form) in saved_forms(&folder.read(sample)).iter().enumerate() {
            folder.write("FILE", form);
            assert_eq!(folder.ok(arguments), expected, "{sample}, form {index}");
        }
    }
}

#[test]
fn a_legacy_encoding_must_be_named() {
    let folder = Folder::new();
    folder.write("old", b"{a\n{caf\xe9}}");
    folder.write("new", "{a{café}}");
    folder.fails("distance old new", "old:2:5: this is not UTF-8; --encoding");
    assert_eq!(folder.ok("distance old new --encoding windows-1252"), "0");
    folder.fails("distance old new --encoding runes", "unknown encoding");
}

#[test]
fn standard_input_is_a_file() {
    let folder = Folder::new();
    folder.write("packed", gzip(folder.read("gardens.tree").as_bytes()));
    let input = || File::open(folder.path("packed")).unwrap();
    let run = |arguments| folder.command(arguments).stdin(input()).output().unwrap();
    assert_eq!(success(run("distance -")), "4");
    let twice = run("distance - -").stderr;
    assert_eq!(twice, b"urted: standard input can be read only once\n");
}

#[test]
fn an_error_names_the_file_line_column_and_cause() {
    let folder = Folder::new();
    let packed = gzip(b"{a{b}{c}}");
    for (content, message) in [
        (
            &b"{a}\r\n\r\n  {b{c}"[..],
            "bad:3:3: this bracket is never closed",
        ),
        ("{é}}".as_bytes(), "bad:1:4: this bracket closes nothing"),
        (b"(a,b);\r(a:x,b);", "bad:2:4: the branch length is not"),
        (
            b"{a{b}c}",
            "bad:1:6: unexpected 'c' (read as bracket notation",
        ),
        (
            b"((..[[..))..]]",
            "bad:1:5: this pair crosses another, so the structure is no tree; --unpair-crossing",
        ),
        (
            b">x\nGGAAACC\n((..))",
            "bad:3:1: the structure has 6 bases, but its sequence has 7",
        ),
        (
            b">x\nGGAAACC\n>y\nGAC\n(.)",
            "bad:1:1: this record has no structure",
        ),
        (b"", "bad: there is no tree"),
        (b"# only this\n\n", "bad: there is no tree"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", "not a text file"),
        (b"PK\x03\x04", "bad is a zip archive or a spreadsheet"),
        (&packed[..packed.len() - 5], "cannot unpack bad"),
    ] {
        folder.write("bad", content);
        folder.fails("matrix bad", message);
    }
    folder.fails("matrix absent", "cannot read absent");
    folder.fails("distance {a} {b}", "--text takes trees");
    folder.fails(
        "matrix rings.dbn --format bracket",
        "rings.dbn:1:1: unexpected '>'",
    );
}

#[test]
fn labels_stay_shared_as_their_table_grows() {
    let folder = Folder::new();
    let leaves: Vec<String> = (0..3000)
        .map(|leaf| format!("leaf number {leaf}"))
        .collect();
    folder.write("many", format!("({});", leaves.join(",")));
    folder.write("few", "{{leaf number 0}{other}{leaf number 2999}}");
    for files in ["many few", "few many"] {
        assert_eq!(folder.ok(&format!("distance {files}")), "2998");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_gzip_of_millions_of_trees_is_refused_under_an_address_limit() {
    let folder = Folder::new();
    folder.write("packed", gzip(&b"{}\n".repeat(100_000)).repeat(30));
    for cap in ["", "--max-memory 8GiB"] {
        let script = format!("ulimit -v 200000 && exec \"$0\" matrix packed {cap}");
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_urted")]);
        let output = shell.current_dir(folder.path("")).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{message}");
        assert!(message.contains("that ulimit -v leaves"), "{message}");
    }
}
