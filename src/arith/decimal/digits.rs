//! Words to decimal digits, with no branch on the number of digits below 10^16.
//!
//! Text is held in a `u128` as it lies in memory, little-endian, so its first character is the lowest byte.

/// The most digits in a word.
pub(crate) const WORD_BYTES: usize = 20;

/// Numbers below this have at most 16 digits, which fit a `u128`.
const SHORT_LIMIT: u64 = 10u64.pow(16);

const ZEROS: u128 = u128::from_le_bytes([b'0'; 16]);

/// The values of the four digits of each number below 10^4, a byte each.
static QUADS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut n = 0;
    while n < 10_000 {
        table[n as usize] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

/// The values of the 16 digits of a number below 10^16, leading zeros included.
#[inline(always)]
fn sixteen_digits(value: u64) -> u128 {
    let eight = |n: u32| u64::from(QUADS[(n / 10_000) as usize]) | u64::from(QUADS[(n % 10_000) as usize]) << 32;
    u128::from(eight((value / 100_000_000) as u32)) | u128::from(eight((value % 100_000_000) as u32)) << 64
}

/// How many of 16 digits are leading zeros. The bit set in the last digit keeps one digit of the number 0.
#[inline(always)]
fn leading_zeros(digits: u128) -> usize {
    (digits | 1 << 120).trailing_zeros() as usize / 8
}

/// The text of a number below 10^16, and its length. The bytes past the text are zero.
#[inline(always)]
pub(crate) fn short_text(value: u64) -> (u128, usize) {
    let digits = sixteen_digits(value);
    ((digits | ZEROS) >> (8 * leading_zeros(digits)), 16 - leading_zeros(digits))
}

/// The values of a word's twenty digits.
#[derive(Clone, Copy)]
pub(crate) struct Padded {
    top: u32,
    rest: u128,
}

impl Padded {
    #[inline(always)]
    pub(crate) fn new(value: u64) -> Self {
        match value {
            ..SHORT_LIMIT => Self { top: 0, rest: sixteen_digits(value) },
            _ => Self { top: QUADS[(value / SHORT_LIMIT) as usize], rest: sixteen_digits(value % SHORT_LIMIT) },
        }
    }

    /// Writes the text at the end of `out`, perhaps after zeros, and returns its length.
    #[inline(always)]
    pub(crate) fn write(self, out: &mut [u8; WORD_BYTES]) -> usize {
        out[4..].copy_from_slice(&(self.rest | ZEROS).to_le_bytes());
        if self.top == 0 {
            return 16 - leading_zeros(self.rest);
        }
        out[..4].copy_from_slice(&(self.top | ZEROS as u32).to_le_bytes());
        WORD_BYTES - self.top.trailing_zeros() as usize / 8
    }
}

/// The text of a number below 10^16, with leading zeros.
#[inline(always)]
pub(crate) fn padded_text(value: u64) -> [u8; 16] {
    (sixteen_digits(value) | ZEROS).to_le_bytes()
}
