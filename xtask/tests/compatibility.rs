//! The program that was written against each release still builds, and finds what it found.

include!("../../fixtures/release-0.1/program.rs");

#[test]
fn the_program_of_0_1_still_works() -> Result<(), Error> {
    program(&std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../fixtures/release-0.1"))
}
