//! The parsers and the label table on generated input, against models that share no code with them.

mod text_support;

use std::collections::HashMap;

use text_support::{Node, check, options_from, read_all, write};
use urted::Edge;
use urted::text::{self, Cause, Cursor, Format, Labels};
use urted_tests::{Rng, pick, rounds};

const FORMATS: [Format; 3] = [Format::Bracket, Format::Newick, Format::DotBracket];

fn noise(rng: &mut Rng, alphabet: &str, most: usize) -> Vec<u8> {
    let length = rng.usize(..=most);
    (0..length)
        .map(|_| pick(rng, alphabet.as_bytes()))
        .collect()
}

#[test]
fn any_short_text_is_read_or_refused_consistently() {
    let alphabets = [
        "{{}}}a \n\\#",
        "(()),,:;'[]a1.e \n/\"_",
        "(()).....[]>Aa&+#* \t\n\n",
    ];
    for (format, alphabet) in FORMATS.into_iter().zip(alphabets) {
        let attempt = |mut rng: Rng| {
            let text = noise(&mut rng, alphabet, 12);
            check(&text, format, &options_from(rng.u8(..)))
        };
        let trees: usize = rounds(1, 40_000).map(attempt).sum();
        assert!(trees > 500, "{format:?} gave only {trees} trees");
    }
}

#[test]
fn a_tree_100_000_deep_is_read_on_a_small_stack() {
    let run = || {
        let node = |descendants| Node {
            label: b"P".to_vec(),
            weight: 1.0,
            descendants,
        };
        let path: Vec<Node> = (0..100_000).rev().map(node).collect();
        for format in FORMATS {
            let trees = read_all(&write(&path, format), format, &options_from(0)).unwrap();
            assert!(trees == [(Vec::new(), path.clone())], "{format:?}");
        }
    };
    let thread = std::thread::Builder::new().stack_size(32 << 10).spawn(run);
    thread.unwrap().join().unwrap();
}

#[test]
fn branch_lengths_are_the_nearest_doubles() {
    let mut numbers: Vec<String> = [
        "0",
        "-0.0e999999999999999999999",
        "1e-999",
        "5e-324",
        "1.7976931348623157e308",
        "9007199254740993",
        "9007199254740995.000",
        "0.1000000000000000055511151231257827021181583404541015625",
    ]
    .map(String::from)
    .into();
    for mut rng in rounds(2, 20_000) {
        let any = f64::from_bits(rng.u64(1 << 52..0x7ff << 52));
        let digits = String::from_utf8(noise(&mut rng, "0123456789", 60)).unwrap();
        numbers.push(format!("{any:e}"));
        numbers.push(format!("{}.{digits}e{}", rng.u16(..), rng.i32(-200..200)));
    }
    for number in numbers {
        let text = format!("a:{number};");
        let trees = read_all(text.as_bytes(), Format::Newick, &options_from(0)).unwrap();
        assert_eq!(Ok(trees[0].1[0].weight), number.parse(), "{number}");
    }
}

/// A structure of three kinds of bracket, and the same with only the pairs that cross no pair that
/// was kept of an earlier kind.
fn knotted(rng: &mut Rng) -> (Vec<u8>, Vec<u8>) {
    let length = rng.usize(1..30);
    let (mut text, mut nested) = (vec![b'.'; length], vec![b'.'; length]);
    let crosses = |(a, b): (usize, usize), &(c, d): &(usize, usize)| {
        (a < c && c < b && b < d) || (c < a && a < d && d < b)
    };
    let mut kept = Vec::new();
    for brackets in [b"()", b"{}", b"Bb"] {
        let mut own = Vec::new();
        for _ in 0..rng.usize(..6) {
            let pair @ (i, j) = (rng.usize(..length), rng.usize(..length));
            let is_free = i < j && text[i] == b'.' && text[j] == b'.';
            if is_free && !own.iter().any(|other| crosses(pair, other)) {
                [text[i], text[j]] = *brackets;
                own.push(pair);
            }
        }
        own.retain(|&pair| !kept.iter().any(|other| crosses(pair, other)));
        kept.extend(own);
    }
    for (i, j) in kept {
        [nested[i], nested[j]] = *b"()";
    }
    (text, nested)
}

#[test]
fn exactly_the_crossing_pairs_are_refused_or_unpaired() {
    for mut rng in rounds(3, 5000) {
        let (structure, nested) = knotted(&mut rng);
        // The full stop keeps a structure of letters alone from being a sequence.
        let sequence = vec![b'G'; structure.len() + 1];
        let text = [&sequence[..], b"\n.", &structure].concat();
        let read = |bits| read_all(&text, Format::DotBracket, &options_from(bits));
        assert_eq!(
            write(&read(8).unwrap()[0].1, Format::DotBracket)[1..],
            nested
        );
        let dots = |text: &[u8]| text.iter().filter(|&&byte| byte == b'.').count();
        let expected = (dots(&nested) > dots(&structure)).then_some(Cause::CrossingPairs);
        assert_eq!(read(0).err().map(|error| error.cause), expected);
    }
}

#[test]
fn labels_are_exact_in_the_promised_room_and_after_a_move() {
    for mut rng in rounds(4, 300) {
        let count = rng.usize(..400);
        let texts: Vec<Vec<u8>> = (0..count).map(|_| noise(&mut rng, "UPa\0", 5)).collect();
        let mut model: HashMap<&[u8], u32> = [(&b""[..], 0), (b"U", 1), (b"P", 2)].into();
        for text in &texts {
            let fresh = model.len() as u32;
            model.entry(text).or_insert(fresh);
        }
        let bytes = model.keys().map(|text| text.len()).sum::<usize>() - 2;
        let mut memory = vec![rng.u8(..); Labels::bytes_for(model.len() - 3, bytes)];
        let mut labels = Labels::new(&mut memory).unwrap();
        for text in &texts {
            assert_eq!(labels.intern(text), Some(model[&text[..]]));
        }

        let mut moved = [&[0], &memory[..]].concat();
        assert!(Labels::resume(&mut moved).is_none());
        assert!(Labels::resume(&mut moved[1..memory.len()]).is_none());
        let labels = Labels::resume(&mut moved[1..]).unwrap();
        assert_eq!(labels.count() as usize, model.len());
        assert_eq!(labels.text(labels.count()), None);
        for (text, label) in model {
            assert_eq!(labels.text(label), Some(text));
        }
    }
}

#[test]
fn a_damaged_label_table_never_gives_a_wrong_text() {
    let mut answers = 0;
    for mut rng in rounds(5, 5000) {
        let mut memory = vec![0; 200];
        Labels::new(&mut memory).unwrap();
        for _ in 0..6 {
            memory[rng.usize(8..200)] = pick(&mut rng, &[0, 1, 2, 3, 4, 40, 255]);
            let Some(mut labels) = Labels::resume(&mut memory) else {
                break;
            };
            let (text, known) = (noise(&mut rng, "UP", 2), labels.count());
            if let Some(label) = labels.intern(&text).filter(|&label| label < known) {
                assert_eq!(labels.text(label), Some(&text[..]));
                answers += 1;
            }
        }
    }
    assert!(answers > 1000);
}

#[test]
fn a_call_that_lacks_room_can_be_repeated_with_more() {
    let text = format!("{{a{{{}}}}}", "b".repeat(100));
    let (mut cursor, options) = (Cursor::default(), options_from(0));
    let mut attempt = |bytes, edges| {
        let (mut memory, mut edges) = (vec![0; bytes], vec![Edge::default(); edges]);
        let (text, labels) = (text.as_bytes(), &mut Labels::new(&mut memory).unwrap());
        text::parse_next(
            text,
            &mut cursor,
            Format::Bracket,
            &options,
            labels,
            &mut edges,
        )
        .map(|tree| tree.map(|tree| tree.len()))
        .map_err(|error| (error.cause, error.offset))
    };
    assert_eq!(attempt(100, 2), Err((Cause::LabelsFull, 2)));
    assert_eq!(attempt(200, 1), Err((Cause::EdgesFull, 2)));
    assert_eq!(attempt(200, 2), Ok(Some(2)));
    assert_eq!(attempt(200, 2), Ok(None));
    assert!(Labels::new(&mut [0; Labels::bytes_for(0, 0) - 1]).is_none());
}

#[test]
fn parse_wants_exactly_one_tree() {
    for (text, format, cause, offset) in [
        (" \n# nothing", Format::Bracket, Cause::NoTree, 11),
        ("[nothing]", Format::Newick, Cause::NoTree, 9),
        ("{a} {}", Format::Bracket, Cause::SeveralTrees, 4),
        ("(a);\n(b);", Format::Newick, Cause::SeveralTrees, 5),
        ("(.)\n...", Format::DotBracket, Cause::SeveralTrees, 4),
        ("{a}}", Format::Bracket, Cause::UnopenedBracket, 3),
    ] {
        let (mut memory, mut edges) = ([0; 200], [Edge::default(); 8]);
        let (options, labels) = (options_from(0), &mut Labels::new(&mut memory).unwrap());
        let error = text::parse(text.as_bytes(), format, &options, labels, &mut edges).unwrap_err();
        assert_eq!((error.cause, error.offset), (cause, offset), "{text:?}");
    }
}
