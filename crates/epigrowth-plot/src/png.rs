//! SVG to PNG, with a font that is part of the program.

use epigrowth::Error;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{Options, Tree};

/// Pixels to each unit of the SVG. A figure of two panels then prints 18 cm wide at 300 dpi.
const DENSITY: f32 = 2.5;

/// The image of a figure that was kept as SVG.
///
/// # Errors
///
/// If it is too large to draw.
pub(crate) fn png_from_svg(svg: &str) -> Result<Vec<u8>, Error> {
    image(svg)?.encode_png().map_err(undrawable)
}

pub(crate) fn image(svg: &str) -> Result<Pixmap, Error> {
    let tree = parsed(svg)?;
    let width = (tree.size().width() * DENSITY).ceil() as u32;
    let height = (tree.size().height() * DENSITY).ceil() as u32;
    let mut image = Pixmap::new(width, height).ok_or_else(|| undrawable("it is too large"))?;
    resvg::render(&tree, Transform::from_scale(DENSITY, DENSITY), &mut image.as_mut());
    Ok(image)
}

pub(crate) fn parsed(svg: &str) -> Result<Tree, Error> {
    let mut options = Options::default();
    let fonts = options.fontdb_mut();
    fonts.load_font_data(dejavu::sans::regular().into());
    // Any family that is not found falls back on this one.
    fonts.set_serif_family("DejaVu Sans");
    Tree::from_str(svg, &options).map_err(undrawable)
}

pub(crate) fn undrawable(why: impl std::fmt::Display) -> Error {
    Error::invalid(format!("cannot draw the plot ({why}); ask for an SVG"))
}
