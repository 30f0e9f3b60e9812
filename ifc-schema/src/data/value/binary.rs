//! Strings of bits, held as ISO 10303-21 writes them: the count of unused leading bits, then hex.

/// EXPRESS's `BINARY`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Binary(String);

/// A `BINARY` in a model.
#[derive(Clone, Copy, Debug)]
pub struct BinaryRef<'m>(&'m str);

impl Binary {
    /// The bits of these bytes, most significant first.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1)).collect()
    }

    fn from_bits(bits: &[bool]) -> Self {
        let unused = bits.len().next_multiple_of(4) - bits.len();
        let digits = [unused as u8].into_iter().chain(bits.rchunks(4).rev().map(pack));
        Self(digits.map(|digit| char::from(b"0123456789ABCDEF"[usize::from(digit)])).collect())
    }

    /// A view, which has the methods for reading.
    pub fn as_ref(&self) -> BinaryRef<'_> {
        BinaryRef(&self.0)
    }
}

impl FromIterator<bool> for Binary {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        Self::from_bits(&Vec::from_iter(bits))
    }
}

fn pack(bits: &[bool]) -> u8 {
    bits.iter().fold(0, |sum, &bit| sum << 1 | u8::from(bit))
}

impl<'m> BinaryRef<'m> {
    /// `digits` must pass [`BinaryRef::is_valid`].
    #[doc(hidden)]
    pub const fn new(digits: &'m str) -> Self {
        Self(digits)
    }

    pub(crate) fn is_valid(digits: &[u8]) -> bool {
        matches!(digits, b"0" | [b'0'..=b'3', _, ..]) && digits.iter().all(u8::is_ascii_hexdigit)
    }

    pub(crate) fn digits(self) -> &'m str {
        self.0
    }

    fn unused(self) -> usize {
        usize::from(self.0.as_bytes()[0] - b'0')
    }

    /// The number of bits.
    pub fn len(self) -> usize {
        (self.0.len() - 1) * 4 - self.unused()
    }

    /// Whether it has no bits.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The bits, most significant first.
    pub fn bits(self) -> impl Iterator<Item = bool> + 'm {
        let digits = self.0[1..].chars().filter_map(|digit| digit.to_digit(16));
        digits
            .flat_map(|digit| (0..4).rev().map(move |bit| digit >> bit & 1 == 1))
            .skip(self.unused())
    }

    /// The bits as bytes. If they do not fill whole bytes, the first is padded in front.
    pub fn to_bytes(self) -> Vec<u8> {
        self.bits().collect::<Vec<bool>>().rchunks(8).rev().map(pack).collect()
    }
}

impl From<BinaryRef<'_>> for Binary {
    fn from(bits: BinaryRef<'_>) -> Self {
        Self(bits.0.to_owned())
    }
}

impl PartialEq for BinaryRef<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.bits().eq(other.bits())
    }
}
