//! `[calibrate]`, its flags, and `--write-model`.

use insta::assert_snapshot;

use crate::{Folder, SIR, codes, errors, sir, solve_json};

#[test]
fn a_flag_replaces_the_target_of_its_own_kind_alone() {
    let model = format!("{SIR}[calibrate]\ndoubling_time = 3\ngeneration_time = 2\n");
    let answer = solve_json(&model, &["--growth-rate", "-0.05"]);
    assert!((answer["network"]["growth_rate"].as_f64().unwrap() + 0.05).abs() < 1e-10);
    assert!((answer["network"]["generation_time"].as_f64().unwrap() - 2.0).abs() < 1e-10);
    assert!(!codes(&answer).contains(&"calibrated-after-override"));
    assert!(
        codes(&solve_json(&model, &["--set", "network.mean=4"]))
            .contains(&"calibrated-after-override")
    );
}

#[test]
fn a_saved_model_gives_the_calibrated_answer_by_itself() {
    let delays = [
        "constant(value=2)",
        "exponential(rate=0.5)",
        "gamma(shape=inf,mean=2)",
        "gamma(shape=3,rate=2)",
        "gamma(shape=3,scale=2)",
        "weibull(mean=3,sd=2)",
        "lognormal(meanlog=1,sdlog=0.4)",
        "uniform(min=1,max=3)",
        "histogram(edges=[0,1,4],weights=[1,2])",
        "discrete(file=si.csv)",
    ];
    let mut folder = sir().with("si.csv", "day,probability\n1,0.25\n3,0.75\n");
    let mut models = vec!["sir.toml --set profile.period.shape=3".to_owned()];
    for name in ["seir", "presymptomatic", "hiv"] {
        let example = folder.line(&format!("example {name}")).text();
        folder = folder.with(name, example);
        models.push(name.into());
    }
    for delay in delays {
        models
            .push(format!("--network poisson(mean=5) --timing {delay} --set profile.dispersion=2"));
        models.push(format!("--period {delay} --latent {delay}"));
    }
    for (model, name) in models.iter().zip(["saved.toml", "saved.json"].iter().cycle()) {
        let calibrated = folder
            .line(&format!(
                "solve {model} --r0 1.4 --generation-time 7 --format json --write-model {name}"
            ))
            .json();
        let saved = Folder::new()
            .with(name, folder.read(name))
            .line(&format!("solve {name} --format json"))
            .json();
        assert!(saved["calibration"].is_null() && saved["name"] == calibrated["name"]);
        for block in ["network", "homogeneous"] {
            // A saved model has no observed generation time for the naive R0 to go by.
            let results = calibrated[block].as_object().into_iter().flatten();
            for (key, expected) in results.filter(|(key, _)| *key != "naive_r0") {
                let ratio = saved[block][key].as_f64().unwrap() / expected.as_f64().unwrap();
                assert!((ratio - 1.0).abs() < 1e-9, "{model}: {block}.{key}");
            }
        }
    }
}

#[test]
fn faults_in_calibration() {
    let folder = sir().with("two.toml", format!("{SIR}[calibrate]\nr0 = 2\ndoubling_time = 3\n"));
    assert_snapshot!(errors(
        &folder,
        &[
            "solve two.toml",
            "solve sir.toml --r0 6",
            "solve sir.toml --doubling-time 0",
            "solve sir.toml --growth-rate -9",
            "solve sir.toml --set calibrate.R0=2",
            "solve --timing exponential(mean=2) --generation-time 3",
            "solve --timing exponential(mean=2) --set calibrate.transmissibility=0.3",
            "solve sir.toml --r0 2 --write-model ./sir.toml",
            "solve sir.toml --r0 2 --write-model nowhere/model.toml",
        ]
    ));
    assert_eq!(folder.read("sir.toml"), SIR.as_bytes());
}
