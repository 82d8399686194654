//! What holds for any script, version and CSV file.

use std::{cmp::Ordering, collections::BTreeMap};

use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

use crate::hosts::lsfusion::{
    checks,
    fold::RenameFold,
    migration::ModelMigration,
    model::{Model, csv},
    name::NameKind,
    probes,
    script::RenameScript,
    version::DbVersion,
};

const PIECES: &[&str] = &[
    "V1",
    "V2.0",
    "V99999999999",
    "V1 {",
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    ",",
    ".",
    "?",
    "->",
    "-",
    "A.a",
    "A.b",
    "A.C.x",
    "CLASS",
    "OBJECT",
    "STORED",
    "PROPERTY",
    "FORM",
    "CONCAT(",
    "DATE",
    " ",
    " ",
    "\n",
    "\r",
    "//",
    "/*",
    "*/",
    ";",
    "я",
    "\u{a0}",
    "\u{feff}",
    "😀",
    " CLASS A.C -> A.D ",
    " STORED PROPERTY A.a[A.C] -> A.b ",
    " OBJECT A.C.x -> A. C.y ",
    " PROPERTY A.b[A.C] -> A.a[ // я\n] ",
    "} V3 {",
];

const GOOD_LINES: [&str; 4] = [
    "CLASS A.C -> A.D",
    "STORED PROPERTY A.a[?,{(A.X,A.Y),A.Z},CONCAT(DATE)] -> A.b[A.C]",
    "FORM PROPERTY A.f.a(x,y) -> A.f.b",
    "OBJECT A.C.x -> A.C.y",
];

fn text_of(parts: &[u32]) -> String {
    parts.iter().map(u32::to_string).collect::<Vec<_>>().join(".")
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_parser_survives_any_bytes(bytes in vec(any::<u8>(), 0..200)) {
        probes::script(&bytes);
    }

    #[test]
    fn the_parser_survives_any_order_of_tokens(pieces in vec(select(PIECES), 0..60)) {
        probes::script(pieces.concat().as_bytes());
    }

    #[test]
    fn a_half_typed_line_costs_no_other(line in select(&GOOD_LINES[..]), typed in 0..70usize) {
        let typed = &line[..typed.min(line.len())];
        let script = RenameScript::parse("s", &format!("V1 {{\nTABLE A.a -> A.b\n{typed}\nTABLE A.c -> A.d\n}}\nV2 {{ TABLE A.e -> A.f }}"));
        let tables: Vec<_> = script.blocks.iter().map(|block| block.of(NameKind::Table).count()).collect();
        prop_assert_eq!(tables, [2, 1]);
        prop_assert!(script.faults.iter().all(|fault| fault.position.line == 3), "{:?}", script.faults);
    }

    /// The spec: the shorter version gets zeros, and then the numbers are compared in turn.
    #[test]
    fn versions_compare_as_if_padded_with_zeros(left in vec(0..12u32, 1..5), right in vec(0..3u32, 1..5), zeros in 0..3usize) {
        let version = |parts: &[u32]| text_of(parts).parse::<DbVersion>().unwrap();
        let at = |parts: &[u32], index: usize| parts.get(index).copied().unwrap_or(0);
        let expected = (0..5).map(|index| at(&left, index).cmp(&at(&right, index))).find(|order| order.is_ne());
        prop_assert_eq!(version(&left).cmp(&version(&right)), expected.unwrap_or(Ordering::Equal));
        prop_assert_eq!(version(&[left.clone(), vec![0; zeros]].concat()), version(&left));
        prop_assert!(version(&left).next() > version(&left));
    }

    /// Each version gives the tables that exist a new set of names, with swaps and chains among them.
    #[test]
    fn folding_equals_applying_each_version_in_turn(rounds in vec(Just((0..7).collect::<Vec<u8>>()).prop_shuffle(), 1..5)) {
        let mut names: BTreeMap<u8, u8> = (0..4).map(|name| (name, name)).collect();
        let mut text = String::new();
        for (version, targets) in rounds.iter().enumerate() {
            let lines: String = names.values().zip(targets).map(|(from, to)| format!("TABLE A.t{from} -> A.t{to} ")).collect();
            text = format!("V{} {{ {lines} }} {text}", version + 1);
            names.values_mut().zip(targets).for_each(|(name, to)| *name = *to);
        }
        let script = RenameScript::parse("s", &text);
        let fold = RenameFold::of(&script.blocks).ok().unwrap();
        for (first, last) in names {
            prop_assert_eq!(fold.new_name(NameKind::Table, &format!("A.t{first}")).unwrap(), format!("A.t{last}"));
        }
    }

    #[test]
    fn check_reports_a_conflict_exactly_when_some_start_has_one(lines in vec((1..5u8, any::<bool>(), 0..6u8, 0..6u8), 0..6)) {
        let block = |&(version, stored, from, to): &(u8, bool, u8, u8)| {
            format!("V{version} {{ {} PROPERTY A.p{from}[] -> A.p{to} }}\n", if stored { "STORED" } else { "" })
        };
        let script = RenameScript::parse("s", &lines.iter().map(block).collect::<String>());
        let is_fatal = (0..5).any(|start| RenameFold::of(script.above(&start.to_string().parse().unwrap())).is_err());
        prop_assert_eq!(!checks::renamed_twice::check(&script).0.is_empty(), is_fatal);
    }

    #[test]
    fn any_csv_that_is_read_is_written_so_that_it_reads_back(
        notes in vec(vec(select(&["\"", "\"\"", ",", "я", " ", "x", "\r\n", "\n"][..]), 0..4), 1..4),
    ) {
        let rows: String = notes.iter().map(|note| format!("{},property,A.a[]\n", note.concat())).collect();
        let text = format!("note,kind,name,table\n{rows}");
        if let Ok(old) = csv::read(&text) {
            let (script, model) = (RenameScript::parse("s", "V1 { PROPERTY A.a[] -> A.b[A.X,A.Y] }"), Model::read(&old).unwrap());
            let new = ModelMigration::new(&script, &model, DbVersion::first()).finish().ok().unwrap().result(&old);
            prop_assert_eq!(csv::read(&csv::write(&text, &old, &new).unwrap()).unwrap(), new);
        }
    }
}

#[test]
fn the_versions_of_the_spec_compare_as_it_says() {
    let version = |text: &str| text.parse::<DbVersion>().unwrap();
    assert_eq!(version("1.3"), version("1.3.0.0"));
    assert!(version("1.2") > version("1.1.3"));
    assert!(version("V2.0.11") > version("V2.0.9"));
    assert!("2147483647".parse::<DbVersion>().is_ok() && "2147483648".parse::<DbVersion>().is_err());
}

#[test]
fn endless_nesting_is_a_fault_and_no_overflow() {
    let script = RenameScript::parse("s", &format!("V1 {{ PROPERTY A.a[{}", "CONCAT(".repeat(100_000)));
    assert_eq!(script.faults[0].message, "CONCAT is nested more than 64 deep");
}
