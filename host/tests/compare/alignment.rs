//! Alignments, checked from their rows alone.

use fastrand::Rng;
use urted_host::{Comparer, CostRules, Costs, ErrorKind, Labels, Options, Tree};

use crate::structure;

/// For each symbol, the place of its partner, or its own.
fn partners(row: &str) -> Vec<usize> {
    let (mut partners, mut open): (Vec<_>, Vec<_>) = ((0..row.len()).collect(), Vec::new());
    for (place, symbol) in row.bytes().enumerate() {
        match symbol {
            b'(' => open.push(place),
            b')' => partners.swap(place, open.pop().unwrap()),
            _ => {}
        }
    }
    assert!(open.is_empty(), "{row}");
    partners
}

#[test]
fn rows_are_the_inputs_turned_and_columns_add_up_to_the_distance() {
    let mut skew = CostRules::new(&Labels::new());
    skew.set_defaults(3.0, 0.5, 0.25).unwrap();
    let (mut rng, mut comparer) = (Rng::with_seed(1), Comparer::new());
    let (mut mirrored, mut tips) = (0, 0);
    for round in 0..1800 {
        let inputs = [(); 2].map(|()| {
            let bases = rng.usize(1..=[6, 30][round % 2]);
            let letters: String = (0..bases)
                .map(|_| rng.choice(['A', 'C', 'G', 'U']).unwrap())
                .collect();
            (letters, structure(bases, &mut rng))
        });
        let [a, b]: [Tree; 2] = (inputs.each_ref())
            .map(|(letters, structure)| format!(">x\n{letters}\n{structure}").parse().unwrap());
        let mut options = Options::default();
        options.costs = [Costs::Rna, Costs::Unit, Costs::Rules(&skew)][round % 3];
        (options.mirror, options.rooted) = (rng.bool(), rng.u8(..5) == 0);
        let mapping = comparer.mapping(&a, &b, &options).unwrap();
        let alignment = mapping.alignment(options.costs).unwrap().unwrap();
        let distance = mapping.report.distance().unwrap();

        for (side, (letters, structure)) in inputs.iter().enumerate() {
            let length = structure.len();
            let start = [0, alignment.b_start().unwrap() as usize - 1][side];
            let stride = if side == 1 && mapping.report.mirrored {
                length - 1
            } else {
                1
            };
            let order: Vec<usize> = (0..length)
                .map(|step| (start + step * stride) % length)
                .collect();

            let given = partners(structure);
            let shown = partners(&alignment.structures[side].replace('-', ""));
            assert!(
                (shown.iter().map(|&place| order[place])).eq(order.iter().map(|&base| given[base]))
            );
            let turned: String = order.iter().map(|&base| &letters[base..=base]).collect();
            assert_eq!(
                alignment.sequences[side].as_ref().unwrap().replace('-', ""),
                turned
            );
            let bases = alignment.bases.iter().filter_map(|column| column[side]);
            assert!(bases.map(|base| base as usize - 1).eq(order));
        }

        assert_eq!(
            alignment.costs.iter().sum::<f64>(),
            distance,
            "{alignment:?}"
        );
        let [above, below] = &alignment.structures;
        assert_eq!([above.len(), below.len()], [alignment.costs.len(); 2]);
        if matches!(options.costs, Costs::Rna) {
            let gaps = above.matches('-').count() + below.matches('-').count();
            assert_eq!(gaps as f64, distance, "{alignment:?}");
        }
        // Pairs that open together close together.
        let (a_partners, b_partners) = (partners(above), partners(below));
        for (column, symbols) in above.chars().zip(below.chars()).enumerate() {
            assert!(symbols != ('(', '(') || a_partners[column] == b_partners[column]);
            assert!(!matches!(symbols, ('-', '-') | ('(', ')') | (')', '(')));
        }
        mirrored += usize::from(mapping.report.mirrored);
        let walk = inputs[1].1.replace('.', "v^");
        tips += usize::from(walk.as_bytes()[mapping.rooting as usize] == b'^');
    }
    assert!(
        mirrored > 20 && tips > 20,
        "{mirrored} mirrored, {tips} at tips"
    );
}

#[test]
fn a_rooting_at_a_tip_puts_that_base_under_the_outer_pair() {
    let mut options = Options::default();
    options.costs = Costs::Rna;
    let (a, b) = ("(.(...).)".parse().unwrap(), "......".parse().unwrap());
    let mapping = Comparer::new().mapping(&a, &b, &options).unwrap();
    let alignment = mapping.alignment(Costs::Rna).unwrap().unwrap();
    assert_eq!(alignment.structures, ["(.(...).)", "..-...-.-"]);
    assert_eq!(
        alignment.costs,
        [1.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]
    );
}

#[test]
fn there_is_none_of_other_trees_or_without_a_distance() {
    let [rna, longer, other] = ["(.)", "(...)", "{{U{U}}}"].map(|text| text.parse().unwrap());
    let mut options = Options::default();
    let mapping = Comparer::new().mapping(&rna, &other, &options).unwrap();
    assert_eq!(
        mapping.alignment(Costs::Unit).unwrap_err().kind(),
        ErrorKind::Input
    );
    options.max_distance = Some(1.0);
    let mapping = Comparer::new().mapping(&rna, &longer, &options).unwrap();
    assert_eq!(mapping.alignment(Costs::Unit).unwrap(), None);
}
