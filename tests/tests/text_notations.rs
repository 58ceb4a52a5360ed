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
const BLANKS: u8 = 16;

/// The trees of a text, parted by `|`: each in bracket notation without its root, or in dot-bracket,
/// after its name.
fn reading(text: &str, format: Format, bits: u8) -> String {
    let options = options_from(bits);
    check(text.as_bytes(), format, &options);
    let trees = read_all(text.as_bytes(), format, &options).expect(text);
    let show = |(name, nodes): &(Vec<u8>, Vec<_>)| {
        let tree = match format {
            DotBracket => write(nodes, DotBracket),
            _ => {
                let written = write(nodes, Bracket);
                written[1..written.len() - 1].to_vec()
            }
        };
        [name, &b"="[usize::from(name.is_empty())..], &tree].concat()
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
            ("('','''',\"a\");", PLAIN, "{}{'}{a}"),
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
fn what_stands_between_newick_trees_is_no_tree() {
    let two = "{a}{b}|{c}{d}";
    assert_readings(
        Newick,
        &[
            ("  2  2\n\n(a,b);\n(c,d);", PLAIN, two),
            ("2\n(a,b)\n(c,d)", PLAIN, two),
            ("2 1\n(a,b);\n2 1 (c,d);\n// end of file", PLAIN, two),
            ("2 2\n(a,b); the best, (so far)\n//\n(c,d);", PLAIN, two),
            ("2 1\n(a,b);\n(c,d);\n(see the paper)\n(e,f);", PLAIN, two),
            ("2 1\n(a,b);\n\n// notes [\n(c,d);", PLAIN, "{a}{b}"),
            ("2 1\n(a,b);\n1: a's\n2\nb", PLAIN, "{a}{b}"),
            ("//\n(a,b);\n\n//\n(c,d); /* last, (x) */", PLAIN, two),
            ("(a,b)\n//\n(c,d)\n# end", PLAIN, two),
            ("(a,b); 70\n(c,d);\t1/3 [w]", PLAIN, two),
            ("(a,b);0.7;\n(c,d);;\n1e-3\n", PLAIN, two),
            ("a;1;", PLAIN, "{a}|{1}"),
            ("one(a,b);\n80 (c,d);", PLAIN, "one={a}{b}|80={c}{d}"),
            ("one\n(a,b);\n(c,d);", PLAIN, "one={a}{b}|{c}{d}"),
            ("gene 1\t(a,b);", PLAIN, "gene 1={a}{b}"),
            ("'x (y)' = [&U] (a,b);", PLAIN, "x (y)={a}{b}"),
        ],
    );
}

#[test]
fn newick_labels_may_be_spelt_in_several_ways() {
    let spelt = "(a_b,'a_b',\"a, \"\"b\"\"\",5\");";
    let long = "x".repeat(60);
    let (wrapped, joined) = (format!("({long},co\nd);"), format!("{{{long}}}{{cod}}"));
    assert_readings(
        Newick,
        &[
            (spelt, PLAIN, r#"{a_b}{a_b}{a,\ "b"}{5"}"#),
            (spelt, BLANKS, r#"{a\ b}{a_b}{a,\ "b"}{5"}"#),
            (&wrapped, PLAIN, &joined),
        ],
    );
    assert_eq!(
        weights(&format!("({long}:1.\n25,b:2);"), PLAIN),
        [1.25, 2.0]
    );
    // With a leaf on each line, a comma is missing.
    let listed = format!("(\n{long}\nb,c);");
    assert_errors(Newick, &[(&listed, BrokenLabel, (3, 1))]);
}

#[test]
fn a_root_without_a_length_weighs_nothing_among_lengths() {
    assert_eq!(weights("(a:2,b,c:3);", ROOTED), [0.0, 2.0, 1.0, 3.0]);
    assert_eq!(weights("(a:2,b:3)r;", PLAIN), [0.0, 2.0, 3.0]);
    assert_eq!(weights("(a,b);", ROOTED), [1.0; 3]);
}

#[test]
fn a_length_that_is_no_finite_number_is_nan() {
    for length in ["nan", "-NaN", "NA", "inf", "+Infinity", "None"] {
        let text = format!("((a:1,b:2):{length},(c:3,d:{length}):4);");
        assert_readings(Newick, &[(&text, PLAIN, "{{a}{b}}{c}{d}")]);
        let read = format!("{:?}", weights(&text, PLAIN));
        assert_eq!(read, "[NaN, 1.0, 2.0, 3.0, NaN]");
    }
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
            ("(a:nano,b);", InvalidLength, (1, 4)),
            ("(a:1e999,b);", InvalidLength, (1, 4)),
            ("(a:1:2,b);", UnexpectedCharacter, (1, 5)),
            ("('a'b,c);", UnexpectedCharacter, (1, 5)),
            ("(a\nb,c);", BrokenLabel, (2, 1)),
            ("(a,\"b);", UnclosedQuote, (1, 4)),
            ("(a,b);\nsome notes", UnexpectedCharacter, (2, 1)),
            ("(a,b)\nsome notes", UnexpectedCharacter, (2, 1)),
            ("(a,b); best\n(c,d);", UnexpectedCharacter, (1, 8)),
            ("My trees\n(a,b);", UnexpectedCharacter, (1, 1)),
            ("f(x)", UnexpectedCharacter, (1, 1)),
            ("2 2\n(a,b);\nnotes", UnexpectedCharacter, (3, 1)),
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
fn dot_bracket_as_programs_and_spreadsheets_write_it() {
    let cofold = "GGA&ACC\n((.&.)) ( -1.00)\nud motif 0 detected in MFE structure: [1:2]\n\
                  ({.&.}) [ -1.20]\nFree Energies:\nAB\tAA\tBB\tA\tB\n-1.2\t0\t0\t0\t0\n\
                  Initial concentrations\trelative\nA\tB\tAB\n1e-07\t1e-07\t0.1\nGAC\n(.) (0.00)";
    let local = ">s\n.(...) ( -0.10)   3\n(...) ( -0.20)   1\nGAAACAAC\n ( -0.20)\n>t\n...";
    let rows = "one=((..))|two=(....)";
    assert_readings(
        DotBracket,
        &[
            ("((...))*\n(.)*", PLAIN, "((...))|(.)"),
            ("GAAAC*\n(...)* ( -1.00)", PLAIN, "(...)"),
            ("GAC GAAC\n(.) (..) ( -1.00)", PLAIN, "(.)(..)"),
            ("GG A CC\n(( . ))", PLAIN, "((.))"),
            ("GAAAC A note\n(...)", PLAIN, "(...)"),
            ("GAAAC tRNA\n(...) approx.", PLAIN, "(...)"),
            ("(.aa..AA.)BB..bb", PLAIN, "(.((..)).)((..))"),
            ("((..aa..))..AA", UNPAIR, "((......))...."),
            ("one\t((..))\ntwo\t(....)\t-1.5", PLAIN, rows),
            ("one ((..))\ntwo  GAAAAC  (....)", PLAIN, rows),
            ("Name,Structure\none,((..))\ntwo,(....),0.5", PLAIN, rows),
            ("\"one\";\"((..))\"\n\"two\";\"(....)\"", PLAIN, rows),
            ("tRNA(Phe) 2\t((,,..))", PLAIN, "tRNA(Phe) 2=((....))"),
            (">x\nGAAAC (...)", PLAIN, "x=(...)"),
            (">ENERGY = -2.0  x y\nGAC\n(.)", PLAIN, "x y=(.)"),
            ("name;structure\none;((..))\ntwo;(....)", PLAIN, rows),
            ("x\tGAC\t(.)\n\t\t(..)", PLAIN, "x=(.)|(..)"),
            ("__,(..) -> best", PLAIN, "...(..)"),
            (cofold, PLAIN, "((..))|(.)"),
            (local, PLAIN, "s=.(...)|s=(...)|t=..."),
        ],
    );
}

#[test]
fn gaps_linkers_and_blanks_between_strands_are_no_bases() {
    assert_readings(
        DotBracket,
        &[
            ("GA-_AC\n(.-..)", PLAIN, "(..)"),
            ("\u{feff}G.A~C\n(...)", PLAIN, "(.)"),
            (">x\n# y\nG-\nAC\n(())\n.(.)", PLAIN, "x=(.)|x=..."),
            ("-GAC\n(())\nGGAC\n(())", PLAIN, "().|(())"),
            ("x,GA-AC,(...)\ny,GAAAC,(...)", PLAIN, "x=(..)|y=(...)"),
            ("GA-C\n([)]", PLAIN, ".()"),
            ("GAIIIC\n(....)", PLAIN, "(.)"),
            ("GIIIIC\n(....)\nGIIIC\n((.))", PLAIN, "(....)|((.))"),
            ("IIIGC\n...()", PLAIN, "...()"),
            ("(.( .)) ( -1.00)\n[.. (.) ]", PLAIN, "(.(.))|(..(.))"),
            (">a\n>b\n(.&) 1,2 : 4,4 (-1.00)", PLAIN, "a=(.)"),
            ("GAGGAGGAGGAG\n+.++.++.++.+", PLAIN, "............"),
        ],
    );
}

#[test]
fn one_stray_character_is_an_error_at_that_character() {
    let structure = ".((...))..(....)";
    let is_symbol = |stray: &char| ".()[]{}<>&+,:_-~".contains(*stray);
    for stray in ('!'..='~').chain(['é']).filter(|stray| !is_symbol(stray)) {
        for place in 0..=structure.len() {
            if [('#', 0), ('*', structure.len())].contains(&(stray, place)) {
                continue;
            }
            let text = format!("{}{stray}{}", &structure[..place], &structure[place..]);
            let format = Format::detect(text.as_bytes());
            let error = read_all(text.as_bytes(), format, &options_from(PLAIN)).expect_err(&text);
            assert_eq!((format, error.offset), (DotBracket, place), "{text}");
        }
    }
}

#[test]
fn text_that_fits_no_notation_is_refused_at_its_start() {
    for text in [
        "<p>one</p>",
        "1 1 0 0 0 1 -1\n2 3 1 0 0 1 1",
        "Some notes, for later.",
        "Wait ...",
        "a,b\n1,2",
        "Filename: x\n1 G 0",
    ] {
        assert_eq!(Format::recognize(text.as_bytes()), None, "{text}");
        let format = Format::detect(text.as_bytes());
        assert_errors(format, &[(text, UnexpectedCharacter, (1, 1))]);
    }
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
            (">x\n>y\n(.&.) (-1.00)", MissingStructure, (1, 1)),
            ("((. .) (-1.00)", UnclosedBracket, (1, 1)),
            (".\n>x", MissingStructure, (2, 1)),
            (".\nGGAAACC\n", MissingStructure, (2, 1)),
            (".((..)", UnclosedBracket, (1, 2)),
            ("(..))", UnopenedBracket, (1, 5)),
            ("(..]", UnopenedBracket, (1, 4)),
            ("(.?.)", UnexpectedCharacter, (1, 3)),
            ("(..) (..) ( -1.00)", UnexpectedCharacter, (1, 6)),
            ("(..) <<__>>", UnexpectedCharacter, (1, 6)),
            ("(..) AA..aa", UnexpectedCharacter, (1, 6)),
            ("(..) (.?.)", UnexpectedCharacter, (1, 6)),
            ("GAAC\n(..) (..)", lengths(8, 4), (2, 1)),
            ("x\tGAAAC\t(..)", lengths(4, 5), (1, 9)),
            ("x\t(..)\ny\tNA\nz\t(..)", MissingStructure, (2, 1)),
            (">x\nGAAC\n ( 0.00)", MissingStructure, (1, 1)),
            ("(..) (..)", UnexpectedCharacter, (1, 6)),
        ],
    );
}
