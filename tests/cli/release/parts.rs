//! Losses that two ordinary values do not show: of a part, of a later entry, of a 0, and in the new version's own items.

use super::{problems, story_in_git, texts, tool};
use crate::harness::Scratch;

/// The keys that would declare the problems of a tool whose `old` becomes `new`, by an expression of `value`.
fn keys(old: &str, new: &str, converted: &str) -> Vec<String> {
    let script = format!("if ('old' in item) {{ const value = item.old; item.new = {converted}; delete item.old }}");
    let release = tool(&format!(r#"{{ "old": {old} }}"#), &format!(r#"{{ "new": {new} }}"#), &script).gate("new");
    let key = |problem: &serde_json::Value| problem["declaration"]["key"].as_str().unwrap_or("none").to_owned();
    release["problems"].as_array().unwrap().iter().map(key).collect()
}

#[test]
fn a_zero_and_a_fraction_must_survive() {
    let (number, integer) = (r#"{ "type": "number" }"#, r#"{ "type": "integer" }"#);
    assert_eq!(keys(number, number, "value || 10"), ["old = 0"]);
    assert_eq!(keys(number, number, "(value || 10) * 2"), ["old = 0"]);
    assert_eq!(keys(number, number, "value + 273.15"), [""; 0]);
    assert_eq!(keys(number, number, "parseInt(value)"), ["old (fraction)"]);
    assert_eq!(keys(number, integer, "Math.round(value)"), [""; 0]);
}

#[test]
fn a_text_that_becomes_a_number_is_lost_only_as_text() {
    let (text, number) = (r#"{ "type": "string" }"#, r#"{ "type": ["number", "null"] }"#);
    assert_eq!(keys(text, number, "/^\\d+$/.test(value) ? Number(value) : null"), ["old as text"]);
    assert_eq!(keys(text, number, "null"), ["old"]);
}

#[test]
fn a_long_list_must_stay_whole_and_fit() {
    let list = |more: &str| format!(r#"{{ "type": "array", "items": {{ "type": "string" }}{more} }}"#);
    assert_eq!(keys(&list(""), &list(""), "value"), [""; 0]);
    assert_eq!(keys(&list(""), &list(""), "value.slice(0, 10)"), ["old[]"]);
    assert_eq!(keys(&list(r#", "maxItems": 10"#), &list(""), "value.slice(0, 10)"), [""; 0]);
    let [old, new] = [list(""), list(r#", "maxItems": 20"#)].map(|list| format!(r#"{{ "tags": {list} }}"#));
    assert_eq!(problems(&tool(&old, &new, "").gate("new")), ["misfit tags"]);
}

#[test]
fn the_scripts_must_leave_the_new_versions_items_alone() {
    let new = r#"{ "footer": { "type": "string" }, "note": { "type": "string" } }"#;
    let script = "if ('note' in item) { item.footer = item.note; delete item.note }";
    let scratch = tool(r#"{ "note": { "type": "string" } }"#, new, script);
    let release = scratch.gate("new");
    assert_eq!(problems(&release), ["lost footer", "lost note"]);
    assert!(texts(&release["problems"], "message")[1].starts_with("note is changed in a new item."));
    let declared = "'footer of a new item' = 'A note wins.'\n'note of a new item' = 'The editor hides it.'";
    scratch.write("new/studio.toml", format!("from = '../old'\n[intended]\n{declared}"));
    assert_eq!(scratch.gate("new")["passed"], true);

    let rows = r#"{ "rows": { "items": { "properties": { "name": { "type": "string" }, "a": { "type": "integer" }, "b": { "type": "integer" } } } } }"#;
    let drops = tool("{}", rows, "item.rows &&= item.rows.filter((row) => row.name !== '')");
    assert_eq!(problems(&drops.gate("new")), ["lost rows[].a"]);

    let [old, new] = ["string", "object"].map(|kind| format!(r#"{{ "a": {{ "type": "{kind}" }} }}"#));
    let throws = tool(&old, &new, "if (item.a !== undefined && !item.a.text) item.a = { text: item.a.trim() || '-' }");
    assert!(texts(&throws.gate("new")["problems"], "message").iter().any(|said| said.ends_with("new version too.")));
}

fn lost_part(scratch: &Scratch, arguments: &str) -> Vec<String> {
    let release = scratch.gate(arguments);
    let said = texts(&release["problems"], "message").into_iter().filter(|said| said.contains("lost in part"));
    said.map(str::to_owned).collect()
}

#[test]
fn each_part_of_a_credential_and_each_entry_of_a_list_must_survive() {
    let scratch = Scratch::new();
    for (folder, version, suffix) in [("old", "1.0.0", ""), ("new", "2.0.0", "_now")] {
        let blueprints = [("login", "simple_credentials"), ("hosts", "string_list")]
            .map(|(name, kind)| format!("- {{ name: {name}{suffix}, type: {kind}, configurable: true }}\n"));
        let metadata = format!("name: shop\nproduct_version: {version}\nproperty_blueprints:\n{}", blueprints.concat());
        scratch.write(&format!("{folder}/metadata/shop.yml"), metadata);
    }
    let with = |login: &str, hosts: &str| {
        scratch.write(
            "new/migrations/v1/202601010000_rename.js",
            format!(
                "exports.migrate = function (input) {{
                   var all = input.properties, login = all['.properties.login'], hosts = all['.properties.hosts'];
                   if (login) all['.properties.login_now'] = {{ value: {login} }};
                   if (hosts) all['.properties.hosts_now'] = {{ value: {hosts} }};
                   return input;
                 }};"
            ),
        );
        lost_part(&scratch, "new --from old")
    };
    assert_eq!(with("login.value", "hosts.value"), [""; 0]);
    let lost = with("{ identity: login.value.identity, password: 'x' }", "hosts.value.split(',')[0]");
    assert!(lost.len() == 2 && lost[0].contains("its password") && lost[1].contains("its last entry"), "{lost:?}");
}

#[test]
fn formatting_and_deep_components_must_survive() {
    const TREE: &str = "bundle/data-migrations/lib/tree.js";
    let scratch = story_in_git("livingdocs");
    scratch.remove("bundle/samples").replace(
        TREE,
        "visit(component);",
        "visit(component);\nconst { content } = component;\nif (content?.text) content.text = content.text.replace(/<[^>]*>/g, '');",
    );
    assert!(lost_part(&scratch, "bundle").iter().any(|said| said.contains("its formatting")));

    let scratch = story_in_git("livingdocs");
    scratch.remove("bundle/samples").replace(
        TREE,
        "eachComponent(container, visit);",
        "if (Array.isArray(container)) container.forEach((child) => visit(child));",
    );
    let release = scratch.gate("bundle");
    assert!(texts(&release["problems"], "message").iter().any(|said| said.contains("two levels down")), "{release:#}");
}
