//! Writes the tables as constants.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::tables::TableData;

/// The items `static __TABLES` and `const __FEATURES`, and those that they need. `v2` names the runtime's module,
/// and nothing else may be taken to be in scope.
pub fn items(v2: &Ident, tables: &TableData) -> TokenStream {
    let header = Literal::byte_string(tables.header.encode().map(u32::to_le_bytes).as_flattened());
    let (mut statics, mode_names) = (TokenStream::new(), &tables.mode_names);
    let section = |(place, bytes): (usize, Option<&Vec<u8>>)| {
        let Some(bytes) = bytes.filter(|it| !it.is_empty()) else { return quote!(b"") };
        let literal = Literal::byte_string(bytes);
        if !tables.sections.hot().into_iter().any(|hot| std::ptr::eq(hot, bytes)) {
            return quote!(#literal);
        }
        let (name, len) = (format_ident!("__SECTION_{place}"), Literal::usize_unsuffixed(bytes.len()));
        statics.extend(quote!(static #name: #v2::Aligned<#len> = #v2::Aligned(*#literal);));
        quote!(&#name.0)
    };
    let sections = Vec::from_iter(tables.sections.list().enumerate().map(section));
    quote! {
        #statics
        const __HEADER: &[#v2::u8_] = #header;
        const __SECTIONS: &[&[#v2::u8_]] = &[#(#sections),*];
        const __FEATURES: &#v2::Features = &#v2::Features::new(__HEADER, __SECTIONS);
        static __TABLES: #v2::TablesV2 = #v2::TablesV2::new(__HEADER, __SECTIONS, &[#(#mode_names),*]);
    }
}
