//! The right reading of bracket notation, Newick and dot-bracket, and the errors of each.

mod text_support;

use text_support::{check, options_from, read_all, write};
use urted::text::Cause::{self, *};
use urted::text::Format::{self, *};

const PLAIN: u8 = 0;
const ROOTED: u8 = 1;
const KEEP_ROOT: u8 = 2;
const IGNORE_INNER: u8 = 4;
const UNPAIR: u8 = 8;

/// The trees of a text, parted by `|`: each in bracket notation without its root, or in dot-bracket,
/// after its name.
fn reading(text: &str, format: Format, bits: u8) -> String {
    let options = options_from(bits);
    check(text.as_bytes(), format, &options);
    let trees = read_all(text.as_bytes(), format, &options).expect(text);
    let show = |(name, nodes): &(Vec<u8>, Vec<_>)| match format {
        DotBracket if name.is_empty() => write(nodes, DotBracket),
        DotBracket => [name, &b"="[..], &write(nodes, DotBracket)].concat(),
        _ => {
            let written = write(nodes, Bracket);
            written[1..written.len() - 1].to_vec()
        }
    };
    String::from_utf8(trees.iter().map(show).collect::<Vec<_>>().join(&b'|')).unwrap()
}

fn assert_readings(format: Format, rows: &[(&str, u8, &str)]) {
    for &(text, bits, expected) in rows {
        assert_eq!(reading(text, format, bits), expected, "{text:?}");
        assert_eq!(Format::detect(text.as_bytes()), format, "{text:?}");
    }
}

fn assert_errors(format: Format, rows: &[(&str, Cause, (usize, usize))]) {
    for &(text, cause, place) in rows {
        let (bytes, options) = (text.as_bytes(), options_from(PLAIN));
        check(bytes, format, &options);
        let error = read_all(bytes, format, &options).expect_err(text);
        let found = (error.cause, error.line_and_column(bytes));
        assert_eq!(found, (cause, place), "{text:?}");
    }
}

fn weights(text: &str, bits: u8) -> Vec<f64> {
    let trees = read_all(text.as_bytes(), Newick, &options_from(bits)).unwrap();
    trees[0].1.iter().map(|node| node.weight).collect()
}

#[test]
fn bracket_notation() {
    assert_readings(
        Bracket,
        &[
            ("{{a}{b}}", PLAIN, "{a}{b}"),
            ("{{a}{b}}", ROOTED, "{{a}{b}}"),
            ("{r{a}{b}}", PLAIN, "{r{a}{b}}"),
            ("{}", PLAIN, ""),
            ("{}", ROOTED, "{}"),
            ("{{}}", ROOTED, "{{}}"),
            ("{{}}", PLAIN, "{}"),
            (r"{a\{b{c}}", PLAIN, r"{a\{b{c}}"),
            (r"{a\\{b\}}}", PLAIN, r"{a\\{b\}}}"),
            (r"{C:\dir}", PLAIN, r"{C:\\dir}"),
            (r"{\ a b\  }", PLAIN, r"{\ a\ b\ }"),
            ("{(a,b);{.}{..}}", PLAIN, "{(a,b);{.}{..}}"),
            ("{.{..}}", PLAIN, "{.{..}}"),
            ("{né{木}}", PLAIN, "{né{木}}"),
            ("{a}\n\n{b{c}} \n{{d}}", PLAIN, "{a}|{b{c}}|{d}"),
            ("{a\n  {b}\n  { c\n\t{d}\n  }\n}\n", PLAIN, "{a{b}{c{d}}}"),
            ("{\n  {a}\n  {b}\n}", PLAIN, "{a}{b}"),
            ("{two \n   lines}", PLAIN, r"{two\ lines}"),
            ("\u{feff}# made by hand\n{a} # first\n{b}", PLAIN, "{a}|{b}"),
        ],
    );
}

#[test]
fn bracket_errors() {
    assert_errors(
        Bracket,
        &[
            ("{a{b}", UnclosedBracket, (1, 1)),
            ("{a{b", UnclosedBracket, (1, 3)),
            ("{x}\n {{b}", UnclosedBracket, (2, 2)),
            (r"{a\}", UnclosedBracket, (1, 1)),
            ("{a}}", UnopenedBracket, (1, 4)),
            ("\u{feff}{é}}", UnopenedBracket, (1, 4)),
            ("{a{b}c}", UnexpectedCharacter, (1, 6)),
            ("{a}\nb{c}", UnexpectedCharacter, (2, 1)),
        ],
    );
}

#[test]
fn newick() {
    let comments = "[&U](a[&h={1,2}]:1e-3,b:-2[95])[it's];";
    let support = "((a,b)98/100,(c,d)98/100,e);";
    assert_readings(
        Newick,
        &[
            ("('x; (y):1','d''e')r;", PLAIN, r"{r{x;\ (y):1}{d'e}}"),
            ("(cat's_paw,red fox);", PLAIN, r"{cat's_paw}{red\ fox}"),
            ("('','''',\"a\");", PLAIN, "{}{'}{\"a\"}"),
            ("('[no comment]',b,c);", PLAIN, r"{[no\ comment]}{b}{c}"),
            (comments, PLAIN, "{a}{b}"),
            (
                "[[x]]([;]a[,]:[)]1[(], [[']] b)[]c[];[]",
                PLAIN,
                "{c{a}{b}}",
            ),
            (support, PLAIN, "{98/100{a}{b}}{98/100{c}{d}}{e}"),
            (support, IGNORE_INNER, "{{a}{b}}{{c}{d}}{e}"),
            ("(a,b,c)root;", IGNORE_INNER, "{a}{b}{c}"),
            ("(a_b,'a_b');", PLAIN, "{a_b}{a_b}"),
            ("(a,b)", ROOTED, "{{a}{b}}"),
            ("(((,)));", ROOTED, "{{{{}{}}}}"),
            ("(,)", ROOTED, "{{}{}}"),
            ("a:2;", ROOTED, "{a}"),
            ("a:2;", PLAIN, "{a}"),
            ("a;", IGNORE_INNER, "{a}"),
            (";", PLAIN, ""),
            ("(a..b,c)", PLAIN, "{a..b}{c}"),
            ("(\n  a : 1 ,\n  b:,\n  c\n)\n r\n;", PLAIN, "{r{a}{b}{c}}"),
            ("(a,b)x;(c,d)y;\n\n(e)", PLAIN, "{x{a}{b}}|{y{c}{d}}|{e}"),
            ("(a,b)\n(c,d)r \n(e,f)", PLAIN, "{a}{b}|{r{c}{d}}|{e}{f}"),
        ],
    );
    assert_eq!(weights(comments, PLAIN), [0.001, -2.0]);
    assert_eq!(
        weights("(a:.5,b:+2.,c,d:1E+2)e:0;", PLAIN),
        [0.0, 0.5, 2.0, 1.0, 100.0]
    );
}

#[test]
fn a_newick_root_of_two_is_suppressed_unless_a_label_would_be_lost() {
    assert_readings(
        Newick,
        &[
            ("((a,b),(c,d));", PLAIN, "{{a}{b}}{c}{d}"),
            ("((a,b),(c,d));", KEEP_ROOT, "{{a}{b}}{{c}{d}}"),
            ("((a,b),(c,d));", ROOTED, "{{{a}{b}}{{c}{d}}}"),
            ("((a,b),(c,d))r;", PLAIN, "{r{{a}{b}}{{c}{d}}}"),
            ("(a,(b,c));", PLAIN, "{a}{b}{c}"),
            ("((a,b),c);", PLAIN, "{a}{b}{c}"),
            ("((a,b),(c,d)90);", PLAIN, "{a}{b}{90{c}{d}}"),
            ("((a,b)90,(c,d)90);", PLAIN, "{90{a}{b}}{c}{d}"),
            ("((a,b)x,(c,d)y);", PLAIN, "{x{a}{b}}{y{c}{d}}"),
            ("((a,b)x,(c,d)y);", IGNORE_INNER, "{{a}{b}}{c}{d}"),
            ("((a,b)1,1);", PLAIN, "{1{a}{b}}{1}"),
        ],
    );
    assert_eq!(
        weights("((a:1,b:2):3,(c:4,d:5):6);", PLAIN),
        [9.0, 1.0, 2.0, 4.0, 5.0]
    );
    assert_eq!(weights("((a:1,b:2):3,c:4);", PLAIN), [1.0, 2.0, 7.0]);
    assert_eq!(weights("((a,b),c);", PLAIN), [1.0; 3]);
    assert_eq!(weights("((a,b):3,c);", PLAIN), [1.0, 1.0, 3.0]);
}

#[test]
fn newick_errors() {
    assert_errors(
        Newick,
        &[
            ("(a,(b,c);", UnclosedBracket, (1, 1)),
            ("(a,\n (b", UnclosedBracket, (2, 2)),
            ("(a,b));", UnopenedBracket, (1, 6)),
            ("(a,'b);", UnclosedQuote, (1, 4)),
            ("(a,b[x[y]);", UnclosedComment, (1, 5)),
            ("(a:x,b);", InvalidLength, (1, 4)),
            ("(a:1e,b);", InvalidLength, (1, 4)),
            ("(a:.,b);", InvalidLength, (1, 4)),
            ("(a:nan,b);", InvalidLength, (1, 4)),
            ("(a:1e999,b);", InvalidLength, (1, 4)),
            ("(a:1:2,b);", UnexpectedCharacter, (1, 5)),
            ("('a'b,c);", UnexpectedCharacter, (1, 5)),
            ("(a\nb,c);", UnexpectedCharacter, (2, 1)),
            ("(a,b),c;", UnexpectedCharacter, (1, 6)),
            ("(a,b)(c,d);", UnexpectedCharacter, (1, 6)),
        ],
    );
}

#[test]
fn dot_bracket() {
    let partition = ">x\nGGAAACC\n((...)) ( -1.20)\n({,|.)) [ -1.45]\n(.....) { -0.90 d=1.02}\n \
                     frequency of mfe structure in ensemble 0.66; ensemble diversity 1.50\n";
    let bprna = "#Name: bpRNA_x\n#Length: 7\n#PageNumber: 1\nGGAAACC\n((...))";
    assert_readings(
        DotBracket,
        &[
            (">name\nGGAAACC\n((...)) ( -1.20)\n", PLAIN, "name=((...))"),
            ("> a b \nggaaacc\n((...))\t(-101.20)", PLAIN, "a b=((...))"),
            ("(...)", ROOTED, "(...)"),
            ("# a\n# b\n((..))\n\n....\n(())", PLAIN, "((..))|....|(())"),
            (">x\nGGAAACC\n((..\n.))", PLAIN, "x=((...))"),
            (">x\nGGAA\nACC\n\n((.\n..)\n) (-1.2)", PLAIN, "x=((...))"),
            (">x\nGGAAACC\n<<...\n>>\n>y\n.", PLAIN, "x=((...))|y=."),
            (
                ">x\nGGAAACC\n((...))\n(.....)",
                PLAIN,
                "x=((...))|x=(.....)",
            ),
            (">x\nGAC\n(.)\n>y\n(..)\n.", PLAIN, "x=(.)|y=(..)|y=."),
            (">x\nGAC\n(.)\nGAAC\n(..)", PLAIN, "x=(.)|(..)"),
            ("GGAAACC -1.20 1.00\n((...)) -1.20", PLAIN, "((...))"),
            (partition, PLAIN, "x=((...))|x=(.....)"),
            ("(..) [-1.0]\n.... [ 0.0]", PLAIN, "(..)|...."),
            (bprna, PLAIN, "bpRNA_x=((...))"),
            ("((.[[..]].<{.}>))", PLAIN, "((.((..)).((.))))"),
            ("[[..]]..AA..aa", PLAIN, "((..))..((..))"),
            ("{{...}}", PLAIN, "((...))"),
            ("::<<-<___>>>,~", PLAIN, "..((.(...))).."),
            ("((.&.))", PLAIN, "((..))"),
            ("GGA&ACC\n((.&.))", PLAIN, "((..))"),
            ("GGA+ACC\n((.+.))", PLAIN, "((..))"),
            ("GGAGGAGGAGG\n++.++.++.+~", PLAIN, "..........."),
            ("((..[[..))..]]", UNPAIR, "((......))...."),
            ("[[..((..]]..))", UNPAIR, "....((......))"),
            ("(.[.[.].).]", UNPAIR, "(...(.).).."),
            ("<<..AA..>>..aa", UNPAIR, "((......))...."),
            // The braces cross only a pair that is itself unpaired.
            ("(.[).{.].}", UNPAIR, "(..).(...)"),
        ],
    );
}

#[test]
fn dot_bracket_errors() {
    let lengths = |structure, sequence| LengthMismatch {
        structure,
        sequence,
    };
    assert_errors(
        DotBracket,
        &[
            ("((..[[..))..]]", CrossingPairs, (1, 5)),
            (">x\nGGAAACC\n(..\n[.)]", CrossingPairs, (4, 1)),
            (">x\nGGAAACC\n((..))", lengths(6, 7), (3, 1)),
            (">x\nGGAAACC\n((....))", lengths(8, 7), (3, 1)),
            (">x\nGGAAACC\n((..\n..))", lengths(8, 7), (3, 1)),
            (">x\nGGAAACC\n((..))\n((...))", lengths(6, 7), (3, 1)),
            (">x\nGGAAACC\n((..))\n>y\n.", lengths(6, 7), (3, 1)),
            (">x\nGGAAACC\n((...))\n(.)", lengths(3, 7), (4, 1)),
            (">x\nGGAAACC\n>y\n.", MissingStructure, (1, 1)),
            (".\n>x", MissingStructure, (2, 1)),
            (".\nGGAAACC\n", MissingStructure, (2, 1)),
            (".((..)", UnclosedBracket, (1, 2)),
            ("(..))", UnopenedBracket, (1, 5)),
            ("(..]", UnopenedBracket, (1, 4)),
            ("(.?.)", UnexpectedCharacter, (1, 3)),
            ("(..) (..)", UnexpectedCharacter, (1, 6)),
        ],
    );
}
