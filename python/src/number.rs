//! Numbers to and from Python. Large ones cross as bytes, in linear time.

use genfun::Number;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyDict, PyInt, PyList};
use pyo3::{IntoPyObjectExt, intern};

/// A number that is an `int` or a `Fraction` in Python.
pub struct Exact(pub Number);

/// A list that Ctrl-C can stop while it is converted.
pub struct List<T>(pub Vec<T>);

impl FromIterator<Number> for List<Exact> {
    fn from_iter<I: IntoIterator<Item = Number>>(numbers: I) -> Self {
        Self(numbers.into_iter().map(Exact).collect())
    }
}

impl List<Exact> {
    pub fn into_numbers(self) -> Vec<Number> {
        self.0.into_iter().map(|number| number.0).collect()
    }
}

fn magnitude<'py>(integer: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
    let py = integer.py();
    let bits: usize = integer.call_method0(intern!(py, "bit_length"))?.extract()?;
    Ok(integer.abs()?.call_method1(intern!(py, "to_bytes"), (bits.div_ceil(8), intern!(py, "little")))?.cast_into()?)
}

fn natural<'py>(py: Python<'py>, bytes: Vec<u8>) -> PyResult<Bound<'py, PyAny>> {
    py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (PyBytes::new(py, &bytes), intern!(py, "little")))
}

impl FromPyObject<'_, '_> for Exact {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Ok(small) = value.extract::<i64>() {
            return Ok(Self(small.into()));
        }
        let py = value.py();
        let (above, below) = (value.getattr(intern!(py, "numerator"))?, value.getattr(intern!(py, "denominator"))?);
        Number::from_le_bytes(above.lt(0)?, magnitude(&above)?.as_bytes(), magnitude(&below)?.as_bytes())
            .map(Self)
            .map_err(|error| crate::error::exception(py, &error, ""))
    }
}

impl<'py> IntoPyObject<'py> for Exact {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        static FRACTION: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let number = self.0;
        if let Ok(small) = i64::try_from(&number) {
            return small.into_bound_py_any(py);
        }
        let magnitude = natural(py, number.numerator_le_bytes())?;
        let numerator = if number.is_negative() { magnitude.neg()? } else { magnitude };
        if number.is_integer() {
            return Ok(numerator);
        }
        let denominator = natural(py, number.denominator_le_bytes())?;
        FRACTION.import(py, "genfun._numbers", "coprime_fraction")?.call1((numerator, denominator))
    }
}

impl<'py, T: FromPyObjectOwned<'py>> FromPyObject<'_, 'py> for List<T> {
    type Error = PyErr;

    fn extract(items: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let read = |item: PyResult<Bound<'py, PyAny>>| {
            items.py().check_signals()?;
            item?.extract().map_err(Into::into)
        };
        items.try_iter()?.map(read).collect::<PyResult<_>>().map(Self)
    }
}

impl<'py, T: IntoPyObject<'py>> IntoPyObject<'py> for List<T> {
    type Target = PyList;
    type Output = Bound<'py, PyList>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let list = PyList::empty(py);
        for item in self.0 {
            py.check_signals()?;
            list.append(item)?;
        }
        Ok(list)
    }
}

/// Machine words that NumPy takes over in place. It keeps this object alive, and Rust never touches them again.
#[pyclass(frozen, module = "genfun._core")]
pub struct Words {
    words: Vec<u64>,
    address: usize,
}

impl From<Vec<u64>> for Words {
    fn from(mut words: Vec<u64>) -> Self {
        Self { address: words.as_mut_ptr().expose_provenance(), words }
    }
}

#[pymethods]
impl Words {
    #[getter]
    fn __array_interface__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (interface, is_read_only) = (PyDict::new(py), false);
        interface.set_item("version", 3)?;
        interface.set_item("shape", (self.words.len(),))?;
        interface.set_item("typestr", if cfg!(target_endian = "little") { "<u8" } else { ">u8" })?;
        interface.set_item("data", (self.address, is_read_only))?;
        Ok(interface)
    }
}

/// About the bytes that a number takes.
pub fn size(number: &Number) -> usize {
    size_of::<Number>() + number.numerator_le_bytes().len() + number.denominator_le_bytes().len()
}
