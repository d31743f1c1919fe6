//! The exact number that crosses the library's boundary.

use std::fmt;
use std::str::FromStr;

use super::job;
use crate::arith::{Integer, Natural, Rational};
use crate::error::{Error, Result};
use crate::formula;

/// An integer or a fraction of any size, in lowest terms.
///
/// It parses from `-3/4` and from the spellings of a whole number that the command takes: `1_000_000`, `10^6`,
/// `1e9+7`, `2^61-1`.
///
/// ```
/// use genfun::Number;
///
/// let prime: Number = "1e9+7".parse()?;
/// assert_eq!(u64::try_from(&prime)?, 1_000_000_007);
/// assert_eq!("6/-8".parse::<Number>()?.to_string(), "-3/4");
/// assert!(u8::try_from(Number::from(256)).is_err());
/// # Ok::<(), genfun::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub(super) Rational);

impl Number {
    /// Builds a number from its sign and the little-endian bytes of its numerator and denominator. Fails if the
    /// denominator is zero.
    ///
    /// ```
    /// let number = genfun::Number::from_le_bytes(true, &[0, 1], &[6])?;
    /// assert_eq!(number.to_string(), "-128/3");
    /// assert_eq!((number.numerator_le_bytes(), number.denominator_le_bytes()), (vec![128], vec![3]));
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn from_le_bytes(negative: bool, numerator: &[u8], denominator: &[u8]) -> Result<Self> {
        Self::fraction(Integer::from_sign_and_abs(!negative, from_bytes(numerator)), from_bytes(denominator).into())
    }

    /// The numerator's absolute value in little-endian bytes, with no zero at the high end.
    ///
    /// ```
    /// assert_eq!(genfun::Number::from(-258).numerator_le_bytes(), [2, 1]);
    /// assert!(genfun::Number::from(0).numerator_le_bytes().is_empty());
    /// ```
    pub fn numerator_le_bytes(&self) -> Vec<u8> {
        to_bytes(self.0.numerator_ref())
    }

    /// The denominator, which is positive, in little-endian bytes.
    ///
    /// ```
    /// assert_eq!(genfun::Number::from(-258).denominator_le_bytes(), [1]);
    /// ```
    pub fn denominator_le_bytes(&self) -> Vec<u8> {
        to_bytes(self.0.denominator_ref())
    }

    /// Whether the number is below zero.
    ///
    /// ```
    /// assert!(genfun::Number::from(-1).is_negative());
    /// ```
    pub fn is_negative(&self) -> bool {
        self.0 < 0u32
    }

    /// Whether the denominator is 1.
    ///
    /// ```
    /// assert!("6/3".parse::<genfun::Number>()?.is_integer());
    /// # Ok::<(), genfun::Error>(())
    /// ```
    pub fn is_integer(&self) -> bool {
        *self.0.denominator_ref() == 1u32
    }

    /// The number as an integer, or an error that calls it `what`.
    pub(super) fn integer(&self, what: &str) -> Result<Integer> {
        Integer::try_from(&self.0).map_err(|_| Error::invalid(format!("{what} must be a whole number")))
    }

    fn fraction(numerator: Integer, denominator: Integer) -> Result<Self> {
        if denominator == 0u32 {
            return Err(Error::invalid("a denominator cannot be zero"));
        }
        Ok(Self(Rational::from_integers(numerator, denominator)))
    }
}

fn from_bytes(bytes: &[u8]) -> Natural {
    let (whole, rest) = bytes.as_chunks();
    let last = rest.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
    Natural::from_owned_limbs_asc(whole.iter().copied().map(u64::from_le_bytes).chain([last]).collect())
}

fn to_bytes(value: &Natural) -> Vec<u8> {
    let mut bytes = value.as_limbs_asc().iter().map(|limb| limb.to_le_bytes()).collect::<Vec<_>>().into_flattened();
    bytes.truncate(bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
    bytes
}

/// Reads digits after an optional minus sign, and nothing else.
fn plain_integer(text: &str) -> Option<Integer> {
    let text = text.trim();
    let digits = text.strip_prefix('-').unwrap_or(text);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        match plain_integer(numerator).zip(plain_integer(denominator)) {
            Some((numerator, denominator)) => Self::fraction(numerator, denominator),
            None => Ok(Self(job::on_large_stack(|| formula::whole_number(text))?.into())),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad_integral(!self.is_negative(), "", self.0.to_string().trim_start_matches('-'))
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<&Number> for Number {
    fn from(number: &Number) -> Self {
        number.clone()
    }
}

macro_rules! convert_primitives {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Number {
            fn from(value: $primitive) -> Self {
                Self(value.into())
            }
        }

        impl TryFrom<&Number> for $primitive {
            type Error = Error;

            fn try_from(number: &Number) -> Result<Self> {
                Self::try_from(&number.0)
                    .map_err(|_| Error::invalid(concat!("the number does not fit in ", stringify!($primitive))))
            }
        }

        impl TryFrom<Number> for $primitive {
            type Error = Error;

            fn try_from(number: Number) -> Result<Self> {
                Self::try_from(&number)
            }
        }
    )*};
}

convert_primitives!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
