//! What the platform's parser takes and refuses, and that the preview goes on after a fault.

use super::{assert_findings, renames, with_model, with_script};
use crate::harness::findings;

#[test]
fn each_kind_of_change_is_read_from_a_file_as_editors_leave_it() {
    let script = "V2 {\r\n\tNAVIGATOR A.n -> B.n // перенос\r\n\tFORM PROPERTY A.f.p(x, y) -> A.g.p()\r\n}\r\n\
        V1{CLASS A . C->A.D OBJECT A.E.x->A.E.y\r\nTABLE A.t -> A.u\r\nACTION A.go[] -> A.run\r\n\
        PROPERTY A.p[?,(A.X,A.Y),{(A.X),A.Z},CONCAT(DATE,PDFLINK)] -> A.q[]\r\nSTORED PROPERTY A.s[A.X] -> A.z }\r\n";
    let report = with_script(script).report("preview migration.script");
    assert_findings(&report, &[]);
    let expected = [
        "5: class/A.C -> class/A.D",
        "5: object/A.E.x -> object/A.E.y",
        "6: table/A.t -> table/A.u",
        "7: action/A.go[] -> action/A.run[]",
        "8: property/A.p[?,(A.X,A.Y),{(A.X),A.Z},CONCAT(DATE,PDFLINK)] -> property/A.q[]",
        "9: stored property/A.s[A.X] -> stored property/A.z[A.X]",
        "2: navigator/A.n -> navigator/B.n",
        "3: form property/A.f.p(x,y) -> form property/A.g.p()",
    ];
    assert_eq!(renames(&report), expected);
}

#[test]
fn a_fault_has_its_place_and_costs_no_other_line() {
    for (line, column, message) in [
        ("CLASS a -> b", 9, "Expected '.' in a full name"),
        ("CLASS A.a ->", 13, "but the line ends"),
        ("CLASS A.a -> A.б", 16, "only Latin letters"),
        ("CLASS A.TABLE -> A.b", 9, "reserves this word"),
        ("OBJECT A.C.V2 -> A.C.b", 12, "reserves this word"),
        ("class A.a -> A.b", 1, "written in capitals"),
        ("PROPERTY A.a -> A.b", 14, "the old name's signature"),
        ("PROPERTY A.a[STRING[9]] -> A.b", 20, "gives no size"),
        ("PROPERTY A.a[TEXT,{A.X}] -> A.b", 18, "TEXT is not among the built-in classes"),
        ("STORED ACTION A.a[] -> A.b", 8, "PROPERTY after STORED"),
        ("/* é */", 1, "Begin each line with //"),
        ("  \u{a0}", 3, "no-break space"),
        ("\r ", 1, "carriage return"),
        (";", 1, "does not end with ';'"),
    ] {
        let scratch = with_script(format!("V1 {{\n{line}\nTABLE A.t -> A.u\n}}\nV2 {{ TABLE A.u -> A.v }}\n"));
        let report = scratch.run("preview migration.script --format json").exits(1).json();
        assert_findings(&report, &[("script-error", 2, message)]);
        assert_eq!(findings(&report)[0]["column"], column, "{line}");
        assert!(
            renames(&report).ends_with(&["3: table/A.t -> table/A.u", "5: table/A.u -> table/A.v"].map(String::from))
        );
    }
}

#[test]
fn a_broken_block_costs_no_other_block() {
    for (block, line, message) in [
        ("v1 { TABLE A.a -> A.b }", 1, "capital V"),
        ("V1.0-beta { TABLE A.a -> A.b }", 1, "'{' after the version"),
        ("V20240101120000 { TABLE A.a -> A.b }", 1, "is past 2147483647"),
        ("V1 {", 2, "'}' to close the block"),
        ("V1 {} }", 1, "found '}'"),
    ] {
        let report = with_script(format!("{block}\nV2 {{ CLASS A.C -> A.D }}\n")).report("preview migration.script");
        assert_findings(&report, &[("script-error", line, message)]);
        assert_eq!(renames(&report), ["2: class/A.C -> class/A.D"]);
    }
}

#[test]
fn encodings_that_the_server_refuses_are_reported_and_read() {
    let text = "V1 { CLASS A.C -> A.D }\n";
    let utf16: Vec<u8> = "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let cases = [
        (format!("\u{feff}{text}").into_bytes(), Some((1, "byte-order mark"))),
        (utf16, Some((1, "UTF-16"))),
        (format!("{text}// end").into_bytes(), Some((2, "no line break"))),
        (format!("// start\r{}", text.trim_end()).into_bytes(), Some((1, "carriage return"))),
        // A comment in Windows-1251.
        ([text.as_bytes(), b"// \xea\xee\xed\xe5\xf6\n"].concat(), None),
    ];
    for (bytes, refusal) in cases {
        let report = with_script(bytes).report("preview migration.script");
        assert_findings(&report, refusal.map(|(line, message)| ("script-error", line, message)).as_slice());
        assert_eq!(renames(&report), ["1: class/A.C -> class/A.D"]);
    }
}

#[test]
fn half_a_script_is_previewed_and_never_written_or_turned_into_sql() {
    let scratch = with_model("V1 { CLASS a -> b }\nV2 { TABLE A.t -> A.u }\n", "1", &["table: A.t"]);
    scratch.run("preview migration.script old.json").exits(1).says("renamed A.u");
    assert_ne!(scratch.run("migrate migration.script old.json --out out").code, 0);
    assert!(!scratch.path("out/old.json").exists());
    assert_eq!(scratch.run("sql migration.script old.json").exits(1).stdout, "");
}
