//! Tables and dates, whatever they stand for.

mod dates;
