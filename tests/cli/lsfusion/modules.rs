//! Two checkouts made of `.lsf` modules, with and without the lines that their script needs.

use serde_json::{Value, json};

use super::assert_findings;
use crate::harness::{Scratch, codes, findings};

const SCRIPT: &str = "src/main/resources/migration.script";
const SHOP: &str = "MODULE Shop;
CLASS Item 'Item';
TABLE item (Item);
title 'Title' = DATA STRING[50] (Item);
price 'Price' = DATA NUMERIC[8,2] (Item);
";

/// `old` and `new`, each with these modules and the script `V1.0 {}`.
fn checkouts(old: &[&str], new: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    for (folder, modules) in [("old", old), ("new", new)] {
        scratch.write(&format!("{folder}/{SCRIPT}"), "V1.0 {}\n");
        for text in modules {
            let name = text.split([' ', ';']).nth(1).unwrap();
            scratch.write(&format!("{folder}/src/main/lsfusion/{name}.lsf"), text);
        }
    }
    scratch
}

fn with_block(scratch: &Scratch, lines: &str) {
    scratch.write(&format!("new/{SCRIPT}"), format!("V1.0 {{}}\nV1.1 {{\n{lines}\n}}\n"));
}

fn check(scratch: &Scratch) -> Value {
    scratch.report("check new --from old")
}

/// What stands between the backquotes of each finding.
fn proposed(report: &Value) -> Vec<&str> {
    let mut lines: Vec<_> =
        findings(report).iter().filter_map(|finding| finding["message"].as_str()?.split('`').nth(1)).collect();
    lines.sort();
    lines
}

#[test]
fn a_renamed_property_with_no_line_fails_the_check_and_the_gate_at_its_declaration() {
    const LINE: &str = "STORED PROPERTY Shop.title[Shop.Item] -> Shop.name";
    let scratch = checkouts(&[SHOP], &[&SHOP.replace("title", "name")]);
    scratch.write("new/target/classes/Shop.lsf", SHOP);
    for report in [check(&scratch), scratch.report("preview new --from old")] {
        assert_findings(
            &report,
            &[("data-lost", 4, &format!("set aside in the column _DELETED_Shop_title_Item. Add `{LINE}`."))],
        );
        assert_eq!(findings(&report)[0]["file"], "src/main/lsfusion/Shop.lsf");
    }
    scratch.run("check new --from old").exits(1);
    scratch.run("release new --from old").exits(1).says(LINE).says("Shop.lsf:4");

    with_block(&scratch, LINE);
    for command in ["check", "preview", "release"] {
        assert!(!scratch.run(&format!("{command} new --from old")).exits(0).stdout.contains("data-lost"));
    }
    scratch.run("preview new --from old").says("Shop.name[Shop.Item]");
}

#[test]
fn a_renamed_class_in_another_namespace_needs_a_line_for_all_that_names_it_and_the_draft_writes_them() {
    let old = "MODULE Shop; CLASS Client 'Client' { nobody } TABLE client (Client); phone = DATA STRING (Client);";
    let new = "MODULE Shop; NAMESPACE Sales; CLASS Buyer 'Client' { nobody } TABLE buyer (Buyer); phone = DATA STRING (Buyer);";
    let other =
        "MODULE Visits; REQUIRE Shop; TABLE day (DATE, Client); came = DATA BOOLEAN (Client, DATE); greet(Client c) {}";
    let scratch = checkouts(&[old, other], &[new, &other.replace("Client", "Buyer")]);
    let expected = [
        "ACTION Visits.greet[Shop.Client] -> Visits.greet[Sales.Buyer]",
        "CLASS Shop.Client -> Sales.Buyer",
        "OBJECT Shop.Client.nobody -> Sales.Buyer.nobody",
        "STORED PROPERTY Shop.phone[Shop.Client] -> Sales.phone[Sales.Buyer]",
        "STORED PROPERTY Visits.came[Shop.Client,DATE] -> Visits.came[Sales.Buyer,DATE]",
        "TABLE Shop.client -> Sales.buyer",
    ];
    assert_eq!(proposed(&check(&scratch)), expected);
    with_block(&scratch, expected[1]);
    assert_eq!(proposed(&check(&scratch)), [&expected[..1], &expected[2..]].concat(), "CLASS alone is not enough");

    with_block(&scratch, "");
    let draft = scratch.run("draft new --from old").exits(0).stdout;
    assert!(expected.iter().all(|line| draft.contains(line)) && !draft.contains("QUESTION"), "{draft}");
    scratch.write(&format!("new/{SCRIPT}"), draft);
    assert_findings(&check(&scratch), &[]);
}

#[test]
fn each_way_to_lose_a_column_or_a_class_is_an_error_until_it_is_declared() {
    const TITLE: &str = "title 'Title' = DATA STRING[50] (Item);";
    for (new, words) in [
        ("", "is not in the new model"),
        ("title 'Title' = DATA LOCAL STRING[50] (Item);", "is not in the new model"),
        ("title(Item i) = 'x' MATERIALIZED;", "no longer a DATA property"),
        ("title(Item i) = 'x';", "no longer a DATA property"),
    ] {
        let scratch = checkouts(&[SHOP], &[&SHOP.replace(TITLE, new)]);
        scratch.run("check new --from old").exits(1).says(words).says("`// dropped: Shop.title[Shop.Item]`");
        with_block(&scratch, "// dropped: Shop.title[Shop.Item]");
        assert_findings(&check(&scratch), &[]);
        scratch.run("release new --from old").exits(0);
    }
    let scratch = checkouts(&[SHOP], &[&SHOP.replace("CLASS", "CLASS ABSTRACT")]);
    assert_findings(&check(&scratch), &[("data-lost", 2, "Shop.Item is abstract in the new model, so its objects")]);

    let scratch = checkouts(&[SHOP], &[&SHOP.replace("title", "name")]);
    with_block(&scratch, "PROPERTY Shop.title[Shop.Item] -> Shop.name");
    scratch.run("check new --from old").exits(1).says("column-left-behind");
}

#[test]
fn a_module_that_the_top_module_no_longer_requires_loses_its_data() {
    let notes = "MODULE Notes; REQUIRE Shop; note = DATA TEXT (Item);";
    let scratch = checkouts(&[SHOP, notes, "MODULE Top; REQUIRE Notes;"], &[SHOP, notes, "MODULE Top; REQUIRE Shop;"]);
    assert_findings(&check(&scratch), &[]);
    for folder in ["old", "new"] {
        scratch.write(&format!("{folder}/src/main/resources/lsfusion.properties"), "#a=b\nlogics.topModule Top\n");
    }
    assert_findings(
        &check(&scratch),
        &[("data-lost", 1, "Notes.note[Shop.Item] is in a module that the top module no longer")],
    );
}

#[test]
fn a_change_that_keeps_each_stored_name_is_no_finding() {
    let moved = [
        "MODULE Shop; CLASS Item; TABLE item (Item); CLASS ABSTRACT Renamed;",
        "MODULE Titles; REQUIRE Shop; NAMESPACE Shop;
        META field(name, type) name = DATA type (Item); END  @field(title, TEXT); @field(price, DOUBLE);",
    ];
    let scratch =
        checkouts(&[&format!("{SHOP} CLASS ABSTRACT Base; cache(Item i) = 1 MATERIALIZED; show() {{}}")], &moved);
    assert_findings(&check(&scratch), &[]);
}

#[test]
fn what_a_missing_module_hides_is_named_and_is_known_once_it_is_a_dependency() {
    let old = "MODULE Shop; REQUIRE Stock; title = DATA STRING (Item); @defineNote(item);";
    let scratch = checkouts(&[old], &[old]);
    scratch.run("check new --from old").exits(0).says("Not checked: the required modules that are not there (Stock)");

    scratch.write("new/src/main/lsfusion/Shop.lsf", "MODULE Shop; REQUIRE Stock; name = DATA STRING (Item);");
    assert_eq!(codes(&check(&scratch)), ["name-unresolved"; 2]);
    scratch.run("release new --from old").exits(1).says("@defineNote(item)");

    scratch.write(
        "stock/Stock.lsf",
        "MODULE Stock; CLASS Item; TABLE item (Item); META defineNote(o) note = DATA TEXT (###o); END",
    );
    let report = scratch.report("check new --from old --with stock");
    assert_eq!(
        proposed(&report),
        ["// dropped: Shop.note[Stock.Item]", "STORED PROPERTY Shop.title[Stock.Item] -> Shop.name"]
    );
}

#[test]
fn a_module_that_is_half_typed_is_a_warning_and_no_loss() {
    let scratch = checkouts(&[SHOP], &[&SHOP.replace("'Item'", "'Item")]);
    let report = check(&scratch);
    assert!(codes(&report).contains(&"module-unread") && !codes(&report).contains(&"data-lost"), "{report:#}");
}

#[test]
fn marks_line_ends_and_code_pages_do_not_change_the_model() {
    let text = SHOP.replace("'Title'", "'Название' // цена\n");
    let in_1251 = text
        .chars()
        .map(|letter| if letter.is_ascii() { letter as u8 } else { (letter as u32 - 0x350) as u8 })
        .collect();
    let in_utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        in_1251,
        in_utf16,
    ] {
        let scratch = Scratch::new();
        scratch.write("Магазин/Shop.lsf", bytes);
        let model = scratch.run("model Магазин").exits(0).json();
        let names: Vec<_> = model["elements"].as_array().unwrap().iter().map(|element| &element["name"]).collect();
        assert_eq!(json!(names), json!(["Shop.Item", "Shop.item", "Shop.title[Shop.Item]", "Shop.price[Shop.Item]"]));
    }
}

#[test]
fn a_printed_model_stands_for_its_modules_and_wins_over_them() {
    let scratch = checkouts(&[SHOP], &[&SHOP.replace("title", "name")]);
    let printed = scratch.run("model old").exits(0).stdout;
    scratch.write("release-1.0.json", &printed);
    scratch
        .run("check new --from release-1.0.json")
        .exits(1)
        .says("Add `STORED PROPERTY Shop.title[Shop.Item] -> Shop.name`");
    scratch.write("new/model.json", "");
    scratch.run("check new --from old").exits(1);
    scratch.write("new/model.json", &printed);
    scratch.run("check new --from old").exits(0).says("Not checked: the .lsf modules, since model.json is there");
}

#[test]
fn the_old_version_may_be_a_git_reference_with_no_script() {
    let scratch = Scratch::new();
    scratch.write("src/main/lsfusion/Shop.lsf", SHOP);
    for line in ["init -q", "add .", "-c user.name=a -c user.email=a@example.com commit -qm one"] {
        assert!(
            std::process::Command::new("git")
                .args(line.split(' '))
                .current_dir(scratch.path(""))
                .status()
                .unwrap()
                .success()
        );
    }
    scratch.replace("src/main/lsfusion/Shop.lsf", "title", "name");
    let report = scratch.report("check . --from git:HEAD");
    assert_eq!(proposed(&report), ["STORED PROPERTY Shop.title[Shop.Item] -> Shop.name"]);
    scratch.run("draft . --from git:HEAD").exits(0).says("V0.1 {\n    STORED PROPERTY");
}

#[test]
fn a_line_in_a_released_block_is_to_be_moved() {
    let scratch = checkouts(&[SHOP], &[&SHOP.replace("title", "name")]);
    scratch.write(&format!("new/{SCRIPT}"), "V1.0 {\nSTORED PROPERTY Shop.title[Shop.Item] -> Shop.name\n}\n");
    assert_findings(
        &check(&scratch),
        &[("data-lost", 4, "on line 2, in V1.0"), ("released-block", 2, "Move the line to V1.1")],
    );
    let preview = scratch.report(&format!("preview new/{SCRIPT} --from old/{SCRIPT}"));
    assert_findings(&preview, &[("released-block", 2, "a database at 1.0 never gets")]);
}

#[test]
fn a_module_may_be_the_input_and_is_never_written() {
    let scratch = checkouts(&[SHOP], &[&SHOP.replace("title", "name")]);
    with_block(&scratch, "STORED PROPERTY Shop.title[Shop.Item] -> Shop.name");
    scratch.run("preview new new/src/main/lsfusion/Shop.lsf").exits(0).says("unchanged");
    let old = "old/src/main/lsfusion/Shop.lsf";
    scratch.run(&format!("preview new {old} --from-version 1.0")).exits(0).says("Shop.name[Shop.Item]");
    scratch.run(&format!("migrate new {old} --from-version 1.0 --in-place")).exits(1).says("only read");
    assert_eq!(scratch.read(old), SHOP);
}

#[test]
fn a_line_that_cannot_keep_the_data_is_neither_proposed_nor_accepted() {
    let module = |keys| format!("MODULE S; CLASS I; CLASS J; a 'A' = DATA DATE ({keys});");
    for (keys, signature) in [("I", "S.I"), ("J, I", "S.J,S.I")] {
        let scratch = checkouts(&[&module("I, J")], &[&module(keys)]);
        assert_eq!(proposed(&check(&scratch)), ["// dropped: S.a[S.I,S.J]"]);
        with_block(&scratch, &format!("STORED PROPERTY S.a[S.I,S.J] -> S.a[{signature}]"));
        scratch.run("check new --from old").exits(1).says("error[parameters-changed]");
        scratch.run("release new --from old").exits(1);
    }
}

#[test]
fn a_script_that_is_half_right_still_fails() {
    let old = "MODULE S; CLASS I { x } a = DATA DATE (I); b = DATA DATE (I);";
    for (new, lines, code) in [
        ("CLASS I { x } b = DATA DATE (I);", "STORED PROPERTY S.a[S.I] -> S.b", "name-taken"),
        ("CLASS I { x } b = DATA DATE (I); c = DATA DATE (I);", "STORED PROPERTY S.a[S.I] -> Time.c", "data-lost"),
        ("CLASS J { y }", "CLASS S.I -> S.J\n// dropped: S.a[S.I]\n// dropped: S.b[S.I]", "data-lost"),
    ] {
        let scratch = checkouts(&[old], &[&format!("MODULE S; {new}")]);
        with_block(&scratch, lines);
        scratch.run("check new --from old").exits(1).says(&format!("error[{code}]"));
    }
}

#[test]
fn a_comment_of_an_earlier_release_does_not_cover_a_later_element_of_that_name() {
    let (scratch, released) =
        (checkouts(&[SHOP], &[&SHOP.replace("title", "name")]), "// dropped: Shop.title[Shop.Item]\nV1.0 {}\n");
    scratch.write(&format!("old/{SCRIPT}"), released).write(&format!("new/{SCRIPT}"), released);
    scratch.run("check new --from old").exits(1).says("data-lost");
    scratch.write(&format!("new/{SCRIPT}"), format!("{released}// dropped: Shop.title[Shop.Item]\n"));
    scratch.run("check new --from old").exits(0);
}

#[test]
fn the_sql_follows_names_that_the_modules_give_and_sets_aside_no_column_that_stays() {
    let old = "MODULE S; CLASS I; TABLE t 'aa' (I); a = DATA INTEGER (I); m(I i) = 1 MATERIALIZED 'cache';";
    let scratch = checkouts(&[old], &["MODULE S; CLASS I; TABLE t 'bb' (I); a(I i) = 1 MATERIALIZED;"]);
    scratch.write("old.json", scratch.run("model old").stdout);
    let sql = scratch.run("sql new old.json").exits(0).stdout;
    let statements: Vec<_> = sql.lines().filter(|line| line.contains("TABLE")).collect();
    assert_eq!(statements, ["ALTER TABLE aa DROP COLUMN cache;", "ALTER TABLE aa RENAME TO bb;"]);
}
