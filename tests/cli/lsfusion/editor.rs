//! What the window is given to highlight, complete and choose from.

use mstudio_engine::BundleRequest;

use super::{open, renames};
use crate::harness::{Scratch, repository};

#[test]
fn the_editor_gets_keywords_the_names_of_both_models_and_the_starting_versions() {
    let (_engine, bundle) = open(&BundleRequest::new(repository("sample-bundles/lsfusion/rental-2.1")));
    let about = &bundle.about;
    assert_eq!(about.starting_versions, ["0.0", "1.4", "2.0", "2.1"]);
    assert_eq!((about.from_version.as_deref(), about.version.as_deref()), (Some("1.4"), Some("2.1")));
    assert!(
        ["STORED", "NAVIGATOR", "DATETIME"].iter().all(|word| about.keywords.iter().any(|keyword| keyword == word))
    );
    let detail = |label: &str| {
        about
            .completions
            .iter()
            .find(|completion| completion.label == label)
            .map(|completion| completion.detail.as_str())
    };
    assert_eq!(detail("Rental.Client"), Some("class, old model only"));
    assert_eq!(detail("Billing.hourlyRate[Rental.Bike]"), Some("stored property, new model only"));
    assert_eq!(detail("Rental.bike"), Some("table"));
    assert!(detail("STORED PROPERTY").is_some());
}

#[test]
fn a_starting_version_that_no_sample_has_is_previewed_beside_them() {
    let scratch = Scratch::with_sample("lsfusion");
    let mut report = scratch.report("preview rental-2.1 --from-version 2.0");
    report["documents"].as_array_mut().unwrap().drain(..2);
    assert_eq!(renames(&report).len(), 9);
    assert_eq!(scratch.report("preview rental-2.1 --from-version 1.4")["summary"]["total"], 2);
}
