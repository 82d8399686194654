//! Each check fires on its mistake, and stays quiet on a correct script that looks alike.

use serde_json::Value;

use super::{assert_findings, model, preview, with_model, with_script};
use crate::harness::Scratch;

fn check(script: &str) -> Value {
    with_script(script).report("check migration.script")
}

/// From a model at 0 to a new one at 1.
fn between(script: &str, old: &[&str], new: &[&str]) -> Value {
    let scratch = with_model(script, "0", old);
    preview(scratch.write("model.json", model("1", new).to_string()))
}

#[test]
fn a_name_used_twice_is_fatal_from_some_versions_only() {
    let script = "V1 { TABLE A.a -> A.b }\nV2 { TABLE A.a -> A.c }\n";
    assert_findings(&check(script), &[("renamed-twice", 2, "on a database below 1.")]);
    with_script(script).run("preview migration.script --from-version 0.5").exits(1).says("on a database at 0.5");
    with_script(script).run("preview migration.script --from-version 1").exits(0);
    assert_findings(
        &check("V1 { TABLE A.a -> A.c }\nV2 { TABLE A.b -> A.c }"),
        &[("renamed-twice", 2, "also the new name on line 1")],
    );
    assert_findings(
        &check("V1 { PROPERTY A.a[] -> A.b\nSTORED PROPERTY A.a[] -> A.b }"),
        &[("renamed-twice", 2, "only the STORED line")],
    );
    assert_findings(&check("V1 { CLASS A_B.C -> X.a\nCLASS A.B_C -> X.b }"), &[("renamed-twice", 2, "twice in V1")]);
    assert_findings(
        &check("V1 { TABLE A.a -> A.b } V2 { TABLE A.b -> A.a } V3 { TABLE A.a -> A.c  CLASS A.a -> A.c }"),
        &[],
    );
}

#[test]
fn a_conflict_that_only_a_middle_version_meets_is_found() {
    // From 0.0, the first change of A.a continues a chain. From 1, both begin one.
    let script = "V1 { TABLE A.x -> A.a }\nV2 { TABLE A.a -> A.b }\nV3 { TABLE A.a -> A.c }\n";
    assert_findings(&check(script), &[("renamed-twice", 3, "at 1 or above, and below 2")]);
    with_script(script).run("preview migration.script --from-version 0.0").exits(0);
}

#[test]
fn a_script_below_the_database_is_fatal_unless_it_is_empty() {
    let behind = [("script-behind", 1, "the database is at 2")];
    assert_findings(&preview(&with_model("V1 {}", "2", &[])), &behind);
    assert_findings(&with_script("V1 {}").report("check migration.script --from-version 2"), &behind);
    assert_findings(&preview(&with_model("V2.0 {}", "2", &[])), &[]);
    assert_findings(&preview(&with_model("", "2", &[])), &[]);
}

#[test]
fn a_chain_in_one_version_is_reported_and_a_swap_is_not() {
    let chain = [("same-version-chain", 2, "leaves A.a at A.b")];
    assert_findings(&check("V1 { TABLE A.a -> A.b\nTABLE A.b -> A.c }"), &chain);
    assert_findings(&check("V1 { TABLE A.a -> A.b }\nV1.0 { TABLE A.b -> A.c }"), &chain);
    assert_findings(&check("V1 { TABLE A.a -> A.b  TABLE A.b -> A.a  CLASS A.b -> A.c } V2 { TABLE A.b -> A.c }"), &[]);
}

#[test]
fn a_name_that_no_database_has_is_reported() {
    for (change, fix) in [
        ("STORED PROPERTY A.a[A.X, A.Y] -> A.b", "Write A.a[A.X,A.Y]."),
        ("ACTION A.a[A.X] -> A.b[ A.X // why\n]", "Write A.b[A.X]."),
        ("OBJECT A.C. a -> A.C.b", "Write A.C.a."),
        ("CLASS A.C -> A.D  PROPERTY A.a[A.D] -> A.b", "Write `PROPERTY A.a[A.C] -> A.b[A.D]`"),
    ] {
        assert_findings(&check(&format!("V1 {{ {change} }}")), &[("unmatchable-name", 1, fix)]);
    }
    assert_findings(
        &check("V1 { CLASS A.C -> A.D  FORM PROPERTY A.f.a(x, y) -> A.f.b } V2 { PROPERTY A . a [A.D] -> A.b }"),
        &[],
    );
}

#[test]
fn a_plain_change_of_a_stored_property_leaves_its_column() {
    let script = "V1 { STORED PROPERTY A.a[] -> A.b }\nV2 { PROPERTY A.b[] -> A.c }";
    assert_findings(&check(script), &[("column-left-behind", 2, "as line 1 says")]);
    assert_findings(
        &preview(&with_model(script, "1", &["stored: A.b[]"])),
        &[("column-left-behind", 2, "_DELETED_A_b")],
    );
    assert_findings(&check("V1 { PROPERTY A.a[] -> A.b } V2 { STORED PROPERTY A.b[] -> A.c }"), &[]);
    assert_findings(&check("V1 { PROPERTY A.b[] -> A.c } V2 { STORED PROPERTY A.a[] -> A.b }"), &[]);
}

#[test]
fn the_members_of_a_renamed_class_need_lines() {
    let old = ["class: A.C", "object: A.C.x", "stored: A.p[DATE,A.C]", "stored: A.q[A.Cart]"];
    let expected = [
        ("forgotten-rename", 1, "Add `OBJECT A.C.x -> A.D.x`"),
        ("forgotten-rename", 1, "Add `STORED PROPERTY A.p[DATE,A.C] -> A.p[DATE,A.D]`"),
    ];
    let forgetful = with_model("V1 { CLASS A.C -> A.D }", "0", &old);
    assert_findings(&preview(&forgetful), &expected);
    assert_findings(&forgetful.report("check migration.script --from old.json"), &expected);
    for between in ["", "} V2 {"] {
        let script = format!(
            "V1 {{ CLASS A.C -> A.D {between} OBJECT A.C.x -> A.D.x STORED PROPERTY A.p[DATE,A.C] -> A.p[DATE,A.D] }}"
        );
        assert_findings(&preview(&with_model(&script, "0", &old)), &[]);
    }
}

#[test]
fn a_forgotten_member_is_found_with_no_old_model() {
    let inherited = check("V1 { CLASS A.C -> A.D\nSTORED PROPERTY A.a[A.C] -> A.b }");
    assert_findings(&inherited, &[("forgotten-rename", 1, "On line 2, write `STORED PROPERTY A.a[A.C] -> A.b[A.D]`")]);
    assert_findings(
        &check("V1 { STORED PROPERTY A.a[A.C] -> A.b }\nV2 { CLASS A.C -> A.D }"),
        &[("forgotten-rename", 2, "A.b[A.C] -> A.b[A.D]")],
    );
    // A new class has taken the old name.
    assert_findings(&check("V1 { CLASS A.C -> A.D } V2 { STORED PROPERTY A.a[A.C] -> A.b }"), &[]);

    let scratch = with_script("V1 { CLASS A.C -> A.D }");
    scratch.write("model.json", model("1", &["class: A.D", "object: A.D.x", "object: A.D.added"]).to_string());
    assert_findings(&scratch.report("check ."), &[("forgotten-rename", 1, "`OBJECT A.C.x -> A.D.x`")]);
    assert_findings(
        &scratch.write("migration.script", "V1 { CLASS A.C -> A.D OBJECT A.C.x -> A.D.x }").report("check ."),
        &[],
    );
}

#[test]
fn old_names_are_checked_against_the_model() {
    let old = ["stored: A.gender[A.X] in A.t", "stored: A.size[A.X]", "action: A.copy[]"];
    let script = "V1 { STORED PROPERTY A.gendr[A.X] -> A.b\nPROPERTY A.copy[] -> A.c\nCLASS A.C -> A.D }";
    let expected = [
        ("unknown-source", 1, "Did you mean A.gender[A.X]?"),
        ("unknown-source", 2, "write ACTION"),
        ("unknown-source", 3, "has no class A.C"),
    ];
    assert_findings(&with_model(script, "0", &old).report("check migration.script --from old.json"), &expected);
    let correct = "V1 { CLASS A.C -> A.D } V2 { TABLE A.t -> A.u } V3 { TABLE A.u -> A.v }";
    assert_findings(&preview(&with_model(correct, "1", &old)), &[]);
}

#[test]
fn a_new_name_must_be_free() {
    let old = ["stored: A.a[]", "stored: A.b[]"];
    assert_findings(
        &preview(&with_model("V1 { STORED PROPERTY A.a[] -> A.b }", "0", &old)),
        &[("name-taken", 1, "becomes A.b[]")],
    );
    assert_findings(
        &preview(&with_model("V1 { STORED PROPERTY A.b[] -> A.c } V2 { STORED PROPERTY A.a[] -> A.b }", "0", &old)),
        &[],
    );
}

#[test]
fn what_disappears_is_reported_with_its_fate_and_the_missing_line() {
    let old = ["stored: A.gender[A.X]", "stored: A.fax[A.Y]", "action: A.copy[]", "property: A.total[]"];
    let new = ["stored: A.dataGender[A.X]", "property: A.fax[A.Y]", "action: B.copy[]", "stored: A.total[]"];
    let expected = [
        ("data-lost", 1, "_DELETED_A_gender_X. Add `STORED PROPERTY A.gender[A.X] -> A.dataGender`"),
        ("data-lost", 1, "add `// dropped: A.fax[A.Y]`"),
        ("not-renamed", 1, "permissions and settings are lost. Add `ACTION A.copy[] -> B.copy`"),
    ];
    assert_findings(&between("V1 {}", &old, &new), &expected);
    let mended =
        "V1 { STORED PROPERTY A.gender[A.X] -> A.dataGender\nACTION A.copy[] -> B.copy // dropped: A.fax[A.Y]\n}";
    assert_findings(&between(mended, &old, &new), &[]);
    let misspelt = between(&mended.replace("dataGender", "dataGendr"), &old, &new);
    assert_findings(
        &misspelt,
        &[("data-lost", 1, "should probably be `STORED PROPERTY A.gender[A.X] -> A.dataGender`")],
    );
}

#[test]
fn a_name_that_was_renamed_long_ago_and_deleted_since_is_no_loss() {
    let scratch = with_script("V1 { STORED PROPERTY A.a[] -> A.b }\nV2 { STORED PROPERTY A.c[] -> A.d }");
    assert_findings(&scratch.write("model.json", model("2", &["stored: A.d[]"]).to_string()).report("check ."), &[]);
    assert_findings(
        &scratch.write("model.json", model("2", &[]).to_string()).report("check ."),
        &[("data-lost", 2, "becomes A.d[]")],
    );
}

#[test]
fn the_bundle_of_mistakes_shows_each_at_its_line() {
    insta::assert_snapshot!(Scratch::with_sample("lsfusion").run("check mistakes").exits(1).untimed());
}
