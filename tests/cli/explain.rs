//! `mstudio explain` knows every code, and the manual says the same.

use std::collections::BTreeSet;

use mstudio_engine::{Code, DIALECTS, codes};

use crate::harness::{Scratch, repository};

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

#[test]
fn a_misspelt_code_gets_a_hint() {
    Scratch::new().run("explain value-lots").exits(2).says("Did you mean value-lost?");
    Scratch::new().run("explain NOT_JSON").exits(0).says("// mstudio-ignore not-json");
}

#[test]
fn the_manual_has_what_explain_says() {
    let group = |(title, codes): (&str, &[&Code])| {
        let row = |code: &&Code| {
            let [summary, advice] = [code.summary, code.advice].map(|text| text.replace('|', "\\|"));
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
