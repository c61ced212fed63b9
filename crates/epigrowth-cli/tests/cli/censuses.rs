//! Censuses, contact matrices and tables of households, as offices and surveys publish them.

use serde_json::Value;

use crate::{Folder, codes, errors};

const MODEL: &str = r#"groups = { file = "ages.csv" }
layers = [{ name = "all", kind = "casual", contacts = { file = "matrix.csv" } }]
profile = { kind = "time-varying", total = 0.2, timing = { kind = "constant", value = 5 } }
"#;
const LABELS: [&str; 5] = ["0-4", "5-9", "10-14", "15-64", "65+"];
const PEOPLE: [f64; 5] = [320e3, 400e3, 500e3, 4000e3, 1250e3];
const CONTACTS: [[f64; 5]; 5] = [
    [2.0, 0.875, 0.375, 5.0, 0.375],
    [0.7, 6.5, 1.0, 5.0, 0.4],
    [0.24, 0.8, 7.2, 5.2, 0.4],
    [0.4, 0.5, 0.65, 9.0, 0.95],
    [0.096, 0.128, 0.16, 3.04, 2.0],
];

/// A line for each age, from its index and its people.
fn lines(line: impl Fn(usize, f64) -> String) -> String {
    (0..5).map(|age| line(age, PEOPLE[age]) + "\n").collect()
}

fn census(labels: [&str; 5]) -> String {
    format!("age,population\n{}", lines(|age, people| format!("\"{}\",{people}", labels[age])))
}

fn matrix(corner: &str, labels: [&str; 5], entry: impl Fn(usize, usize) -> f64) -> String {
    let cells = |row| (0..5).map(|column| format!(",{}", entry(row, column))).collect::<String>();
    let rows = lines(|row, _| format!("\"{}\"{}", labels[row], cells(row)));
    format!("{corner},\"{}\"\n{rows}", labels.join("\",\""))
}

fn mean(row: usize, column: usize) -> f64 {
    CONTACTS[row][column]
}

fn country() -> Folder {
    let folder = Folder::new().with("model.toml", MODEL).with("ages.csv", census(LABELS));
    folder.with("matrix.csv", matrix("", LABELS, mean))
}

fn solve(folder: &Folder, overrides: &[&str]) -> Value {
    let sets = overrides.iter().flat_map(|set| ["--set", set]);
    folder
        .run(
            &["solve", "model.toml", "--format", "json"]
                .into_iter()
                .chain(sets)
                .collect::<Vec<_>>(),
        )
        .json()
}

/// R0 is the leading eigenvalue of the contacts times the total, found here by power iteration.
fn r0_of<const N: usize>(contacts: [[f64; N]; N]) -> f64 {
    let step = |cases: [f64; N], _| {
        contacts.map(|row| (0..N).map(|own| row[own] * cases[own] / cases[0]).sum())
    };
    0.2 * (0..500).fold([1.0; N], step)[0]
}

#[track_caller]
fn assert_r0(answer: &Value, expected: f64, what: &str) {
    let found = answer["network"]["r0"].as_f64().unwrap();
    assert!((found / expected - 1.0).abs() < 1e-9, "{found} for {expected}, from\n{what}");
}

/// The matrix is reciprocal only for the true sizes of the groups.
#[track_caller]
fn assert_clean(folder: &Folder, overrides: &[&str], what: &str) {
    let answer = solve(folder, overrides);
    assert_r0(&answer, r0_of(CONTACTS), what);
    assert!(!codes(&answer).contains(&"made-reciprocal"), "{what}");
}

#[test]
fn ages_are_matched_by_meaning() {
    for labels in [
        ["[0,5)", "[5,10)", "[10,15)", "[15,65)", "[65,Inf)"],
        ["00_04", "05_09", "10_14", "15_64", "65_120"],
        ["0-5", "5-10", "10-15", "15-65", "65-100"],
        [
            "Aged 4 years and under",
            "Aged 5 to 9 years",
            "Aged 10 to 14 years",
            "Aged 15 to 64 years",
            "Aged 65 years and over",
        ],
        ["Under 5 years", "5 – 9", "10 – 14", "15 – 64", "over 64"],
        ["<5", "5-9", "10-14", "15-64", ">=65"],
        ["X.0.5.", "X.5.10.", "X.10.15.", "X.15.65.", "X65."],
        ["X.5", "X5.9", "X10.14", "X15.64", "X65."],
        ["0", "5", "10", "15", "65"],
        ["age0", "age5", "age10", "age15", "age65"],
        ["Y_LT5", "Y5-9", "Y10-14", "Y15-64", "Y_GE65"],
        ["moins de 5 ans", "5 à 9 ans", "10 à 14 ans", "15 à 64 ans", "65 ans ou plus"],
        [
            "unter 5 Jahre",
            "5 bis unter 10 Jahre",
            "10 bis unter 15 Jahre",
            "15 bis unter 65 Jahre",
            "65 Jahre und mehr",
        ],
    ] {
        assert_clean(&country().with("ages.csv", census(labels)), &[], labels[0]);
        assert_clean(&country().with("matrix.csv", matrix("", labels, mean)), &[], labels[0]);
    }
}

#[test]
fn a_census_is_read_as_offices_print_it() {
    let thousands = |people: f64, mark: &str| match people / 1e3 {
        whole @ ..1e3 => format!("{whole}{mark}000"),
        whole => format!("{}{mark}{:03}{mark}000", (whole / 1e3).floor(), whole % 1e3),
    };
    let by_sex = |people: f64| [people / 2.0 + 999.0, people / 2.0 - 999.0];
    let across = |factor: f64| PEOPLE.map(|people| (factor * people).to_string()).join(",");
    let plain = census(LABELS);
    for ages in [
        "Age,M,F\n".to_owned()
            + &lines(|age, people| {
                format!("{},{},{}", LABELS[age], by_sex(people)[0], by_sex(people)[1])
            }),
        "Age,Both,Males,Females,Ratio\n".to_owned()
            + &lines(|age, people| {
                format!(
                    "{},{people},{},{},{age}.5",
                    LABELS[age],
                    by_sex(people)[0],
                    by_sex(people)[1]
                )
            }),
        "Age Code,Age,Sex Code,Sex,Observation\n".to_owned()
            + &lines(|age, people| {
                format!(
                    "{age},{0},1,Female,{1}\n{age},{0},2,Male,{2}",
                    LABELS[age],
                    by_sex(people)[0],
                    by_sex(people)[1]
                )
            }),
        "gender,age,n\n".to_owned()
            + &lines(|age, people| {
                format!(
                    "0,{0},{people}\n1,{0},{1}\n2,{0},{2}",
                    LABELS[age],
                    by_sex(people)[0],
                    by_sex(people)[1]
                )
            }),
        "age,population\n".to_owned()
            + &lines(|age, people| format!("{},\"{}\"", LABELS[age], thousands(people, ","))),
        "Alter;Anzahl\n".to_owned()
            + &lines(|age, people| format!("{};{}", LABELS[age], thousands(people, "."))),
        "age,persons,percent,cumulative percent\n".to_owned()
            + &lines(|age, people| {
                format!("{},{people},{:.1},{age}", LABELS[age], people / 64_700.0)
            }),
        "lower,upper,dist\n0,4,0.32\n5,9,0.4\n10,14,0.5\n15,64,4\n65,,1.25\n".to_owned(),
        format!("{plain}\nSource: Office of Statistics, 2021\nFigures are rounded\n"),
        format!("{plain}All ages,6470000\n"),
        format!("{plain}0-14,1220000\n15 and over,5250000\nEngland,6470000\n"),
        format!("{plain}Not stated,120\n"),
        plain.replace("\"65+\",1250000", "65-79,900000\n80+,350000"),
        format!("area,all ages,{}\nEly,6470000,{}\n", LABELS.join(","), across(1.0)),
        format!("place,0,5,10,15,65\nEly,{}\n", across(1.0)),
        format!("sex,{}\nmale,{}\nfemale,{}\n", LABELS.join(","), across(0.4), across(0.6)),
    ] {
        assert_clean(&country().with("ages.csv", &ages), &[], &ages);
    }
    let places = format!(
        "Place,Date (1 July),age0,age5,age10,age15,age65\nRye,2020,1,2,3,4,5\nEly,2020,{}\n",
        across(0.001)
    );
    let folder = country().with("ages.csv", places);
    assert!(folder.line("solve model.toml").error(2).contains(r#"where = "Place=Rye""#));
    for condition in [r#"groups.where="Place=Ely""#, "groups.where=Ely"] {
        assert_clean(&folder, &[condition], condition);
    }
}

#[test]
fn bands_regroup_the_census_and_the_matrix() {
    let bands = [0..3, 3..4, 4..5];
    let merged = bands.clone().map(|own| {
        let people: f64 = PEOPLE[own.clone()].iter().sum();
        bands.clone().map(|other| {
            own.clone()
                .map(|row| PEOPLE[row] / people * CONTACTS[row][other.clone()].iter().sum::<f64>())
                .sum()
        })
    });
    let unlabelled = lines(|row, _| CONTACTS[row].map(|entry| entry.to_string()).join(","));
    for folder in [country(), country().with("matrix.csv", unlabelled)] {
        let answer = solve(&folder, &["groups.bands=[0,15,65]"]);
        assert_r0(&answer, r0_of(merged), "bands");
        assert!(
            answer["groups"]["0-14"]["final_size"].is_number()
                && codes(&answer).contains(&"ages-regrouped")
        );
    }

    let folder = country();
    let set = "--set groups.bands=[0,12,40] --set groups.40+.susceptibility=2 --format json";
    let first = folder.line(&format!("solve model.toml {set} --write-model saved.toml")).json();
    let saved = Folder::new().with("model.toml", folder.read("saved.toml"));
    assert_r0(&solve(&saved, &[]), first["network"]["r0"].as_f64().unwrap(), "saved");
}

#[test]
fn a_band_of_the_census_is_divided_by_its_years() {
    let ages = "age,population\n0-9,1000\n10-19,1000\n20+,6000\n";
    let folder = country()
        .with("ages.csv", ages)
        .with("matrix.csv", ",\"[0,18)\",18+\n\"[0,18)\",5,3.1\n18+,0.9,4\n");
    let answer = solve(&folder, &[]);
    assert_r0(&answer, r0_of([[5.0, 3.1], [0.9, 4.0]]), ages);
    assert!(answer["notes"].to_string().contains("10-19 were taken to be spread evenly"));
}

#[test]
fn sixteen_rows_with_no_labels_are_five_years_each() {
    let ages: String = (0..85).map(|age| format!("{age},1000\n")).collect();
    let row = format!("{}2\n", "1,".repeat(15));
    let answer = solve(&country().with("ages.csv", ages).with("matrix.csv", row.repeat(16)), &[]);
    assert_r0(&answer, 0.2 * 17.0, "single years");
    assert!(codes(&answer).contains(&"bands-assumed") && answer["groups"]["75+"].is_object());
}

#[test]
fn a_matrix_of_another_kind_is_refused_until_its_kind_is_given() {
    type Entry = fn(usize, usize) -> f64;
    let forms: [(Entry, &str, &str); 3] = [
        (|row, column| mean(column, row), "participants", "columns"),
        (|row, column| mean(row, column) / PEOPLE[column], "values", "per-capita"),
        (|row, column| mean(row, column) * PEOPLE[row], "values", "totals"),
    ];
    for (entry, key, value) in forms {
        let folder = country().with("matrix.csv", matrix("", LABELS, entry));
        let error = folder.line("solve model.toml").error(2);
        assert!(error.contains(&format!("{key} = ")) && error.contains(value), "{error}");
        let set = format!("layers.all.contacts.{key}={value}");
        assert_clean(&folder, &[&set], value);
        folder.line(&format!("solve model.toml --set {set} --write-model saved.toml")).text();
        assert_clean(&Folder::new().with("model.toml", folder.read("saved.toml")), &[], value);
    }
    let turned = matrix("contact\\participant", LABELS, |row, column| mean(column, row));
    assert_clean(&country().with("matrix.csv", turned), &[], "a corner");
}

#[test]
fn a_matrix_is_read_in_long_form_and_beside_its_totals() {
    let long = |header: &str, line: &dyn Fn(&str, &str, f64) -> String| {
        let pairs = (0..25)
            .map(|pair| line(LABELS[pair / 5], LABELS[pair % 5], mean(pair / 5, pair % 5)) + "\n");
        format!("{header}\n{}", pairs.collect::<String>())
    };
    let square = matrix("", LABELS, mean);
    for table in [
        long("Var1,Var2,Freq", &|own, other, mean| format!("{own},{other},{mean}")),
        long("age_contact,contacts,age_participant", &|own, other, mean| {
            format!("{other},{mean},{own}")
        }),
        square
            .replace("\"65+\"\n", "\"65+\",NA\n")
            .lines()
            .enumerate()
            .map(|(row, line)| format!("{line}{}\n", if row > 0 { ",0" } else { "" }))
            .collect(),
        format!("{square}Total,1,2,3,4,5\n"),
    ] {
        assert_clean(&country().with("matrix.csv", &table), &[], &table);
    }
    let settings = long("setting,from,to,mean", &|own, other, mean| {
        format!("home,{own},{other},1\nall,{own},{other},{mean}")
    });
    let folder = country().with("matrix.csv", settings);
    assert!(folder.line("solve model.toml").error(2).contains(r#"where = "setting=home""#));
    assert_clean(&folder, &[r#"layers.all.contacts.where="setting=all""#], "settings");
}

#[test]
fn bad_censuses_and_matrices() {
    let (plain, square) = (census(LABELS), matrix("", LABELS, mean));
    let censuses = [
        plain.replace("5-9", "05-Sep"),
        format!("{plain}18+,5000000\n"),
        format!("{plain}Total,7000000\n"),
        plain.replace("\"10-14\",500000\n", "").replace("\"65+\"", "65-79,1\n80+"),
        "region,n\nNorth,1204\nSouth,2311\nWest,1002\nEngland,4517\n".into(),
        "age,pop_2019,pop_2020\n0-64,5,6\n65+,1,2\n".into(),
    ];
    let matrices = [
        square.replace("2,0.875,0.375,5,0.375", "NA,NA,NA,NA,NA"),
        square.replace("\"10-14\",0.24,0.8,7.2,5.2,0.4\n", ""),
        ",0-4,5-9,10+,NA\n0-4,1,2,3,0.2\n5-9,1,2,3,0\n10+,1,2,3,0\n".into(),
        ",15-64,65+\n15-64,9,0.95\n65+,3.04,2\n".into(),
        "1,2,3\n1,2,3\n1,2,3\n".into(),
    ];
    let each =
        |name: &str, table: &String| errors(&country().with(name, table), &["solve model.toml"]);
    let mut all: Vec<String> = censuses.iter().map(|table| each("ages.csv", table)).collect();
    all.extend(matrices.iter().map(|table| each("matrix.csv", table)));
    let unsorted =
        "age,population\n0-4,320000\n10-14,500000\n15-64,4000000\n5-9,400000\n65+,1250000\n";
    let unlabelled = lines(|row, _| CONTACTS[row].map(|entry| entry.to_string()).join(","));
    all.push(errors(
        &country().with("ages.csv", unsorted).with("matrix.csv", unlabelled),
        &["solve model.toml"],
    ));
    let sets = [
        "groups.bands=[18,65]",
        "groups.bands=[0,65,18]",
        "groups.where=Peru",
        "layers.all.contacts.values=totals",
    ];
    all.extend(sets.map(|set| errors(&country(), &[&format!("solve model.toml --set {set}")])));
    insta::assert_snapshot!(all.join("\n"));
}

const HOMES: &str = r#"layers = [{ name = "home", kind = "households", file = "homes.csv" }, { name = "out", kind = "casual", contacts = 8 }]
profile = { kind = "time-varying", total = 0.2, timing = { kind = "constant", value = 5 } }
"#;

#[test]
fn people_running_totals_and_lists_of_households_are_not_weights() {
    let homes = |table: &str| Folder::new().with("model.toml", HOMES).with("homes.csv", table);
    let expected = solve(&homes("size,households\n1,2\n2,4\n3,1\n4,1\n"), &[])["network"]["r0"]
        .as_f64()
        .unwrap();
    let sizes = [1, 2, 2, 4, 3, 1, 2, 2];
    let listed = |line: &dyn Fn(usize, usize) -> String| {
        (1..).zip(sizes).map(|(id, size)| line(id, size)).collect::<String>()
    };
    for table in [
        "size,pop\n1,200\n2,800\n3,300\n4,400\n".into(),
        "size,cumulative\n1,0.25\n2,0.75\n3,0.875\n4,1\n".into(),
        "size,households\n1,2\n2,4\n3,1\n>3,1\n".into(),
        "size,households\n1,2\n2,4\n3,1\nmore than three,1\n\nSource: a census\n".into(),
        "year,lga,n_persons_usually_resident,n_households\n2016,Ely,1,2\n2016,Ely,2,4\n2016,Ely,3,1\n2016,Ely,4,1\n".into(),
        "area,1 person,2 persons,3 persons,4 persons\nEly,2,4,1,1\n".into(),
        "hh_id,n_members\n".to_owned() + &listed(&|id, size| format!("{id},{size}\n")),
        "serial,occupants\n".to_owned() + &listed(&|id, size| format!("{id},{size}\n")),
        "size\n".to_owned() + &listed(&|_, size| format!("{size}\n")),
        "household,age\n".to_owned() + &listed(&|id, size| format!("{id},{}\n", 20 + id).repeat(size)),
    ] {
        assert_r0(&solve(&homes(&table), &[]), expected, &table);
    }
    let doubtful = homes("size,population\n1,0.2\n2,0.8\n3,0.3\n4,0.4\n");
    assert!(doubtful.line("solve model.toml").error(2).contains(r#"counts = "people""#));
    assert_r0(&solve(&doubtful, &["layers.home.counts=people"]), expected, "counts");
    assert!(
        homes("size,p\n1,0.25\n2,0.75\n3,0.875\n4,1\n")
            .line("solve model.toml")
            .error(2)
            .contains("running totals")
    );
}

/// Each kind of family, as its children, its adults and how many there are.
const FAMILIES: [[f64; 3]; 6] =
    [[0., 1., 30.], [0., 2., 32.], [1., 1., 4.], [1., 2., 12.], [2., 2., 16.], [3., 2., 6.]];

fn families(home: &str) -> Folder {
    let [children, adults] =
        [0, 1].map(|group| FAMILIES.iter().map(|own| own[group] * own[2]).sum::<f64>());
    let model = format!(
        r#"groups = [{{ name = "0-17", size = {children} }}, {{ name = "18+", size = {adults} }}]
layers = [{{ name = "home", kind = "households", strength = 3, {home} }}, {{ name = "out", kind = "casual", contacts = 5 }}]
profile = {{ kind = "time-varying", total = 0.2, timing = {{ kind = "constant", value = 5 }} }}"#
    );
    Folder::new().with("model.toml", model)
}

#[test]
fn a_matrix_at_home_or_a_row_for_each_person_says_who_lives_with_whom() {
    let of_children =
        |folder: &Folder| solve(folder, &[])["groups"]["0-17"]["final_size"].as_f64().unwrap();
    let listed = FAMILIES.map(|[children, adults, weight]| {
        format!(r#"{{ "0-17" = {children}, "18+" = {adults}, weight = {weight} }}"#)
    });
    let truth = of_children(&families(&format!("compositions = [{}]", listed.join(", "))));

    let members = |(id, &[children, adults, weight]): (usize, &[f64; 3])| {
        format!("{id},{},{weight}\n", 3 * id).repeat(children as usize)
            + &format!("{id},{},{weight}\n", 18 + id).repeat(adults as usize)
    };
    let people = "hhid,age,weight\n".to_owned()
        + &FAMILIES.iter().enumerate().map(members).collect::<String>();
    for keys in [r#"file = "people.csv""#, r#"compositions = { file = "people.csv" }"#] {
        assert!((of_children(&families(keys).with("people.csv", &people)) - truth).abs() < 1e-9);
    }

    let sum = |term: &dyn Fn(&[f64; 3]) -> f64| {
        FAMILIES.iter().map(|own| term(own) * own[2]).sum::<f64>()
    };
    let contacts = [0, 1].map(|own| {
        [0, 1].map(|other| {
            sum(&|each| each[own] * (each[other] - f64::from(own == other)))
                / sum(&|each| each[own])
        })
    });
    let sizes = "sizes = [1, 2, 3, 4, 5], weights = [30, 36, 12, 16, 6]";
    assert!((of_children(&families(sizes)) - truth).abs() > 0.1);
    assert!(
        (of_children(&families(&format!("{sizes}, contacts = {contacts:?}"))) - truth).abs()
            < 0.005
    );
}

#[test]
fn a_matrix_may_have_its_labels_last_a_column_of_remarks_and_a_rule() {
    let cells = |row: usize| CONTACTS[row].map(|contacts| contacts.to_string()).join(",");
    let header = LABELS.join(",");
    for table in [
        format!("{header},age\n{}", lines(|row, _| format!("{},{}", cells(row), LABELS[row]))),
        format!(
            ",{header},Remarks\n{}",
            lines(|row, _| format!("{},{},ok", LABELS[row], cells(row)))
        ),
        format!(
            ",{header}\n-,-,-,-,-,-\n{}",
            lines(|row, _| format!("{},{}", LABELS[row], cells(row)))
        ),
    ] {
        assert_clean(&country().with("matrix.csv", &table), &[], &table);
    }
}

#[test]
fn one_sex_does_not_stand_for_everyone_unremarked() {
    let census = |header: &str, end: &str| {
        let rows = lines(|age, people| format!("{},{people}{end}", LABELS[age]));
        country().with("ages.csv", format!("{header}\n{rows}"))
    };
    assert!(census("age,male,female", ",").line("solve model.toml").error(2).contains("size of"));
    assert!(solve(&census("age,male", ""), &[])["notes"].to_string().contains("only the sex"));
}
