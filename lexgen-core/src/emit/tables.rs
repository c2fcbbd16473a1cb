//! The tables, as constants.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use crate::tables::TableData;

/// `Vocabulary::stored_tables`. `v2` names the runtime's module, and nothing else may be taken to be in scope.
pub(crate) fn function(v2: &Ident, tables: &TableData) -> TokenStream {
    let header = Literal::byte_string(tables.header.encode().map(u32::to_le_bytes).as_flattened());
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
