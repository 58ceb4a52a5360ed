//! Which cells of a matrix a job has.

use std::ops::Range;

use super::batch::Batch;

/// Which columns a row has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    All,
    OffDiagonal,
    AboveDiagonal,
}

/// The cells of a job: a stretch of those of some form, row by row.
pub struct Cells {
    pub form: Form,
    pub columns: usize,
    /// Whether pairs past the bound are results too.
    pub has_exceeded: bool,
    /// The row and column of the first cell, and of the one after the last.
    stretch: Range<(usize, usize)>,
    pub count: u64,
}

impl Cells {
    /// Every cell.
    pub fn table(batch: &Batch) -> Self {
        Self {
            has_exceeded: true,
            ..Self::new(Form::All, batch, |total| 0..total)
        }
    }

    /// Some `places` of the list of pairs, which never has a tree against itself, and has each pair
    /// once if the order does not matter.
    pub fn list(batch: &Batch, places: impl FnOnce(u64) -> Range<u64>) -> Self {
        let form = match batch.is_square() {
            true if batch.question.costs.is_symmetric() => Form::AboveDiagonal,
            true => Form::OffDiagonal,
            false => Form::All,
        };
        Self::new(form, batch, places)
    }

    fn new(form: Form, batch: &Batch, places: impl FnOnce(u64) -> Range<u64>) -> Self {
        let (rows, columns) = (batch.rows.len(), batch.columns().len());
        let places = places((0..rows).map(|row| form.count(row, columns)).sum());
        let cell_at = |mut place: u64| {
            for row in 0..rows {
                match place.checked_sub(form.count(row, columns)) {
                    Some(rest) => place = rest,
                    None => return (row, form.column(row, place as usize)),
                }
            }
            (rows, 0)
        };
        Self {
            form,
            columns,
            has_exceeded: false,
            stretch: cell_at(places.start)..cell_at(places.end),
            count: places.end - places.start,
        }
    }

    pub fn rows(&self) -> Range<usize> {
        let (last_row, end) = self.stretch.end;
        self.stretch.start.0..last_row + usize::from(end > 0)
    }

    pub fn has(&self, row: usize, column: usize) -> bool {
        let is_of_form = match self.form {
            Form::All => true,
            Form::OffDiagonal => column != row,
            Form::AboveDiagonal => column > row,
        };
        is_of_form && self.stretch.contains(&(row, column))
    }
}

impl Form {
    pub fn count(self, row: usize, columns: usize) -> u64 {
        (match self {
            Self::All => columns,
            Self::OffDiagonal => columns - 1,
            Self::AboveDiagonal => columns - row - 1,
        }) as u64
    }

    /// The column of the cell at this place in its row.
    fn column(self, row: usize, place: usize) -> usize {
        match self {
            Self::All => place,
            Self::OffDiagonal => place + usize::from(place >= row),
            Self::AboveDiagonal => row + 1 + place,
        }
    }
}
