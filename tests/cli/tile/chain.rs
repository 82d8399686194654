//! Which migrations run: the specification's scenarios, and the record.

use serde_json::json;

use super::*;

const A: &str = "201606010000_a.js";
const B: &str = "201607010000_b.js";

/// The specification's three versions. Each migration appends its letter.
fn versions() -> Scratch {
    let scratch = Scratch::new();
    for (version, names) in [("1.6.0", &[][..]), ("1.7.0", &[A]), ("1.7.1", &[B, A])] {
        scratch.write(
            &format!("{version}/metadata/demo.yml"),
            metadata(version, "{name: ran, type: string, configurable: true}"),
        );
        for name in names {
            scratch.write(
                &format!("{version}/migrations/v1/{name}"),
                script(&format!("p['.properties.ran'].value += '{}';", &name[13..14])),
            );
        }
    }
    scratch
}

fn fresh() -> Value {
    document(json!({ "ran": "" }))
}

fn ran(result: &Value) -> &Value {
    &result["properties"][".properties.ran"]["value"]
}

#[test]
fn scenario_a_runs_each_migration_once_over_two_upgrades() {
    let scratch = versions();
    let (report, first) = preview(&scratch, "1.7.0 --from 1.6.0", &fresh());
    assert_eq!((steps(&report), &first["product_version"]), (vec![A], &json!("1.7.0")));
    let (report, second) = preview(&scratch, "1.7.1", &first);
    quiet(&report);
    assert_eq!((steps(&report), ran(&second)), (vec![B], &json!("ab")));
    assert_eq!(second["applied_migrations"], json!([A, B]));
}

#[test]
fn scenario_b_runs_both_in_lexicographic_order() {
    let (report, result) = preview(&versions(), "1.7.1 --from 1.6.0", &fresh());
    quiet(&report);
    assert_eq!((steps(&report), ran(&result)), (vec![A, B], &json!("ab")));
}

#[test]
fn scenario_c_skips_what_the_clean_installation_held() {
    let (report, result) = preview(&versions(), "1.7.1 --from 1.7.0", &fresh());
    assert_eq!((steps(&report), ran(&result)), (vec![B], &json!("b")));
    assert_eq!(result["applied_migrations"], json!([A, B]));
}

#[test]
fn scenario_d_runs_nothing_on_a_clean_installation() {
    let (report, result) = preview(&versions(), "1.7.1 --from 1.7.1", &fresh());
    assert_eq!((steps(&report), result), (vec![], fresh()));
}

#[test]
fn an_omitted_migration_is_a_warning() {
    let scratch = versions();
    quiet(&scratch.report("check 1.7.1 --from 1.7.0"));
    let (_, upgraded) = preview(&scratch, "1.7.0 --from 1.6.0", &fresh());
    std::fs::remove_file(scratch.path(&format!("1.7.1/migrations/v1/{A}"))).unwrap();
    assert_eq!(only(&scratch.report("check 1.7.1 --from 1.7.0"), "missing-migration", A)["severity"], "warning");
    only(&preview(&scratch, "1.7.1", &upgraded).0, "missing-migration", "already ran");
}

#[test]
fn with_no_record_all_run_and_a_warning_says_so() {
    let (report, result) = preview(&versions(), "1.7.1", &fresh());
    only(&report, "unknown-record", "--applied-through");
    assert_eq!(ran(&result), "ab");
}

#[test]
fn applied_through_includes_its_own_timestamp() {
    let scratch = versions();
    let (report, result) = preview(&scratch, "1.7.1 --applied-through 201606010000", &fresh());
    quiet(&report);
    assert_eq!(ran(&result), "b");
    scratch.run("preview 1.7.1 in.json --applied-through 2016").exits(2).says("12 digits");
}

#[test]
fn a_result_is_not_migrated_again_whatever_from_says() {
    let scratch = versions();
    let (_, result) = preview(&scratch, "1.7.1 --from 1.6.0", &fresh());
    assert_eq!(preview(&scratch, "1.7.1 --from 1.6.0", &result).1, result);
}

#[test]
fn a_later_migration_sees_the_defaults_that_the_host_added_in_between() {
    let scratch =
        upgrade("{name: added, type: integer, default: 7}", "", "p['.properties.copy'] = p['.properties.added'];");
    let input = json!({ "properties": {}, "applied_migrations": [], "product_version": "1.0.0" });
    assert_eq!(
        preview(&scratch, "new --from old", &input).1["properties"],
        json!({ ".properties.copy": { "value": 7 } })
    );
}

#[test]
fn an_abort_cannot_be_caught_and_rolls_back_the_chain() {
    let scratch = versions();
    scratch.write(
        &format!("1.7.1/migrations/v1/{B}"),
        script("try { abortMigration('Too many nodes'); } catch (error) {}"),
    );
    let (report, result) = preview(&scratch, "1.7.1 --from 1.6.0", &fresh());
    assert_eq!(only(&report, "aborted", "Too many nodes")["line"], 2);
    assert_eq!(result, fresh());
    scratch.run("migrate 1.7.1 in.json --from 1.6.0 --out out").exits(1);
    assert!(!scratch.path("out/in.json").exists());
}

#[test]
fn each_script_gets_a_fresh_context_and_plain_json() {
    let scratch = versions();
    let first = "leak = 1; Array.prototype.odd = 1; p['.properties.ran'].value = new Date(0);";
    let second = "p['.properties.ran'].value = [typeof leak, typeof [].odd, typeof p['.properties.ran'].value].join();";
    scratch
        .write(&format!("1.7.1/migrations/v1/{A}"), script(first))
        .write(&format!("1.7.1/migrations/v1/{B}"), script(second));
    assert_eq!(ran(&preview(&scratch, "1.7.1 --from 1.6.0", &fresh()).1), "undefined,undefined,string");
}
