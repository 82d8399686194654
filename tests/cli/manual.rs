//! The manual is true: its commands run, its links lead somewhere, and its schema fits the reports.

use std::path::PathBuf;

use serde_json::Value;

use crate::harness::{Scratch, copy, repository};

fn pages() -> Vec<(PathBuf, String)> {
    let paths = repository("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().unwrap() == "md").chain([repository("README.md")]);
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

fn checkout() -> Scratch {
    let scratch = Scratch::new();
    copy(&repository("sample-bundles"), &scratch.path("sample-bundles"));
    scratch
}

/// A page's commands run in order, in a checkout of its own. One that should fail says `# exits N`.
#[test]
fn each_command_runs() {
    let mut count = 0;
    for (path, text) in pages() {
        let scratch = checkout();
        for line in text.lines().filter_map(|line| line.strip_prefix("$ mstudio ")) {
            let (command, remark) = line.split_once(" #").unwrap_or((line, ""));
            let expected = remark.strip_prefix(" exits ").map_or(0, |code| code.parse().unwrap());
            let ran = scratch.run(command);
            assert_eq!(ran.code, expected, "{}: {line}\n{}\n{}", path.display(), ran.stdout, ran.stderr);
            count += 1;
        }
    }
    assert!(count > 20);
}

#[test]
fn each_link_leads_to_a_file_and_its_heading_and_the_readme_lists_each_page() {
    let readme = std::fs::read_to_string(repository("README.md")).unwrap();
    for (path, text) in pages() {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("(docs/{name})")), "{name} is not in the README");
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.parent().unwrap().join(file) };
            assert!(target.exists(), "{name}: {link}");
            let slug = |heading: &str| {
                let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
                words.replace(|character: char| !character.is_alphanumeric() && character != '-', "")
            };
            let has_heading = |text: String| text.lines().any(|line| line.starts_with('#') && slug(line) == anchor);
            assert!(anchor.is_empty() || has_heading(std::fs::read_to_string(target).unwrap()), "{name}: {link}");
        }
    }
}

#[test]
fn each_command_has_an_example_and_is_listed() {
    let (scratch, page) = (Scratch::new(), std::fs::read_to_string(repository("docs/commands.md")).unwrap());
    scratch.run("man pages").exits(0);
    let names =
        scratch.path("pages").read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let commands: Vec<_> = names.filter_map(|name| Some(name.strip_prefix("mstudio-")?.replace(".1", ""))).collect();
    assert!(commands.contains(&"migrate".to_owned()));
    for command in commands {
        scratch.run(&format!("{command} --help")).exits(0).says("Example").says(&format!("  mstudio {command}"));
        assert!(page.contains(&format!("`mstudio {command}")), "{command}");
    }
}

#[test]
fn each_file_that_the_architecture_page_names_exists() {
    let mut waiting =
        ["crates", "src-tauri", "tests/cli", "tests/compat", "tests/window", "ui/src"].map(repository).to_vec();
    let mut paths = Vec::new();
    while let Some(path) = waiting.pop() {
        waiting.extend(path.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()));
        paths.push(path);
    }
    let page = std::fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let is_path =
        |code: &&str| [".rs", ".ts", ".js", "/"].iter().any(|ending| code.ends_with(ending)) && !code.contains("NAME");
    let named: Vec<_> =
        page.replace("```", "").split('`').skip(1).step_by(2).filter(is_path).map(str::to_owned).collect();
    assert!(named.len() > 40);
    let exists = |name: &str| repository("").join(name).exists() || paths.iter().any(|path| path.ends_with(name));
    assert_eq!(named.iter().filter(|name| !exists(name)).collect::<Vec<_>>(), [""; 0]);
}

/// The published schema leaves room for later keys. Here it has none, so that each key must be described.
fn close(schema: &mut Value) {
    let Value::Object(members) = schema else { return };
    members.values_mut().for_each(close);
    if members.contains_key("properties") {
        members.insert("additionalProperties".into(), false.into());
    }
}

#[test]
fn the_schema_describes_each_report() {
    let mut schema = serde_json::from_slice(&std::fs::read(repository("docs/report.schema.json")).unwrap()).unwrap();
    close(&mut schema);
    let validator = jsonschema::validator_for(&schema).unwrap();
    let fits = |name: &str, report: &Value| {
        let misfits: Vec<_> =
            validator.iter_errors(report).map(|error| format!("{}: {error}", error.instance_path())).collect();
        assert!(misfits.is_empty(), "{name}: {misfits:#?}");
    };
    let page = std::fs::read_to_string(repository("docs/commands.md")).unwrap();
    fits(
        "the example",
        &serde_json::from_str(page.split("```json").nth(1).unwrap().split("```").next().unwrap()).unwrap(),
    );
    for dialect in mstudio_engine::DIALECTS {
        let (scratch, bundle) = (Scratch::with_sample(dialect.name()), dialect.sample().bundle);
        for command in [
            format!("preview {bundle} --coverage"),
            format!("migrate {bundle} {bundle}/samples --out new"),
            format!("test {bundle}"),
            format!("release {bundle}"),
            format!("release mistakes --from {bundle}"),
            "preview mistakes".to_owned(),
            "check mistakes".to_owned(),
            "test mistakes --explore".to_owned(),
            "test mistakes --accept".to_owned(),
        ] {
            fits(&format!("{}: {command}", dialect.name()), &scratch.report(&command));
        }
    }
}
