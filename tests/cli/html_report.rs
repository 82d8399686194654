//! `--format html`: plain sentences, failures first, and the user's text as text.

use crate::harness::Scratch;

/// What a reader sees.
pub fn words(html: &str) -> String {
    let body = html.split_once("</style>").unwrap().1;
    let text: String = body.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect();
    let entities = [("&#60;", "<"), ("&#62;", ">"), ("&#34;", "\""), ("&#39;", "'"), ("&#38;", "&")];
    entities.iter().fold(text, |text, (entity, character)| text.replace(entity, character))
}

#[track_caller]
pub fn assert_says(html: &str, sentences: &[&str]) {
    let words = words(html);
    sentences.iter().for_each(|sentence| assert!(words.contains(sentence), "no {sentence:?} in:\n{words}"));
}

/// The report of one Q item that `body` changes.
fn after_script(item: &str, body: &str) -> String {
    let scratch = Scratch::new();
    let script = format!("module.exports.migrate = (item) => {{ {body}; return {{ isChanged: true, item }} }}");
    scratch.write("to-v2.0.0.js", script).write("item.json", item);
    scratch.run("preview to-v2.0.0.js item.json --dialect q --format html").stdout
}

#[test]
fn changes_are_plain_sentences() {
    let html = Scratch::with_sample("desk").run("preview pick_and_place --format html").exits(0).stdout;
    assert_says(
        &html,
        &[
            "3 of 4 Tasks will change. This is a preview: nothing was written.",
            "Grasp boltApp 1.2, in Pick from bin\n→width is renamed to gap\n~force 0.4 becomes 40\n",
            "clearance is added as 0.03in approach",
            "retries is added, with the default 3",
            "Above the binApp 1.1, in Pick from bin\n~entry 3 of the reference “speed” becomes “travel_speed”in speed",
            "an example, of 3 Tasks",
        ],
    );
}

#[test]
fn the_same_change_in_each_entry_of_a_list_is_said_once() {
    let html = Scratch::with_sample("q").run("preview poll-3.0.0 --format html").exits(0).stdout;
    assert_says(&html, &["text is renamed to label4 times in answers"]);
}

#[test]
fn every_kind_of_value_has_words() {
    let item = r#"{"a":null,"b":1,"c":{"x":[1,"y"]},"id":9007199254740993,"list":["p","q","r"]}"#;
    let html = after_script(item, "item.a = []; item.b = null; delete item.c; item.id = 1; item.list.push('s')");
    assert_says(
        &html,
        &[
            "a had no value, and becomes an empty list",
            "b 1 is emptied",
            "c is removed; it was (x: (1, “y”))",
            "id 9007199254740993 becomes 1",
            "entry 4 of list is added as “s”",
        ],
    );
}

#[test]
fn a_change_deep_in_a_long_text_is_in_view() {
    let item = format!(r#"{{"text":"{0} old {0}"}}"#, "é".repeat(500));
    let html = after_script(&item, "item.text = item.text.replace('old', 'new')");
    assert_says(&html, &[&format!("“…{0} old {0}…” becomes “…{0} new {0}…”", "é".repeat(29))]);
}

#[test]
fn a_failure_stands_first_and_says_what_to_tell_the_author() {
    let html = Scratch::with_sample("desk").run("preview mistakes --format html").exits(1).stdout;
    assert_says(
        &html,
        &["mistakes 1.1 reports script-error at migrations/index.mjs, line 23, for Task “Pause” (Scan)"],
    );
    assert!(html.find("<b>Pause</b>").unwrap() < html.find("<b>Assembly line</b>").unwrap());
}

#[test]
fn names_stay_text_and_nothing_is_fetched() {
    let name = "<img src=x onerror=alert(1)>";
    let item = format!(r#"{{"title":"{name}","{name}":"</style><script>'\u202e"}}"#);
    let html = after_script(&item, &format!("item['{name}'] = '<a href=//x>'"));
    assert_says(&html, &[&format!("{name} “</style><script>'\u{fffd}” becomes “<a href=//x>”")]);
    let failed = after_script(&item, "throw new Error(item.title)");
    assert_says(&failed, &[&format!("Error: {name}")]);
    for forbidden in ["<img", "<script", "<a href", "<link", "url(", "@import", "http://", "https://"] {
        assert!(!html.contains(forbidden) && !failed.contains(forbidden), "{forbidden}");
    }
}

#[test]
fn migrate_and_check_report_too() {
    let scratch = Scratch::with_sample("desk");
    let migrated = scratch.run("migrate pick_and_place pick_and_place/samples --out new --format html").exits(0);
    assert_says(&migrated.stdout, &["3 of 4 Tasks were migrated.", "force 0.4 becomes 40"]);
    let checked = scratch.run("check pick_and_place --format html").exits(0);
    assert_says(&checked.stdout, &["The bundle has no errors and no warnings."]);
}

#[test]
fn the_page_forbids_scripts_and_holds_no_control_character() {
    let html = after_script(r#"{"title":"a\u001b[2Jb\rc"}"#, "item.count = 1");
    assert!(html.contains(r#"http-equiv="Content-Security-Policy" content="default-src 'none'; "#));
    assert_says(&html, &["a\u{fffd}[2Jb\u{fffd}c"]);
    assert!(!html.contains(|character: char| character.is_control() && character != '\n'));
}

#[test]
fn a_long_list_of_changes_ends_in_a_count() {
    let html = after_script("{}", "for (let key = 0; key < 305; key++) item['key' + key] = key");
    assert_says(&html, &["305 changes", "key299 is added as 299", "And 5 more."]);
    assert!(!html.contains("key300"));
}
