//! Reads the values of a facts file, for any market.

use std::ops::Range;

use serde::de::DeserializeOwned;
use toml::{Spanned, Value};

use crate::{Problem, clock::Calendar};

/// Values stay loose here, so that a date or a number may come with quotes or without.
pub(crate) type Loose = Spanned<Value>;

pub(crate) fn each<W, T, C: FromIterator<T>>(
    list: Option<Vec<W>>,
    read: impl Fn(&W) -> Result<T, Problem>,
) -> Result<Option<C>, Problem> {
    list.map(|list| list.iter().map(read).collect()).transpose()
}

pub(crate) struct Source<'a> {
    file: &'a str,
    line_ends: Vec<usize>,
}

impl<'a> Source<'a> {
    pub(crate) fn parse<W: DeserializeOwned>(
        file: &'a str,
        text: &str,
    ) -> Result<(Self, W), Problem> {
        let line_ends = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let source = Self { file, line_ends };
        let written =
            toml::from_str(text).map_err(|error| source.problem(error.span(), error.message()))?;
        Ok((source, written))
    }

    pub(crate) fn line(&self, span: Range<usize>) -> u64 {
        1 + self.line_ends.partition_point(|end| *end < span.start) as u64
    }

    pub(crate) fn problem(&self, span: Option<Range<usize>>, message: &str) -> Problem {
        Problem::new(self.file, span.map(|span| self.line(span)), message)
    }

    pub(crate) fn read<T>(
        &self,
        value: &Loose,
        expected: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Problem> {
        let text = match value.get_ref() {
            Value::String(text) => Some(text.clone()),
            Value::Integer(number) => Some(number.to_string()),
            Value::Datetime(moment) => Some(moment.to_string()),
            _ => None,
        };
        let found = value.get_ref();
        text.and_then(|text| parse(&text)).ok_or_else(|| {
            self.problem(Some(value.span()), &format!("expected {expected}, found {found}"))
        })
    }

    pub(crate) fn calendar(&self, holidays: Option<Vec<Loose>>) -> Result<Calendar, Problem> {
        let date = |text: &str| text.parse().ok().filter(|_| text.len() == 10);
        let holiday = |day: &Loose| self.read(day, "a date such as 2026-12-25", date);
        Ok(Calendar { holidays: each(holidays, holiday)? })
    }
}
