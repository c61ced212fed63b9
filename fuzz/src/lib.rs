//! What must hold of the readers, whatever bytes they are given: each gives a sound value, or an
//! error that can be shown. A panic here is a finding.

use std::collections::HashMap;

use epigrowth::description::{HouseholdReading, Households, Selection, Weights};
use epigrowth::fit::{Counted, Fitting};
use epigrowth::{Error, TimeUnit};
use epigrowth_io::{CountsOptions, Document, LogColumns};

const NAME: &str = "input";

/// Reads the bytes as each kind of table but counts.
pub fn tables(bytes: &[u8]) {
    let document = Document::from_bytes(NAME, bytes);
    let held = HashMap::from([(NAME.to_owned(), document.clone())]);
    let files = epigrowth_io::files_in_memory(held, HashMap::new());
    for column in [None, Some("2")] {
        if let Some(masses) = shown(files.point_masses(NAME, column)) {
            let mut numbers = masses.times.iter().chain(&masses.weights);
            assert!(numbers.all(|&number| number.is_finite() && number >= 0.0), "{masses:?}");
        }
        shown(files.survey(NAME, column, None));
    }
    shown(files.survey(NAME, Some("1"), Some("2")));
    shown(files.diary(NAME, "1"));
    shown(files.trajectories(NAME));
    for column in [None, Some("2".to_owned())] {
        let selection = Selection { column, ..Selection::default() };
        shown(files.matrix(NAME, &selection));
        shown(files.groups(NAME, &selection));
        shown(files.shares(NAME, &selection));
        shown(files.series(NAME, &selection));
        let households = files.households(NAME, &selection, &HouseholdReading::default());
        if let Some(Households::Sizes(sizes)) = shown(households) {
            assert!(
                sizes.iter().all(|&(_, weight)| weight.is_finite() && weight >= 0.0),
                "{sizes:?}"
            );
        }
    }
    for weights in [Weights::Rows, Weights::Column("weight".into())] {
        shown(epigrowth_io::read_weighted_graph(document.clone(), &[], &[], &weights));
    }
    shown(epigrowth_io::read_draws(document.clone()));
    shown(epigrowth_io::read_logs([document.clone()], &LogColumns::default(), &[]));
    for conditions in [vec![], vec!["3>=2020-03-02 12:00".to_owned()]] {
        // A short file may declare ten million nodes, which would only be slow.
        let graph = shown(epigrowth_io::read_graph(document.clone(), &[], &conditions));
        if let Some(graph) = graph.filter(|graph| graph.name(1000).is_none()) {
            assert!(graph.degrees().counts().iter().all(|&(_, people)| people > 0.0));
        }
    }
}

/// Reads the bytes as counts in each way, and fits them. Their last line is also the end of a window.
pub fn dates(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let last_cell = text.lines().last().and_then(|line| line.split(',').next());
    let ways = [
        (None, TimeUnit::Day),
        (Some(Counted::Cumulative), TimeUnit::Week),
        (Some(Counted::Rows), TimeUnit::Hour),
    ];
    for (counted, time_unit) in ways {
        let options = CountsOptions { counted, time_unit, ..CountsOptions::default() };
        let document = Document::from_bytes(NAME, bytes);
        let Some(file) = shown(epigrowth_io::read_counts(document, &options)) else { continue };
        if let Some([_, Some(end)]) = shown(file.window(None, last_cell)) {
            assert!(!end.is_nan());
        }
        // Two rows of a line list may lie 100,000 steps apart, which would only be slow.
        if counted != Some(Counted::Rows)
            && let Some(fit) = shown(Fitting::new().time_unit(time_unit).run(file.counts()))
        {
            let rate = fit.growth_rate;
            assert!(rate.lower <= rate.estimate && rate.estimate <= rate.upper, "{rate:?}");
            assert!(!fit.to_string().contains("NaN"), "{fit}");
        }
    }
}

fn shown<T>(outcome: Result<T, Error>) -> Option<T> {
    outcome.inspect_err(|error| assert!(error.to_string().len() > 10, "{error}")).ok()
}
