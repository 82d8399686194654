//! The modules that the sandbox supplies itself. Each is CommonJS, and gets `host` as a sixth name.

/// `node:` names are for scripts too; `studio:` names are for these modules alone.
const SUPPLIED: &[(&str, &str)] = &[
    ("studio:prelude", concat!("{", include_str!("../../js/require.js"), "}", include_str!("../../js/prelude.js"))),
    (
        "studio:node-prelude",
        concat!("{", include_str!("../../js/require.js"), "}", include_str!("../../js/in-node/prelude.js")),
    ),
    ("studio:node-modules", include_str!("../../js/in-node/node-modules.js")),
    ("studio:node-chance", include_str!("../../js/in-node/chance.js")),
    ("studio:absent", include_str!("../../js/absent.js")),
    ("studio:equal", include_str!("../../js/equal.js")),
    ("studio:inspect", include_str!("../../js/inspect.js")),
    ("studio:watch", include_str!("../../js/watch.js")),
    ("studio:date", include_str!("../../js/engine/date.js")),
    ("studio:json", include_str!("../../js/engine/json.js")),
    ("studio:last-match", include_str!("../../js/engine/last-match.js")),
    ("studio:exactness", include_str!("../../js/engine/exactness.js")),
    ("studio:operators", include_str!("../../js/engine/operators.js")),
    ("studio:locale", include_str!("../../js/engine/locale.js")),
    ("studio:math", include_str!("../../js/engine/math.js")),
    ("studio:radix", include_str!("../../js/engine/radix.js")),
    ("studio:timsort", include_str!("../../js/engine/timsort.js")),
    ("studio:sort", include_str!("../../js/engine/sort.js")),
    ("studio:debug", include_str!("../../js/trace/debug.js")),
    ("studio:mutators", include_str!("../../js/trace/mutators.js")),
    ("studio:probes", include_str!("../../js/trace/probes.js")),
    ("studio:tree", include_str!("../../js/trace/tree.js")),
    ("studio:clone", include_str!("../../js/web/clone.js")),
    ("studio:encoding", include_str!("../../js/web/encoding.js")),
    ("studio:url", include_str!("../../js/web/url.js")),
    ("node:assert", include_str!("../../js/node/assert.js")),
    ("node:assert/strict", include_str!("../../js/node/assert-strict.js")),
    ("node:buffer", include_str!("../../js/node/buffer.js")),
    ("node:console", include_str!("../../js/node/console.js")),
    ("node:crypto", include_str!("../../js/node/crypto.js")),
    ("studio:node-globals", include_str!("../../js/node/globals.js")),
    ("studio:random", include_str!("../../js/node/random.js")),
    ("studio:hash", include_str!("../../js/node/hash.js")),
    ("studio:buffer-numbers", include_str!("../../js/node/buffer-numbers.js")),
    ("studio:legacy-url", include_str!("../../js/node/legacy-url.js")),
    ("node:diagnostics_channel", include_str!("../../js/node/diagnostics-channel.js")),
    ("node:events", include_str!("../../js/node/events.js")),
    ("node:os", include_str!("../../js/node/os.js")),
    ("node:querystring", include_str!("../../js/node/querystring.js")),
    ("node:tty", include_str!("../../js/node/tty.js")),
    ("node:fs", include_str!("../../js/node/fs.js")),
    ("node:fs/promises", include_str!("../../js/node/fs-promises.js")),
    ("node:module", include_str!("../../js/node/module.js")),
    ("node:path", include_str!("../../js/node/path.js")),
    ("node:path/posix", include_str!("../../js/node/path.js")),
    ("node:perf_hooks", include_str!("../../js/node/perf-hooks.js")),
    ("node:process", include_str!("../../js/node/process.js")),
    ("node:timers", include_str!("../../js/node/timers.js")),
    ("node:timers/promises", include_str!("../../js/node/timers-promises.js")),
    ("node:url", include_str!("../../js/node/url.js")),
    ("node:util", include_str!("../../js/node/util.js")),
    ("node:util/types", include_str!("../../js/node/util-types.js")),
];

/// Node's modules that reach out of the process.
const IO_MODULES: &str = "child_process cluster dgram dns http http2 https inspector net repl tls worker_threads";
/// Node's other modules that may be named without `node:`.
const OTHER_MODULES: &str = "assert async_hooks buffer console constants crypto diagnostics_channel domain events fs module \
    os path perf_hooks process punycode querystring readline stream string_decoder sys timers trace_events tty url util \
    v8 vm wasi zlib";

pub(super) fn source(path: &str) -> Option<&'static str> {
    SUPPLIED.iter().find(|(name, _)| *name == path).map(|(_, source)| *source)
}

fn is_among(modules: &str, specifier: &str) -> bool {
    modules.split_whitespace().any(|name| specifier.split('/').next() == Some(name))
}

/// The `node:` name of a specifier that means one of Node's modules, supplied or not.
pub(super) fn node_name(specifier: &str) -> Option<String> {
    // `punycode/` is how Node is told to take the package of that name.
    let is_bare_name =
        !specifier.ends_with('/') && (is_among(IO_MODULES, specifier) || is_among(OTHER_MODULES, specifier));
    match specifier.starts_with("node:") {
        true => Some(specifier.to_owned()),
        false => is_bare_name.then(|| format!("node:{specifier}")),
    }
}

/// Why scripts cannot use a module.
pub(crate) struct Absence {
    pub why: &'static str,
    /// See [`crate::Failure::needs_node`].
    pub needs_node: bool,
}

/// For a native addon, and for one of Node's modules that this thread's runtime does not offer.
pub(crate) fn absence(path: &str) -> Option<Absence> {
    let denied = |why| Absence { why, needs_node: false };
    match path.strip_prefix("node:") {
        None => path.ends_with(".node").then(|| denied("the sandbox runs no native code")),
        Some(_) if source(path).is_some() => None,
        Some(name) if is_among(IO_MODULES, name) => Some(denied("scripts have no network, no processes and no input")),
        Some(_) if crate::runs_scripts_in_node() => None,
        Some(_) => Some(Absence { why: "the sandbox does not supply it", needs_node: true }),
    }
}
