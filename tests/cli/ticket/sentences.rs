//! Changes in a customer's words.

use super::*;
use crate::html_report::{assert_says, words};

fn report(body: &str, elements: &[Value]) -> String {
    let scratch = bundle(&format!(
        "export default {{ async grasp({{ parameter: p }}) {{ if (!('width' in p)) return; {body} }} }}"
    ));
    scratch.write("t.task", task(elements).to_string()).run("preview b t.task --format html").stdout
}

fn grasp(width: f64) -> Value {
    with(app("grasp", json!({ "width": width, "colour": "red" })), "name", json!("Grasp"))
}

#[test]
fn four_apps_of_one_name_can_be_told_apart() {
    let cell = with(group("cell", json!({}), &[grasp(1.0), grasp(1.0)]), "name", json!("Cell"));
    let html = report("p.width *= 2; if (p.width > 5) p.colour = null", &[grasp(1.0), cell, grasp(3.0)]);
    let headed = ["App 1\n~width 1", "App 2.1, in Cell\n~width 1", "App 2.2, in Cell\n~width 1", "App 3\n~width 3"];
    headed.iter().for_each(|words| assert_says(&html, &[&format!("Grasp{words}")]));
    assert_says(&html, &["5 changes", "Grasp (App 3) › parameter › colour"]);
}

#[test]
fn a_rename_with_a_conversion_is_one_sentence() {
    for (body, sentence) in [
        ("p.opening = p.width * 1000; delete p.width", "width 0.022 becomes opening 22"),
        ("p.opening = Math.min(p.width * 1000, 22); delete p.width", "width 0.022 becomes opening 22"),
        ("p.size = `${p.width} m`; p.retries = 3; delete p.width", "width 0.022 becomes size “0.022 m”"),
        ("p.jaws = { gap: p.width * 2 }; delete p.width", "width 0.022 becomes jaws (gap: 0.044)"),
    ] {
        let html = report(body, &[grasp(0.022)]);
        assert_says(&html, &[sentence]);
        assert!(!words(&html).contains("is removed"), "{body}");
    }
    let both = "p.opening = p.width * 1000; p.hue = p.colour.toUpperCase(); delete p.width; delete p.colour";
    assert_says(
        &report(both, &[grasp(0.022)]),
        &["width 0.022 becomes opening 22", "colour “red” becomes hue “RED”", "2 changes"],
    );
}

#[test]
fn a_removal_beside_an_addition_that_is_not_made_from_it_stays_two() {
    for body in [
        "p.opening = 22; delete p.width",
        "p.opening = p.width * 1000 + p.colour.length - 3; delete p.width; delete p.colour",
        "p.opening = p.width * 1000; p.half = p.width / 2; delete p.width",
    ] {
        assert_says(&report(body, &[grasp(0.022)]), &["width is removed; it was 0.022", "opening is added as 22"]);
    }
}

#[test]
fn each_entry_of_a_list_has_its_own_conversion() {
    let scratch = Scratch::new();
    let body = "for (const bar of item.bars) { bar.percent = bar.share * 100; delete bar.share }";
    scratch.write(SCRIPT_PATH, format!("exports.migrate = (item) => {{ {body}; return {{ item, isChanged: true }} }}"));
    scratch.write("a.json", r#"{"bars":[{"id":1,"share":0.25},{"id":2,"share":0.75}]}"#);
    let html = scratch.run("preview t a.json --format html").stdout;
    assert_says(&html, &["share 0.25 becomes percent 25in bars 1", "share 0.75 becomes percent 75in bars 2"]);
}
