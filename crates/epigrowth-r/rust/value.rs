//! R's plain values, in a form that can go to another thread.

use savvy::{
    NotAvailableValue, NullSexp, OwnedIntegerSexp, OwnedListSexp, OwnedLogicalSexp,
    OwnedStringSexp, Sexp, TypedSexp, savvy_err,
};

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Null,
    Flags(Vec<bool>),
    /// NaN stands for NA.
    Numbers(Vec<f64>),
    Integers(Vec<i32>),
    Texts(Vec<Option<String>>),
    Bytes(Vec<u8>),
    List(Vec<Self>),
    /// A list with names.
    Record(Vec<(String, Self)>),
    /// A data frame, by its columns.
    Frame(Vec<(String, Self)>),
}

impl Value {
    pub(crate) fn record<'a>(entries: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::Record(named(entries))
    }

    pub(crate) fn frame<'a>(columns: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::Frame(named(columns))
    }

    /// The entry with this name, or else NULL.
    pub(crate) fn get(&self, name: &str) -> &Self {
        self.entries().iter().find(|(own, _)| own == name).map_or(&Self::Null, |(_, value)| value)
    }

    pub(crate) fn entries(&self) -> &[(String, Self)] {
        if let Self::Record(entries) = self { entries } else { &[] }
    }

    pub(crate) fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Self::Texts(texts) = self { texts.first()?.as_deref() } else { None }
    }

    /// The package's R code has already turned every number into a double, and every text into UTF-8.
    pub(crate) fn read(sexp: Sexp) -> savvy::Result<Self> {
        Ok(match sexp.into_typed() {
            TypedSexp::Null(_) => Self::Null,
            TypedSexp::Logical(flags) => Self::Flags(flags.to_vec()),
            TypedSexp::Real(numbers) => Self::Numbers(numbers.to_vec()),
            TypedSexp::Raw(bytes) => Self::Bytes(bytes.to_vec()),
            TypedSexp::String(texts) => Self::Texts(
                texts.iter().map(|text| (!text.is_na()).then(|| text.to_owned())).collect(),
            ),
            TypedSexp::List(list) => {
                let items =
                    list.values_iter().map(Self::read).collect::<savvy::Result<Vec<_>>>()?;
                match list.get_attrib("names")? {
                    Some(_) => {
                        Self::Record(list.names_iter().map(String::from).zip(items).collect())
                    }
                    None => Self::List(items),
                }
            }
            _ => return Err(savvy_err!("this is no plain value; make the model with eg_model()")),
        })
    }

    pub(crate) fn write(self) -> savvy::Result<Sexp> {
        Ok(match self {
            Self::Null => NullSexp.into(),
            Self::Flags(flags) => OwnedLogicalSexp::try_from_slice(flags)?.into(),
            Self::Numbers(mut numbers) => {
                numbers
                    .iter_mut()
                    .filter(|number| number.is_nan())
                    .for_each(|number| *number = f64::na());
                numbers.try_into()?
            }
            Self::Integers(integers) => integers.try_into()?,
            Self::Bytes(bytes) => bytes.try_into()?,
            Self::Texts(texts) => {
                let mut written = OwnedStringSexp::new(texts.len())?;
                for (index, text) in texts.iter().enumerate() {
                    written.set_elt(index, text.as_deref().unwrap_or(<&str>::na()))?;
                }
                written.into()
            }
            Self::List(items) => {
                let mut list = OwnedListSexp::new(items.len(), false)?;
                for (index, item) in items.into_iter().enumerate() {
                    list.set_value(index, item.write()?)?;
                }
                list.into()
            }
            Self::Record(entries) => named_list(entries)?.into(),
            Self::Frame(columns) => {
                let rows = columns.first().map_or(0, |(_, column)| column.len()) as i32;
                let mut frame = named_list(columns)?;
                // That is R's short way to number rows from 1.
                let row_names = OwnedIntegerSexp::try_from_slice([i32::na(), -rows])?;
                frame.set_attrib("row.names", Sexp(row_names.inner()))?;
                frame.set_class(["data.frame"])?;
                frame.into()
            }
        })
    }

    fn len(&self) -> usize {
        match self {
            Self::Flags(flags) => flags.len(),
            Self::Numbers(numbers) => numbers.len(),
            Self::Texts(texts) => texts.len(),
            _ => self.items().len(),
        }
    }
}

fn named<'a>(entries: impl IntoIterator<Item = (&'a str, Value)>) -> Vec<(String, Value)> {
    entries.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}

fn named_list(entries: Vec<(String, Value)>) -> savvy::Result<OwnedListSexp> {
    let mut list = OwnedListSexp::new(entries.len(), true)?;
    for (index, (name, value)) in entries.into_iter().enumerate() {
        list.set_name(index, &name)?;
        list.set_value(index, value.write()?)?;
    }
    Ok(list)
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Texts(vec![Some(text)])
    }
}
