//! A Kiln source tree, with its `$( … )` references.

use super::*;
use crate::harness::{codes, finding, findings};

const COOLING: &str = "name: cooling
type: selector
default: 'off'
configurable: true
option_templates:
- {name: off_option, select_value: 'off'}
- name: on_option
  select_value: 'on'
  property_blueprints: [{name: degrees, type: integer, default: 4, configurable: true}]
";

fn base(property: &str) -> String {
    format!("name: pantry\nproduct_version: $( version )\nproperty_blueprints:\n- $( property \"{property}\" )\n")
}

/// The old tree has a selector. The new one has a required text in its place.
fn trees(body: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("old/base.yml", base("cooling")).write("old/version", "1.0.0\n");
    scratch.write("old/properties/cooling.yml", COOLING);
    scratch.write("new/base.yml", base("owner")).write("new/version", "1.1.0\n").write(SCRIPT, script(body));
    scratch.write("new/properties/owner.yml", "# Who answers.\nname: owner\ntype: string\nconfigurable: true\n");
    scratch
}

const RIGHT: &str = "delete p['.properties.cooling']; delete p['.properties.cooling.on_option.degrees'];
    if (!p['.properties.owner']) p['.properties.owner'] = { value: 'ops' };";

#[test]
fn parts_and_the_version_come_from_their_files() {
    let scratch = trees("delete p['.properties.cooling'];");
    for command in ["check", "preview"] {
        let report = scratch.run(&format!("{command} new --from old --format json")).exits(1).json();
        assert_eq!(
            (codes(&report), &report["bundle"]["version"]),
            (vec!["orphaned-option", "schema-mismatch"], &json!("1.1.0"))
        );
        let required = finding(&report, "schema-mismatch");
        assert_eq!((&required["file"], &required["line"]), (&json!("properties/owner.yml"), &json!(2)));
    }
    let report = trees(RIGHT).report("preview new --from old");
    assert_eq!((findings(&report), &report["unchecked"]), (vec![], &json!([])));
}

#[test]
fn a_jobs_properties_and_a_variable_are_filled_in() {
    let scratch = trees("console.log(p['.web.port'].value);");
    scratch.write("old/base.yml", base("cooling") + "job_types:\n- $( instance_group \"web\" )\n");
    let job = "name: web\nproperty_blueprints:\n- name: port\n  type: port\n  default: $( variable \"port\" )\n";
    scratch.write("old/instance_groups/web.yml", job).write("old/variables/all.yml", "port: 8443\n");
    assert_eq!(scratch.report("preview new --from old")["documents"][0]["steps"][0]["logs"][0]["text"], "8443");
}

#[test]
fn a_part_that_is_not_there_is_named_and_nothing_is_concluded() {
    let scratch = trees(RIGHT);
    scratch.write("new/base.yml", base("gone"));
    let report = scratch.report("preview new --from old");
    assert!(!codes(&report).contains(&"schema-mismatch"), "{report:#}");
    assert_eq!(report["unchecked"][0]["kind"], "schema");
    scratch.run("check new --from old").says("Not checked: whether each property is declared").says("\"gone\"");
}

#[test]
fn a_kilnfile_with_several_tiles_needs_a_name() {
    let scratch = trees(RIGHT);
    scratch.write("new/Kilnfile", "bake_configurations:\n- {tile_name: big}\n- {tile_name: small}\n");
    let owner = "name: owner\ntype: {{ if eq tile \"big\" }}integer{{ else }}string{{ end }}\nconfigurable: true\n";
    scratch.write("new/properties/owner.yml", owner);
    scratch.run("preview new --from old").exits(2).says("big, small").says("--tile-name");
    quiet(&scratch.report("preview new --from old --tile-name small"));
    only(&scratch.report("preview new --from old --tile-name big"), "schema-mismatch", "integer");
}

#[test]
fn what_the_host_lacks_and_what_kiln_leaves_out_are_findings() {
    let scratch = upgrade("", "", "p['.properties.a'] = { value: Buffer.from(require('path').sep).toString('hex') };");
    scratch.write("new/migrations/v1/202402010000_b.ts", "exports.migrate = (input: any) => input;");
    let report = scratch.run("check new --strict --format json").exits(1).json();
    assert_eq!(codes(&report), ["not-packed", "host-lacks", "host-lacks"]);
    assert_eq!(finding(&report, "not-packed")["file"], "migrations/v1/202402010000_b.ts");
}
