//! A workbook's sheets as rows of text. A small file can unpack to any size, so it is measured first.

use std::{
    cell::RefCell,
    collections::HashMap,
    fmt::Display,
    io::{self, Cursor, Read},
};

use calamine::{Data, DataRef, Reader, Xlsx};
use isotailor_codegen::Problem;

use crate::import::Source;

/// The most that a workbook may unpack to, and the most text in the cells that are read.
const LARGEST_UNPACKED: u64 = 256 << 20;

pub(super) struct Workbook<'a> {
    file: &'a str,
    sheets: Xlsx<Cursor<&'a [u8]>>,
    /// Cells share their strings, so their text can be far longer than the file.
    text_left: u64,
}

/// A row that is not empty.
pub(super) struct Row {
    /// As Excel shows it.
    pub number: u64,
    /// The cells that are not empty, by column.
    pub cells: Vec<(u32, String)>,
}

impl Row {
    pub(super) fn get(&self, column: u32) -> Option<&str> {
        let index = self.cells.binary_search_by_key(&column, |(own, _)| *own).ok()?;
        Some(&self.cells[index].1)
    }
}

/// The rows below a row of headings. Columns are found by heading, since publishers add their own.
pub(super) struct Table {
    pub headings: Row,
    pub rows: Vec<Row>,
    /// The columns that have been asked for.
    found: RefCell<HashMap<&'static str, Option<u32>>>,
}

impl Table {
    /// The table under the first row that has `heading`.
    pub(super) fn find(rows: Vec<Row>, heading: &str) -> Option<Self> {
        let has_heading = |row: &Row| row.cells.iter().any(|(_, text)| is_label(text, heading));
        let mut rows = rows.into_iter().skip_while(|row| !has_heading(row));
        Some(Self { headings: rows.next()?, rows: rows.collect(), found: RefCell::default() })
    }

    pub(super) fn column(&self, heading: &'static str) -> Option<u32> {
        let find = || Some(self.headings.cells.iter().find(|(_, text)| is_label(text, heading))?.0);
        *self.found.borrow_mut().entry(heading).or_insert_with(find)
    }

    pub(super) fn cell<'r>(&self, row: &'r Row, heading: &'static str) -> Option<&'r str> {
        row.get(self.column(heading)?)
    }
}

impl<'a> Workbook<'a> {
    pub(super) fn open(source: &Source<'a>) -> Result<Self, Problem> {
        let file = source.name;
        if !is_modest(source.bytes).map_err(|error| unreadable(file, error))? {
            return Err(too_large(file));
        }
        let sheets =
            Xlsx::new(Cursor::new(source.bytes)).map_err(|error| unreadable(file, error))?;
        Ok(Self { file, sheets, text_left: LARGEST_UNPACKED })
    }

    /// The rows of a sheet, if there is one of that name.
    pub(super) fn sheet(&mut self, name: &str) -> Result<Option<Vec<Row>>, Problem> {
        if !self.sheets.sheet_names().iter().any(|own| own == name) {
            return Ok(None);
        }
        let failed = |error| unreadable(self.file, error);
        let mut cells = self.sheets.worksheet_cells_reader(name).map_err(failed)?;
        let mut rows = Vec::<Row>::new();
        while let Some(cell) = cells.next_cell().map_err(failed)? {
            let text = match cell.get_value() {
                DataRef::Empty => continue,
                other => Data::from(other.clone()).to_string(),
            };
            let left = self.text_left.checked_sub(text.len() as u64);
            self.text_left = left.ok_or_else(|| too_large(self.file))?;
            // Excel writes a carriage return as an escape.
            let text = text.replace("_x000D_", "").replace('\r', "");
            let ((row, column), text) = (cell.get_position(), text.trim());
            let number = u64::from(row) + 1;
            match rows.last_mut() {
                _ if text.is_empty() => {}
                Some(last) if last.number == number => last.cells.push((column, text.into())),
                _ => rows.push(Row { number, cells: vec![(column, text.into())] }),
            }
        }
        rows.iter_mut().for_each(|row| row.cells.sort());
        Ok(Some(rows))
    }
}

/// Whether a cell has that label, in any case and with any kind of spaces.
pub(super) fn is_label(text: &str, label: &str) -> bool {
    let mut words = text.split_whitespace();
    label.split(' ').all(|word| words.next().is_some_and(|own| own.eq_ignore_ascii_case(word)))
        && words.next().is_none()
}

/// The sizes that an archive declares give a quick answer, but they can be false.
fn is_modest(bytes: &[u8]) -> zip::result::ZipResult<bool> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut left = LARGEST_UNPACKED;
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        if part.size() > left {
            return Ok(false);
        }
        let size = io::copy(&mut part.take(left + 1), &mut io::sink())?;
        let Some(rest) = left.checked_sub(size) else {
            return Ok(false);
        };
        left = rest;
    }
    Ok(true)
}

fn too_large(file: &str) -> Problem {
    Problem::of_file(file, format!("a workbook may unpack to at most {LARGEST_UNPACKED} bytes"))
}

fn unreadable(file: &str, cause: impl Display) -> Problem {
    Problem::of_file(file, format!("this cannot be read as a workbook: {cause}"))
}
