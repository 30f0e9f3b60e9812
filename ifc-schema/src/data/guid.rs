//! The identifier of everything that IFC lets others refer to.

use std::{fmt, str::FromStr};

use crate::{Error, base::text::printable};

const DIGITS: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";

/// A UUID, which IFC writes in 22 characters.
///
/// ```
/// use ifc_express_schema::GlobalId;
///
/// let id = GlobalId::parse_uuid("ffffffff-0000-4000-8000-000000000001")?;
/// assert_eq!(id.to_string(), "3$$$$$0010080000000001");
/// assert_eq!(id.to_string().parse::<GlobalId>()?, id);
/// # Ok::<(), ifc_express_schema::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlobalId(u128);

impl GlobalId {
    /// A new one: a version 4 UUID, from the system's source of randomness.
    ///
    /// `wasm32-unknown-unknown` has no such source. There the ids of one run differ, but another run
    /// may give the same ones, so take the bits from the host and use [`from_u128`](Self::from_u128).
    pub fn random() -> Self {
        Self(random_bits() & !(0xF << 76 | 0b11 << 62) | 0x4 << 76 | 0b10 << 62)
    }

    /// One that depends on `seed` alone: a version 8 UUID of its FNV-1a hash.
    pub(crate) fn derived(seed: &str) -> Self {
        let step = |hash: u128, byte: u8| (hash ^ u128::from(byte)).wrapping_mul(1 << 88 | 0x13B);
        let bits = seed.bytes().fold(0x6C62_272E_07BB_0142_62B8_2175_6295_C58D, step);
        Self(bits & !(0xF << 76 | 0b11 << 62) | 0x8 << 76 | 0b10 << 62)
    }

    /// From the 128 bits of a UUID, as `uuid::Uuid::as_u128` gives them.
    pub const fn from_u128(bits: u128) -> Self {
        Self(bits)
    }

    /// The 128 bits of the UUID.
    pub const fn as_u128(self) -> u128 {
        self.0
    }

    /// From a UUID's 32 hexadecimal digits, with or without hyphens and braces.
    ///
    /// # Errors
    ///
    /// If `text` is no UUID.
    pub fn parse_uuid(text: &str) -> Result<Self, Error> {
        let bare = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
        let digits = bare.replace('-', "");
        let is_uuid = digits.len() == 32 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        let bits = u128::from_str_radix(&digits, 16).ok().filter(|_| is_uuid);
        bits.map(Self)
            .ok_or_else(|| Error::InvalidValue(format!("`{}` is not a UUID", printable(text))))
    }

    /// The UUID in its usual form, with hyphens.
    pub fn to_uuid(self) -> String {
        let hex = format!("{:032x}", self.0);
        [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-")
    }

    /// What keeps `text` from being one.
    #[inline]
    pub(crate) fn fault(text: &str) -> Option<&'static str> {
        let is_digit = |byte: u8| byte.is_ascii_alphanumeric() | (byte == b'_') | (byte == b'$');
        match text.as_bytes() {
            bytes if !bytes.iter().fold(true, |all, &byte| all & is_digit(byte)) => {
                Some("it may hold only letters, digits, `_` and `$`")
            }
            bytes if bytes.len() != 22 => Some("it must have 22 characters"),
            [b'0'..=b'3', ..] => None,
            _ => Some("it must begin with 0, 1, 2 or 3"),
        }
    }
}

fn random_bits() -> u128 {
    let mut bytes = [0; 16];
    if fill_randomly(&mut bytes) {
        return u128::from_ne_bytes(bytes);
    }
    // Each state has a new key, which is the best that the standard library has.
    let state = std::hash::RandomState::new();
    let half = |salt: u8| u128::from(std::hash::BuildHasher::hash_one(&state, salt));
    half(0) << 64 | half(1)
}

/// Asks the operating system, so that a forked process does not repeat its parent. On Linux,
/// `tempfile` brings `rustix` along anyway, and `getrandom` would add `libc` to every build.
#[cfg(target_os = "linux")]
fn fill_randomly(bytes: &mut [u8; 16]) -> bool {
    use rustix::{io::retry_on_intr, rand};

    retry_on_intr(|| rand::getrandom(&mut bytes[..], rand::GetRandomFlags::empty())) == Ok(16)
}

#[cfg(not(any(target_os = "linux", all(target_family = "wasm", target_os = "unknown"))))]
fn fill_randomly(bytes: &mut [u8; 16]) -> bool {
    getrandom::fill(bytes).is_ok()
}

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
fn fill_randomly(_: &mut [u8; 16]) -> bool {
    false
}

impl FromStr for GlobalId {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some(fault) = Self::fault(text) {
            return Err(Error::InvalidValue(format!(
                "`{}` is not a GlobalId: {fault}",
                printable(text)
            )));
        }
        let digits = text.bytes().filter_map(|byte| memchr::memchr(byte, DIGITS));
        Ok(Self(digits.fold(0, |bits, digit| bits << 6 | digit as u128)))
    }
}

impl fmt::Display for GlobalId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digit = |place: u32| char::from(DIGITS[(self.0 >> (6 * place) & 63) as usize]);
        f.pad(&(0..22).rev().map(digit).collect::<String>())
    }
}

impl fmt::Debug for GlobalId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GlobalId({self})")
    }
}
