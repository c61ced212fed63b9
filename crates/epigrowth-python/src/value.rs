//! Python's values as plain data, and back.

use epigrowth_commands::Value;
use numpy::{IntoPyArray, PyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyDict, PyFloat, PyList, PyString, PyTuple};

pub(crate) fn read(value: &Bound<'_, PyAny>) -> PyResult<Value> {
    Ok(if value.is_none() {
        Value::Null
    } else if value.is_instance_of::<PyFloat>() {
        Value::Number(value.extract()?)
    } else if value.is_instance_of::<PyString>() {
        Value::Text(value.extract()?)
    } else if let Ok(table) = value.cast::<PyDict>() {
        let entries = table.iter().map(|(name, own)| Ok((name.str()?.extract()?, read(&own)?)));
        Value::Record(entries.collect::<PyResult<_>>()?)
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        Value::List(value.try_iter()?.map(|item| read(&item?)).collect::<PyResult<_>>()?)
    } else if let Ok(bytes) = value.cast::<PyBytes>() {
        Value::Bytes(bytes.as_bytes().into())
    } else if let Ok(flag) = value.extract() {
        Value::Flag(flag)
    } else if value.is_instance_of::<PyArray1<f64>>() {
        Value::Numbers(items(value, f64::from_ne_bytes)?)
    } else if value.is_instance_of::<PyArray1<i64>>() {
        Value::Integers(items(value, i64::from_ne_bytes)?)
    } else {
        let whole = value.extract().map(Value::Integer);
        whole.or_else(|_| value.extract().map(Value::Number)).unwrap_or(Value::Other)
    })
}

/// A copy of an array. It goes by way of bytes, since an unpickled array may be unaligned.
pub(crate) fn items<T>(array: &Bound<'_, PyAny>, item: fn([u8; 8]) -> T) -> PyResult<Vec<T>> {
    let bytes: PyBackedBytes = array.call_method0("tobytes")?.extract()?;
    Ok(bytes.as_chunks().0.iter().copied().map(item).collect())
}

pub(crate) fn write(py: Python<'_>, value: Value) -> PyResult<Bound<'_, PyAny>> {
    match value {
        Value::Null | Value::Other => Ok(py.None().into_bound(py)),
        Value::Flag(flag) => flag.into_bound_py_any(py),
        Value::Integer(whole) => whole.into_bound_py_any(py),
        Value::Number(number) => number.into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Json(text) => py.import("json")?.call_method1("loads", (text,)),
        Value::Bytes(bytes) => bytes.into_bound_py_any(py),
        Value::Numbers(numbers) => Ok(numbers.into_pyarray(py).into_any()),
        Value::Integers(wholes) => Ok(wholes.into_pyarray(py).into_any()),
        Value::List(items) => {
            let items = items.into_iter().map(|item| write(py, item));
            items.collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
        }
        Value::Record(entries) => {
            let record = PyDict::new(py);
            for (name, value) in entries {
                record.set_item(name, write(py, value)?)?;
            }
            Ok(record.into_any())
        }
    }
}
