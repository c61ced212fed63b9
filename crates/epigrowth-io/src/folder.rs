//! The files that a model names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use epigrowth::Error;
use epigrowth::description::{Files, PointMasses};

use crate::point_masses;

type Shared<T> = Result<Arc<T>, Error>;

/// Reads each file once, taking its path as relative to one folder.
#[derive(Debug, Default)]
pub(crate) struct Folder {
    path: PathBuf,
    point_masses: Mutex<HashMap<String, Shared<PointMasses>>>,
}

impl Folder {
    /// The folder that `file` is in.
    pub(crate) fn of(file: &Path) -> Arc<Self> {
        Arc::new(Self {
            path: file.parent().map(Path::to_owned).unwrap_or_default(),
            ..Self::default()
        })
    }

    pub(crate) fn current() -> Arc<Self> {
        Arc::default()
    }
}

impl Files for Folder {
    fn point_masses(&self, path: &str) -> Shared<PointMasses> {
        let mut read = self.point_masses.lock().unwrap_or_else(PoisonError::into_inner);
        read.entry(path.into())
            .or_insert_with(|| point_masses::read(&self.path.join(path)).map(Arc::new))
            .clone()
    }
}
