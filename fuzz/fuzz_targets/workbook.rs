//! The importer of workbooks. Random bytes are no ZIP, so each line changes one cell of a good
//! workbook: three letters for its sheet, row and column, then its text, with `|` for a line end.
#![no_main]

#[path = "../../workbench/tests/import/workbook.rs"]
mod workbook;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let lines: Vec<_> = text.lines().map(|line| line.replace('|', "\r\n")).collect();
    let mut sheets = workbook::sheets(&[], &[]);
    for (place, text) in lines.iter().filter_map(|line| line.split_at_checked(3)) {
        let index = |nth: usize| usize::from(place.as_bytes()[nth].wrapping_sub(b'a')) % 26;
        let rows = &mut sheets[index(0) % 3].1;
        rows.resize(rows.len().max(index(1) + 1), Vec::new());
        let cells = &mut rows[index(1)];
        cells.resize(cells.len().max(index(2) + 1), "");
        cells[index(2)] = text;
    }
    isotailor_fuzz::import(&workbook::xlsx(&sheets));
});
