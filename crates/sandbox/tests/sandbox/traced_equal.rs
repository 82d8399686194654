//! Instrumentation changes nothing that a script or its host can see.

use std::rc::Rc;

use mstudio_document::parse;
use mstudio_sandbox::{Mode, Realm, Scripts, Tracer, Wait, chance};
use proptest::{
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed},
};

use crate::bundle::{files, json, node_rules, on_worker_stack, place};

/// `t` notes the order of evaluation, and so do the accessors and the proxy. A function's own text does show its probes.
const SCENE: &str = "let x = 1, y; const seen = []; const t = (v) => (seen[seen.length] = typeof v, v);
Function.prototype.toString = () => 'text'; const direct = () => eval('x');
const o = { get g() { t(1); return this.k }, set g(v) { t(''); this.k = v }, m() { return this === o }, k: { z: 0 } };
const key = { toString: () => t('n') }, frozen = Object.freeze({ n: 1 });
const p = new Proxy({}, new Proxy({}, { get: (_, trap) => void (seen[seen.length] = trap) }));
class K { #v = 1; n = 2; constructor() { this.#v++; this.w = this.#v } } class L extends K { constructor() { super(); super.n = 3 } }";

const PLACES: &str = "x y d.a.n d.a['é'] d.list[1] d.list[5] d.rows[0].v d.none.n d.s.n d[t('z')] t(d).a[t('n')] \
    d.a[key] o.g o.g.z frozen.n p.n (d.a).n d.list[x++]";
const LEAVES: &str = "0|1|'é'|null|undefined|true|NaN|d.a|d.list|d.none?.n|d.none?.f().n|o?.m()|(o?.m)()|o.m()|d.list.pop()|\
    d.list.length|new L().w|new [].constructor(2)|Math.random()|Date.now()|(() => {}).name|(y = function () {}).name|\
    direct()|(function () { return typeof this })()|(function () { 'use strict'; return typeof this })()|\
    [].push.name|[].splice.length|Object.keys(globalThis).length|(delete d.a.n)|(delete d.none?.a.n)|(delete d?.none.n)|\
    (delete frozen.n)|(delete p?.n)|(delete o?.g.z)|d.list.sort((a, b) => b - a)|d.list.reverse()";
/// `E` is an expression, `P` a place and `S` a statement.
const EXPRESSIONS: &str = "(P = E)|(P += E)|(P ??= E)|(P &&= E)|P++|(--P)|t(E)|(E ? E : E)|(E && E)|(E ?? E)|(E, E)|[E, ...[E]]|\
    ({ n: E, ...E, [E]: E, x, get u() { return t(2) } })|(([P, P = E] = [E]))|(({ n: P } = { n: E }))|d.list.push(E, E)|\
    d.list.splice(1, 1, E)|Object.assign(E, E)|Object.assign(p, o)|Reflect.set(o, 'g', E)|d.rows.map((row) => row.v = E)|\
    `${E}`|(() => E)()|(function* () { P = yield E })().next().value|(async () => { P = await E })().catch(() => {})|d.list?.fill(E)";
const STATEMENTS: &str = "t(E)|P = E;|{ x++\n[E].map(t) }|{ y = () => {}\n(t)(E) }|if (E) x++\nelse S|if (E) { S } else t(E)|if (E) { S }|if(E)return[E];|\
    for (let i = 0; i < 2; i++) S|for (P of[E]) S|for (P in{ n: 1 }) S|for (const v of [1, 2]) { if (E) continue\nS }|\
    switch (E) { case 0: case 1: S\nbreak\ndefault: S }|try { S } catch (e) { t(e); d.error = e.name } finally { S }|\
    P = await E;|d.list.push(await E)|console.log(E)|{ S\nS }|do { S } while (0)";

fn choices(list: &'static str) -> Vec<&'static str> {
    list.split('|').map(str::trim_start).collect()
}

/// One of the templates, with its holes filled.
fn filled(
    templates: &'static str,
    expression: BoxedStrategy<String>,
    statement: BoxedStrategy<String>,
) -> BoxedStrategy<String> {
    let fill = move |template: &'static str| {
        let is_word = |at: usize| template.as_bytes().get(at).is_some_and(u8::is_ascii_alphabetic);
        let piece = |(at, letter): (usize, char)| match letter {
            'P' if !is_word(at + 1) => {
                select(PLACES.split_whitespace().collect::<Vec<_>>()).prop_map(String::from).boxed()
            }
            'E' => expression.clone(),
            'S' => statement.clone(),
            _ => Just(letter.to_string()).boxed(),
        };
        template.char_indices().map(piece).collect::<Vec<_>>().prop_map(|pieces| pieces.concat())
    };
    select(choices(templates)).prop_flat_map(fill).boxed()
}

fn bodies() -> impl Strategy<Value = String> {
    let leaf = select(choices(LEAVES)).prop_map(String::from);
    let expression = leaf.prop_recursive(3, 12, 2, |inner| filled(EXPRESSIONS, inner.clone(), inner)).boxed();
    let simple = expression.clone().prop_map(|expression| format!("t({expression});"));
    let statement = simple.prop_recursive(3, 8, 2, move |inner| filled(STATEMENTS, expression.clone(), inner));
    // Most are guarded, so that one error does not leave the rest unused.
    let guarded = (statement, 0..8).prop_map(|(statement, bare)| match bare {
        0 => format!("{{ {statement} }}"),
        _ => format!("try {{ {statement} }} catch (e) {{ seen[seen.length] = e.name }}"),
    });
    proptest::collection::vec(guarded, 1..10).prop_map(|all| all.join("\n"))
}

/// All that can be seen of one call, and how many scripts were instrumented.
fn outcome(path: &str, body: &str, is_traced: bool) -> (String, usize) {
    let function = format!("async function main(d) {{ {SCENE}\nd.seen = seen;\n{body}\nreturn [x, y, o.k] }}");
    let source =
        if path.ends_with("cjs") { format!("exports.main = {function}") } else { format!("export {function}") };
    let tracer = is_traced.then(Rc::<Tracer>::default);
    let mode = Mode { repeatable: true, tracer: tracer.clone() };
    let realm = Realm::new(&Scripts::in_mode(files(&[(path, &source)]), node_rules(), mode)).unwrap();
    let module = realm.load(path).result.unwrap_or_else(|failure| panic!("{failure:?} in\n{source}"));
    let given =
        realm.import(&parse(r#"{"a":{"n":1},"s":"text","list":[3,1,2],"rows":[{"v":1},{"v":2}]}"#).unwrap()).unwrap();
    chance::begin_document(&7i64.into(), false);
    let call = realm.call(&module.get("main").unwrap(), None, &[&given], Wait::Promise);
    let written = |handle| realm.export(handle, None).map(|_| json(handle)).map_err(|failure| failure.message);
    let line = |failure: &mstudio_sandbox::Failure| {
        (failure.message.split(':').next().map(str::to_owned), failure.location.as_ref().map(|at| at.file.clone()))
    };
    let logs: Vec<_> = call
        .logs
        .iter()
        .map(|log| (&log.text, place(&log.location).rsplit_once(':').map(|parts| parts.0.to_owned())))
        .collect();
    let seen = format!("{:?}\n{:?}\n{logs:?}", call.result.as_ref().map(written).map_err(line), written(&given));
    (seen, tracer.map_or(0, |tracer| tracer.end_document().len()))
}

#[test]
fn generated_scripts_give_equal_results_with_and_without_probes() {
    on_worker_stack(|| {
        let config = Config {
            rng_seed: RngSeed::Fixed(7),
            failure_persistence: None,
            max_shrink_iters: 300,
            ..Config::default()
        };
        proptest!(config, |(body in bodies(), path in select(&["m.mjs", "m.cjs", "m.ts"][..]))| {
            prop_assert_eq!(outcome(path, &body, true), (outcome(path, &body, false).0, 1));
        });
    });
}
