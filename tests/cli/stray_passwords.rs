//! A URL's password is echoed and stored nowhere, whichever argument holds it. No line here reaches a server.

use crate::harness::Scratch;

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("t/migrations/v1/202401010000_a.js", "exports.migrate = (input) => input;");
    scratch.write("in.json", r#"{"properties": {}}"#);
    scratch
}

#[test]
fn no_argument_echoes_it() {
    let lines = [
        "undo URL",
        "undo --out URL",
        "URL",
        "preview URL",
        "preview t URL",
        "preview t in.json --from URL",
        "preview t in.json --with URL",
        "preview t in.json --from-version URL",
        "preview t in.json --applied-through URL",
        "preview t in.json --format=URL",
        "preview t in.json -jURL",
        "preview t in.json --URL",
        "migrate t in.json --out URL",
        "add-view t URL",
        "explain URL",
        "new tile URL",
        "man URL",
        "history URL",
    ];
    // Each lacks a host, or is no URL at all.
    let urls = [
        "http://ops:hush@/",
        "http://ops:hush@hush/hush#hush=@/",
        "http:/ops:hush@/db",
        "http//ops:hush@/db",
        "ops:hush@/db",
        "couch+http://ops:hush@/db",
        "http://ops:hush/db",
    ];
    let scratch = scratch();
    for line in lines.iter().flat_map(|line| urls.map(|url| line.replace("URL", url))) {
        let ran = scratch.run(&line).exits(2);
        assert!(!ran.stdout.contains("hush") && !ran.stderr.contains("hush"), "{line}\n{}", ran.stderr);
    }
    assert_eq!(scratch.path(".").read_dir().unwrap().count(), 2, "no folder is named after a URL");
}

#[test]
fn no_setting_of_a_bundle_echoes_it() {
    for setting in ["from = 'URL'", "with = ['URL']", "with = 'URL'", "dialect = 'URL'"] {
        let scratch = scratch();
        scratch.write("t/studio.toml", setting.replace("URL", "http://ops:hush@/db"));
        let ran = scratch.run("preview t in.json").exits(2);
        assert!(!ran.stderr.contains("hush"), "{}", ran.stderr);
    }
}

#[cfg(unix)]
#[test]
fn a_path_that_looks_like_a_login_can_still_be_named() {
    let scratch = scratch();
    scratch.run("migrate t in.json --out a:b@c").exits(2).says("begin it with ./");
    scratch.run("migrate t in.json --out ./a:b@c").exits(0);
    scratch.run("preview t a:b@c/in.json").exits(0);
}
