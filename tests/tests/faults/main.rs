//! Faults that users have met, each with the right value and with its neighbours.

mod editing;
mod ends;
mod growth;
mod panics;
mod shared_modes;
mod steering;
mod streams;
mod work_ahead;
