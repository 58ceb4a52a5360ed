//! From bytes to text: gzip, encodings, devices and damage.

use std::io::Write;

use flate2::write::GzEncoder;
use urted_host::Tree;
use urted_host::read::{ReadOptions, encoding};

use crate::{assert_refused, read, read_with, summary, written};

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
    use urted_host::{ErrorKind, Labels, Reader};

    let mut options = ReadOptions::default();
    options.max_memory = Some(20 << 20);
    let mut reader = Reader::new(options, &Labels::new());
    assert_eq!(reader.input_limit(), 20 << 20);
    let error = reader.bytes("/dev/zero").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Memory);
    assert!(error.to_string().contains("--max-memory"), "{error}");
}

#[test]
fn a_damaged_text_gives_whole_trees_or_an_error_that_names_it() {
    let samples = [
        "/* c */ [{\"a\": [1.5e3, -0, \"\\u00e9é\", null,], \"b\": {}}]\n{\"a\": NaN} // d",
        "<?xml encoding='latin1'?><!DOCTYPE a [<!ENTITY e 'é&#60;b/>'><!ATTLIST b k CDATA 'v'>]>\
         <a xmlns:p='u' p:i='&lt;'>x&e;<![CDATA[y]]><!-- c --></a>",
        ">x\nGA-IIIAC\n((....))\n.(....).\n>a\n>b\n(.&) 1,2 : 4,4 (-1.00)",
        ">x é\nGA-C\nnry*\n>y\nAC",
        "# STOCKHOLM 1.0\na G-AC\nb GU.C\n#=GR a SS <..>\n#=GC SS_cons <<>>\n#=GC RF g.ac\n//",
        "begin taxa; taxlabels a B; end; begin trees; translate k A; tree t = (K:nan,2:1,c); end;",
        "v,a,0,0\nv,b,1,0\nv,c,0,1\ne,a,b,,1,2\ne,a,c,x,3,4",
    ];
    let (mut rng, mut read) = (fastrand::Rng::with_seed(1), 0);
    for sample in samples
        .iter()
        .cycle()
        .take(7000)
        .map(|text| text.as_bytes())
    {
        let mut text = sample.to_vec();
        for _ in 0..rng.usize(1..4) {
            let (place, other) = (rng.usize(..text.len()), rng.usize(..sample.len()));
            let inserted = sample[other..].iter().take(rng.usize(..3)).copied();
            text.splice(place..place + rng.usize(..2), inserted);
        }
        let set = [
            |_: &mut ReadOptions| {},
            |options: &mut ReadOptions| options.each_sequence = true,
        ];
        match read_with(&text, set[rng.usize(..2)]) {
            Ok(collection) => {
                for tree in &collection.trees {
                    Tree::new(tree.edges().to_vec(), tree.labels(), tree.origin().clone()).unwrap();
                    assert!(
                        tree.places()
                            .is_none_or(|places| places.len() == tree.len())
                    );
                    let sequence = tree.origin().sequence.as_ref();
                    assert!(sequence.is_none_or(|bases| bases.len() == written(tree).len()));
                }
                read += 1;
            }
            Err(error) => assert!(error.to_string().starts_with("f:"), "{error}"),
        }
    }
    assert!((1000..6000).contains(&read), "{read}");
}
