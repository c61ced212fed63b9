use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use epigrowth::Error;
use epigrowth_commands::{Value, Workers};
use serde_json::json;

use crate::{markov, run, run_on};

/// Opens the model anew for each job, as another process would, and counts the jobs.
#[derive(Debug, Default)]
struct Elsewhere(AtomicUsize);

impl Workers for Elsewhere {
    fn run(&self, jobs: Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>, Error> {
        self.0.fetch_add(jobs.len(), Ordering::Relaxed);
        let work = |job| {
            let request = Value::Record(vec![("job".into(), Value::Bytes(job))]);
            match run_on(None, "job", request, &markov())? {
                Value::Bytes(result) => Ok(result),
                other => panic!("{other:?}"),
            }
        };
        jobs.into_iter().map(work).collect()
    }
}

#[test]
fn workers_give_the_local_answer_exactly() {
    let rates: Vec<f64> = (-1..100).map(|step| f64::from(step) / 50.0).collect();
    let vary =
        json!({ "profile.rate": rates, "network": ["regular(degree=4)", "poisson(mean=3)"] });
    for (command, request) in [
        ("sweep", json!({ "vary": vary })),
        ("simulate", json!({ "nodes": 300, "runs": 130, "first_run": 7, "log": true, "step": 1 })),
        ("solve", json!({ "method": "thinning", "samples": 1e5 })),
    ] {
        let workers = Arc::new(Elsewhere::default());
        let shared = run_on(Some(workers.clone()), command, request.clone().into(), &markov());
        assert_eq!(json!(shared.unwrap()), run(command, &request, &markov()), "{command}");
        assert!(workers.0.load(Ordering::Relaxed) > 1, "{command}");
    }
}
