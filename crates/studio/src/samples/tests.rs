use super::*;

#[test]
fn adding_a_path_brings_back_only_its_removed_documents() {
    let mut sources = SampleSources::new(SampleSet::default());
    for key in ["/in/a/1.json", "/in/a #2", "/in/a", "/in/ab.json", "/in/a2/1.json"] {
        sources.remove(key.to_owned());
    }
    sources.add(vec!["/in/a".into()]);
    assert_eq!(sources.set.removed, ["/in/ab.json", "/in/a2/1.json"]);
}

#[test]
fn every_change_outdates_the_samples_that_a_run_is_reading() {
    let changes: [fn(&mut SampleSources); 5] = [
        |sources| sources.add(vec!["/in/a.json".into()]),
        |sources| sources.add_from_bundle("/bundle/samples/b.json".into()),
        |sources| sources.remove("/in/a.json".into()),
        SampleSources::reset,
        SampleSources::invalidate,
    ];
    let mut sources = SampleSources::new(SampleSet::default());
    for change in changes {
        let being_read = sources.request(BTreeMap::new());
        sources.selection_moved();
        assert_eq!(sources.request(BTreeMap::new()).generation, being_read.generation);
        change(&mut sources);
        assert_ne!(sources.request(BTreeMap::new()).generation, being_read.generation);
    }
}

#[test]
fn a_new_sample_of_the_bundle_is_added_only_where_it_would_not_be_on_show() {
    for (set, added) in [(SampleSet::default(), 0), (SampleSet::only(vec!["/in".into()]), 2)] {
        let mut sources = SampleSources::new(set);
        sources.add_from_bundle("/bundle/samples/case.json".into());
        assert_eq!(sources.set.added.len(), added);
    }
}
