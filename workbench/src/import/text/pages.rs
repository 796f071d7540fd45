//! Separates a PDF's text from its page furniture: footers, running heads and section numbers.
//! These land in the middle of statements, and a number often lands far ahead of its heading.

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const RUNNING_HEADS: [&str; 5] = [
    "Usage Guideline",
    "Restriction summary",
    "Message Building Blocks",
    "Message Components",
    "Message Datatypes",
];
/// How many section numbers can come between an element's own and its statements.
const DISPLACED: usize = 8;

/// A line of the body, with its runs of white space made single.
pub(super) struct Line {
    /// In the file, from 1.
    pub number: usize,
    pub text: String,
    /// Whether it starts with a section number.
    pub is_heading: bool,
}

#[derive(Default)]
pub(super) struct Pages {
    pub lines: Vec<Line>,
    /// The line of each footer whose page number can be read, and that number.
    pub footers: Vec<(usize, usize)>,
    /// The date that the footers give.
    pub date: Option<String>,
    /// Each section number with its line.
    sections: Vec<(usize, Vec<usize>)>,
}

impl Pages {
    pub(super) fn read(text: &str, message: &str) -> Self {
        let mut pages = Self::default();
        let title = format!(" {message} - ");
        let mut lines =
            (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).peekable();
        let page_number = |text: &str| text.trim().parse::<usize>().ok();
        while let Some((number, line)) = lines.next() {
            let words: Vec<_> = line.split_whitespace().collect();
            let (first, text) = (words[0], words.join(" "));
            // An odd page ends in the date and its number, an even one in its number and the title.
            let footer = match words[..] {
                [day, month, year] | [day, month, year, _] if is_date(day, month, year) => {
                    pages.date.get_or_insert_with(|| words[..3].join(" "));
                    let below = || Some(lines.next_if(|(_, next)| page_number(next).is_some())?.1);
                    Some(words.get(3).copied().or_else(below).and_then(page_number))
                }
                _ if text.contains(&title) => Some(page_number(first).or_else(|| {
                    page_number(&pages.lines.pop_if(|last| page_number(&last.text).is_some())?.text)
                })),
                _ => None,
            };
            if let Some(page) = footer {
                pages.footers.extend(page.map(|page| (number, page)));
                continue;
            }
            let section = section(first).filter(|_| words.len() <= 3);
            let is_heading = section.is_some();
            pages.sections.extend(section.map(|section| (number, section)));
            let is_bare_heading = is_heading && words.len() == 1;
            if !is_bare_heading && !RUNNING_HEADS.contains(&text.as_str()) {
                pages.lines.push(Line { number, text, is_heading });
            }
        }
        pages
    }

    /// The section of a statement at `line`. An element's number ends in its position within its
    /// parent, and has two parts for a building block and three for the rest.
    pub(super) fn section(&self, line: usize, position: usize, is_block: bool) -> Option<String> {
        let before = &self.sections[..self.sections.partition_point(|(at, _)| *at < line)];
        let mut recent = before.iter().rev().take(DISPLACED).map(|(_, section)| section);
        let parts = if is_block { 2 } else { 3 };
        let own =
            recent.find(|section| section.len() == parts && section[parts - 1] == position)?;
        Some(format!("Section {}", own.iter().map(usize::to_string).collect::<Vec<_>>().join(".")))
    }
}

fn is_date(day: &str, month: &str, year: &str) -> bool {
    day.parse::<u8>().is_ok() && MONTHS.contains(&month) && year.parse::<u16>().is_ok()
}

fn section(word: &str) -> Option<Vec<usize>> {
    let parts: Vec<_> = word.split('.').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    matches!(parts.len(), 2 | 3).then_some(parts)
}
