//! Each dialect's story of three versions passes, and fails at the right row when it is broken in each of five ways.

use super::{STORIES, story_in_git, texts};
use crate::harness::Scratch;

/// What to do to the third version, and the kind of problem that the first and the second release's row then have. An
/// empty kind is a row that passes.
type Break = (&'static str, fn(&Scratch), [&'static str; 2]);

fn holds(dialect: &str, breaks: [Break; 5]) {
    let tags = STORIES.iter().find(|story| story.0 == dialect).unwrap().2;
    let whole = story_in_git(dialect).gate("bundle --strict");
    assert_eq!(
        (texts(&whole["versions"], "name"), texts(&whole["versions"], "status")),
        (tags.into(), vec!["passed"; 2])
    );
    assert_eq!(texts(&whole["versions"], "stepwise"), ["passed", "none"]);
    for (name, damage, kinds) in breaks {
        let scratch = story_in_git(dialect);
        damage(&scratch);
        let release = scratch.gate("bundle");
        let statuses = kinds.map(|kind| if kind.is_empty() { "passed" } else { "failed" });
        assert_eq!(texts(&release["versions"], "status"), statuses, "{name}: {release:#}");
        for (tag, kind) in tags.iter().zip(kinds).filter(|(_, kind)| !kind.is_empty()) {
            let mut problems = release["problems"].as_array().unwrap().iter();
            let problem = problems.find(|problem| {
                problem["kind"] == kind && problem["versions"].as_array().unwrap().contains(&(*tag).into())
            });
            let problem = problem.unwrap_or_else(|| panic!("{name}: no {kind} from {tag} in {release:#}"));
            assert_eq!(problem["document"].is_null(), kind == "edited", "{name}: {problem:#}");
        }
    }
}

#[test]
fn each_sample_passes_as_it_is_and_with_its_versions_in_git() {
    for (dialect, folders, [first, second]) in STORIES {
        let scratch = Scratch::with_sample(dialect);
        let release = scratch.gate(&format!("{} --strict", folders[2]));
        assert_eq!(texts(&release["versions"], "name"), [&first[1..], &second[1..]]);
        assert!(release["tests"]["same"].as_u64() > Some(1) && release["tests"]["different"] == 0, "{release:#}");
        assert_eq!(release["runtimes"]["same"].as_u64() > Some(9), dialect != "lsfusion");

        let in_git = story_in_git(dialect);
        crate::harness::copy(&scratch.path(folders[2]).join("accepted"), &in_git.path("bundle/accepted"));
        in_git.write("bundle/studio.toml", format!("from = 'git:{first}'\nreleases = ['git:{second}']\n"));
        assert_eq!(super::differences(&in_git.gate("bundle --strict")), super::differences(&release));
    }
}

#[test]
fn desk() {
    const INDEX: &str = "bundle/migrations/index.mjs";
    holds(
        "desk",
        [
            ("no script", |scratch| _ = scratch.remove("bundle/migrations"), ["lost"; 2]),
            (
                "a forgotten rename",
                |scratch| _ = scratch.replace(INDEX, "rename(parameter, 'width', 'gap')", ""),
                ["lost"; 2],
            ),
            (
                "a skipped version",
                |scratch| _ = scratch.replace(INDEX, "!isOld(group)", "group.bundle.version !== '1.0.1'"),
                ["differs", ""],
            ),
            (
                "an edited script",
                |scratch| _ = scratch.replace(INDEX, "= 'Release'", "= 'Let go'"),
                ["differs", "edited"],
            ),
            (
                "an unset value",
                |scratch| {
                    _ = scratch.replace(
                        INDEX,
                        "convert(parameter.force, toNewtons)",
                        "parameter.force?.access ? parameter.force : toNewtons(parameter.force)",
                    )
                },
                ["unset-became-value"; 2],
            ),
        ],
    );
}

#[test]
fn q() {
    const ROUTE: &str = "bundle/routes/migration.js";
    const SECOND: &str = "bundle/migration-scripts/to-v2.0.0.js";
    const THIRD: &str = "bundle/migration-scripts/to-v3.0.0.js";
    const CONVERSION: &str = "options.highlight === null ? [] : [options.highlight]";
    holds(
        "q",
        [
            (
                "no script",
                |scratch| {
                    _ = scratch.remove(THIRD).replace(ROUTE, r#"require("../migration-scripts/to-v3.0.0.js"),"#, "")
                },
                ["lost"; 2],
            ),
            (
                "a forgotten rename",
                |scratch| _ = scratch.replace("bundle/resources/schema.json", "sortByShare", "sorted"),
                ["lost"; 2],
            ),
            (
                "a skipped version",
                |scratch| _ = scratch.replace(ROUTE, r#"require("../migration-scripts/to-v2.0.0.js"),"#, ""),
                ["differs", ""],
            ),
            (
                "an edited script",
                |scratch| _ = scratch.replace(SECOND, "= answer.text;", "= answer.text.trim();"),
                ["", "edited"],
            ),
            (
                "an unset value",
                |scratch| _ = scratch.replace(THIRD, CONVERSION, "[Number(options.highlight)]"),
                ["unset-became-value"; 2],
            ),
        ],
    );
}

#[test]
fn tile() {
    const MEMORY: &str = "bundle/migrations/v1/202409020930_memory_and_eviction.js";
    const SECRET: &str = "bundle/migrations/v1/202409161400_backup_key_as_secret.js";
    const NETWORKS: &str = "bundle/migrations/v1/202410071120_client_networks.js";
    holds(
        "tile",
        [
            ("no script", |scratch| _ = scratch.remove(SECRET).remove(NETWORKS), ["misfit"; 2]),
            (
                "a forgotten rename",
                |scratch| _ = scratch.replace("bundle/metadata/larder.yml", "name: port", "name: tls_port"),
                ["lost"; 2],
            ),
            (
                "a skipped version",
                |scratch| {
                    _ = scratch.replace(SECRET, "if (key &&", "if (getCurrentProductVersion() === '2.3.2' && key &&")
                },
                ["differs", ""],
            ),
            (
                "an edited script",
                |scratch| _ = scratch.replace(MEMORY, "= 'allkeys-lru'", "= 'allkeys-lfu'"),
                ["differs", "edited"],
            ),
            (
                "an unset value",
                |scratch| {
                    _ = scratch.replace(NETWORKS, " && typeof networks.value === 'string'", "").replace(
                        NETWORKS,
                        "networks.value.split",
                        "String(networks.value).split",
                    )
                },
                ["unset-became-value"; 2],
            ),
        ],
    );
}

#[test]
fn livingdocs() {
    const QUOTES: &str = "bundle/data-migrations/01-quotes-and-credits.js";
    const TEASER: &str = "bundle/data-migrations/02-teaser.js";
    holds(
        "livingdocs",
        [
            ("no script", |scratch| _ = scratch.remove(TEASER), ["lost"; 2]),
            (
                "a forgotten rename",
                |scratch| _ = scratch.replace("bundle/design.json", r#"\"caption\""#, r#"\"legend\""#),
                ["lost"; 2],
            ),
            (
                "a skipped version",
                |scratch| {
                    _ = scratch.replace(TEASER, "systemdata }) {", "systemdata, serializedLivingdoc }) {\nif (serializedLivingdoc.design.version !== '2.0.0-beta') return;")
                },
                ["lost", ""],
            ),
            (
                "an edited script",
                |scratch| {
                    _ = scratch.replace(
                        QUOTES,
                        "= component.content.photoCredit",
                        "= `© ${component.content.photoCredit}`",
                    )
                },
                ["differs", "edited"],
            ),
            (
                "an unset value",
                |scratch| {
                    _ = scratch.replace(TEASER, " || metadata.teaserText === undefined", "").replace(
                        TEASER,
                        "= metadata.teaserText",
                        "= `${metadata.teaserText}`",
                    )
                },
                ["unset-became-value"; 2],
            ),
        ],
    );
}

/// A model holds no values. What comes nearest to an unset one is a column that is left behind, so that the new one is empty.
#[test]
fn lsfusion() {
    const SCRIPT: &str = "bundle/migration.script";
    fn without(scratch: &Scratch, block: &str) {
        let text = scratch.read(SCRIPT);
        let (start, length) = text.find(block).map(|start| (start, text[start..].find('}').unwrap())).unwrap();
        scratch.replace(SCRIPT, &text[start..=start + length], "");
    }
    holds(
        "lsfusion",
        [
            ("no script", |scratch| without(scratch, "V2.1 {"), ["lost"; 2]),
            (
                "a forgotten rename",
                |scratch| {
                    _ = scratch.replace(SCRIPT, "STORED PROPERTY Rental.rate[Rental.Bike] -> Billing.hourlyRate", "")
                },
                ["lost"; 2],
            ),
            ("a skipped version", |scratch| without(scratch, "V2.0 {"), ["lost", ""]),
            (
                "an edited block",
                |scratch| {
                    _ = scratch.replace(SCRIPT, "V2.0 {", "V2.0 {\nNAVIGATOR Rental.reports -> Rental.statistics")
                },
                ["", "edited"],
            ),
            (
                "an unset value",
                |scratch| _ = scratch.replace(SCRIPT, "STORED PROPERTY Rental.rate[", "PROPERTY Rental.rate["),
                ["misfit"; 2],
            ),
        ],
    );
}
