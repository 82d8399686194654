//! Which line a traced run names for each change, and what it counts.

use std::rc::Rc;

use mstudio_document::{ChangeKind, diff, parse};
use mstudio_sandbox::{Asked, Mode, Realm, Rules, Scripts, SiteKind, Tracer, Wait};

use crate::bundle::{files, line, narrow_rules, node_rules};

const INPUT: &str = r#"{"a":{"on":false,"n":1,"old":"x"},"b":{"on":false,"n":2},"list":[30,10,20],"rows":[{"id":"p","v":1},{"id":"q","v":2}]}"#;

/// Calls the first file's `main` on the input. Each change of its result, or else of the input, is `POINTER FILE:LINE`.
fn trace(rules: Rules, bundle: &[(&str, &str)]) -> (Vec<String>, Rc<Tracer>) {
    let tracer = Rc::<Tracer>::default();
    let scripts = Scripts::in_mode(files(bundle), rules, Mode { repeatable: true, tracer: Some(tracer.clone()) });
    let (realm, before) = (Realm::new(&scripts).unwrap(), parse(INPUT).unwrap());
    let (main, given) = (realm.load(bundle[0].0).result.unwrap().get("main").unwrap(), realm.import(&before).unwrap());
    let result =
        Some(realm.call(&main, None, &[&given], Wait::Promise).result.unwrap()).filter(|result| result.is_object());
    let result = result.unwrap_or(given);
    let after = realm.export(&result, Some(&before)).unwrap().value.unwrap();
    let named = |edit: &mstudio_document::Edit| {
        let asked = match (edit.kind, &edit.before) {
            (ChangeKind::Removed, Some(value)) => Asked::Removed(value),
            (ChangeKind::Moved, _) => Asked::Moved,
            _ => Asked::Written,
        };
        format!("{} {}", edit.pointer, line(&result.writer(&edit.pointer, asked)))
    };
    (diff(&before, &after).iter().map(named).collect(), tracer)
}

/// The body's first line is line 1.
fn main_with(body: &str) -> (Vec<String>, Rc<Tracer>) {
    trace(node_rules(), &[("m.mjs", &format!("export async function main(d) {{ {body}\n}}"))])
}

#[track_caller]
fn check(body: &str, expected: &[&str]) {
    assert_eq!(
        main_with(body).0.iter().map(|change| change.replace("m.mjs:", "")).collect::<Vec<_>>(),
        expected,
        "{body}"
    );
}

#[test]
fn each_form_of_assignment_names_its_line() {
    check("d.a.on = true\nd.b.on = true", &["/a/on 1", "/b/on 2"]);
    check("d.a.n = 5\nd.a.n *= 2\nd.a.n = d.a.n\nd.b.n++", &["/a/n 2", "/b/n 4"]);
    check("d.a.n ??= 5\nd.a.m ??= 5\n;[d.b.n,\nd.b.on] = [7, 8]", &["/a/m 2", "/b/on 4", "/b/n 3"]);
    check("const { a } = d\nfor (a.n of [4, 5]);\nawait 0\na.on = await true", &["/a/on 4", "/a/n 2"]);
    check("d.a.fresh = d.a.old\ndelete d.a.old\ndelete d?.b.on\ndelete d.b?.n", &["/a/fresh 1", "/b/on 3", "/b/n 4"]);
}

#[test]
fn array_methods_name_their_call() {
    check("d.list.push(7)\nd.list.unshift(await 8)", &["/list/0 2", "/list/4 1"]);
    check("d.list.pop()\nd.list.splice(0, 1)", &["/list/0 2", "/list/2 1"]);
    check("0\nd.list\n.sort((x, y) => x - y)", &["/list/2 3"]);
    check("0\nd.list.length = 2\nd.rows?.[1]\nd.rows[1].v = 3", &["/list/2 2", "/rows/1/v 4"]);
    check(
        "d.rows.forEach((row) => {\nrow.v += 1 })\nd.rows = d.rows.filter((row) => row.v > 2)",
        &["/rows/0 3", "/rows/0/v 2"],
    );
}

#[test]
fn built_ins_that_write_keys_name_the_line_of_the_value() {
    check("d.a.on = true\nObject.assign(d.b, {\non: true,\nn: 9 })", &["/a/on 1", "/b/on 3", "/b/n 4"]);
    check(
        "0\nObject.assign(d.b, JSON.parse('{\"n\":9}'))\nReflect.deleteProperty(d.a, 'old')",
        &["/a/old 3", "/b/n 2"],
    );
    check("d.a.n = 7\nreturn Object.assign({}, d, {\nz: 1 })", &["/a/n 1", "/z 3"]);
}

#[test]
fn literals_and_copies_keep_the_line_that_made_the_value() {
    check("return {\n...d,\na: {\n...d.a,\nn: 5 },\nz: 1 }", &["/a/n 5", "/z 6"]);
    check("d.a.n = 7\nd.a = { ...d.a, on: 1 }\nd.a = { ...d.a, z: 2 }", &["/a/on 2", "/a/n 1", "/a/z 3"]);
    check("const { old, ...rest } = d.a\nd.a = rest", &["/a/old 2"]);
    check("d.b = {\nn: 8,\nz: 9,\n...d.b }", &["/b/z 3"]);
    check(
        "0\nd.list = [...d.list, 4]\nd.rows = d.rows.map((row) => ({\n...row, w: 0 }))",
        &["/list/3 2", "/rows/0/w 4", "/rows/1/w 4"],
    );
    for copy in ["structuredClone(d)", "JSON.parse(JSON.stringify(d))"] {
        check(
            &format!("d.a.on = true\nd.b.on = true\ndelete d.a.old\nreturn {copy}"),
            &["/a/on 1", "/a/old 3", "/b/on 2"],
        );
    }
}

#[test]
fn among_many_equal_writes_a_copy_finds_that_of_its_own_original() {
    let others = "for (let id = 0; id < 300; id++) ({ id }).v = 7";
    check(
        &format!("d.rows[0].v = 7\nd.rows[1].v = 7\n{others}\nreturn structuredClone(d)"),
        &["/rows/0/v 1", "/rows/1/v 2"],
    );
}

#[test]
fn a_function_that_is_told_what_to_write_names_its_caller() {
    let rename = "function rename(o, from, to) { o[to] = o[from]; delete o[from] }";
    check(&format!("{rename}\nrename(d.a, 'old', 'fresh')"), &["/a/fresh 2"]);
    let each = "function each(rows, key) { rows.forEach((row) => { row[key] = 0 }) }";
    check(
        &format!("{each}\nfunction all(d, key) {{ each(d.rows, key) }}\nall(d, 'v')"),
        &["/rows/0/v 3", "/rows/1/v 3"],
    );
    check("function scale(a) {\na.n *= 100 }\nscale(d.a)", &["/a/n 2"]);
    check("0\n;['n'].forEach((key) => {\nd.a[key] = 0 })", &["/a/n 3"]);
}

#[test]
fn packages_and_dependencies_name_the_bundles_own_call() {
    let package = "exports.set = (o, k, v) => { o[k] = v }\nexports.copy = (o) => { const c = {}; for (const k in o) c[k] = o[k]; return c }";
    let main =
        "const p = require('p')\nexports.main = (d) => {\nd.a.on = true\np.set(d.b, 'on', true)\nd.a = p.copy(d.a)\n}";
    let bundle = [("m.cjs", main), ("node_modules/p/index.js", package)];
    assert_eq!(trace(node_rules(), &bundle).0, ["/a/on m.cjs:3", "/b/on m.cjs:4"]);

    let main = "import { grow } from 'shared/migrations/u.mjs'\nexport function main(d) {\ngrow(d.a) }";
    let bundle = [("migrations/m.mjs", main), ("../shared/migrations/u.mjs", "export const grow = (a) => { a.n++ }")];
    let (changes, tracer) = trace(narrow_rules(), &bundle);
    assert_eq!(changes, ["/a/n migrations/m.mjs:3"]);
    assert_eq!(tracer.end_document().len(), 1);
}

#[test]
fn typescript_names_the_line_that_was_written() {
    let main = "interface D {\na: { n: number }\n}\nenum E { A = 4, B }\nexport function main(d: D): void {\n(d as any).z = <const>[E.B];\n(d.a!.n as number) += 1\n}";
    assert_eq!(trace(node_rules(), &[("m.ts", main)]).0, ["/a/n m.ts:7", "/z m.ts:6"]);
}

#[test]
fn an_assignment_gives_its_first_change_and_its_count() {
    let body =
        "let sum = 0\nfor (const row of d.rows) {\nrow.v = 1\nsum += 0.5 }\ndelete d.a.old\nd.z = { n: NaN, l: [1] }";
    let shown = |assignment: mstudio_sandbox::Assignment| {
        let [before, after] = [assignment.before, assignment.after].map(|text| text.unwrap_or("-".into()));
        format!("{}: {before} {after} {}", assignment.location.line, assignment.count)
    };
    let assignments: Vec<_> = main_with(body).1.end_step(0).into_iter().map(shown).collect();
    assert_eq!(assignments, ["3: 2 1 2", "4: 0 0.5 2", "5: \"x\" - 1", "6: - {\"n\":NaN,\"l\":[1]} 1"]);
}

#[test]
fn each_kind_of_branch_is_counted() {
    use SiteKind::*;
    let body = "for (const n of d.list)\nif (n > 25) n\nelse n ?? 0\ntry {} catch {}\nswitch (1) { case 1: case 2: break\ndefault: 0 }\nif (d) return\nconst f = () => 1";
    let sites = main_with(body).1.end_document().remove(0).sites;
    let counts: Vec<_> = sites.iter().map(|site| (site.line, site.kind, site.count)).collect();
    let expected = [
        (1, Function, 1),
        (2, Loop, 3),
        (2, Then, 1),
        (3, Else, 2),
        (3, Operand, 0),
        (4, Catch, 0),
        (5, Case, 1),
        (6, Case, 0),
        (7, Then, 1),
        (8, Rest, 0),
        (8, Function, 0),
    ];
    assert_eq!(counts, expected);
}
