//! The files that a model names.

use std::collections::HashMap;
use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use epigrowth::description::{
    Files, HouseholdReading, Households, PointMasses, Selection, Series, Weights,
};
use epigrowth::{Error, Group, Matrix, Network, Note, Survey, Trajectories};

use crate::{
    Document, HeldGraph, groups, households, matrix, point_masses, read_weighted_graph, series,
    survey, trajectories,
};

/// What was made of each path, with each choice of options.
type Cache<T> = Mutex<HashMap<String, Result<T, Error>>>;

/// Reads each file once, taking its path as relative to one folder.
#[derive(Debug, Default)]
pub(crate) struct Folder {
    path: PathBuf,
    /// What stands in for the files with these names.
    held: HashMap<String, Document>,
    held_graphs: HashMap<String, HeldGraph>,
    point_masses: Cache<Arc<PointMasses>>,
    trajectories: Cache<Arc<Trajectories>>,
    surveys: Cache<Survey>,
    graphs: Cache<Network>,
    groups: Cache<Vec<Group>>,
    matrices: Cache<Matrix>,
    households: Cache<Households>,
    shares: Cache<Vec<(String, f64)>>,
    series: Cache<Arc<Series>>,
    notes: Mutex<HashMap<String, Vec<Note>>>,
}

/// Files that are never looked for on disk, and graphs that were never in one, by name.
pub fn files_in_memory(
    held: HashMap<String, Document>,
    held_graphs: HashMap<String, HeldGraph>,
) -> Arc<dyn Files> {
    Arc::new(Folder { held, held_graphs, ..Folder::default() })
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

    fn add_notes(&self, path: &str, notes: impl IntoIterator<Item = Note>) {
        locked(&self.notes).entry(path.to_owned()).or_default().extend(notes);
    }

    /// What `read` makes of a file, with each note that it adds.
    fn noted<T: Clone>(
        &self,
        cache: &Cache<T>,
        path: &str,
        options: impl Debug,
        read: impl FnOnce(&Document, &mut Vec<Note>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.cached(cache, path, options, |file| {
            let mut notes = Vec::new();
            let contents = read(file, &mut notes)?;
            self.add_notes(path, notes);
            Ok(contents)
        })
    }

    fn cached<T: Clone>(
        &self,
        cache: &Cache<T>,
        path: &str,
        options: impl Debug,
        read: impl FnOnce(&Document) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let read_once = || {
            let held = self.held.get(path).cloned();
            let document = held.unwrap_or_else(|| self.path.join(path).into());
            let contents = read(&document);
            self.add_notes(path, document.note());
            contents
        };
        locked(cache).entry(format!("{:?}", (path, options))).or_insert_with(read_once).clone()
    }
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Files for Folder {
    fn point_masses(&self, path: &str, column: Option<&str>) -> Result<Arc<PointMasses>, Error> {
        self.cached(&self.point_masses, path, column, |file| {
            point_masses::read(file, column).map(Arc::new)
        })
    }

    fn trajectories(&self, path: &str) -> Result<Arc<Trajectories>, Error> {
        self.cached(&self.trajectories, path, (), |file| trajectories::read(file).map(Arc::new))
    }

    fn survey(
        &self,
        path: &str,
        degrees: Option<&str>,
        weights: Option<&str>,
    ) -> Result<Survey, Error> {
        self.cached(&self.surveys, path, (degrees, weights), |file| {
            survey::read(file, degrees, weights)
        })
    }

    fn diary(&self, path: &str, people: &str) -> Result<Survey, Error> {
        self.cached(&self.surveys, path, people, |file| survey::count_rows(file, people))
    }

    fn graph(
        &self,
        path: &str,
        columns: &[String],
        conditions: &[String],
        weights: &Weights,
    ) -> Result<Network, Error> {
        self.cached(&self.graphs, path, (columns, conditions, weights), |file| {
            let graph = match self.held_graphs.get(path) {
                None => read_weighted_graph(file.clone(), columns, conditions, weights),
                Some(graph) if columns.is_empty() && conditions.is_empty() => graph.build(weights),
                Some(_) => {
                    Err(Error::invalid("it has no columns to choose or test; leave those out"))
                }
            };
            graph.map(Network::from)
        })
    }

    fn groups(&self, path: &str, selection: &Selection) -> Result<Vec<Group>, Error> {
        self.noted(&self.groups, path, selection, |file, notes| {
            groups::read(file, selection, notes)
        })
    }

    fn matrix(&self, path: &str, selection: &Selection) -> Result<Matrix, Error> {
        self.noted(&self.matrices, path, selection, |file, notes| {
            matrix::read(file, selection, notes)
        })
    }

    fn households(
        &self,
        path: &str,
        selection: &Selection,
        reading: &HouseholdReading,
    ) -> Result<Households, Error> {
        self.noted(&self.households, path, (selection, reading), |file, notes| {
            households::read(file, selection, reading, notes)
        })
    }

    fn shares(&self, path: &str, selection: &Selection) -> Result<Vec<(String, f64)>, Error> {
        self.cached(&self.shares, path, selection, |file| groups::read_shares(file, selection))
    }

    fn series(&self, path: &str, selection: &Selection) -> Result<Arc<Series>, Error> {
        self.cached(&self.series, path, selection, |file| {
            series::read(file, selection).map(Arc::new)
        })
    }

    fn notes(&self, path: &str) -> Vec<Note> {
        locked(&self.notes).get(path).cloned().unwrap_or_default()
    }

    fn locate(&self, path: &str) -> String {
        if self.held.contains_key(path) || self.held_graphs.contains_key(path) {
            return path.into();
        }
        let path = self.path.join(path);
        std::path::absolute(&path).unwrap_or(path).display().to_string()
    }
}
