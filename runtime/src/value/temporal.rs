//! Dates and times as they were written: `Z`, `+00:00` and no zone all stay what they are.

use std::cmp::Ordering;

use compact_str::CompactString;

use super::Moment;
use crate::tables::Primitive;

macro_rules! temporal {
    ($(#[$doc:meta])* $name:ident: $($field:ident),*) => {
        $(#[$doc])*
        ///
        /// It keeps its zone or the lack of one. `==` compares spellings, and
        /// [`compare`](Self::compare) compares moments.
        #[derive(Clone, PartialEq, Eq, Hash)]
        pub struct $name(CompactString);

        super::spelled!($name, $name);

        impl $name {
            $(temporal!(@field $field);)*

            /// The zone in minutes east of UTC, if one was written.
            pub fn offset_minutes(&self) -> Option<i16> {
                self.moment().offset
            }

            /// The order in time. There is none if only one has a zone and they are within 14
            /// hours of each other.
            pub fn compare(&self, other: &Self) -> Option<Ordering> {
                self.moment().compare(&other.moment())
            }

            pub(super) fn moment(&self) -> Moment<'_> {
                Moment::parse(Primitive::$name, &self.0).unwrap_or_default()
            }
        }
    };
    (@field year) => {
        /// The year, which is never zero.
        pub fn year(&self) -> i64 {
            self.moment().year
        }
    };
    (@field fraction) => {
        /// The digits after the seconds' point, as written.
        pub fn fraction(&self) -> &str {
            self.moment().fraction
        }
    };
    (@field $field:ident) => {
        #[doc = concat!("The ", stringify!($field), ", as written.")]
        pub fn $field(&self) -> u8 {
            self.moment().$field
        }
    };
}

temporal! {
    /// A day, such as `2026-03-02`.
    Date: year, month, day
}
temporal! {
    /// A day and a time, such as `2026-03-10T20:00:00`.
    DateTime: year, month, day, hour, minute, second, fraction
}
temporal! {
    /// A time of day, such as `20:00:00Z`.
    Time: hour, minute, second, fraction
}
temporal! {
    /// A year, such as `2026`.
    Year: year
}
temporal! {
    /// A month of one year, such as `2026-03`.
    YearMonth: year, month
}
temporal! {
    /// A month of any year, such as `--03`.
    Month: month
}
