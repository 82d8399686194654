//! The names that modules declare, by the platform's grammar and its rules for canonical names.

use std::collections::BTreeSet;

use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

use crate::hosts::lsfusion::{
    model::{Model, Subject},
    modules::{self, ModuleFile},
    name::NameKind,
    probes,
    settings::ServerSettings,
};

fn read(texts: &[&str]) -> Model {
    let file = |(at, text): (usize, &&str)| ModuleFile { path: format!("{at}.lsf"), text: Ok(text.to_string()) };
    modules::read(&texts.iter().enumerate().map(file).collect::<Vec<_>>(), &[], ServerSettings::default())
}

fn names(model: &Model, kind: NameKind) -> Vec<&str> {
    model.elements.iter().filter(|element| element.kind == kind).map(|element| element.name.as_str()).collect()
}

fn unresolved(model: &Model) -> Vec<&str> {
    model.provenance.unresolved.iter().map(|unresolved| unresolved.written.as_str()).collect()
}

fn tables(model: &Model) -> Vec<Option<&str>> {
    let stored = model.elements.iter().filter(|element| element.kind == NameKind::Stored);
    stored.map(|element| element.table.as_deref()).collect()
}

#[test]
fn a_signature_has_no_sizes_and_one_name_for_each_family_of_classes() {
    let model = read(&["MODULE A; CLASS C;
        a = DATA DATE (ISTRING[10], TEXT, BPSTRING[2], NUMERIC[10,2], DATETIME[3], INTERVAL[DATE]);
        b 'B' = DATA STRING[5] (PDFFILE, FILE, NAMEDFILE, WORDLINK, LINK);
        c(C x, CustomUser u) = DATA DATE;  d = DATA C;  e = DATA LOCAL NESTED DATE (C);"]);
    let expected = [
        "A.a[STRING,STRING,STRING,NUMERIC,DATETIME,DATEINTERVAL]",
        "A.b[RAWFILE,FILE,NAMEDFILE,RAWLINK,LINK]",
        "A.c[A.C,Authentication.CustomUser]",
        "A.d[]",
    ];
    assert_eq!(names(&model, NameKind::Stored), expected);
    assert_eq!(model.elements.iter().filter(|element| element.name.contains(".e[")).count(), 0);
}

#[test]
fn a_class_is_found_in_the_own_namespace_then_by_priority_then_in_any_required_module() {
    let model = read(&[
        "MODULE A; CLASS Item; CLASS Box;",
        "MODULE B; CLASS Item;",
        "MODULE Middle; REQUIRE A, B;",
        "MODULE Own; REQUIRE Middle; PRIORITY A; NAMESPACE B; a = DATA DATE (Item, Box);",
        "MODULE First; REQUIRE Middle; PRIORITY B, A; b = DATA DATE (Item, A.Item);",
        "MODULE OnlyA; REQUIRE A; c = DATA DATE (Item);",
        "MODULE Both; REQUIRE Middle; d = DATA DATE (Item); e = DATA DATE (Nowhere); f = DATA DATE (Far.Thing);",
    ]);
    let expected = ["B.a[B.Item,A.Box]", "First.b[B.Item,A.Item]", "OnlyA.c[A.Item]", "Both.f[Far.Thing]"];
    assert_eq!(names(&model, NameKind::Stored), expected);
    assert_eq!(unresolved(&model), ["Both.d[Item]", "Both.e[Nowhere]"]);
}

#[test]
fn metacode_declares_in_the_callers_namespace_and_is_chosen_by_its_number_of_arguments() {
    let model = read(&[
        "MODULE Lib;
         META doc(object) @doc(object, , STRING[10]); CLASS ###object##Line { first } END
         META doc(object, prefix, type) prefix###note 'Note of '##object = DATA type (###object); END",
        "MODULE Shop; REQUIRE Lib, Hierarchy; CLASS Order;
         @doc(order) { stale = DATA DATE (); };  @doc(Order, long, NUMERIC[5,2]);  @defineHierarchy(order);  @unknown(a, 'b');",
    ]);
    let data: Vec<_> =
        model.elements.iter().filter(|element| element.holds_data()).map(|element| &*element.name).collect();
    let stored = ["Shop.note[Shop.Order]", "Shop.OrderLine", "Shop.OrderLine.first", "Shop.longNote[Shop.Order]"];
    assert_eq!(data, [&["Shop.Order"][..], &stored, &["Shop.parent[Shop.Order]"]].concat());
    assert_eq!(unresolved(&model), ["@unknown(a,'b')"]);
}

#[test]
fn metacode_that_never_ends_declares_nothing_and_is_named() {
    for body in ["@m(a);", "@m(a##a##a##a);", "@m(a); @m(a); x##a = DATA DATE ();"] {
        let model = read(&[&format!("MODULE A; META m(a) {body} END @m(b); c = DATA DATE ();")]);
        assert_eq!((names(&model, NameKind::Stored), unresolved(&model)), (vec!["A.c[]"], vec!["@m(b)"]));
    }
}

#[test]
fn computed_properties_and_actions_have_names_where_the_text_gives_their_classes() {
    let model = read(&["MODULE A; CLASS C { one }
        a(C c, n) = f(c) + n;  b = f(g(C c), DATE d) IF c IS C AND h(c) == C.one IN base;  c = ABSTRACT VALUE DATE (C);
        d = GROUP SUM f(C c) BY g(c);  e = x + y;  f(C c) += 1;  g(C c) <- 1 WHEN SET(f(c));  h(C c) = f(c) MATERIALIZED;
        run 'Run' (C c) { IF f(c) THEN { LOCAL t = DATE (); } ELSE { } } TOOLBAR;  run(C c) + { }  stop ABSTRACT LIST (C, DATE);
        WHEN f(C c) DO TRY { } CATCH { }  link(C left, DATE day) = AGGR C WHERE f(left);"]);
    assert_eq!(names(&model, NameKind::Property), ["A.a[A.C,?]", "A.b[A.C,DATE]", "A.c[A.C]", "A.link[A.C,DATE]"]);
    assert_eq!(names(&model, NameKind::Stored), ["A.h[A.C]", "A.left[A.C]", "A.day[A.C]"]);
    assert_eq!(names(&model, NameKind::Action), ["A.run[A.C]", "A.stop[A.C,DATE]"]);
    assert_eq!(unresolved(&model), ["A.d", "A.e"]);
}

#[test]
fn a_forms_property_has_its_alias_or_its_objects_and_a_navigator_element_its_own_name_or_its_forms() {
    let model = read(&[
        "MODULE A; FORM f 'F' OBJECTS o = C, p = C PROPERTIES(o, p) READONLY SHOWIF g(o) a, B.b[C] PANEL, NEW
           PROPERTIES c(o) ON CHANGE { x(); }, d 'D' = OVERRIDE e(o), hidden(o), g = h(p) FILTERS i(o), j(o);
         NAVIGATOR { NEW FOLDER top 'Top' { NEW f; NEW FORM second 'S' = A.f; } other { MOVE f; NEW ACTION A.run; } }",
        "MODULE B; REQUIRE A; EXTEND FORM f PROPERTIES() k EXTEND PROPERTIES c(o) PANEL;",
    ]);
    assert_eq!(names(&model, NameKind::Form), ["A.f.a(o,p)", "A.f.b(o,p)", "A.f.c(o)", "A.f.d", "A.f.g", "A.f.k()"]);
    assert_eq!(names(&model, NameKind::Navigator), ["A.top", "A.f", "A.second", "A.run"]);
}

#[test]
fn a_property_is_in_the_most_specific_table_that_fits_or_in_an_automatic_one() {
    let model = read(&[
        "MODULE A; CLASS ABSTRACT Base; CLASS Sub : Base; CLASS Other : Base; CLASS Alone; CLASS Odd : Unknown;
        TABLE base (Base); TABLE sub (Sub); TABLE pair (DATE, Base); TABLE extra (Alone) NODEFAULT;
        a = DATA DATE (Sub); b = DATA DATE (Other); c = DATA DATE (Sub, DATE); d = DATA DATE (Alone) ON CHANGE { } TABLE extra;
        e = DATA DATE (Alone, DATE); f = DATA DATE (); g = DATA DATE (CustomUser); h = DATA DATE (Odd);",
    ]);
    let known = ["A.sub", "A.base", "A.pair", "A.extra", "_auto_A_Alone_DATE", "_auto", "Authentication.customUser"];
    assert_eq!(tables(&model), [&known.map(Some)[..], &[None]].concat());
}

#[test]
fn the_platforms_modules_are_all_read() {
    let requires = include_str!("../modules/platform.lsf")
        .lines()
        .filter_map(|line| line.strip_prefix("MODULE ")?.split(';').next());
    let model = read(&[&format!("MODULE A; REQUIRE {};", requires.collect::<Vec<_>>().join(", "))]);
    assert_eq!((model.provenance.missing_modules.len(), model.provenance.foreign.len()), (0, 44));
}

/// What may stand between any two tokens.
const BLANKS: &[&str] = &[" ", "\n", "\r\n", "\t", " // = DATA ; it's\r\n", " /* CLASS Нет; } */ ", "\u{feff} "];
/// Statements that declare no stored name, with a blank wherever one may stand.
const NOISE: &[&str] = &[
    "",
    "tmp = DATA LOCAL DATE ( ) ;",
    "run ( ) { MESSAGE 'a=DATA;}' ; IF x ( ) THEN { } ELSE { } }",
    "WHEN SET ( x ( ) ) DO { } ",
    "DESIGN f { BOX { caption = 'Заказ\\'' ; } }",
    "code ( ) INTERNAL <{;}}> ;",
    "path = r'c:\\' ;",
    "GROUP tools : base ;",
];
const BUILT_IN: &[(&str, &str)] =
    &[("DATE", "DATE"), ("ISTRING[20]", "STRING"), ("NUMERIC[8,2]", "NUMERIC"), ("CSVFILE", "RAWFILE")];

/// A module's namespace, and for each of its properties whether metacode declares it, its parameters and what follows it.
type Plan = (usize, Vec<(bool, Vec<usize>, &'static str)>);

/// Each module requires the one before it and declares one class. Gives the texts, and the names that they must give.
fn project(plans: &[Plan], blanks: &[&str]) -> (Vec<String>, BTreeSet<String>) {
    let (mut texts, mut expected, mut blanks) = (Vec::new(), BTreeSet::new(), blanks.iter().cycle());
    for (at, (namespace, properties)) in plans.iter().enumerate() {
        let head = if at == 0 { String::new() } else { format!("REQUIRE M{} ;", at - 1) };
        let mut text = format!("MODULE M{at} ; {head} NAMESPACE N{namespace} ; CLASS C{at} 'Класс' ; ");
        for (number, (is_in_metacode, parameters, noise)) in properties.iter().enumerate() {
            let class = |choice: &usize| match BUILT_IN.get(*choice) {
                Some((written, spelled)) => (written.to_string(), spelled.to_string()),
                None => (
                    format!("C{}", choice % (at + 1)),
                    format!("N{}.C{}", plans[choice % (at + 1)].0, choice % (at + 1)),
                ),
            };
            let (written, spelled): (Vec<_>, Vec<_>) = parameters.iter().map(class).unzip();
            let (list, name) = (written.join(" , "), format!("m{at}Field{number}"));
            text += &match is_in_metacode {
                true => format!(
                    "META {name} ( a , b ) a###b 'Поле'##b = DATA DATE ( {list} ) ; {noise} END @ {name} ( m{at} , field{number} ) ; "
                ),
                false => format!("{name} 'Поле' = DATA DATE ( {list} ) ; {noise} "),
            };
            expected.insert(format!("N{namespace}.{name}[{}]", spelled.join(",")));
        }
        texts.push(text.split(' ').flat_map(|token| [token, blanks.next().unwrap()]).collect());
    }
    (texts, expected)
}

const PIECES: &[&str] = &[
    "MODULE A;",
    "CLASS",
    "EXTEND",
    "FORM",
    "PROPERTIES",
    "NAVIGATOR",
    "NEW",
    "TABLE",
    "META m(a)",
    "END",
    "@m",
    "DATA",
    "AGGR",
    "WHERE",
    "MATERIALIZED",
    "a",
    "C",
    "###a",
    "##",
    "DATE",
    "'я'",
    "'",
    "(",
    ")",
    "(C)",
    "[",
    "]",
    "{",
    "}",
    ",",
    ".",
    ":",
    ";",
    ";",
    "=",
    "=",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_generated_project_gives_its_names_whatever_stands_between_them(
        plans in vec((0..3_usize, vec((any::<bool>(), vec(0..12_usize, 0..4), select(NOISE)), 0..5)), 1..5),
        blanks in vec(select(BLANKS), 1..8),
    ) {
        let (texts, expected) = project(&plans, &blanks);
        let model = read(&texts.iter().map(String::as_str).collect::<Vec<_>>());
        prop_assert_eq!(names(&model, NameKind::Stored).into_iter().map(str::to_owned).collect::<BTreeSet<_>>(), expected);
        prop_assert!(model.provenance.unresolved.iter().all(|unresolved| unresolved.subject != Subject::Text));
    }

    #[test]
    fn any_tokens_can_be_read_and_drafted(old in vec(select(PIECES), 0..40), new in vec(select(PIECES), 0..40)) {
        probes::module(format!("MODULE A; CLASS C; {}\n====\nMODULE A; {}", old.join(" "), new.join(" ")).as_bytes());
    }
}
