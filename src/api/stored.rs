//! The form in which the Python package pickles results: JSON, with numbers in hexadecimal so that they convert in
//! linear time. This module is no part of the stable API, but what it writes must be read by every later version.

use malachite_base::num::conversion::traits::FromStringBase;
use serde_json::{Value, json};

use super::knapsack::QuasiPolynomial;
use super::{Guess, Recurrence};
use crate::arith::{Integer, Natural, Rational, signed_numerator};
use crate::error::{Error, Result};
use crate::family::knapsack::quasi::{Form, Part, Steps, Table};
use crate::poly::Polynomial;
use crate::recurrence;
use crate::recurrence::equation::{Equation, Operation};
use crate::recurrence::guess::Description;

/// A result that can be stored as text.
pub trait Text: Sized {
    /// The stored form.
    fn to_stored(&self) -> String;

    /// Reads what [`Self::to_stored`] wrote.
    fn from_stored(text: &str) -> Result<Self>;
}

trait Stored: Sized {
    fn save(&self) -> Value;

    /// `None` if the data has another shape.
    fn load(value: &Value) -> Option<Self>;
}

impl<T: Stored> Text for T {
    fn to_stored(&self) -> String {
        self.save().to_string()
    }

    fn from_stored(text: &str) -> Result<Self> {
        let value = serde_json::from_str(text).ok();
        value.as_ref().and_then(T::load).ok_or_else(|| Error::syntax("the stored data is damaged"))
    }
}

fn field<T: Stored>(value: &Value, name: &str) -> Option<T> {
    T::load(value.get(name)?)
}

macro_rules! store_words {
    ($($word:ty),*) => {$(
        impl Stored for $word {
            fn save(&self) -> Value {
                json!(self)
            }

            fn load(value: &Value) -> Option<Self> {
                value.as_i64()?.try_into().ok()
            }
        }
    )*};
}

store_words!(i64, u64, usize);

impl Stored for Integer {
    fn save(&self) -> Value {
        format!("{self:x}").into()
    }

    fn load(value: &Value) -> Option<Self> {
        Self::from_string_base(16, value.as_str()?)
    }
}

impl Stored for Natural {
    fn save(&self) -> Value {
        format!("{self:x}").into()
    }

    fn load(value: &Value) -> Option<Self> {
        Self::from_string_base(16, value.as_str()?)
    }
}

impl Stored for Rational {
    fn save(&self) -> Value {
        json!([signed_numerator(self).save(), self.denominator_ref().save()])
    }

    fn load(value: &Value) -> Option<Self> {
        let (above, below): (Integer, Integer) = Stored::load(value)?;
        (below > 0).then(|| Self::from_integers(above, below))
    }
}

impl<T: Stored> Stored for Option<T> {
    fn save(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::save)
    }

    fn load(value: &Value) -> Option<Self> {
        if value.is_null() { Some(None) } else { T::load(value).map(Some) }
    }
}

impl<T: Stored> Stored for Vec<T> {
    fn save(&self) -> Value {
        self.iter().map(T::save).collect()
    }

    fn load(value: &Value) -> Option<Self> {
        value.as_array()?.iter().map(T::load).collect()
    }
}

impl<A: Stored, B: Stored> Stored for (A, B) {
    fn save(&self) -> Value {
        json!([self.0.save(), self.1.save()])
    }

    fn load(value: &Value) -> Option<Self> {
        A::load(value.get(0)?).zip(B::load(value.get(1)?))
    }
}

impl Stored for [u64; 2] {
    fn save(&self) -> Value {
        json!(self)
    }

    fn load(value: &Value) -> Option<Self> {
        <(u64, u64)>::load(value).map(Self::from)
    }
}

impl Stored for Polynomial {
    fn save(&self) -> Value {
        self.coefficients().iter().map(Integer::save).collect()
    }

    fn load(value: &Value) -> Option<Self> {
        Vec::load(value).map(Self::new)
    }
}

/// Stores a struct as an object. The keys are spelt out, so that renaming a field leaves the stored form as it is.
macro_rules! store_struct {
    ($type:ty { $($key:literal: $field:ident),* } if $is_sound:expr) => {
        impl Stored for $type {
            fn save(&self) -> Value {
                json!({ $($key: self.$field.save()),* })
            }

            fn load(value: &Value) -> Option<Self> {
                Some(Self { $($field: field(value, $key)?),* }).filter($is_sound)
            }
        }
    };
}

store_struct!(recurrence::Recurrence { "coefficients": coefficients, "from": first, "initial": initial }
    if |it| (1..=it.initial.len() + 1).contains(&it.coefficients.len()));
store_struct!(Recurrence { "recurrence": exact, "mod": prime }
    if |it| it.prime.as_ref().is_none_or(|prime| *prime > 1u32));
store_struct!(Guess { "description": description, "confirmations": confirmations, "from": first, "mod": prime }
    if |it| it.prime.as_ref().is_none_or(|prime| *prime > 1u32));
store_struct!(Table { "numerators": numerators, "denominator": denominator }
    if |it| !it.numerators.is_empty() && it.denominator > 0u32);
store_struct!(Form { "offset": offset, "steps": steps } if |_| true);
store_struct!(Steps { "period": period, "forms": forms, "terms": terms } if |it| it.period > 0u32);
store_struct!(QuasiPolynomial { "divisor": divisor, "lowest": lowest, "coefficients": coefficients }
    if |it| it.divisor > 0u32 && !it.coefficients.is_empty());

impl Stored for Part {
    fn save(&self) -> Value {
        match self {
            Self::Table(table) => table.save(),
            Self::Steps(steps) => steps.save(),
        }
    }

    fn load(value: &Value) -> Option<Self> {
        Table::load(value).map(Self::Table).or_else(|| Steps::load(value).map(Self::Steps))
    }
}

impl Stored for Description {
    fn save(&self) -> Value {
        match self {
            Self::Recurrence(recurrence) => recurrence.save(),
            Self::Algebraic(Equation { coefficients, right, conditions, shift, operation: _ }) => json!({
                "powers": coefficients.save(), "right": right.save(), "conditions": conditions.save(), "shift": shift,
            }),
        }
    }

    fn load(value: &Value) -> Option<Self> {
        Stored::load(value).map(Self::Recurrence).or_else(|| {
            Some(Self::Algebraic(Equation {
                operation: Operation::Power,
                coefficients: field(value, "powers")?,
                right: field(value, "right")?,
                conditions: field(value, "conditions")?,
                shift: field(value, "shift")?,
            }))
        })
    }
}
