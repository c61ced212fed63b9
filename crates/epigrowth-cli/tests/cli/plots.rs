//! `--plot`.

use insta::assert_snapshot;

use crate::{Folder, sir};

fn svg(folder: &Folder, command: &str) -> String {
    let run = folder.line(&format!("{command} --plot plot.svg"));
    assert_eq!(run.status, 0, "{command}: {}", run.stderr);
    assert_eq!(run.stdout, folder.line(command).stdout);
    String::from_utf8(folder.read("plot.svg")).unwrap()
}

#[test]
fn each_plot_has_its_labels_and_only_finite_numbers() {
    let star: String = (1..100).map(|leaf| format!("0 {leaf}\n")).collect();
    let folder = sir()
        .with("draws.csv", "calibrate.r0\n0.5\n2\n3\n99\n")
        .with("pair", "a b\n")
        .with("star", star);
    let plots = [
        ("solve sir.toml --time-unit week", "r = 0.435 per week on the network"),
        ("solve --timing constant(value=0) --total 0.5", "cumulative probability"),
        ("solve --timing lognormal(mean=1e-9,sd=1e-8) --r0 0.5", "time since infection (days)"),
        ("graph pair", "mean degree 1.00"),
        ("graph star", "excess degree 49.0"),
        ("intervals sir.toml --step 1", "probability in each bin"),
        ("sweep sir.toml --vary profile.rate=-0.1:0.3:9", "contact rate (per day)"),
        (
            "sweep sir.toml --vary profile.period.shape=1,inf --vary network.mean=1:9:9",
            "shape of the infectious period = inf",
        ),
        (
            "sweep sir.toml --vary network.mean=-1:9:7 --vary profile.period.mean=1:9:8",
            "epidemic threshold",
        ),
        (
            "sweep sir.toml --vary calibrate.r0=0.5:1.5:5 --only network.doubling_time",
            "growth rate (per day)",
        ),
        ("sweep sir.toml --draws draws.csv", "share of draws (%)"),
        ("sweep sir.toml --draws draws.csv --only network.mean_degree", "network: 6.00"),
        (
            "sweep sir.toml --draws draws.csv --vary network=poisson(mean=5),regular(degree=5)",
            "degree=5",
        ),
    ];
    for (command, label) in plots {
        let svg = svg(&folder, command);
        assert!(svg.contains(&format!(">{label}<")), "{command}");
        assert!(
            !svg.replace("infectio", "").replace("= inf", "").contains("inf")
                && !svg.contains("NaN"),
            "{command}"
        );
    }
}

#[test]
fn a_title_stays_text() {
    let folder = Folder::new().with("model.toml", r#"name = '<script>&"$x^2$ \$'"#);
    let command = "solve model.toml --timing constant(value=1) --total 2";
    assert!(svg(&folder, command).contains(r"&lt;script&gt;&amp;&quot;$x^2$ \$<"));
    folder.line(&format!("{command} --plot plot.PNG")).text();
    assert!(folder.read("plot.PNG").starts_with(b"\x89PNG"));
}

#[test]
fn faults_in_plots_leave_an_earlier_file_alone() {
    let folder = sir().with("old.svg", "earlier");
    assert!(folder.line("solve sir.toml --plot plot.gif").error(2).contains(".svg, .png or .pdf"));
    let commands = [
        "solve sir.toml --rate 0",
        "sweep sir.toml --vary network.mean=3",
        "sweep sir.toml --vary network.mean=1:9:9 --vary profile.rate=1:3:3 --vary profile.period.sd=1:3:3",
    ];
    let errors = commands.map(|command| {
        let run = folder.line(&format!("{command} --plot old.svg --force"));
        assert_eq!(
            (run.status, &run.stdout),
            (2, &folder.line(command).stdout),
            "the answer is still given"
        );
        run.stderr
    });
    assert_snapshot!(errors.join("\n"));
    assert_eq!(folder.read("old.svg"), b"earlier");
}
