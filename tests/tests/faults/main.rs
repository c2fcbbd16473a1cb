//! Faults that users have met, each with the right value and with its neighbours.

mod editing;
mod ends;
mod failed_scans;
mod growth;
mod near_misses;
mod other_tools;
mod panics;
mod shared_modes;
mod steering;
mod streams;
mod tape;
mod trailing;
mod work_ahead;
