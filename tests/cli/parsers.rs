//! Gives each parser's probe the seeds in `fuzz/seeds`, and then seeded damage to them.

use mstudio_engine::probes;

use crate::harness::repository;

const CASES: usize = 3000;
const SPLINTERS: &[&str] = &[
    "\n", "\r", " ", "\t", "\0", "\"", "'", "\\", "{", "}", "[", "]", ",", ":", "#", "@", "-", "0", "9e999", "é", "😀",
    "\u{feff}",
];

fn damage(bytes: &mut Vec<u8>, donor: &[u8], random: &mut fastrand::Rng) {
    let mut stretch = |bytes: &[u8]| {
        let start = random.usize(..=bytes.len());
        start..(start + random.usize(..12)).min(bytes.len())
    };
    let (place, graft) = (stretch(bytes), stretch(donor));
    match random.u8(..5) {
        0 => drop(bytes.drain(place)),
        1 => bytes.insert(place.start, random.u8(..)),
        2 => drop(bytes.splice(place, donor[graft].iter().copied())),
        _ => drop(bytes.splice(place.start..place.start, SPLINTERS[random.usize(..SPLINTERS.len())].bytes())),
    }
}

fn holds(name: &str, probe: fn(&[u8])) {
    let mut paths: Vec<_> =
        repository(&format!("fuzz/seeds/{name}")).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let seeds: Vec<_> = paths.iter().map(|path| std::fs::read(path).unwrap()).collect();
    let mut random = fastrand::Rng::with_seed(6);
    let damaged = (0..CASES).map(|case| {
        let mut bytes = seeds[case % seeds.len()].clone();
        (0..=case % 3).for_each(|_| damage(&mut bytes, &seeds[random.usize(..seeds.len())], &mut random));
        bytes
    });
    for bytes in seeds.iter().cloned().chain(damaged) {
        assert!(std::panic::catch_unwind(|| probe(&bytes)).is_ok(), "the input was b\"{}\"", bytes.escape_ascii());
    }
}

macro_rules! a_test_for_each {
    ($($probe:ident),*) => {$(
        #[test]
        fn $probe() {
            holds(stringify!($probe), probes::$probe);
        }
    )*};
}

a_test_for_each!(
    archive,
    code_pages,
    csv_model,
    database_url,
    decoding,
    journal,
    json,
    lf,
    module,
    script,
    splitter,
    structure,
    template,
    tile_config,
    versions,
    yaml
);

#[test]
fn a_short_string_in_a_list_is_read_whatever_follows_it() {
    let pieces = ["", "a", "é", "€", "😀", "\\\"", "\\\\", "\\n", "abcdefg", "abcdefgh", "]", "\u{FDD0}"];
    for (first, second, third) in pieces.iter().flat_map(|a| pieces.iter().flat_map(move |b| pieces.map(|c| (a, b, c))))
    {
        let text = format!(r#"["{first}{second}","{third}{third}{third}","{second}{third}{first}",1234567890123456]"#);
        let read = mstudio_document::parse(&text).unwrap().to_json();
        let [ours, theirs] = [&read, &text].map(|text| serde_json::from_str::<serde_json::Value>(text).unwrap());
        assert_eq!(ours, theirs);
    }
}
