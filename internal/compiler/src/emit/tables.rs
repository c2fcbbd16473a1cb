//! The tables, as constants.

use lexgen_runtime::internal::Sections;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::tables::TableData;

/// `Vocabulary::stored_tables`. `v2` names the runtime's module, and nothing else may be taken to be in scope.
pub fn function(v2: &Ident, tables: &TableData) -> TokenStream {
    let header = header(tables);
    let (sections, mode_names) =
        (tables.sections.list().map(|bytes| Literal::byte_string(bytes)), &tables.mode_names);
    quote! {
        #[inline]
        fn stored_tables() -> #v2::Tables<'static> {
            static TABLES: #v2::TablesV2 = #v2::TablesV2::new(#header, &[#(#sections),*], &[#(#mode_names),*]);
            #v2::Tables::V2(&TABLES)
        }
    }
}

/// `Lex::RULES`.
pub(super) fn rules(v2: &Ident, tables: &TableData) -> TokenStream {
    let rules = rules_value(v2, tables);
    quote!(const RULES: #v2::Option_<#v2::Rules<'static>> = #v2::Some_(#rules);)
}

/// A constant expression of the type `Rules`.
pub fn rules_value(v2: &Ident, tables: &TableData) -> TokenStream {
    let Sections { rules, singles, .. } = &tables.sections;
    let (header, [records, singles]) = (header(tables), [rules, singles].map(|it| Literal::byte_string(it)));
    quote!(#v2::Rules::new(#header, #records, #singles))
}

fn header(tables: &TableData) -> Literal {
    Literal::byte_string(tables.header.encode().map(u32::to_le_bytes).as_flattened())
}
