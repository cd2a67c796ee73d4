//! Limbs to and from big-endian bytes.
//!
//! The plain method moves a byte at a time. Here a short number takes two loads or stores, which
//! overlap.

/// The value of at most 16 bytes.
#[inline(always)]
pub(crate) fn wide_from_be_bytes(bytes: &[u8]) -> u128 {
    debug_assert!(bytes.len() <= 16);
    match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&first), Some(&last)) if bytes.len() > 8 => {
            let high = u64::from_be_bytes(first) >> (8 * (16 - bytes.len()));
            u128::from(high) << 64 | u128::from(u64::from_be_bytes(last))
        }
        _ => limb_from_be_bytes(bytes).into(),
    }
}

/// Fills `bytes`, which are enough for `wide`, with zeros in front.
#[inline(always)]
pub(crate) fn wide_to_be_bytes(wide: u128, bytes: &mut [u8]) {
    let (low, high, size) = (wide as u64, (wide >> 64) as u64, bytes.len());
    match size {
        ..=8 => limb_to_be_bytes(low, bytes),
        9..=16 => {
            bytes[..8].copy_from_slice(&(high << (8 * (16 - size))).to_be_bytes());
            bytes[size - 8..].copy_from_slice(&low.to_be_bytes());
        }
        _ => padded(wide, bytes),
    }
}

#[inline(never)]
fn padded(wide: u128, bytes: &mut [u8]) {
    to_be_bytes(&[wide as u64, (wide >> 64) as u64], bytes);
}

/// Writes the value of `bytes` over `limbs`, which are zeros. `None` if they cannot hold it.
#[inline(always)]
pub(crate) fn from_be_bytes(bytes: &[u8], limbs: &mut [u64]) -> Option<()> {
    let (excess, bytes) = bytes.split_at(bytes.len().saturating_sub(8 * limbs.len()));
    let (head, whole) = bytes.as_rchunks();
    for (limb, &bytes) in limbs.iter_mut().zip(whole.iter().rev()) {
        *limb = u64::from_be_bytes(bytes);
    }
    if let Some(limb) = limbs.get_mut(whole.len()) {
        *limb = limb_from_be_bytes(head);
    }
    excess.iter().all(|&byte| byte == 0).then_some(())
}

/// Fills `bytes`, which are enough for the value of `limbs`, with zeros in front.
#[inline]
pub(crate) fn to_be_bytes(limbs: &[u64], bytes: &mut [u8]) {
    let limb = |index: usize| limbs.get(index).copied().unwrap_or(0);
    let (head, whole) = bytes.as_rchunks_mut::<8>();
    for (index, place) in whole.iter_mut().rev().enumerate() {
        *place = limb(index).to_be_bytes();
    }
    limb_to_be_bytes(limb(whole.len()), head);
}

/// The value of at most 8 bytes.
#[inline(always)]
fn limb_from_be_bytes(bytes: &[u8]) -> u64 {
    match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&first), Some(&last)) => {
            let high = u64::from(u32::from_be_bytes(first)) << (8 * (bytes.len() - 4));
            high | u64::from(u32::from_be_bytes(last))
        }
        _ => bytes.iter().fold(0, |limb, &byte| limb << 8 | u64::from(byte)),
    }
}

/// Fills at most 8 bytes.
#[inline(always)]
fn limb_to_be_bytes(limb: u64, bytes: &mut [u8]) {
    let size = bytes.len();
    if size >= 4 {
        bytes[..4].copy_from_slice(&((limb >> (8 * (size - 4))) as u32).to_be_bytes());
        bytes[size - 4..].copy_from_slice(&(limb as u32).to_be_bytes());
    } else if size > 0 {
        for place in [0, size / 2, size - 1] {
            bytes[place] = (limb >> (8 * (size - 1 - place))) as u8;
        }
    }
}
