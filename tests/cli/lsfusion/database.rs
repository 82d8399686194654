//! The old model from a database, and what becomes of a table that is gone.

use super::{assert_findings, model, postgres::Cluster, with_model};
use crate::harness::{Scratch, codes, repository};

/// Writes as Java's `DataOutputStream` does.
#[derive(Default)]
struct Record(Vec<u8>);

impl Record {
    fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.extend(bytes);
        self
    }

    fn int(&mut self, number: i32) -> &mut Self {
        self.bytes(&number.to_be_bytes())
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.bytes(&(text.len() as u16).to_be_bytes()).bytes(text.as_bytes())
    }
}

/// The column `global.struct` of a small shop, in the layout of the platform's `DBManager`. From format 38 on, a
/// table has its canonical name too.
fn structure(format: i32) -> String {
    let mut record = Record::default();
    record.bytes(b"v").int(format).text("1.0").int(2).text("System").text("Shop").int(3);
    for (table, canonical) in
        [("Shop_item", Some("Shop.item")), ("_auto_Shop_Status", None), ("Email_account", Some("Email.account"))]
    {
        record.text(table);
        match canonical {
            _ if format < 38 => &mut record,
            Some(name) => record.bytes(&[1]).text(name),
            None => record.bytes(&[0]),
        };
        record.int(1).bytes(&[0]).text("key0").bytes(&[0]);
        record.int(3).bytes(&[1]).text("a").bytes(&[1, 8, 0, 1, 0]).int(50);
        record.bytes(&[1]).text("b").bytes(&[1, 4]).int(8).int(2);
        record.bytes(&[1]).text("c").bytes(&[1, 12, 0, 0]).text("Документ").int(1).text("pdf");
        record.int(1).int(1).text("key0").bytes(&[1, 0]).text("english").bytes(&[0]);
    }
    record.int(4);
    for (name, column, is_data, table) in [
        ("Shop.title[Shop.Item]", "Shop_title_Item", 1, "Shop_item"),
        ("Shop.total[Shop.Item]", "Shop_total_Item", 0, "Shop_item"),
        ("System._CLASS_Shop_item[Shop.Item]", "System__CLASS_Shop_item_Item", 1, "Shop_item"),
        ("Email.name[Email.Account]", "Email_name_Account", 1, "Email_account"),
    ] {
        record.text(name).text(column).bytes(&[is_data]).text(table).int(0).text("key0");
    }
    record.int(2);
    for class in ["Shop_Item", "Shop_Status"] {
        record.text(class).text("System._CLASS_").bytes(&7_i64.to_be_bytes());
    }
    record.0.iter().map(|byte| format!("{byte:02x}")).collect()
}

const SHOP: &str = "MODULE Shop;
CLASS Item; TABLE goods (Item);
CLASS Status { open, done }
name = DATA STRING[50] (Item);";

#[test]
fn the_manuals_query_gives_a_file_that_is_read_as_it_is() {
    let manual = std::fs::read_to_string(repository("docs/lsfusion.md")).unwrap();
    let query = manual.split("```sql\n").nth(1).unwrap().split("```").next().unwrap();
    let cluster = Cluster::start();
    for (format, objects, column) in
        [(700, "system_staticobject", "system_staticname_staticobject"), (37, "staticobject", "staticname")]
    {
        cluster.run(&format!(
            "DROP SCHEMA public CASCADE; CREATE SCHEMA public;
             CREATE TABLE global (struct bytea); INSERT INTO global VALUES (decode('{}', 'hex'));
             CREATE TABLE {objects} ({column} text);
             INSERT INTO {objects} VALUES ('Shop_Status.open'), ('Shop_Status.closed'), ('System_CustomObjectClass.Shop_Item'), (NULL);
             CREATE TABLE Shop_item (Shop_title_Item text, Shop_total_Item int); INSERT INTO Shop_item VALUES ('Bell', 2);",
            structure(format)
        ));
        let export = cluster.run(&format!(
            "SET default_transaction_read_only = on;\n\\pset format csv\n\\pset tuples_only off\n{query}"
        ));
        let scratch = Scratch::new();
        scratch.write("shop/Shop.lsf", SHOP).write("export.csv", &export);

        let ran = scratch.run("check shop --from export.csv").exits(1);
        let lines = [
            "STORED PROPERTY Shop.title[Shop.Item] -> Shop.name",
            "OBJECT Shop.Status.closed -> Shop.Status.done",
            "TABLE Shop.item -> Shop.goods",
        ];
        lines.iter().fold(ran, |ran, line| ran.says(line)).says("platform's namespaces, which were not checked: 1");

        scratch.write("shop/migration.script", format!("V1.1 {{ {} }}", lines.join("\n")));
        assert_eq!(codes(&scratch.report("check shop --from export.csv")), ["name-unresolved"]);
        scratch.run("release shop --from export.csv").exits(0);
        cluster.run(&scratch.run("sql shop export.csv").exits(0).stdout);
        assert_eq!(cluster.run("SELECT to_json(g) FROM Shop_goods g"), "{\"shop_name_item\":\"Bell\"}\n");
        scratch.run("migrate shop export.csv --in-place").exits(1).says("only read");
        assert_eq!(scratch.read("export.csv"), export);
    }
}

#[test]
fn an_export_that_is_cut_short_or_has_more_is_refused() {
    let whole = structure(700);
    for (cell, cause) in [
        (&whole[..whole.len() - 20], "ends too early"),
        (&format!("{whole}00"), "holds more"),
        ("[BLOB]", "hexadecimal"),
    ] {
        let scratch = with_model("V1.1 {}", "1.0", &[]);
        scratch.write("export.csv", format!("kind,name\nstructure,{cell}\n"));
        scratch.run("preview migration.script export.csv").exits(1).says(cause).says("export.csv:2");
    }
}

#[test]
fn a_table_that_is_gone_stops_the_server_or_destroys_its_data() {
    let old = [
        "table: Shop.order",
        "table: Shop.note",
        "stored: Shop.total[Shop.Order] in Shop.order",
        "stored: Shop.text[Shop.Note] in Shop.note",
    ];
    let scratch = with_model("V2.0 {}", "1.0", &old);
    scratch.write(
        "model.json",
        model("2.0", &["table: Shop.orders", "stored: Shop.total[Shop.Order] in Shop.orders"]).to_string(),
    );
    assert_findings(
        &scratch.report("preview . old.json"),
        &[
            ("data-lost", 1, "its data is destroyed when its table Shop.note is dropped"),
            (
                "table-dropped",
                1,
                "does not start while it has rows. Where dropping is allowed, the server drops it, which destroys the data of Shop.text[Shop.Note]",
            ),
            (
                "table-dropped",
                1,
                "copies its columns to other tables, which is slow, and drops it. Add `TABLE Shop.order -> Shop.orders`",
            ),
        ],
    );
    scratch.run("preview . old.json").exits(1);
    scratch
        .run("sql . old.json")
        .says("\nDROP TABLE Shop_note;\n")
        .says("-- After it has copied the columns out: DROP TABLE Shop_order;");
}

#[test]
fn a_model_may_name_tables_as_the_database_does() {
    let script = "V2 { STORED PROPERTY Shop.rate[Shop.Order] -> Shop.fx  STORED PROPERTY Shop.rate[Shop.Order,DATE] -> Shop.fx  TABLE Shop.order -> Shop.orders }";
    let scratch = with_model(
        script,
        "1",
        &["stored: Shop.rate[Shop.Order] in Shop_order", "stored: Shop.rate[Shop.Order,DATE] in _auto_DATE_Shop_Order"],
    );
    let sql = scratch.run("sql migration.script old.json").exits(0);
    let sql = sql
        .says("ALTER TABLE Shop_order RENAME Shop_rate_Order TO Shop_fx_Order;")
        .says("ALTER TABLE Shop_order RENAME TO Shop_orders;");
    sql.says("ALTER TABLE _auto_DATE_Shop_Order RENAME Shop_rate_Order_DATE TO Shop_fx_Order_DATE;");
}
