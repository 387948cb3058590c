//! Draws time against array length.

use crate::library::fail;
use crate::table::Table;
use plotters::prelude::*;
use std::error::Error;
use std::path::{Path, PathBuf};

pub fn by_length(table: &Table, lengths: &[usize]) {
    let folder = PathBuf::from(std::env::var_os("HYPOT_PLOTS").unwrap_or_default());
    let path = folder.join(table.title.replace(' ', "-") + ".svg");
    match draw(table, lengths, &path) {
        Ok(()) => println!("  plotted in {}", path.display()),
        Err(error) => fail(&format!("cannot write {}: {error}", path.display())),
    }
}

fn draw(table: &Table, lengths: &[usize], path: &Path) -> Result<(), Box<dyn Error>> {
    const COLOURS: [RGBColor; 3] = [
        RGBColor(0, 114, 178),
        RGBColor(213, 94, 0),
        RGBColor(120, 120, 120),
    ];
    let slowest = table
        .row_names()
        .flat_map(|row| table.times(row))
        .fold(0.0, f64::max);
    let area = SVGBackend::new(path, (480, 340)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(table.title.replace("lengths", "arrays"), ("sans-serif", 20))
        .margin(16)
        .x_label_area_size(40)
        .y_label_area_size(45)
        .build_cartesian_2d((3.0..1.1e7).log_scale(), 0.0..slowest * 1.1)?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(("sans-serif", 15))
        .x_label_formatter(&|length| format!("{length:.0e}"))
        .x_desc("pairs in the array")
        .y_desc("ns a pair")
        .draw()?;
    for (row, colour) in table.row_names().zip(COLOURS) {
        let style = colour.filled().stroke_width(2);
        let points = lengths
            .iter()
            .map(|&length| length as f64)
            .zip(table.times(row));
        chart
            .draw_series(LineSeries::new(points, style).point_size(2))?
            .label(row)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    chart
        .configure_series_labels()
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}
