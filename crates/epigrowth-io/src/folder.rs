//! The files that a model names.

use std::collections::HashMap;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use epigrowth::description::{Files, PointMasses};
use epigrowth::{Error, Network, Survey, Trajectories};

use crate::{point_masses, read_graph, survey, trajectories};

/// What was made of each path, with each choice of options.
type Cache<T> = Mutex<HashMap<String, Result<T, Error>>>;

/// Reads each file once, taking its path as relative to one folder.
#[derive(Debug, Default)]
pub(crate) struct Folder {
    path: PathBuf,
    point_masses: Cache<Arc<PointMasses>>,
    trajectories: Cache<Arc<Trajectories>>,
    surveys: Cache<Survey>,
    graphs: Cache<Network>,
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

    fn once<T: Clone>(
        &self,
        cache: &Cache<T>,
        path: &str,
        options: impl Debug,
        read: impl FnOnce(&Path) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut cache = cache.lock().unwrap_or_else(PoisonError::into_inner);
        cache
            .entry(format!("{:?}", (path, options)))
            .or_insert_with(|| read(&self.path.join(path)))
            .clone()
    }
}

impl Files for Folder {
    fn point_masses(&self, path: &str) -> Result<Arc<PointMasses>, Error> {
        self.once(&self.point_masses, path, (), |path| point_masses::read(path).map(Arc::new))
    }

    fn trajectories(&self, path: &str) -> Result<Arc<Trajectories>, Error> {
        self.once(&self.trajectories, path, (), |path| trajectories::read(path).map(Arc::new))
    }

    fn survey(
        &self,
        path: &str,
        degrees: Option<&str>,
        weights: Option<&str>,
    ) -> Result<Survey, Error> {
        self.once(&self.surveys, path, (degrees, weights), |path| {
            survey::read(path, degrees, weights)
        })
    }

    fn graph(
        &self,
        path: &str,
        columns: &[String],
        conditions: &[String],
    ) -> Result<Network, Error> {
        self.once(&self.graphs, path, (columns, conditions), |path| {
            read_graph(path, columns, conditions).map(Network::from)
        })
    }

    fn locate(&self, path: &str) -> String {
        let path = self.path.join(path);
        std::path::absolute(&path).unwrap_or(path).display().to_string()
    }
}
