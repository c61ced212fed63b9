//! A table as people save it gives the clean table's result, or a message that names the cause.

use std::io::Write;

use flate2::write::GzEncoder;
use insta::assert_snapshot;

use crate::{Folder, Run, sir, workspace};

const DRAWS: &str =
    "network.mean,profile.rate,place\n5.25,0.125,Zürich\n6,0.25,Genève\n7.125,0.5,Bern\n";
const DELAY: &str = "day,probability\n0,0.125\n1,0.5\n2.5,0.375\n";

fn sweep(table: impl AsRef<[u8]>) -> Run {
    sir().with("table", table).line("sweep sir.toml --draws table --only network.r0")
}

/// The model is in another folder, since it names its file from there.
fn delay(table: impl AsRef<[u8]>) -> Run {
    let model = "profile = { kind = \"time-varying\", total = 2, timing = { kind = \"discrete\", file = \"table\" } }";
    Folder::new()
        .with("in/model.toml", model)
        .with("in/table", table)
        .line("solve in/model.toml --format csv")
}

pub(crate) fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn as_people_save(clean: &str) -> Vec<Vec<u8>> {
    let (header, rows) = clean.split_once('\n').unwrap();
    let european = |separator| {
        format!(
            "{}\n{}",
            header.replace(',', separator),
            rows.replace(',', separator).replace('.', ",")
        )
    };
    let each_line = |change: fn(&str) -> String| {
        clean.lines().map(|line| change(line) + "\n").collect::<String>()
    };
    let tabs = format!("\u{feff}{}", clean.replace(',', "\t"));
    let texts = [
        clean.replace(',', ";"),
        clean.replace(',', " | "),
        clean.replace(',', "   "),
        clean.replace(',', ", ").replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', "\n\n# a \"remark\n,,\n"),
        clean.trim_end().into(),
        european(";"),
        european("\t"),
        european(" "),
        format!("\"{}\"", european("\",\"").trim_end().replace('\n', "\"\n\"")),
        each_line(|line| format!("{line},")),
        each_line(|line| format!(",{line}")),
        format!("My results; first try\nExported,2020\n\n{clean}"),
        format!("sep=;\n{}", european(";")),
        format!("# {header}\n{rows}"),
        format!("{clean}{header}\n"),
        clean.replace("network.mean", "Network.MEAN").replace("day", "DAY"),
        tabs.clone(),
    ];
    let marked = format!("\u{feff}{tabs}");
    let binary = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.chars().map(|c| c as u8).collect(),
        [gzip(&format!("{header}\n")), gzip(rows)].concat(),
    ];
    texts.into_iter().map(String::into_bytes).chain(binary).collect()
}

#[test]
fn the_way_a_table_is_saved_changes_nothing() {
    for (clean, read) in [(DRAWS, sweep as fn(Vec<u8>) -> Run), (DELAY, delay)] {
        let expected = read(clean.into()).stdout;
        assert!(!expected.is_empty());
        for variant in as_people_save(clean) {
            let run = read(variant.clone());
            assert_eq!(
                run.stdout,
                expected,
                "{}\n{}",
                String::from_utf8_lossy(&variant),
                run.stderr
            );
        }
    }
}

#[test]
fn a_workbook_is_read_from_the_sheet_with_the_keys() {
    let workbook = std::fs::read(workspace().join("fixtures/draws.xlsx")).unwrap();
    assert_eq!(sweep(workbook).table(), sweep(DRAWS).table());
}

#[test]
fn no_draw_is_dropped_in_silence() {
    for table in [
        "network.mean\n\"\"\n6\n",
        "network.mean;id\n#NV;1\n6;2\n",
        "network.mean\tid\n1\t#WERT!\t1\n2\t6\t2\n",
    ] {
        let run = sweep(table);
        assert!(run.table().len() == 3 && run.stderr.contains("1 of 2 rows failed"), "{table}");
    }
    assert!(sweep("network.mean,R0\n6,2\n").stderr.contains("calibrate.r0"));
}

#[test]
fn one_column_may_have_decimal_commas() {
    assert_eq!(
        sweep("network.mean\n5,25\n6\n7,125\n").table(),
        sweep("network.mean\n5.25\n6\n7.125\n").table()
    );
}

#[test]
fn a_delay_s_columns_go_by_their_headers_and_else_by_their_order() {
    let inline = Folder::new()
        .line("solve --timing discrete(times=[0,1,2.5],weights=[1,4,3]) --total 2 --format csv")
        .table();
    for table in [
        DELAY,
        "0 1\n1 4\n2.5 3\n",
        "Weight,id,Time\n1,a,0\n4,b,1\n3,c,2.5\n",
        "share,day\n12.5%,0\n50%,1\n37.5%,2.5\n",
    ] {
        assert_eq!(delay(table).table(), inline, "{table}");
    }
}

#[test]
fn faults_in_tables() {
    let delays = [
        "day;count\n1;1.234\n2;987\n",
        "day,count\n1,\"1,234\"\n2,987\n",
        "day,probability\n1,0,5\n2,0,5\n",
        "day,probability\n1,0.5\n2,0.5\nSource: a paper\n",
        "day,probability\n1,0.5\n#N/A,0.5\n",
        "day,probability\n1,-0.5\n",
        "day,probability\n1,\"0.5\n2,0.5\n",
        "0.2\n0.5\n0.3\n",
        "\"\",\"serial_interval\"\n\"1\",5\n\"2\",3\n",
        "id,delay\n1,5\n2,3\n",
        "0,2\n0,5\n0,3\n",
        "day,cdf\n1,0.4\n2,1\n",
        "hours,weight\n24,1\n48,1\n",
        "label,day,weight\n#1,1,1\nb,2,1\n",
        "a,b,c\n1,2,3\n",
        "day,probability\n",
    ];
    let zipped = gzip(DRAWS);
    let draws: [&[u8]; 4] = [
        b"network.mean,Network.Mean\n1,2\n",
        b"",
        b"\x89PNG\0\0\0\x0d\x01\x02\x03",
        &zipped[..zipped.len() / 2],
    ];
    let errors = delays
        .map(delay)
        .into_iter()
        .chain(draws.map(sweep))
        .map(|run| run.error(2).replace('\\', "/"));
    assert_snapshot!(errors.collect::<Vec<_>>().join("\n"));
}
