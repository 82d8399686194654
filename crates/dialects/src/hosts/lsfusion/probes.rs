//! What holds for any script, any model as CSV, and any version or canonical name.

use super::{
    checks::runner,
    gap::Gap,
    migration::ModelMigration,
    model::{Model, Source, csv},
    name::{self, NameKind},
    script::RenameScript,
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
