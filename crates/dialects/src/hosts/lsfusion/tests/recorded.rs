//! Compares the folded maps with those that the platform's own parser and composer gave.

use crate::hosts::lsfusion::{
    checks::script_behind,
    fold::{RenameFold, Twice},
    name::NameKind,
    script::RenameScript,
    version::DbVersion,
};

const MAPS: [(&str, NameKind); 8] = [
    ("property", NameKind::Property),
    ("stored", NameKind::Stored),
    ("action", NameKind::Action),
    ("form", NameKind::Form),
    ("class", NameKind::Class),
    ("object", NameKind::Object),
    ("table", NameKind::Table),
    ("navigator", NameKind::Navigator),
];

/// In the words of the record.
fn outcome(script: &RenameScript, database: &DbVersion) -> String {
    if let (Some(_), Some(highest)) = (script_behind::check(script, database), script.highest()) {
        return format!("version of migration script ({highest}) is less than version of database ({database}).");
    }
    let blocks = script.above(database);
    let fold = match RenameFold::of(blocks) {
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
#[ignore = "needs STUDIO_REAL_DATA"]
fn each_recorded_case_folds_to_the_same_maps() {
    let data = std::env::var_os("STUDIO_REAL_DATA").expect("STUDIO_REAL_DATA names the folder of real data");
    let table = std::fs::read_to_string(std::path::Path::new(&data).join("lsfusion/cases.tsv")).unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 69);
    for row in rows {
        let [case, text, database, recorded, detail] = row[..] else { panic!("{row:?} has not five cells") };
        let script = RenameScript::read("migration.script", serde_json::from_str::<String>(text).unwrap().as_bytes());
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
