//! The features of edges.

use urted_host::read::Features;

use crate::{assert_refused, read, summary};

const VERTICES: &str = "v,a,0,0\nv,b,1,0\nv,c,0,1\n";

#[test]
fn further_columns_are_features_by_edge_number() {
    let rows = format!("{VERTICES}e,a,c,up,1.5,-2\ne,b,a,,3,4e1\n");
    for text in [
        rows.clone(),
        rows.replace(',', ";").replace('.', ","),
        rows.replace(",,", ",\"\",").replace(',', " "),
    ] {
        let collection = read(&text);
        let features = collection.trees[0].origin().features.as_ref().unwrap();
        assert_eq!([0, 1].map(|n| features.of(n)), [[1.5, -2.0], [3.0, 40.0]]);
        assert_eq!(summary(&collection), ["1 {}{up}"], "{text}");
        assert_eq!(collection.warnings, [""; 0]);
    }
    let trees = read(format!(
        "{rows}tree,dot\nv,a,0,0\ntree,last\n{}",
        rows.replace('3', "7")
    ))
    .trees;
    let values = |index: usize| trees[index].origin().features.as_ref().unwrap().values();
    assert_eq!([values(1), values(2)], [&[][..], &[1.5, -2.0, 7.0, 40.0]]);
}

#[test]
fn a_number_in_the_place_of_the_label_is_a_label() {
    let plain = read(format!("{VERTICES}e,a,b,0.5\ne,a,c,2"));
    assert_eq!(summary(&plain), ["1 {0.5}{2}"]);
    assert!(plain.trees[0].origin().features.is_none() && plain.warnings.is_empty());
    let doubtful = read(format!("{VERTICES}e,a,b,0.5,1\ne,a,c,2,1"));
    assert!(doubtful.warnings[0].starts_with("f:4:7: every label is a number"));
}

#[test]
fn faulty_features_are_refused_at_their_cell() {
    for (last, words) in [
        (
            "e,a,c,,1",
            "f:5:3: vectors of unequal length: this edge has 1",
        ),
        ("e,a,c", "but that on line 4 has 2"),
        (
            "e,a,c,,1,nan",
            "f:5:10: the feature \"nan\" is not a finite",
        ),
        (
            "e,a,c,,-inf,1",
            "f:5:8: the feature \"-inf\" is not a finite",
        ),
        ("e,a,c,,,1", "f:5:8: \"\" is not a number"),
    ] {
        assert_refused(format!("{VERTICES}e,a,b,,1,2\n{last}"), words);
    }
    for (values, width, words) in [
        (vec![], 0, "at least one number"),
        (vec![1.0; 3], 2, "3 features do not make vectors of 2"),
        (
            vec![0.0, 1.0, f64::NAN, 2.0],
            2,
            "feature 0 of edge 1 is NaN",
        ),
    ] {
        let message = Features::new(values, width).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
