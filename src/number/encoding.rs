//! Numbers as big-endian bytes.

use super::operators::or_panic;
use super::{Number, Repr, limbs};
use crate::error::{Result, require};
use crate::work::memory;

impl Number {
    /// Reads big-endian bytes of any length.
    #[inline]
    pub fn from_be_bytes(bytes: &[u8]) -> Number {
        or_panic(Number::try_from_be_bytes(bytes))
    }

    /// `from_be_bytes`, or an error if memory is refused.
    #[inline(always)]
    pub(crate) fn try_from_be_bytes(bytes: &[u8]) -> Result<Number> {
        if bytes.len() > 16 {
            return Self::from_long_bytes(bytes);
        }
        Ok(limbs::wide_from_be_bytes(bytes).into())
    }

    fn from_long_bytes(bytes: &[u8]) -> Result<Number> {
        let bytes = &bytes[bytes.iter().take_while(|&&byte| byte == 0).count()..];
        if bytes.len() <= 16 {
            return Number::try_from_be_bytes(bytes);
        }
        let mut value = memory::filled(bytes.len().div_ceil(8), 0)?;
        limbs::from_be_bytes(bytes, &mut value);
        Ok(Number::from_limb_vec(value))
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
        match &self.0 {
            Repr::Wide(wide) => limbs::wide_to_be_bytes(*wide, bytes),
            Repr::Long(long) => limbs::to_be_bytes(long, bytes),
        }
    }
}
