//! The logs of simulators.

use epigrowth::validation::{Infector, Log, Report, Validation};
use epigrowth::{Error, Gamma, Model, Poisson, Sir};
use epigrowth_io::{Document, LogColumns, read_logs};

use crate::{assert_refused, document};

fn read(text: &str) -> Result<Log, Error> {
    read_logs([document(text)], &LogColumns::default(), &[])
}

/// A log shows what it holds through the report on it.
fn report(log: &Log) -> Report {
    let profile = Sir::new(0.1, Gamma::from_mean_sd(5.0, 2.0).unwrap()).unwrap();
    let model = Model::on_network(Poisson::new(6.0).unwrap(), profile);
    Validation::new(&model).nodes(100_000).run(log).unwrap()
}

#[test]
fn each_simulator_s_log_gives_the_same_chain_of_infections() {
    let mut chain = Log::new();
    chain.add(0, 0.0, Infector::Nobody, Some(1)).unwrap();
    chain.add(0, 1.5, Infector::Person(1), Some(2)).unwrap();
    chain.add(0, 4.0, Infector::Person(2), Some(3)).unwrap();
    let expected = format!("{:?}", report(&chain));

    let logs = [
        "time,infector,infectee\n0,,1\n1.5,1,2\n4,2,3\n",
        "time,agent_id,infected_by\n0,1,\n1.5,2,1\n4,3,2\n",
        "id,time,host,age,infected_by\n1,0,70,31,\n2,1.5,3,8,70\n3,4,9,55,3\n",
        "0 None 1\n1.5 1 2\n4 2 3\n",
        ",0,1,2\n0,0,,1\n1,1.5,1.0,2\n2,4,2.0,3\n",
        "Case ID;Infected by;Infection time\nCy;Bo;4\nAnn;seed;0\nBo;Ann;1,5\n",
    ];
    for text in logs {
        assert_eq!(format!("{:?}", report(&read(text).unwrap())), expected, "{text}");
    }
}

#[test]
fn runs_are_told_apart_by_their_column_and_by_their_file() {
    let text = "run,time,infector,infectee\na,0,,1\nb,0,,1\na,2,1,2\n";
    let documents = ["one", "other"].map(|name| Document::from_bytes(name, text.as_bytes()));
    let report = report(&read_logs(documents, &LogColumns::default(), &[]).unwrap());
    assert_eq!(report.runs, 4);
    assert_eq!(report.infections, 6);
}

#[test]
fn someone_with_no_time_was_never_infected() {
    let report = report(&read("id,time,infector\n1,0,\n2,NA,\n3,2,1\n4,inf,-1\n").unwrap());
    assert_eq!(report.infections, 2);
    assert!(report.notes.iter().any(|note| note.code() == "never-infected"));
}

#[test]
fn what_would_count_twice_is_refused() {
    assert_refused(read("time\n0\n1\n2\n0\n1\n"), "time starts again", Some(5));
    assert_refused(read("time,infectee\n0,1\n2,1\n"), "also infected at time 0", Some(3));
    let twice = [document("time\n0\n"), document("time\n0\n")];
    assert_refused(read_logs(twice, &LogColumns::default(), &[]), "named twice", None);
}

#[test]
fn the_number_of_an_event_is_nobody_s_id() {
    let checks = |text| format!("{:?}", report(&read(text).unwrap()));
    let numbered = checks("event_id,time,infected_by\n1,0,\n2,1.5,3\n3,4,70\n");
    assert_eq!(numbered, checks("time,infected_by\n0,\n1.5,3\n4,70\n"));
}
