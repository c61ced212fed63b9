//! Times each job alone, to compare one commit with another. `cargo xtask bench` compares with SciPy.

use criterion::{BenchmarkId, Criterion};
use xtask::jobs::{JOBS, infectivities};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for job in JOBS {
        let mut group = criterion.benchmark_group(job.name);
        let solvers = infectivities().map(|infectivity| job.solver(infectivity));
        let mut solvers = solvers.iter().cycle();
        let mut infectivities = infectivities().into_iter().cycle();
        let mut next = || infectivities.next().expect("a cycle never ends");
        group.bench_function(BenchmarkId::new("growth_rate", job.shape), |bencher| {
            bencher
                .iter(|| solvers.next().expect("a cycle never ends")().expect("the job is valid"));
        });
        group.bench_function(BenchmarkId::new("solve", job.shape), |bencher| {
            bencher.iter(|| {
                job.model(next()).and_then(|model| model.solve()).expect("the job is valid")
            });
        });
    }
    criterion.final_summary();
}
