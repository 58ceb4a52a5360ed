//! `--costs FILE`.

use serde_json::json;

use crate::support::Folder;

#[test]
fn a_row_sets_its_reverse_and_the_rest_costs_one() {
    let folder = Folder::new();
    let rows = "delete,a,3\ninsert,b,4\ndelete,b,5\nrelabel,a,b,0.5\nrelabel,a,c,2\n\
                relabel,c,a,0.25\nrelabel,d,d,1.5\ndelete,,0\ndelete,a,3.0\n";
    // So many labels take the path without a square table.
    let filler: String = (0..1500).map(|n| format!("delete,label{n},7\n")).collect();
    for file in [rows.to_owned(), filler + rows] {
        folder.write("costs", file);
        for (a, b, expected) in [
            ("{a}", "{}", "3"),
            ("{}", "{a}", "3"),
            ("{b}", "{}", "5"),
            ("{}", "{b}", "4"),
            ("{a}", "{b}", "0.5"),
            ("{b}", "{a}", "0.5"),
            ("{a}", "{c}", "2"),
            ("{c}", "{a}", "0.25"),
            ("{d}", "{d}", "1.5"),
            ("{{}}", "{}", "0"),
            ("{z}", "{a}", "1"),
            ("{z{a}}", "{z{a}}", "0"),
        ] {
            assert_eq!(folder.between(a, b, "--costs costs"), expected, "{a} {b}");
        }
        let unlisted = "distance --text {z} {} --costs costs";
        assert_eq!(folder.warned(unlisted, "none of its labels occurs"), "1");
    }
}

#[test]
fn spreadsheets_save_in_many_ways() {
    let folder = Folder::new();
    for file in [
        "delete,\"x, y\",2.5\nrelabel,p,q,0.125",
        "delete\tx, y\t2.5\t\nrelabel\tp\tq\t1.25e-1",
        "sep=;\nOperation;Von;Nach;Kosten\nDELETE;x, y;;2,5\nRelabel;p;q;0,125\n;;;",
        "\"op\",\"from\",\"to\",\"cost\"\n\"delete\",\"x, y\",\"2,5\"\n\"relabel\",\"p\",\"q\",\"0,125\"",
        "Delete costs,,,\n,,,\n,insert,,\"x, y\",2.5\n,relabel,q,p,.125",
        "# by hand\ndelete , \"x, y\" , 2.5\n\n  # more\nrelabel, p, q, 0.125",
        "Cost;Note;To;From;Operation\n2,5;3 tries;;x, y;delete\n0,125;;q;p;relabel",
        "operation,from,to,cost,note\ndelete,\"x, y\",2.5\nrelabel,p,q,0.125,a guess",
        "delete \"x, y\"  2.5\nrelabel p q 0.125",
    ] {
        folder.write("costs", file);
        for (a, b, expected) in [("{x, y}", "{}", "2.5"), ("{p}", "{q}", "0.125")] {
            assert_eq!(folder.between(a, b, "--costs costs"), expected, "{file}");
        }
    }
    for (file, expected) in [
        ("delete;a;1,125", "1.125"),
        ("delete,a,1.125", "1.125"),
        ("delete\ta\t1,125\ndelete\tb\t0,5", "1.125"),
    ] {
        folder.write("costs", file);
        assert_eq!(folder.between("{a}", "{}", "--costs costs"), expected);
    }
}

#[test]
fn inf_forbids() {
    let folder = Folder::new();
    folder.write("costs", "delete,a,inf\nrelabel,a,b,Infinity\nrelabel,b,c,∞");
    assert_eq!(folder.between("{b}", "{c}", "--costs costs"), "2");
    assert_eq!(
        folder.between("{a}", "{b}", "--costs costs --script"),
        "inf"
    );
    let report = folder.json("distance --text {a} {b} --costs costs");
    assert_eq!(
        [&report["distance"], &report["exceeded"]],
        [&json!(null), &json!(false)]
    );
}

#[test]
fn a_bad_row_is_an_error() {
    let folder = Folder::new();
    for (file, message) in [
        ("delete,a,-1", "costs:1:10: the cost -1 is negative or NaN"),
        ("delete,a,NaN", "costs:1:10: the cost NaN is"),
        ("delete,a,cheap", "costs:1:10: \"cheap\" is not a number"),
        (
            "delete,a,1\n\ndelete,a,2",
            "costs:3:10: the cost 2 conflicts with 1 for the same operation on line 1",
        ),
        (
            "delet,a,1\ndelete,b,1",
            "costs:1:1: a row starts with one of",
        ),
        (
            "delete,a,1\nop,label,cost",
            "costs:2:1: a row starts with one of",
        ),
        ("delete,a", "costs:1:1: expected delete,LABEL,COST"),
        ("delete,a,0,5", "expected delete,LABEL,COST"),
        (
            "operation,from,to,cost\nrelabel,a,b,0,5",
            "costs:2:1: expected relabel",
        ),
        ("relabel,a,1", "expected relabel,FROM,TO,COST"),
        (
            "delete,\"a,1\ndelete,b,2",
            "costs:1:8: this quote is never closed",
        ),
        ("delete,a,\"1,000\"", "may group thousands"),
        ("delete;a;1.000\ndelete;b;0,5", "may group thousands"),
        ("op,label,cost", "there is no row"),
    ] {
        folder.write("costs", file);
        folder.fails("distance gardens.tree --costs costs", message);
    }
}
