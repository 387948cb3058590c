//! Draws the tables: time on each workload, and time against array length.

use crate::library::fail;
use crate::table::Table;
use plotters::coord::Shift;
use plotters::coord::combinators::WithKeyPoints;
use plotters::prelude::*;
use std::error::Error;
use std::path::{Path, PathBuf};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Outcome = Result<(), Box<dyn Error>>;
type Panel = fn(&Table, &Area) -> Outcome;

const PANEL_SIZE: (u32, u32) = (560, 340);
const FONT: (&str, u32) = ("sans-serif", 15);

/// Ours is blue and the formula grey. The palette is Okabe and Ito's. A row without a colour is not
/// drawn.
fn colour(row: &str) -> Option<RGBColor> {
    Some(match row {
        "hypot" | "hypotf" | "array" | "hypot_nd" | "libhypot" => RGBColor(0, 114, 178),
        "vector ABI" | "scalar calls" | "without AVX-512" => RGBColor(86, 180, 233),
        "glibc" | "libmvec" | "OpenBLAS" => RGBColor(213, 94, 0),
        "CORE-MATH" | "SLEEF u05" | "hypot_sum" => RGBColor(204, 121, 167),
        "pxfm" | "SLEEF u35" | "Eigen" => RGBColor(0, 158, 115),
        "crate libm" => RGBColor(230, 159, 0),
        "bare formula" | "plain loop" => RGBColor(150, 150, 150),
        _ => return None,
    })
}

fn drawn_rows(table: &Table) -> Vec<(&str, RGBColor, Vec<f64>)> {
    table.row_names().filter_map(|row| Some((row, colour(row)?, table.times(row)))).collect()
}

pub fn all(tables: &[Table]) {
    let folder = PathBuf::from(std::env::var_os("HYPOT_PLOTS").unwrap_or_default());
    let figures: [(&str, &[&str], Panel); 4] = [
        ("workloads.svg", &["calls", "arrays"], by_workload),
        ("lengths.svg", &["lengths"], by_length),
        ("norms.svg", &["norms"], by_length),
        ("matrices.svg", &["rows", "columns"], by_length),
    ];
    for (file, words, panel) in figures {
        let chosen: Vec<&Table> = tables
            .iter()
            .filter(|table| table.title.starts_with("binary"))
            .filter(|table| words.iter().any(|word| table.title.contains(word)))
            .collect();
        if chosen.is_empty() {
            continue;
        }
        let path = folder.join(file);
        match draw(&chosen, panel, &path) {
            Ok(()) => println!("plotted in {}", path.display()),
            Err(error) => fail(&format!("cannot write {}: {error}", path.display())),
        }
    }
}

fn draw(tables: &[&Table], panel: Panel, path: &Path) -> Outcome {
    let rows = tables.len().div_ceil(2);
    let area =
        SVGBackend::new(path, (2 * PANEL_SIZE.0, rows as u32 * PANEL_SIZE.1)).into_drawing_area();
    area.fill(&WHITE)?;
    for (table, area) in tables.iter().zip(area.split_evenly((rows, 2))) {
        let (top, rest) = area.titled(&table.title, ("sans-serif", 20))?.split_vertically(22);
        let mut left = 24;
        for (row, colour, _) in drawn_rows(table) {
            top.draw(&Circle::new((left, 12), 5, colour.filled()))?;
            top.draw(&Text::new(row, (left + 8, 7), FONT))?;
            left += 20 + 8 * row.len() as i32;
        }
        panel(table, &rest)?;
    }
    Ok(area.present()?)
}

/// A logarithmic axis for these rows' times, with a tick at each power of two.
fn time_axis(rows: &[(&str, RGBColor, Vec<f64>)]) -> WithKeyPoints<LogCoord<f64>> {
    let times = || rows.iter().flat_map(|row| row.2.iter().copied());
    let range = times().fold(f64::MAX, f64::min) / 1.3..times().fold(0.0, f64::max) * 1.3;
    let ticks =
        (-3..8).map(|power| f64::from(power).exp2()).filter(|tick| range.contains(tick)).collect();
    range.log_scale().with_key_points(ticks)
}

/// A dot for each row over each workload.
fn by_workload(table: &Table, area: &Area) -> Outcome {
    let rows = drawn_rows(table);
    let mut chart = ChartBuilder::on(area)
        .margin(10)
        .x_label_area_size(24)
        .y_label_area_size(48)
        .build_cartesian_2d(-0.5..table.columns.len() as f64 - 0.5, time_axis(&rows))?;
    chart
        .configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .label_style(FONT)
        .x_labels(table.columns.len() + 1)
        .x_label_formatter(&|&column| table.columns[column.round() as usize].clone())
        .y_label_formatter(&f64::to_string)
        .y_desc("ns a pair")
        .draw()?;
    let stripes = (0..table.columns.len()).step_by(2).map(|column| column as f64);
    let (low, high) = (chart.y_range().start, chart.y_range().end);
    chart
        .draw_series(stripes.map(|x| {
            Rectangle::new([(x - 0.5, low), (x + 0.5, high)], BLACK.mix(0.04).filled())
        }))?;
    for (index, (_, colour, times)) in rows.iter().enumerate() {
        let offset = 0.8 * ((index as f64 + 0.5) / rows.len() as f64 - 0.5);
        let size = if index == 0 { 6 } else { 4 };
        chart.draw_series(times.iter().enumerate().map(|(column, &time)| {
            Circle::new((column as f64 + offset, time), size, colour.filled())
        }))?;
    }
    Ok(())
}

fn by_length(table: &Table, area: &Area) -> Outcome {
    let rows = drawn_rows(table);
    let lengths =
        table.columns.iter().map(|column| column.parse()).collect::<Result<Vec<f64>, _>>()?;
    let mut chart = ChartBuilder::on(area)
        .margin(16)
        .x_label_area_size(40)
        .y_label_area_size(60)
        .build_cartesian_2d(
        (0.9 * lengths[0]..1.1 * lengths[lengths.len() - 1]).log_scale(),
        time_axis(&rows),
    )?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .label_style(FONT)
        .x_label_formatter(&|length| format!("{length:.0e}"))
        .y_label_formatter(&f64::to_string)
        .x_desc("length")
        .y_desc("ns an element")
        .draw()?;
    for (_, colour, times) in rows {
        let points = lengths.iter().copied().zip(times);
        chart
            .draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(2))?;
    }
    Ok(())
}
