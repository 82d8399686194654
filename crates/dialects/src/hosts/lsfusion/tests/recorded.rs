//! Compares the folded maps with those that the platform's own parser and composer gave.

use crate::hosts::lsfusion::{
    checks::script_behind,
    fold::{Fold, Twice},
    name::Kind,
    script::Script,
    version::Version,
};

const MAPS: [(&str, Kind); 8] = [
    ("property", Kind::Property),
    ("stored", Kind::Stored),
    ("action", Kind::Action),
    ("form", Kind::Form),
    ("class", Kind::Class),
    ("object", Kind::Object),
    ("table", Kind::Table),
    ("navigator", Kind::Navigator),
];

/// In the words of the record.
fn outcome(script: &Script, database: &Version) -> String {
    if let (Some(_), Some(highest)) = (script_behind::check(script, database), script.highest()) {
        return format!("version of migration script ({highest}) is less than version of database ({database}).");
    }
    let blocks = script.above(database);
    let fold = match Fold::of(blocks) {
        Ok(fold) => fold,
        Err(conflict) => {
            let (from, to) = (&conflict.later.from.key, &conflict.later.to.key);
            return match conflict.twice {
                Twice::SourceInOneVersion => format!("Renaming '{from}' twice in version {}.", conflict.later.version),
                Twice::Source => format!("Renaming '{from}' twice"),
                Twice::Target => format!("Renaming to '{to}' twice."),
            };
        }
    };
    let mut text = format!("new={}", blocks.last().map_or(database, |block| &block.version));
    for (label, kind) in MAPS.into_iter().filter(|(_, kind)| !fold.chains(*kind).is_empty()) {
        let entries = fold.chains(kind).iter().map(|chain| format!("{}={}", chain.first.from.key, chain.last.to.key));
        text += &format!(" {label}={{{}}}", entries.collect::<Vec<_>>().join(", "));
    }
    text
}

#[test]
fn each_recorded_case_folds_to_the_same_maps() {
    let Some(data) = std::env::var_os("STUDIO_REAL_DATA").filter(|data| !data.is_empty()) else { return };
    let table = std::fs::read_to_string(std::path::Path::new(&data).join("lsfusion/cases.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 69);
    for row in rows {
        let [case, text, database, recorded, detail] = row[..] else { panic!("{row:?} has not five cells") };
        let script = Script::read("migration.script", serde_json::from_str::<String>(text).unwrap().as_bytes());
        let detail = detail.strip_prefix("java.lang.RuntimeException: ").unwrap_or(detail);
        // Any other exception comes from inside the platform's parser.
        if recorded == "PARSE_ERROR" || detail.starts_with("java.lang.") {
            assert!(!script.faults.is_empty(), "{case} is accepted");
        } else {
            assert!(script.faults.is_empty(), "{case}: {:?}", script.faults);
            assert_eq!(outcome(&script, &database.parse().unwrap()), detail, "{case} from {database}");
        }
    }
}
