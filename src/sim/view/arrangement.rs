//! Where the LEDs of a view stand, in a picture and in lines of text.

use std::{string::String, vec, vec::Vec};

/// A layout of one row is wrapped after this many LEDs.
const WRAPPED_WIDTH: usize = 16;

/// One LED's place. Distances are in pitches, from the top left: neighbours are about 1 apart.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub(super) index: usize,
    pub(super) x: f64,
    pub(super) y: f64,
    /// How many earlier LEDs stand in nearly the same place, as underglow does beneath a key.
    pub(super) covers: usize,
}

impl Spot {
    fn distance_to(&self, other: &Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Arrangement {
    /// In the order of their indices.
    spots: Vec<Spot>,
    /// The same by lines of text, each from left to right.
    rows: Vec<Vec<Spot>>,
    /// The highest `x` and `y`, gaps included.
    extent: (f64, f64),
}

impl Arrangement {
    /// The LEDs of these `indices`, on a grid of so many columns and rows.
    pub(super) fn on_grid(indices: impl Iterator<Item = usize>, size: (usize, usize)) -> Self {
        let (width, height) = match size {
            (width, 1) if width > WRAPPED_WIDTH => (WRAPPED_WIDTH, width.div_ceil(WRAPPED_WIDTH)),
            size => size,
        };
        let (mut spots, mut rows) = (Vec::new(), vec![Vec::new(); height]);
        for index in indices {
            let (column, row) = (index % width, index / width);
            let spot = Spot { index, x: column as f64, y: row as f64, covers: 0 };
            spots.push(spot);
            rows[row].push(spot);
        }
        let extent = (width.saturating_sub(1) as f64, height.saturating_sub(1) as f64);
        Self { spots, rows, extent }
    }

    /// The LEDs of these `indices`, each at the position with its index.
    pub(super) fn at_positions(
        indices: impl Iterator<Item = usize>,
        positions: &[(u8, u8)],
    ) -> Self {
        let spot = |index: usize| {
            let (x, y) = positions[index];
            Spot { index, x: x.into(), y: y.into(), covers: 0 }
        };
        let given: Vec<_> = indices.map(spot).collect();
        let pitch = pitch(&given);
        let left = given.iter().map(|spot| spot.x).fold(f64::INFINITY, f64::min);
        let top = given.iter().map(|spot| spot.y).fold(f64::INFINITY, f64::min);

        let mut spots = Vec::<Spot>::new();
        for spot in given {
            let spot = Spot { x: (spot.x - left) / pitch, y: (spot.y - top) / pitch, ..spot };
            let covers = spots.iter().filter(|earlier| earlier.distance_to(&spot) < 0.5).count();
            spots.push(Spot { covers, ..spot });
        }
        let extent = spots.iter().fold((0.0, 0.0), |(x, y), spot| (spot.x.max(x), spot.y.max(y)));
        Self { rows: rows_by_height(spots.clone()), spots, extent }
    }

    pub(super) fn spots(&self) -> &[Spot] {
        &self.spots
    }

    pub(super) fn extent(&self) -> (f64, f64) {
        self.extent
    }

    /// A line for each row, all of one length, with the `text` of each index. That takes `width`
    /// columns.
    ///
    /// Where LEDs are too close to have a space between them, the later ones move to the right.
    pub(super) fn lines(&self, width: usize, text: impl Fn(usize) -> String) -> Vec<String> {
        let column_at = |x: f64| (x * (width + 1) as f64).round() as usize;
        let line = |row: &Vec<Spot>| {
            let (mut line, mut end) = (String::new(), 0);
            for spot in row {
                let spaces = column_at(spot.x).saturating_sub(end).max(usize::from(end > 0));
                line += &" ".repeat(spaces);
                line += &text(spot.index);
                end += spaces + width;
            }
            (line, end)
        };
        let lines: Vec<_> = self.rows.iter().map(line).collect();
        let longest =
            lines.iter().map(|&(_, end)| end).fold(column_at(self.extent.0) + width, usize::max);
        lines.into_iter().map(|(line, end)| line + &" ".repeat(longest - end)).collect()
    }
}

/// The usual distance from an LED to its nearest neighbour. It is the median, so that a few LEDs
/// that are close together do not shrink all the others.
fn pitch(spots: &[Spot]) -> f64 {
    let to_nearest = |spot: &Spot| {
        let distances = spots.iter().map(|other| spot.distance_to(other));
        distances.filter(|&distance| distance > 0.0).reduce(f64::min)
    };
    let mut distances: Vec<_> = spots.iter().filter_map(to_nearest).collect();
    distances.sort_by(f64::total_cmp);
    distances.get(distances.len() / 2).copied().unwrap_or(1.0)
}

/// Each row takes the highest LED that is left, and all that are less than half a pitch below it.
fn rows_by_height(mut spots: Vec<Spot>) -> Vec<Vec<Spot>> {
    spots.sort_by(|one, other| one.y.total_cmp(&other.y));
    let mut rows = Vec::new();
    while let Some(highest) = spots.first() {
        let length = spots.partition_point(|spot| spot.y - highest.y < 0.5);
        let mut row: Vec<_> = spots.drain(..length).collect();
        row.sort_by(|one, other| one.x.total_cmp(&other.x));
        rows.push(row);
    }
    rows
}
