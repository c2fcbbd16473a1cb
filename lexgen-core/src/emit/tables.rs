//! The tables, as constants.

use lexgen_runtime::internal::Tables;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// `Vocabulary::tables`. `v2` names the runtime's module, and nothing else may be taken to be in scope.
pub(super) fn function(v2: &Ident, tables: &Tables<'_>) -> TokenStream {
    let Tables {
        kinds,
        max_depth,
        target_width,
        modes,
        rules,
        classes,
        states,
        choices,
        targets,
        hot_classes,
        hot,
        words,
    } = *tables;
    let [kinds, max_depth, target_width] =
        [kinds.into(), max_depth, target_width.into()].map(Literal::u32_unsuffixed);
    let [modes, rules, classes, states, choices, targets, hot_classes, hot, words] =
        [modes, rules, classes, states, choices, targets, hot_classes, hot.bytes(), words]
            .map(Literal::byte_string);
    quote! {
            #[inline]
            fn tables() -> &'static #v2::Tables<'static> {
                static HOT: #v2::HotTable<'static> = #v2::HotTable::new(#hot);
                static TABLES: #v2::Tables<'static> = #v2::Tables {
                    kinds: #kinds,
                    max_depth: #max_depth,
                    modes: #modes,
                    rules: #rules,
                    classes: #classes,
                    states: #states,
                    choices: #choices,
                    targets: #targets,
                    target_width: #target_width,
                    hot_classes: #hot_classes,
                    hot: &HOT,
                    words: #words,
                };
                &TABLES
            }
    }
}
