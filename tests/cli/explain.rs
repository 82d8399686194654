//! `mstudio explain` knows every code, and the manual says the same.

use std::collections::BTreeSet;

use mstudio_engine::{Code, DIALECTS, Example, codes, report::with_flags};

use crate::harness::{self, Scratch, repository};

const FIRST_GROUP: &str = "Every dialect";

#[test]
fn every_code_is_listed_once_and_explained() {
    let (scratch, mut names) = (Scratch::new(), BTreeSet::new());
    let list = scratch.run("explain").exits(0).stdout;
    for code in codes::all() {
        assert!(names.insert(code.name), "{} is declared twice", code.name);
        assert!(list.contains(&format!("  {} ", code.name)), "{}", code.name);
        let entry = scratch.run(&format!("explain {}", code.name)).exits(0).stdout.replace('\n', " ");
        assert!(entry.contains(code.summary) && entry.contains(code.advice), "{entry}");
    }
}

/// What `check` and `preview` find in a bundle of these files.
fn found_in(files: &[(&str, &str)]) -> Vec<serde_json::Value> {
    let scratch = Scratch::new();
    for file in Example::texts(files) {
        scratch.write(&format!("bundle/{}", file.path), file.text);
    }
    let reports = ["check bundle", "preview bundle"].map(|command| scratch.report(command));
    reports.iter().flat_map(harness::findings).cloned().collect()
}

fn examples_hold(codes: &[&Code]) {
    let mut faults = Vec::new();
    for code in codes {
        let check = codes::check_of(code.name).unwrap();
        let Example::Bundle { given, wrong, right } = check.example else { continue };
        let (in_wrong, in_right) = (found_in(&[given, wrong].concat()), found_in(&[given, right].concat()));
        if !in_wrong.iter().any(|finding| finding["code"] == code.name) {
            faults.push(format!("The wrong example of {} raises only {in_wrong:?}", code.name));
        }
        if in_right.iter().any(|finding| finding["code"] == code.name || finding["severity"] != "note") {
            faults.push(format!("The right example of {} raises {in_right:?}", code.name));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_shared_example_does_as_it_says() {
    examples_hold(codes::SHARED);
}

#[test]
fn each_hosts_example_does_as_it_says() {
    DIALECTS.iter().for_each(|dialect| examples_hold(dialect.codes()));
}

#[test]
fn a_checks_words_name_no_flag_and_its_remedies_do() {
    for code in codes::all() {
        let check = codes::check_of(code.name).unwrap();
        let story = check.example.sections().into_iter().filter_map(|section| section.story).collect::<String>();
        let words = format!("{} {} {} {:?} {story}", code.summary, code.advice, check.headline, check.guidance);
        assert!(!words.contains("--") && !words.contains("mstudio "), "{words}");
    }
    Scratch::new().run("explain unknown-record").exits(0).says("--applied-through").says("Wrong").says("Right");
}

#[test]
fn a_misspelt_code_gets_a_hint() {
    Scratch::new().run("explain value-lots").exits(2).says("Did you mean value-lost?");
    Scratch::new().run("explain NOT_JSON").exits(0).says("// mstudio-ignore not-json");
}

#[test]
fn the_manual_has_what_explain_says() {
    let group = |(title, codes): (&str, &[&Code])| {
        let row = |code: &&Code| {
            let advice = with_flags(code.advice, codes::check_of(code.name).unwrap().remedies);
            let [summary, advice] = [code.summary, &advice].map(|text| text.replace('|', "\\|"));
            format!("| `{}` | {} | {summary} | {advice} |\n", code.name, format!("{:?}", code.severity).to_lowercase())
        };
        let rows: String = codes.iter().map(row).collect();
        format!("## {title}\n\n| Code | Kind | What it finds | What to do |\n|---|---|---|---|\n{rows}")
    };
    let owners = DIALECTS.iter().map(|dialect| (dialect.title(), dialect.codes()));
    let groups: Vec<_> = [(FIRST_GROUP, codes::SHARED)].into_iter().chain(owners).map(group).collect();
    let path = repository("docs/findings.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let wanted = page.split(&format!("## {FIRST_GROUP}\n")).next().unwrap().to_owned() + &groups.join("\n");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(path, wanted).unwrap();
    }
    assert!(page == wanted, "docs/findings.md is out of date. Run: UPDATE_DOCS=1 cargo test --test cli explain");
}
