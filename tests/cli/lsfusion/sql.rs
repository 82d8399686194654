//! `mstudio sql`: its names under each policy, and that PostgreSQL keeps each value when it runs.

use super::{model, postgres::Cluster, with_model, with_script};
use crate::harness::Scratch;

fn statements(scratch: &Scratch, flags: &str) -> Vec<String> {
    let sql = scratch.run(&format!("sql migration.script {flags}")).exits(0).stdout;
    sql.lines().filter(|line| line.contains("ALTER")).map(Into::into).collect()
}

#[test]
fn each_policy_gives_the_platforms_names() {
    let script = "V1 { TABLE Item.article -> Item.goods  STORED PROPERTY Item.gender[Item.Article,?] -> Item.sex }";
    let scratch = with_model(script, "0", &["stored: Item.gender[Item.Article,?] in Item.article"]);
    for (flags, table, new_table, column, new_column) in [
        ("", "Item_article", "Item_goods", "Item_gender_Article_null", "Item_sex_Article_null"),
        ("--naming-policy namespace", "Item_article", "Item_goods", "Item_gender", "Item_sex"),
        ("--naming-policy short", "article", "goods", "gender", "sex"),
    ] {
        let expected = [
            format!("ALTER TABLE {table} RENAME {column} TO {new_column};"),
            format!("ALTER TABLE {table} RENAME TO {new_table};"),
        ];
        assert_eq!(statements(&scratch, &format!("old.json {flags}")), expected);
    }
}

#[test]
fn the_script_alone_gives_its_tables_and_its_columns_as_comments() {
    let scratch = with_script(
        "V1 { TABLE A.a -> A.b } V2 { TABLE A.b -> A.c  STORED PROPERTY A.p[A.X] -> A.q  PROPERTY A.r[] -> A.s }",
    );
    let expected = ["-- ALTER TABLE <table> RENAME A_p_X TO A_q_X;", "ALTER TABLE A_b RENAME TO A_c;"];
    assert_eq!(statements(&scratch, "--from-version 1"), expected);
    scratch.run("sql migration.script --from-version 2").exits(0).says("No table or column gets a new name");
    scratch.run("sql migration.script --from-version 3").exits(1).says("script-behind");
}

#[test]
fn two_columns_that_would_share_a_name_give_no_sql() {
    let scratch =
        with_model("V1 { STORED PROPERTY A.a[] -> B.b }", "0", &["stored: A.a[] in A.t", "stored: A.b[] in A.t"]);
    assert_eq!(
        scratch.run("sql migration.script old.json --naming-policy short").exits(1).says("would both be b").stdout,
        ""
    );
    assert_eq!(statements(&scratch, "old.json"), ["ALTER TABLE A_t RENAME A_a TO B_b;"]);
}

/// A swap, a cycle of three, chains within a version and across two, a change of case, a name past 63
/// characters, and a deleted property, in tables that are themselves swapped and chained.
const SCRIPT: &str = "
V1 {
    TABLE S.east -> S.west    TABLE S.west -> S.east    TABLE S.stock -> S.store    TABLE S.store -> S.depot
    STORED PROPERTY S.first[S.C] -> S.last    STORED PROPERTY S.last[S.C] -> S.first
    STORED PROPERTY S.x[S.C] -> S.y    STORED PROPERTY S.y[S.C] -> S.z    STORED PROPERTY S.z[S.C] -> S.x
    STORED PROPERTY S.net[S.C] -> S.gross    STORED PROPERTY S.gross[S.C] -> S.total
    STORED PROPERTY S.sku[S.C] -> S.SKU
    STORED PROPERTY S.note[S.C] -> S.noteThatTheWarehouseKeepsAboutEachDeliveryWhichArrivedAfterClosingTime
}
V2 { STORED PROPERTY S.total[S.C] -> S.sum    TABLE S.depot -> S.archive }
";

const LONG: &str = "noteThatTheWarehouseKeepsAboutEachDeliveryWhichArrivedAfterClosingTime";

/// The table and the property before, and the two after. An empty name is a deleted property.
const MOVES: [[&str; 4]; 12] = [
    ["east", "first", "west", "last"],
    ["east", "last", "west", "first"],
    ["east", "city", "west", "city"],
    ["west", "x", "east", "y"],
    ["west", "y", "east", "z"],
    ["west", "z", "east", "x"],
    ["stock", "net", "store", "gross"],
    ["stock", "gross", "store", "sum"],
    ["stock", "sku", "store", "SKU"],
    ["store", "note", "archive", LONG],
    ["store", "fax", "archive", ""],
    ["store", "shelf", "archive", "shelf"],
];

fn with_models(script: &str, moves: &[[&str; 4]]) -> Scratch {
    let side = |version, at: usize| {
        let kept = moves.iter().filter(|names| !names[at + 1].is_empty());
        let lines: Vec<_> = kept.map(|names| format!("stored: S.{}[S.C] in S.{}", names[at + 1], names[at])).collect();
        model(version, &lines.iter().map(String::as_str).collect::<Vec<_>>()).to_string()
    };
    let scratch = with_script(script);
    scratch.write("old.json", side("0", 0)).write("model.json", side("2", 2));
    scratch
}

/// Fills a new schema with two rows for each property, runs the printed SQL, and looks for each value.
fn rehearse(cluster: &Cluster, scratch: &Scratch, moves: &[[&str; 4]], policy: &str) {
    let (prefix, suffix) = match policy {
        "full" => ("s_", "_c"),
        "namespace" => ("s_", ""),
        _ => ("", ""),
    };
    let table = |name: &str| format!("\"{prefix}{name}\"");
    // PostgreSQL cuts a long name by itself.
    let column = |name: &str| format!("{prefix}{name}{suffix}").to_lowercase();
    let (mut setup, mut queries, mut expected) =
        ("DROP SCHEMA public CASCADE; CREATE SCHEMA public;\n".to_owned(), String::new(), String::new());
    for [old_table, old, new_table, new] in moves {
        let (stored_table, old_column) = (table(old_table), column(old));
        setup += &format!("CREATE TABLE IF NOT EXISTS {stored_table} AS SELECT generate_series(1, 2) AS key0;\n");
        setup += &format!(
            "ALTER TABLE {stored_table} ADD \"{old_column}\" text; UPDATE {stored_table} SET \"{old_column}\" = '{old_table} {old} ' || key0;\n"
        );
        let new_column = if new.is_empty() { format!("_deleted_{old_column}") } else { column(new) };
        queries += &format!("SELECT \"{new_column}\" FROM {} ORDER BY key0;\n", table(new_table));
        expected += &format!("{old_table} {old} 1\n{old_table} {old} 2\n");
    }
    cluster.run(&setup);
    cluster.run(&scratch.run(&format!("sql migration.script old.json --naming-policy {policy}")).exits(0).stdout);
    assert_eq!(cluster.run(&queries), expected, "under the {policy} policy");
    let count =
        "SELECT count(*) FROM information_schema.columns WHERE table_schema = 'public' AND column_name <> 'key0'";
    assert_eq!(cluster.run(count).trim(), moves.len().to_string());
}

#[test]
fn postgresql_has_every_value_under_its_new_name() {
    let cluster = Cluster::start();
    let scratch = with_models(SCRIPT, &MOVES);
    for policy in ["full", "namespace", "short"] {
        rehearse(&cluster, &scratch, &MOVES, policy);
    }

    // The short policy can give any word that PostgreSQL reserves.
    let words = cluster.run("SELECT word FROM pg_get_keywords() WHERE catcode IN ('R', 'T')");
    let words: Vec<_> = words.lines().collect();
    let moves: Vec<_> =
        words.iter().zip(words.iter().cycle().skip(1)).map(|(old, new)| ["user", *old, "order", *new]).collect();
    let lines: String =
        moves.iter().map(|[_, old, _, new]| format!("STORED PROPERTY S.{old}[S.C] -> S.{new}\n")).collect();
    assert!(words.contains(&"select"));
    rehearse(&cluster, &with_models(&format!("V2 {{ TABLE S.user -> S.order {lines} }}"), &moves), &moves, "short");
}
