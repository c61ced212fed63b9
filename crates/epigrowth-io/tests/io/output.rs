//! Files that appear whole or not at all.

use std::path::Path;
use std::{fs, io};

use epigrowth::Error;
use epigrowth_io::{OutputFile, OutputKind};
use flate2::read::GzDecoder;

use crate::assert_refused;

fn forced<const N: usize>(path: &Path, inputs: [&Path; N]) -> Result<OutputFile, Error> {
    OutputFile::new(path, OutputKind::Log, true, inputs)
}

#[test]
fn a_draft_replaces_the_earlier_file_only_when_it_is_finished() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log.csv");
    fs::write(&path, "earlier").unwrap();
    let draft = || {
        let mut draft = forced(&path, []).unwrap().draft().unwrap();
        draft.write(b"la").unwrap();
        draft.write(b"ter").unwrap();
        draft
    };

    drop(draft());
    assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
    draft().finish().unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "later");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_bad_path_is_refused_before_anything_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("model.toml");
    fs::write(&input, "").unwrap();
    let respelled = folder.path().join("./model.toml");
    assert_refused(forced(&respelled, [&*input]), "is also an input", None);
    assert_refused(forced(folder.path(), []), "it is a folder", None);
    let astray = folder.path().join("absent/out.csv");
    assert_refused(forced(&astray, []), "its folder does not exist", None);
}

#[test]
fn two_spellings_of_one_output_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("inner")).unwrap();
    let open = |name| forced(&folder.path().join(name), []).unwrap();
    assert_eq!(OutputFile::require_distinct(&[open("a.csv"), open("inner/a.csv")]), Ok(()));
    let twice = OutputFile::require_distinct(&[open("a.csv"), open("inner/../a.csv")]);
    assert_refused(twice, "name the same file", None);
    assert_refused(forced("-".as_ref(), []), "cannot be -", None);
}

#[test]
fn a_name_that_ends_in_gz_is_compressed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log.csv.gz");
    forced(&path, []).unwrap().write(b"time\n1\n").unwrap();
    let unzipped = io::read_to_string(GzDecoder::new(fs::File::open(path).unwrap()));
    assert_eq!(unzipped.unwrap(), "time\n1\n");
}

#[test]
#[cfg(unix)]
fn a_dangling_link_leads_to_an_ordinary_file() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("link");
    symlink("target", &link).unwrap();
    forced(&link, []).unwrap().write(b"text").unwrap();
    let target = folder.path().join("target");
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&target).unwrap(), "text");
    assert_eq!(fs::metadata(target).unwrap().permissions().mode() & 0o111, 0);
}
