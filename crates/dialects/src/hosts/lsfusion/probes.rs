//! What holds for any script, any module, any model as CSV or as a database records it, and any version or canonical name.

use super::{
    checks::runner,
    draft,
    gap::Gap,
    migration::ModelMigration,
    model::{Model, Source, csv, structure},
    modules::{self, ModuleFile},
    name::{self, NameKind},
    script::RenameScript,
    settings::ServerSettings,
    sql::{self, Policy},
    version::DbVersion,
};
use crate::probes::{assert_within, parts};

/// Runs all that reads a script.
pub fn script(bytes: &[u8]) {
    let script = &RenameScript::read("s", bytes);
    script.faults.iter().for_each(|fault| assert_within(&script.text, fault.position));
    runner::of_script(script, &script.blocks);
    let model = Model::implied(script, &DbVersion::first());
    assert_eq!(Model::read(&model.to_value()).err(), None, "the names of a script are names of a model");
    runner::of_every_start(script, &[], Some(&model), None);
    if let Ok(migration) = ModelMigration::new(script, &model, DbVersion::first()).finish() {
        drop(sql::print(&Gap::between(&migration, None, Policy::Full)));
    }
}

pub fn csv_model(bytes: &[u8]) {
    let [text] = parts(bytes);
    let Ok(old) = csv::read(&text).inspect_err(|error| assert_within(&text, error.position)) else { return };
    let script = RenameScript::parse("s", "V1 { PROPERTY A.a[] -> A.b[A.X,A.Y] CLASS A.C -> A.D TABLE A.t -> A.u }");
    let model = Model::read(&old).expect("what was read is a model");
    if let Ok(migration) = ModelMigration::new(&script, &model, DbVersion::first()).finish()
        && !old["elements"].items().is_empty()
        && model.is_from(Source::Written)
    {
        let new = migration.result(&old);
        assert_eq!(csv::write(&text, &old, &new).and_then(|written| csv::read(&written)), Ok(new));
    }
}

pub fn versions(bytes: &[u8]) {
    let [version, name, _] = parts(bytes);
    if let Ok(version) = version.parse::<DbVersion>() {
        assert!(version.next() > version);
        assert_eq!(version.to_string().parse(), Ok(version));
    }
    for kind in NameKind::ALL.into_iter().filter(|kind| kind.allows(&name)) {
        assert_eq!(kind.with_classes(&name, |_| None), name);
        assert!(name.starts_with(&format!("{}.{}", name::owner(&name), name::local(&name))));
        assert!(kind.classes_in(&kind.with_classes(&name, |_| Some("A.B"))).len() >= kind.classes_in(&name).len());
    }
}

/// Reads two versions of a module, with a script between them. A draft of that script must then leave nothing lost.
pub fn module(bytes: &[u8]) {
    let [old, new, script] = parts(bytes);
    let [mut old, new] = [old, new].map(|text| {
        let file = [ModuleFile { path: "m.lsf".to_owned(), text: Ok(text.clone()) }];
        let model = modules::read(&file, &[], ServerSettings::read(&text));
        let of_elements = model.elements.iter().map(|element| element.details.location());
        let places =
            of_elements.chain(model.provenance.unresolved.iter().map(|unresolved| unresolved.location.clone()));
        places.flatten().for_each(|place| assert_within(&text, place.position()));
        let names = |model: &Model| model.elements.iter().map(|element| element.name.clone()).collect::<Vec<_>>();
        assert_eq!(
            Model::read(&model.to_value()).map(|read| names(&read)),
            Ok(names(&model)),
            "a printed model reads back"
        );
        model
    });
    old.version = Some(DbVersion::first());
    let losses = |script: &RenameScript, new: &Model| {
        let migration = ModelMigration::new(script, &old, DbVersion::first()).finish().ok()?;
        let gap = Gap::between(&migration, Some(new), Policy::Full);
        drop(sql::print(&gap));
        let findings = runner::of_migration(&gap).into_iter();
        let losses =
            findings.filter(|finding| &*finding.code == "data-lost" && !finding.message.contains("cannot spell"));
        Some((losses.count(), draft::script(&gap)))
    };
    losses(&RenameScript::parse("s", &script), &new);
    let empty = &RenameScript::parse("s", "");
    assert_eq!(losses(empty, &old).map(|(count, _)| count), Some(0), "a version loses nothing against itself");
    let (_, drafted) = losses(empty, &new).expect("an empty script folds");
    let script = &RenameScript::parse("s", &drafted);
    assert!(script.faults.is_empty(), "{drafted}");
    assert!(losses(script, &new).is_none_or(|(count, _)| count == 0), "{drafted}");
}

/// Takes the record's own bytes, so that changes reach its reader and not only that of the hexadecimal digits.
pub fn structure(bytes: &[u8]) {
    let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    if let Ok(model) = structure::read(&digits, ["Shop_Status.open"].into_iter()) {
        assert_eq!(Model::read(&model.to_value()).map(|read| read.elements.len()), Ok(model.elements.len()));
        assert!(
            structure::read(&digits[..digits.len() - 2], std::iter::empty()).is_err(),
            "a record that is cut short is refused"
        );
    }
}
