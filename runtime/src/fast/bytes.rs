//! Looks at 32 bytes at a time. Past the end of the text it sees zeros, which nothing matches.

use wide::i8x16;

/// 32 bytes of text, or of something to compare text with.
#[derive(Clone, Copy, Default)]
pub(super) struct Window([i8x16; 2]);

impl Window {
    pub(super) const SIZE: usize = 32;

    #[inline(always)]
    pub(super) fn at(bytes: &[u8], position: usize) -> Self {
        match bytes.get(position..position + Self::SIZE) {
            Some(whole) => Self::of(whole),
            None => Self::of(&padded(bytes, position)),
        }
    }

    #[inline(always)]
    fn of(bytes: &[u8]) -> Self {
        Self(bytemuck::pod_read_unaligned(bytes))
    }

    /// One bit for each byte for which `test` sets its lane.
    #[inline(always)]
    fn mask(self, test: impl Fn(i8x16) -> i8x16) -> u32 {
        test(self.0[0]).to_bitmask() | test(self.0[1]).to_bitmask() << 16
    }

    #[inline(always)]
    fn same_as(self, other: Self) -> u32 {
        self.0[0].simd_eq(other.0[0]).to_bitmask()
            | self.0[1].simd_eq(other.0[1]).to_bitmask() << 16
    }

    /// The length of the name that it starts with, up to white space or `>`.
    #[inline(always)]
    pub(super) fn name_length(self) -> usize {
        self.mask(|bytes| is(bytes, b'>') | below(bytes, b'!')).trailing_zeros() as usize
    }
}

#[cold]
fn padded(bytes: &[u8], position: usize) -> [u8; Window::SIZE] {
    let (rest, mut window) = (bytes.get(position..).unwrap_or_default(), [0; Window::SIZE]);
    let length = rest.len().min(Window::SIZE);
    window[..length].copy_from_slice(&rest[..length]);
    window
}

#[inline(always)]
fn is(bytes: i8x16, wanted: u8) -> i8x16 {
    bytes.simd_eq(i8x16::splat(wanted.cast_signed()))
}

/// The comparison is signed, so every byte outside ASCII counts as below.
#[inline(always)]
fn below(bytes: i8x16, bound: u8) -> i8x16 {
    bytes.simd_lt(i8x16::splat(bound.cast_signed()))
}

/// Up to 32 bytes that text is compared with in one go.
#[derive(Clone, Copy, Default)]
pub(super) struct Literal {
    window: Window,
    /// A bit for each byte that counts.
    mask: u32,
    pub length: u32,
}

impl Literal {
    /// There is none for a text that is too long.
    pub(super) fn new(parts: &[&str]) -> Option<Self> {
        let (mut bytes, mut length) = ([0; Window::SIZE], 0);
        for part in parts {
            bytes.get_mut(length..length + part.len())?.copy_from_slice(part.as_bytes());
            length += part.len();
        }
        Some(Self {
            window: Window::of(&bytes),
            mask: ((1_u64 << length) - 1) as u32,
            length: length as u32,
        })
    }

    /// One that no text starts with, since XML has no zero byte and no byte 0xff.
    pub(super) fn never() -> Self {
        Self { window: Window::of(&[0xff; Window::SIZE]), mask: 1, length: 1 }
    }

    #[inline(always)]
    pub(super) fn starts(&self, window: Window) -> bool {
        window.same_as(self.window) & self.mask == self.mask
    }

    /// As [`Self::starts`], whatever the last byte.
    #[inline(always)]
    pub(super) fn nearly_starts(&self, window: Window) -> bool {
        window.same_as(self.window) & self.mask >> 1 == self.mask >> 1
    }
}

/// Up to eight bytes as a number, to compare or hash them at once.
#[inline(always)]
pub(super) fn word(bytes: &[u8], position: usize, length: usize) -> u64 {
    let whole = match bytes.get(position..).and_then(<[u8]>::first_chunk) {
        Some(whole) => u64::from_le_bytes(*whole),
        None => u64::from_le_bytes(bytemuck::pod_read_unaligned(&padded(bytes, position)[..8])),
    };
    whole & u64::MAX.unbounded_shr(64 - 8 * length.min(8) as u32)
}

/// A place for `key` in a table of `1 << (64 - shift)` entries.
#[inline(always)]
pub(super) fn spread(key: u64, shift: u8) -> usize {
    (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift) as usize
}

#[inline(always)]
fn find(bytes: &[u8], mut position: usize, stops: impl Fn(Window) -> u32) -> usize {
    loop {
        let stops = stops(Window::at(bytes, position));
        if stops != 0 {
            return position + stops.trailing_zeros() as usize;
        }
        position += Window::SIZE;
    }
}

/// The first byte from `position` on that is not white space.
#[inline(always)]
pub(crate) fn skip_space(bytes: &[u8], position: usize) -> usize {
    if bytes.get(position) == Some(&b'<') {
        return position;
    }
    find(bytes, position, |window| {
        !window.mask(|b| is(b, b' ') | is(b, b'\n') | is(b, b'\r') | is(b, b'\t'))
    })
}

/// The first byte from `position` on that is markup, a control or outside ASCII.
#[inline(always)]
pub(crate) fn skip_plain_text(bytes: &[u8], position: usize) -> usize {
    find(bytes, position, |window| {
        window.mask(|b| is(b, b'<') | is(b, b'>') | is(b, b'&') | below(b, b' '))
    })
}

/// As [`skip_plain_text`] within an attribute, which `quote` ends.
#[inline(always)]
pub(super) fn skip_plain_attribute(bytes: &[u8], position: usize, quote: u8) -> usize {
    find(bytes, position, |window| {
        window.mask(|b| is(b, quote) | is(b, b'<') | is(b, b'&') | below(b, b' '))
    })
}
