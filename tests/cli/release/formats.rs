//! The four forms of the report, and keeping a problem's document.

use super::{story_in_git, texts, tool};
use crate::harness::Scratch;

fn broken() -> Scratch {
    let scratch = story_in_git("desk");
    scratch.replace("bundle/migrations/index.mjs", "rename(parameter, 'width', 'gap')", "").remove("bundle/samples");
    scratch
}

#[test]
fn text_markdown_and_annotations() {
    let scratch = broken();
    for format in ["text", "markdown", "github"] {
        let ran =
            scratch.command(&["release", "bundle", "--format", format]).env("MSTUDIO_NODE", "none").output().unwrap();
        let lines = crate::harness::Ran::from(ran).exits(1).stdout;
        let lines: Vec<_> = lines.lines().filter(|line| !line.contains("whether Node")).collect();
        insta::assert_snapshot!(format!("release_as_{format}"), lines.join("\n"));
    }
}

#[test]
fn an_annotation_counts_its_path_from_the_repository_wherever_it_runs() {
    let scratch = broken();
    let inside =
        scratch.command(&["release", ".", "--format", "github"]).current_dir(scratch.path("bundle")).output().unwrap();
    crate::harness::Ran::from(inside).says("::error file=bundle/migrations/index.mjs,line=");
}

#[test]
fn a_schemas_words_cannot_forge_markup_or_a_command() {
    let scratch =
        tool(r#"{ "a|b\n::error::<img> @all 100%": { "type": "string" } }"#, r#"{ "c": { "type": "integer" } }"#, "");
    let markdown = scratch.run("release new --format markdown").exits(1).stdout;
    let prose: String = markdown.split("```").step_by(2).collect();
    assert!(
        prose.contains(r"a\|b") && prose.contains(r"\<img\>") && !prose.contains("<img>") && !prose.contains("@all"),
        "{markdown}"
    );
    let commands = scratch.run("release new --format github").exits(1).stdout;
    assert_eq!(commands.lines().filter(|line| line.starts_with("::error")).count(), 1, "{commands}");
    assert!(commands.contains("100%25") && commands.lines().all(|line| line.starts_with("::")), "{commands}");
}

#[test]
fn a_kept_document_shows_the_fault_in_a_preview() {
    let scratch = broken();
    let release = scratch.gate("bundle");
    let number = texts(&release["problems"], "kind").iter().position(|kind| *kind == "lost").unwrap() + 1;
    scratch.run("release bundle --keep 9").exits(2).says("no problem 9");
    assert!(!scratch.path("bundle/samples").exists());
    let kept = scratch.gate(&format!("bundle --keep {number}"))["problems"][number - 1].clone();
    assert_eq!(scratch.read(kept["kept"].as_str().unwrap()), kept["document"]["text"]);
    crate::harness::finding(&scratch.report("preview bundle"), "value-lost");
}
