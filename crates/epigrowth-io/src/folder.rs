//! The files that a model names.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use epigrowth::description::{Files, PointMasses};
use epigrowth::{Error, Trajectories};

use crate::{point_masses, trajectories};

type Shared<T> = Result<Arc<T>, Error>;
type Cache<T> = Mutex<HashMap<String, Shared<T>>>;

/// Reads each file once, taking its path as relative to one folder.
#[derive(Debug, Default)]
pub(crate) struct Folder {
    path: PathBuf,
    point_masses: Cache<PointMasses>,
    trajectories: Cache<Trajectories>,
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

    fn once<T>(
        &self,
        cache: &Cache<T>,
        path: &str,
        read: fn(&Path) -> Result<T, Error>,
    ) -> Shared<T> {
        let mut cache = cache.lock().unwrap_or_else(PoisonError::into_inner);
        cache
            .entry(path.into())
            .or_insert_with(|| read(&self.path.join(path)).map(Arc::new))
            .clone()
    }
}

impl Files for Folder {
    fn point_masses(&self, path: &str) -> Shared<PointMasses> {
        self.once(&self.point_masses, path, point_masses::read)
    }

    fn trajectories(&self, path: &str) -> Shared<Trajectories> {
        self.once(&self.trajectories, path, trajectories::read)
    }
}
