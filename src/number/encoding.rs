//! Numbers as big-endian bytes and as decimal text.

use std::fmt;
use std::str::FromStr;

use super::{Form, Number, Radix, big};
use crate::error::{Error, Result, error, require};
use crate::work::{Work, memory};

impl Number {
    /// Reads big-endian bytes of any length.
    #[inline]
    pub fn from_be_bytes(bytes: &[u8]) -> Number {
        match *bytes {
            [] => Number::ZERO,
            _ if bytes.len() < 8 => {
                bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)).into()
            }
            _ if bytes.len() <= 16 => {
                // Two loads that overlap, in place of a loop.
                let word =
                    |eight: Option<&[u8; 8]>| eight.map_or(0, |&all| u64::from_be_bytes(all));
                let high = u128::from(word(bytes.first_chunk())) << (8 * (bytes.len() - 8));
                (high | u128::from(word(bytes.last_chunk()))).into()
            }
            _ => Self::from_long_bytes(bytes),
        }
    }

    /// `from_be_bytes`, or an error where that would abort for want of memory.
    #[inline(always)]
    pub(crate) fn try_from_be_bytes(bytes: &[u8]) -> Result<Number> {
        if bytes.len() > memory::NOT_WORTH_PROBING {
            memory::probe(without_leading_zeros(bytes).len().saturating_mul(3))?;
        }
        Ok(Number::from_be_bytes(bytes))
    }

    fn from_long_bytes(bytes: &[u8]) -> Number {
        let bytes = without_leading_zeros(bytes);
        if bytes.len() <= 16 {
            return Number::from_be_bytes(bytes);
        }
        Number(Form::Big(big::from_be_bytes(bytes)))
    }

    /// The fewest big-endian bytes, at least one, that hold this number.
    pub fn to_be_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; self.byte_count()];
        self.fill_be_bytes(&mut bytes);
        bytes
    }

    /// Fills all of `bytes`, big-endian, with zeros in front.
    ///
    /// # Errors
    ///
    /// `BufferTooSmall` if they are fewer than [`to_be_bytes`](Self::to_be_bytes) gives.
    pub fn write_be_bytes(&self, bytes: &mut [u8]) -> Result<()> {
        let (needed, size) = (self.byte_count(), bytes.len());
        require!(
            needed <= size,
            BufferTooSmall,
            "the buffer has {size} bytes; the number needs {needed}"
        );
        self.fill_be_bytes(bytes);
        Ok(())
    }

    #[inline]
    pub(crate) fn byte_count(&self) -> usize {
        (self.bits().div_ceil(8) as usize).max(1)
    }

    /// Fills `bytes`, which are known to be enough.
    #[inline(always)]
    pub(crate) fn fill_be_bytes(&self, bytes: &mut [u8]) {
        let (head, words) = bytes.as_rchunks_mut::<8>();
        let (mut words, mut top) = (words.iter_mut().rev(), None);
        self.for_each_limb(|limb| match words.next() {
            Some(word) => *word = limb.to_be_bytes(),
            None => top = top.or(Some(limb)),
        });
        words.for_each(|word| *word = [0; 8]);
        for (place, byte) in head.iter_mut().rev().enumerate() {
            *byte = (top.unwrap_or(0) >> (8 * place)) as u8;
        }
    }

    /// Decimal digits, or an error where `to_string` would abort for want of memory.
    pub(crate) fn to_decimal(&self) -> Result<String> {
        if let Some(word) = self.to_u128() {
            return Ok(word.to_string());
        }
        let length = (self.bits() as f64 * std::f64::consts::LOG10_2) as usize + 2;
        let (radix, mut digits) = (decimal_radix(length)?, memory::filled(length, 0)?);
        radix.split(self.clone(), &mut digits, Work::ALONE)?;
        let significant = without_leading_zeros(&digits).iter();
        let text = memory::collected(significant.map(|&digit| b'0' + digit as u8))?;
        Ok(String::from_utf8(text).expect("digits are ASCII"))
    }

    /// A form for messages, short at any size.
    pub(crate) fn brief(&self) -> String {
        match self.to_u128() {
            Some(word) => word.to_string(),
            None => format!("a number of {} bits", self.bits()),
        }
    }

    /// Parses decimal digits, with optional white space around them.
    pub(crate) fn from_decimal(text: &[u8]) -> Result<Number> {
        let is_blank = |byte: &u8| byte.is_ascii_whitespace() || *byte == b'\x0b';
        let start = text.iter().position(|byte| !is_blank(byte));
        let start = start.ok_or_else(|| error!(InvalidArgument, "the text has no digits"))?;
        let end = text.len() - text.iter().rev().take_while(|byte| is_blank(byte)).count();
        if let Some(place) = (start..end).find(|&place| !text[place].is_ascii_digit()) {
            let byte = text[place].escape_ascii();
            return Err(error!(
                InvalidArgument,
                "'{byte}' at position {place} is not a decimal digit"
            ));
        }
        let zeros = text[start..end].iter().take_while(|&&byte| byte == b'0').count();
        let text = &text[start + zeros..end];
        let radix = decimal_radix(text.len())?;
        radix.join(&memory::collected(text.iter().map(|byte| u32::from(byte - b'0')))?, Work::ALONE)
    }
}

fn decimal_radix(length: usize) -> Result<Radix> {
    const MOST_DIGITS: usize = 1_000_000_000;
    require!(
        length <= MOST_DIGITS,
        TooLarge,
        "the number has about {length} digits; the limit is {MOST_DIGITS}"
    );
    let cost = Radix::cost(length, length as f64 * std::f64::consts::LOG2_10);
    memory::probe(cost.memory() as usize + size_of::<u32>() * length)?;
    Radix::uniform(10, length, Work::ALONE)
}

fn without_leading_zeros<T: Default + PartialEq>(digits: &[T]) -> &[T] {
    &digits[digits.iter().take_while(|&digit| *digit == T::default()).count()..]
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad_integral(true, "", &self.to_decimal().map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Number> {
        Number::from_decimal(text.as_bytes())
    }
}
