//! Compiles and runs the code in the manual.

#[doc = include_str!("../../docs/tutorial.md")]
mod tutorial {}

#[doc = include_str!("../../docs/language.md")]
mod language {}

#[doc = include_str!("../../docs/recipes.md")]
mod recipes {}

#[doc = include_str!("../../docs/parsers.md")]
mod parsers {}

#[doc = include_str!("../../docs/from-logos.md")]
mod from_logos {}

#[doc = include_str!("../../docs/from-flex.md")]
mod from_flex {}

#[doc = include_str!("../../docs/editors.md")]
mod editors {}

#[doc = include_str!("../../docs/search.md")]
mod search {}

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../lexgen-macro/README.md")]
mod macro_readme {}

#[doc = include_str!("../../lexgen-core/README.md")]
mod core_readme {}
