//! The modules that the sandbox supplies itself. Each is CommonJS, and gets `host` as a sixth name.

/// `node:` names are for scripts too; `studio:` names are for these modules alone.
const SUPPLIED: &[(&str, &str)] = &[
    ("studio:prelude", include_str!("../../js/prelude.js")),
    ("studio:inspect", include_str!("../../js/inspect.js")),
    ("node:console", include_str!("../../js/console.js")),
    ("node:timers", include_str!("../../js/timers.js")),
];

/// Node's modules that may be named without `node:`.
const NODE_MODULES: &str = "assert async_hooks buffer child_process cluster console constants crypto dgram \
    diagnostics_channel dns domain events fs http http2 https inspector module net os path perf_hooks process punycode \
    querystring readline repl stream string_decoder sys timers tls trace_events tty url util v8 vm wasi worker_threads zlib";

pub(super) fn source(path: &str) -> Option<&'static str> {
    SUPPLIED.iter().find(|(name, _)| *name == path).map(|(_, source)| *source)
}

/// The `node:` name of a specifier that means one of Node's modules, supplied or not.
pub(super) fn node_name(specifier: &str) -> Option<String> {
    let family = specifier.split('/').next().unwrap_or_default();
    match specifier.strip_prefix("node:") {
        Some(_) => Some(specifier.to_owned()),
        None => NODE_MODULES.split_whitespace().any(|name| name == family).then(|| format!("node:{specifier}")),
    }
}
