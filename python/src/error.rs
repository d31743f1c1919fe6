//! The library's errors as the exceptions of `genfun.errors`.

use genfun::{Error, ErrorKind};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

/// The exception for an error whose span, if it has one, lies in `text`.
pub fn exception(py: Python<'_>, error: &Error, text: &str) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Syntax => "ParseError",
        ErrorKind::InvalidArgument => "InvalidArgumentError",
        ErrorKind::NoAnswer => "NoAnswerError",
        ErrorKind::Undetermined => "UndeterminedError",
        ErrorKind::NotInvertible => "NotInvertibleError",
        ErrorKind::Unsupported => "UnsupportedError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::Io => "FileError",
        _ => "Error",
    };
    let letters = |bytes| text.get(..bytes).map(|start: &str| start.chars().count());
    let span = error.span().filter(|_| !text.is_empty()).and_then(|span| letters(span.start).zip(letters(span.end)));
    raise(py, class, (error.message(), error.hint(), span, span.map(|_| text)))
}

/// An exception of a class of `genfun.errors`.
pub fn raise<'py>(
    py: Python<'py>,
    class: &str,
    arguments: impl IntoPyObject<'py, Output = Bound<'py, PyTuple>, Error = PyErr>,
) -> PyErr {
    let build = || py.import("genfun.errors")?.call_method1(class, arguments.into_pyobject(py)?);
    build().map_or_else(|failure| failure, PyErr::from_value)
}

/// The value that the option called `option` names.
pub fn named<T: Copy>(py: Python<'_>, option: &str, names: &[(&str, T)], name: &str) -> PyResult<T> {
    names.iter().find(|(own, _)| *own == name).map(|(_, value)| *value).ok_or_else(|| {
        let all = names.iter().map(|(own, _)| format!("'{own}'")).collect::<Vec<_>>().join(", ");
        raise(
            py,
            "InvalidArgumentError",
            (format!("{option}: '{name}' is not a possible value"), format!("use one of {all}")),
        )
    })
}

/// The name of a value.
pub fn name_of<T: PartialEq>(names: &[(&'static str, T)], value: &T) -> Option<&'static str> {
    names.iter().find(|(_, own)| own == value).map(|(name, _)| *name)
}
