//! The manifests against the table of crates in the manual.

use std::path::Path;

#[test]
fn each_crate_depends_only_on_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let page = std::fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    let layers: Vec<&str> = rows.filter(|name| name.starts_with("epigrowth")).collect();
    assert_eq!(layers.len(), std::fs::read_dir(root.join("crates")).unwrap().count());
    for (index, name) in layers.iter().enumerate() {
        let manifest =
            std::fs::read_to_string(root.join("crates").join(name).join("Cargo.toml")).unwrap();
        let used = manifest.lines().filter_map(|line| line.split(['.', ' ']).next());
        for used in used.filter(|used| used.starts_with("epigrowth")) {
            assert!(layers[..index].contains(&used), "{name} uses {used}");
        }
    }
}
