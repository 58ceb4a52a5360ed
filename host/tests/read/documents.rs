//! JSON and XML.

use urted_host::read::Format;
use urted_host::{Comparer, ErrorKind, Options, Place, Reader, Tree};

use crate::{assert_refused, read, read_with, written};

/// The one tree of a text that is read without a warning, and alike with its root and without.
#[track_caller]
fn tree(text: impl AsRef<[u8]>) -> Tree {
    let rooted = read_with(&text, |options| options.rooted = true).unwrap();
    let mut collection = read(text);
    assert_eq!((collection.trees.len(), collection.warnings), (1, vec![]));
    assert_eq!(rooted.trees[0].edges(), collection.trees[0].edges());
    collection.trees.remove(0)
}

#[track_caller]
fn assert_all_are(expected: &str, texts: &[&str]) {
    for text in texts {
        assert_eq!(written(&tree(text)), expected, "{text}");
    }
}

fn paths(text: &str) -> Vec<String> {
    let path = |place| match place {
        Place::Path(path) => path.to_string(),
        other => panic!("{other}"),
    };
    tree(text).places().unwrap().into_iter().map(path).collect()
}

#[test]
fn json_is_the_same_however_it_is_written() {
    assert_all_are(
        "{{}{a:{[]{1}{\"é\u{a0}\"}{null}{[]}}}{a1:{{}}}{b:{true}}}",
        &[
            "{\"a\":[1,\"é\u{a0}\",null,[]],\"a1\":{},\"b\":true}",
            "\u{feff}{\r\n \"b\" : true,\u{a0}\"a1\": { },\r\n\t\"\\u0061\": [1.0, \"\\u00e9\\u00a0\", null, [ ]]}\r\n",
            "// a \"remark\n{/* } */\"b\":true,\"a1\":{},\"a\":[10e-1,\"é\u{a0}\",null,[],/**/],} // end",
        ],
    );
    assert_all_are(r#"{[]{"// \",]"}{"/*"}}"#, &[r#"["// \\\",]", "/*"]"#]);
}

#[test]
fn numbers_are_equal_when_their_values_are() {
    let huge = format!("1{}", "0".repeat(30));
    let classes: [&[&str]; 13] = [
        &["1", "1.0", "1e0", "0.10E+1"],
        &["\"1\""],
        &["true"],
        &["0", "-0", "-0.0", "0e9"],
        &["-1500", "-1.5e3"],
        &["0.1", "0.10000000000000001", "1e-1"],
        &["1e-7", "0.0000001"],
        &["9007199254740992", "9007199254740992.0"],
        &["9007199254740993"],
        &["1e30", &huge, "10.0e29"],
        &["1000000000000000000000000000001"],
        &["NaN"],
        &["-Infinity"],
    ];
    let mut seen = std::collections::HashSet::new();
    for class in classes {
        for number in class {
            let expected = format!("{{[]{{{}}}}}", class[0]);
            assert_eq!(written(&tree(format!("[{number}]"))), expected);
            seen.insert(expected);
        }
    }
    assert_eq!(seen.len(), classes.len());
}

#[test]
fn of_a_repeated_key_the_last_counts() {
    let collection = read(r#"[0, {"k":[1,2],"a":0,"k":3,"k":4}]"#);
    assert_eq!(written(&collection.trees[0]), "{[]{0}{{}{a:{0}}{k:{4}}}}");
    assert!(collection.warnings[0].starts_with("f:1:5: this object has the key \"k\" more"));
}

#[test]
fn values_and_elements_in_a_row_are_a_collection() {
    for (text, expected) in [
        (
            "{\"a\":1}\n\n[2]\n3\n{}",
            &["{{}{a:{1}}}", "{[]{2}}", "{3}", "{{}}"][..],
        ),
        ("{}\n{\"a\":{},\"b\":1}", &["{{}}", "{{}{a:{{}}}{b:{1}}}"]),
        (
            "<a/>\n\u{feff}<?xml version='1.0'?><b>x</b>",
            &["{a}", "{b{\"x\"}}"],
        ),
    ] {
        let trees: Vec<String> = read(text).trees.iter().map(written).collect();
        assert_eq!(trees, expected);
    }
}

#[test]
fn other_formats_keep_their_texts() {
    for (format, texts) in [
        (
            Format::Bracket,
            &["{}", "{}\n{}", "{\"a\"}", "{\"k\"{b}}", "{1}", "{[1]}"][..],
        ),
        (
            Format::Newick,
            &[
                "[1](a,b);",
                "[{\"a\":1}](a,b);",
                "[1]\n(a,b); [2]",
                "<x>(a,b);",
            ],
        ),
        (
            Format::DotBracket,
            &["[[..]]", "<<..>>", "<A..a>", "[{..}]", "[-,<_>-]"],
        ),
        (
            Format::Json,
            &[
                "[]",
                "[[],{}]",
                "[\"a]\", \"[b\"]",
                "[\"(a,b);\"]",
                "[\"....\"]",
            ],
        ),
        (
            Format::Xml,
            &["<a..b/>", "<a>((..))</a>", "<!-- (a,b); --><a/>"],
        ),
    ] {
        for text in texts {
            let collection = read(text);
            assert_eq!(collection.trees[0].origin().format, Some(format), "{text}");
            assert_eq!(collection.warnings, [""; 0], "{text}");
        }
    }
    let mut reader = Reader::default();
    reader.text("empty", "{}").unwrap();
    assert_eq!(reader.label_warnings(), [""; 0]);
    reader.text("full", "{\"a\":1}").unwrap();
    assert!(reader.label_warnings()[0].starts_with("empty: {} is read as bracket notation"));
}

#[test]
fn xml_is_the_same_however_it_is_written() {
    assert_all_are(
        "{a{@i{\"1 <\"}}{@j{\"\"}}{\"x & y\u{a0}\"}{b}{\"z\"}}",
        &[
            "<!DOCTYPE a [<!ATTLIST a k (p | q) #IMPLIED i CDATA '2' j CDATA #FIXED ''><!ATTLIST a j CDATA '3'>]>\
             <a i='1 &lt;'>x &amp; y\u{a0}<b/>z</a>",
            "<a i='1 &lt;' j=''>x &amp; y\u{a0}<b/>z</a>",
            "<?xml version=\"1.0\"?>\r\n<!-- c -->\r\n<a j=\"\"\r\n i=\"1\r\n&#60;\">\r\n  x\r\n  &#x26; y&#160;\r\n  <b>\r\n </b >z\r\n</a>",
            "<a i='1 &lt;' j=''>x <![CDATA[& ]]><!-- c -->y<?p i?>\u{a0}<b><![CDATA[]]></b>z</a>",
            "<!DOCTYPE a [<!-- <!ENTITY o 'no'> --><!ATTLIST z k CDATA '<!ENTITY'><!ENTITY o \"&#49;\">\
             <!ENTITY o '2'><!ENTITY t '&#38;#38; y&#160;&b;'><!ENTITY b '<b/>'>]>\
             <a i='&o; &lt;' j=''>x &t;z</a>",
        ],
    );
    assert_all_are(
        "{a{@xml:space{\"preserve\"}}{b{\" x  y\"}}}",
        &[
            "<a xml:space='preserve'>\n<b> x  y</b>\n</a>",
            "<a xmlns:xml='http://www.w3.org/XML/1998/namespace' xml:space='preserve'><b> x  y</b></a>",
        ],
    );
}

#[test]
fn a_namespace_counts_and_its_prefix_does_not() {
    assert_all_are(
        "{{u}a{@i{\"1\"}}{@{v}i{\"2\"}}{b}{{u}c}{p:d}}",
        &[
            "<a xmlns='u' xmlns:x='v' x:i='2' i='1'><b xmlns=''/><c/><p:d/></a>",
            "<y:a i='1' z:i='2' xmlns:z='v' xmlns:y='u'><b xmlns:p='w'/><c xmlns='u'/><p:d/></y:a>",
        ],
    );
}

#[test]
fn xml_is_read_in_the_encoding_that_it_declares() {
    let declared = |name: &str, body: &[u8]| {
        [
            format!("<?xml version='1.0' encoding = \"{name}\"?>").as_bytes(),
            body,
        ]
        .concat()
    };
    let wide = "\u{feff}<a>é</a>".encode_utf16().flat_map(u16::to_be_bytes);
    for bytes in [
        declared("ISO-8859-1", b"<a>\xe9</a>"),
        declared("macintosh", b"<a>\x8e</a>"),
        declared("ISO-8859-1", "<a>é</a>".as_bytes()),
        declared("UTF-16", "<a>é</a>".as_bytes()),
        wide.collect(),
    ] {
        assert_eq!(written(&tree(bytes)), "{a{\"é\"}}");
    }
    assert_refused(declared("UTF-8", b"<a>\xe9</a>"), "this is not UTF-8");
}

#[test]
fn one_change_costs_one() {
    let (json, xml) = (
        r#"{"a":[1,{"b":"x"}],"c":null}"#,
        "<a i='1'><b>x</b><c/></a>",
    );
    for (text, old, new) in [
        (json, "1", "2"),
        (json, "1", "\"1\""),
        (json, "null", "[]"),
        (json, "\"b\"", "\"z\""),
        (json, "1,", "1,{},"),
        (xml, "1", ""),
        (xml, "x", "two words"),
        (xml, "x", ""),
        (xml, "<c/>", "<c/><c/>"),
        (xml, "<c/>", "<c><d/></c>"),
    ] {
        let (a, b) = (tree(text), tree(text.replace(old, new)));
        for rooted in [false, true] {
            let mut options = Options::default();
            options.rooted = rooted;
            let report = Comparer::new().distance(&a, &b, &options).unwrap();
            assert_eq!(report.distance(), Some(1.0), "{old} to {new}");
        }
    }
}

#[test]
fn edges_are_placed_by_pointer_or_by_path() {
    assert_eq!(
        paths(r#"{"z":["k:",{"":1}],"a/~":0}"#),
        [
            "", "/a~1~0", "/a~1~0", "/z", "/z", "/z/0", "/z/1", "/z/1/", "/z/1/"
        ]
    );
    assert_eq!(
        paths("<a xmlns='u' i='1'>x<b/><c>@</c><b/>y</a>"),
        [
            "/a",
            "/a/@i",
            "/a/@i",
            "/a/text()[1]",
            "/a/b[1]",
            "/a/c",
            "/a/c/text()",
            "/a/b[2]",
            "/a/text()[2]"
        ]
    );
    assert_eq!(tree("[1]").places().unwrap()[1].to_string(), "at \"/0\"");
}

#[test]
fn a_fault_is_placed() {
    for (text, words) in [
        (
            "{\"a\": 1\n \"b\": 2}",
            "f:2:2: expected `,` or `}` (read as JSON",
        ),
        ("{\"a\": }", "f:1:7: expected value"),
        ("{\"a\": 1}\n{\"a\": [", "f:2:8: EOF while parsing"),
        ("[1,,]", "f:1:4: expected value"),
        ("[1,2] /* x", "f:1:7: expected value"),
        ("[\"\\ud800\"]", "hex escape"),
        (
            "<a>\n<b></a>",
            "f:2:4: ill-formed document: expected `</b>`",
        ),
        ("<a>\n <b>", "f:2:2: this element is never closed"),
        ("<a/>\n x", "f:2:2: this text is outside any element"),
        ("<a/></a>", "f:1:5: ill-formed"),
        ("<a>&x;</a>", "f:1:4: the entity &x; is not declared"),
        ("<a i='1' i='2'/>", "duplicated attribute"),
        ("<a i='&'/>", "lacks its ;"),
        ("<a><1/></a>", "f:1:4: \"1\" is not a name"),
        (
            "<!DOCTYPE a [<!ENTITY b '<b>'>]><a>&b;</b></a>",
            "never closed",
        ),
        ("<p>one<br>two</p>", "looks like HTML"),
    ] {
        assert_refused(text, words);
    }
    let named = read_with("{a}", |options| options.format = Some(Format::Xml));
    assert!(
        named
            .unwrap_err()
            .to_string()
            .contains("looks like bracket; --format is one of")
    );
}

#[test]
fn no_external_entity_is_loaded() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().display();
    for (content, declaration) in [
        ("loaded", format!("[<!ENTITY e SYSTEM 'file://{path}'>]")),
        ("<!ENTITY e 'loaded'>", format!("SYSTEM '{path}'")),
        (
            "<!ENTITY e 'loaded'>",
            format!("[<!ENTITY % p SYSTEM '{path}'> %p;]"),
        ),
    ] {
        std::fs::write(&file, content).unwrap();
        let collection = read(format!("<!DOCTYPE a {declaration}><a>&e; &e;</a>"));
        assert_eq!(written(&collection.trees[0]), "{a{\"&e; &e;\"}}");
        assert!(
            matches!(&collection.warnings[..], [one] if one.contains("&e; is defined in another"))
        );
    }
}

#[test]
fn expansion_and_depth_have_limits() {
    let chain = |levels: usize, copies: usize, body: &str| {
        let level = |n| {
            format!(
                "<!ENTITY e{n} '{}'>",
                format!("&e{};", n + 1).repeat(copies)
            )
        };
        let all: String = (1..levels).map(level).collect();
        format!("<!DOCTYPE a [{all}<!ENTITY e{levels} 'x'>]>{body}")
    };
    for body in ["<a>&e1;</a>", "<a i='&e1;'/>"] {
        assert!(written(&tree(chain(16, 1, body))).contains("\"x\""));
        assert_refused(chain(17, 1, body), "nested more than 16 deep");
        assert_refused(
            chain(10, 10, body),
            "more than the limit of 1 MiB and 10 times",
        );
    }
    assert_refused("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", "holds itself");

    for (open, close, edges) in [("[", "]", 1), ("{\"a\":", "}", 2), ("<a>", "</a>", 1)] {
        let nested = |depth| format!("{}0{}", open.repeat(depth), close.repeat(depth));
        let deepest = tree(nested(10_000));
        assert_eq!(deepest.places().unwrap().len(), 10_000 * edges + 1);
        assert_refused(nested(10_001), "nested more than 10000 deep");
    }
    for text in [
        format!("[{}0]", "0,".repeat(1 << 19)),
        format!("<a>{}</a>", "<b/>".repeat(1 << 19)),
    ] {
        let error = read_with(text, |options| options.max_memory = Some(0)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Memory);
    }
}
