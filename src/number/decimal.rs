//! Numbers as decimal text, by way of digits in base 10⁹.

use std::fmt;
use std::ops::ControlFlow;
use std::str::FromStr;

use super::{Number, Radix};
use crate::error::{Error, Result, error, require};
use crate::work::rates::{self, STEP};
use crate::work::{Meter, Work, memory};

const GROUP: usize = 9;
const BASE: usize = 10usize.pow(GROUP as u32);
/// No number of so many digits overflows 128 bits.
const WIDE_DIGITS: usize = 38;
const MAX_DIGITS: usize = 1_000_000_000;
/// Bytes of text that are checked between two checks for cancellation.
const CHUNK: usize = 1 << 16;

impl Number {
    /// The decimal digits, as `to_string` gives them. A long conversion calls `progress` as
    /// [`Family::set_progress`](crate::Family::set_progress) describes, and can be cancelled by it.
    ///
    /// # Errors
    ///
    /// `Cancelled`, `OutOfMemory`, or `TooLarge` past a billion digits.
    pub fn to_decimal_with_progress(
        &self,
        progress: impl Fn(f64) -> ControlFlow<()> + Send + Sync,
    ) -> Result<String> {
        let estimate = conversion_time(self.max_digits());
        Meter::watch(&progress, estimate, 1, |work| self.write_decimal(work))
    }

    /// Reads decimal digits, as `parse` does. A long conversion calls `progress` as
    /// [`Family::set_progress`](crate::Family::set_progress) describes, and can be cancelled by it.
    ///
    /// # Errors
    ///
    /// `InvalidArgument` for anything but digits with white space around them, `Cancelled`,
    /// `OutOfMemory`, or `TooLarge` past a billion digits.
    pub fn from_decimal_with_progress(
        text: impl AsRef<[u8]>,
        progress: impl Fn(f64) -> ControlFlow<()> + Send + Sync,
    ) -> Result<Number> {
        let text = text.as_ref();
        // Products take about half as long as the quotients that go the other way.
        let estimate = conversion_time(text.len()) / 2.0;
        Meter::watch(&progress, estimate, 1, |work| Number::read_decimal(text, work))
    }

    pub(crate) fn to_decimal(&self) -> Result<String> {
        self.write_decimal(Work::ALONE)
    }

    pub(crate) fn from_decimal(text: &[u8]) -> Result<Number> {
        Number::read_decimal(text, Work::ALONE)
    }

    /// A form for messages, short at any size.
    pub(crate) fn brief(&self) -> String {
        match self.to_u128() {
            Some(wide) => wide.to_string(),
            None => format!("a number of {} bits", self.bits()),
        }
    }

    fn max_digits(&self) -> usize {
        (self.bits() as f64 * std::f64::consts::LOG10_2) as usize + 2
    }

    fn write_decimal(&self, work: Work<'_>) -> Result<String> {
        if let Some(wide) = self.to_u128() {
            return Ok(wide.to_string());
        }
        let radix = decimal_radix(self.max_digits(), work)?;
        let mut groups = memory::filled(self.max_digits().div_ceil(GROUP), 0)?;
        radix.split(self.try_clone()?, &mut groups, work)?;
        let mut text = memory::with_capacity(GROUP * groups.len())?;
        for mut group in groups {
            work.spend(rates::time(GROUP, STEP))?;
            let mut digits = [b'0'; GROUP];
            for digit in digits.iter_mut().rev() {
                (*digit, group) = (b'0' + (group % 10) as u8, group / 10);
            }
            let zeros =
                digits.iter().take_while(|&&digit| text.is_empty() && digit == b'0').count();
            text.extend_from_slice(&digits[zeros..]);
        }
        Ok(String::from_utf8(text).expect("digits are ASCII"))
    }

    fn read_decimal(text: &[u8], work: Work<'_>) -> Result<Number> {
        let value = |digits: &[u8]| {
            digits.iter().fold(0, |value, digit| 10 * value + u128::from(digit - b'0'))
        };
        let digits = significant_digits(text, work)?;
        if digits.len() <= WIDE_DIGITS {
            return Ok(value(digits).into());
        }
        let radix = decimal_radix(digits.len(), work)?;
        let mut groups = memory::with_capacity(digits.len().div_ceil(GROUP))?;
        for group in digits.rchunks(GROUP).rev() {
            work.spend(rates::time(GROUP, STEP))?;
            groups.push(value(group) as u32);
        }
        radix.join(&groups, work)
    }
}

/// `text` without white space around it or zeros in front, if what remains is digits.
fn significant_digits<'a>(text: &'a [u8], work: Work<'_>) -> Result<&'a [u8]> {
    let skip = |mut place: usize, is_skipped: fn(&u8) -> bool| -> Result<usize> {
        loop {
            let skipped =
                text[place..].iter().take(CHUNK).take_while(|byte| is_skipped(byte)).count();
            place += skipped;
            if skipped < CHUNK {
                return Ok(place);
            }
            work.spend(rates::time(CHUNK, STEP))?;
        }
    };
    let is_blank = |byte: &u8| byte.is_ascii_whitespace() || *byte == b'\x0b';
    let start = skip(0, is_blank)?;
    require!(start < text.len(), InvalidArgument, "the text has no digits");
    let first = skip(start, |&byte| byte == b'0')?;
    let end = skip(first, u8::is_ascii_digit)?;
    if skip(end, is_blank)? < text.len() {
        let byte = text[end].escape_ascii();
        return Err(error!(InvalidArgument, "'{byte}' at position {end} is not a decimal digit"));
    }
    Ok(&text[first..end])
}

fn conversion_time(digits: usize) -> f64 {
    let cost = Radix::cost(digits, digits as f64 * std::f64::consts::LOG2_10);
    cost.setup + cost.call
}

fn decimal_radix(digits: usize, work: Work<'_>) -> Result<Radix> {
    require!(
        digits <= MAX_DIGITS,
        TooLarge,
        "the number has about {digits} digits; the limit is {MAX_DIGITS}"
    );
    Radix::uniform(BASE, digits.div_ceil(GROUP), work)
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
