//! The figures of Pellis, Spencer and House (2015), drawn from the public library alone.

mod comparisons;
mod degrees;
mod family;
mod inference;
mod outputs;
mod schematic;
mod sheet;

use std::fs;

use anyhow::Result;
use epigrowth_plot::Figure;

pub(crate) use self::sheet::{Detail, Sheet};
use crate::workspace;

/// The five figures of results.
pub(crate) fn sheets(detail: Detail) -> Result<[Sheet; 5]> {
    Ok([
        outputs::sheet(family::Family::Timing, detail)?,
        outputs::sheet(family::Family::Period, detail)?,
        degrees::sheet(detail)?,
        comparisons::sheet(detail)?,
        inference::sheet(detail)?,
    ])
}

/// The curve of the example `england`.
fn england() -> Result<Figure> {
    let model = fs::read(workspace().join("crates/epigrowth-cli/models/england.toml"))?;
    Ok(epigrowth_plot::curve(
        &epigrowth_io::parse_model("england", &model)?.build()?.curve()?,
        None,
    ))
}

pub(crate) fn run() -> Result<()> {
    let folder = workspace().join("docs/figures");
    fs::create_dir_all(&folder)?;
    let save = |name: &str, figure: &Figure| -> Result<()> {
        fs::write(folder.join(format!("{name}.svg")), figure.svg())?;
        fs::write(folder.join(format!("{name}.png")), figure.png()?)?;
        println!("docs/figures/{name}");
        Ok(())
    };
    save("profiles", &schematic::figure()?)?;
    save("england", &england()?)?;
    for sheet in sheets(Detail::Smooth)? {
        fs::write(folder.join(format!("{}.csv", sheet.name)), sheet.table().csv()?)?;
        save(sheet.name, &sheet.figure())?;
    }
    Ok(())
}
