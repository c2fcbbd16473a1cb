//! The macro that gives an enum of kinds its methods and its type of sets.
//!
//! Users commit code that calls it, so its input stays as it is. Its output lands in the user's scope, so it
//! imports all that it names. A variant may have any name, so it says neither `Kind::ALL` nor `Self::Error`.

#[doc(hidden)]
#[macro_export]
macro_rules! __kinds {
    (
        $visibility:vis enum $kind:ident[$count:literal] of $token:ident as $token_type:ty {
            $($variant:ident = $index:literal),*
        }
        sets { $($set:ident = [$($member:ident),*]),* }
        literals { $($case:ident $literal:literal => $owner:ident),* }
    ) => {
        const _: () = {
            use ::core::primitive::{bool, str, u16, usize};
            use ::core::{clone, cmp, convert, default, fmt, hash, iter, marker, ops, option, result};

            // These hide any constant of the user's that would turn a variable into a pattern.
            fn case() {}
            fn f() {}
            fn index() {}
            fn kind() {}
            fn kinds() {}
            fn literal() {}
            fn other() {}
            fn rest() {}
            fn set() {}
            fn text() {}
            fn token() {}

            const __WORDS: usize = usize::div_ceil($count, 64);
            const __KINDS: &[$kind; $count] = &[$($kind::$variant),*];

            impl $kind {
                /// All kinds, in order.
                $visibility const ALL: [Self; $count] = *__KINDS;
                $(
                    #[doc = ::core::concat!("The kinds whose rules have `sets(", ::core::stringify!($set), ")`.")]
                    $visibility const $set: $crate::KindSet<Self> = __KindSet::of(&[$($kind::$member),*]);
                )*
            }

            $crate::__kinds!(@methods $visibility $kind, $token, $token_type, $($variant = $index),*);
            $crate::__kinds!(@literals $visibility $kind, $($case $literal => $owner),*);
            $crate::__kinds!(@conversions $kind, $token_type);
            $crate::__kinds!(@set $visibility $kind);
            $crate::__kinds!(@set_traits $kind);
        };
    };

    (@methods $visibility:vis $kind:ident, $token:ident, $token_type:ty, $($variant:ident = $index:literal),*) => {
        // These are not methods, because a variant named `of` would hide `Kind::of`.
        #[inline]
        const fn __kind_of(token: &$token_type) -> $kind {
            match *token { $($token::$variant { .. } => $kind::$variant,)* }
        }

        #[inline(always)]
        const fn __kind_at(index: u16) -> option::Option<$kind> {
            match index {
                $($index => option::Option::Some($kind::$variant),)*
                _ => option::Option::None,
            }
        }

        impl $kind {
            /// The kind of a token.
            #[inline]
            $visibility const fn of(token: &$token_type) -> Self {
                __kind_of(token)
            }

            /// The number of this kind. Kinds are numbered from 0, in the order of their first mention.
            #[inline(always)]
            $visibility const fn index(self) -> u16 {
                self as u16
            }

            /// The kind with this number, if there is one.
            #[inline(always)]
            $visibility const fn from_index(index: u16) -> option::Option<Self> {
                __kind_at(index)
            }

            /// The name of the variant.
            $visibility const fn name(self) -> &'static str {
                <$token_type as $crate::Vocabulary>::NAMES[self as usize]
            }

            /// The text of this kind, if it always is one literal.
            $visibility const fn literal(self) -> option::Option<&'static str> {
                <$token_type as $crate::Vocabulary>::LITERALS[self as usize]
            }

            /// What messages call this kind: its label, or else its literal in backticks, or else its name.
            $visibility const fn label(self) -> &'static str {
                <$token_type as $crate::Lex<'_>>::LABELS[self as usize]
            }

            /// The set of these kinds.
            #[inline(always)]
            $visibility const fn set(kinds: &[Self]) -> $crate::KindSet<Self> {
                __KindSet::of(kinds)
            }
        }
    };

    (@literals $visibility:vis $kind:ident, $($case:ident $literal:literal => $owner:ident),*) => {
        impl $kind {
            /// The kind that has this text among its literals, in any case if its rule ignores case.
            #[inline]
            $visibility fn from_literal(text: &str) -> option::Option<Self> {
                const __LITERALS: &[($crate::internal::Case, &str, $kind)] =
                    &[$(($crate::internal::Case::$case, $literal, $kind::$owner)),*];
                for &(case, literal, kind) in __LITERALS {
                    if case.matches(literal, text) {
                        return option::Option::Some(kind);
                    }
                }
                option::Option::None
            }
        }
    };

    (@conversions $kind:ident, $token_type:ty) => {
        impl $crate::TokenKind for $kind {
            type Set = __KindSet;

            #[inline(always)]
            fn is_in(index: u16, set: &__KindSet) -> bool {
                set.0.contains(index)
            }

            #[inline]
            fn label_of(kind: Self) -> &'static str {
                kind.label()
            }
        }

        impl $crate::HasKind for $token_type {
            type Kind = $kind;

            #[inline]
            fn kind_of(token: &Self) -> $kind {
                __kind_of(token)
            }
        }

        impl fmt::Display for $kind {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.label())
            }
        }

        impl convert::From<&$token_type> for $kind {
            #[inline]
            fn from(token: &$token_type) -> Self {
                __kind_of(token)
            }
        }

        impl convert::From<$kind> for u16 {
            #[inline(always)]
            fn from(kind: $kind) -> Self {
                kind as u16
            }
        }

        impl convert::From<$kind> for $crate::Kind {
            #[inline]
            fn from(kind: $kind) -> Self {
                Self::new(kind as u16)
            }
        }

        impl convert::TryFrom<u16> for $kind {
            type Error = $crate::UnknownKind;

            #[inline(always)]
            fn try_from(index: u16) -> result::Result<Self, $crate::UnknownKind> {
                __kind_at(index).ok_or($crate::UnknownKind(index))
            }
        }
    };

    (@set $visibility:vis $kind:ident) => {
        /// The type that `lexgen_runtime::KindSet` stands for.
        #[derive(clone::Clone, marker::Copy, cmp::PartialEq, cmp::Eq, hash::Hash)]
        #[must_use]
        $visibility struct __KindSet($crate::internal::Bits<__WORDS>);

        impl __KindSet {
            /// No kind.
            $visibility const EMPTY: Self = Self($crate::internal::Bits::EMPTY);
            /// Every kind.
            $visibility const ALL: Self = Self::of(__KINDS);

            #[inline(always)]
            const fn of(mut kinds: &[$kind]) -> Self {
                let mut set = Self::EMPTY;
                while let [kind, rest @ ..] = kinds {
                    set = set.with(*kind);
                    kinds = rest;
                }
                set
            }

            /// The set with this kind.
            #[inline(always)]
            $visibility const fn with(self, kind: $kind) -> Self {
                Self(self.0.with(kind as u16))
            }

            /// The set without this kind.
            #[inline]
            $visibility const fn without(self, kind: $kind) -> Self {
                self.difference(Self::EMPTY.with(kind))
            }

            /// The kinds that are in either set.
            #[inline(always)]
            $visibility const fn union(self, other: Self) -> Self {
                Self(self.0.union(other.0))
            }

            /// The kinds that are in both sets.
            #[inline]
            $visibility const fn intersection(self, other: Self) -> Self {
                self.difference(self.difference(other))
            }

            /// The kinds that are not in the other set.
            #[inline]
            $visibility const fn difference(self, other: Self) -> Self {
                Self(self.0.difference(other.0))
            }

            /// All other kinds.
            #[inline]
            $visibility const fn complement(self) -> Self {
                Self::ALL.difference(self)
            }

            /// Whether the kind is in the set.
            #[inline(always)]
            $visibility const fn contains(&self, kind: $kind) -> bool {
                self.0.contains(kind as u16)
            }

            /// How many kinds the set has.
            #[inline]
            $visibility const fn len(&self) -> usize {
                self.0.count()
            }

            /// Whether the set has no kind.
            #[inline]
            $visibility const fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// The kinds in the set, in order.
            #[inline]
            $visibility fn iter(&self) -> $crate::internal::Members<$kind, __WORDS> {
                self.0.members()
            }
        }
    };

    (@set_traits $kind:ident) => {
        impl default::Default for __KindSet {
            #[inline(always)]
            fn default() -> Self {
                Self::EMPTY
            }
        }

        impl convert::From<$kind> for __KindSet {
            #[inline(always)]
            fn from(kind: $kind) -> Self {
                Self::EMPTY.with(kind)
            }
        }

        impl<__Other: convert::Into<__KindSet>> ops::BitOr<__Other> for __KindSet {
            type Output = Self;

            #[inline(always)]
            fn bitor(self, other: __Other) -> Self {
                self.union(__Other::into(other))
            }
        }

        impl<__Other: convert::Into<__KindSet>> ops::BitOr<__Other> for $kind {
            type Output = __KindSet;

            #[inline(always)]
            fn bitor(self, other: __Other) -> __KindSet {
                __Other::into(other).with(self)
            }
        }

        impl iter::IntoIterator for __KindSet {
            type Item = $kind;
            type IntoIter = $crate::internal::Members<$kind, __WORDS>;

            #[inline]
            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl iter::FromIterator<$kind> for __KindSet {
            fn from_iter<__Kinds: iter::IntoIterator<Item = $kind>>(kinds: __Kinds) -> Self {
                iter::Iterator::fold(__Kinds::into_iter(kinds), Self::EMPTY, Self::with)
            }
        }

        impl fmt::Debug for __KindSet {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_set().entries(self.iter()).finish()
            }
        }

        impl fmt::Display for __KindSet {
            #[inline]
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                $crate::internal::write_choices(
                    f,
                    $crate::internal::distinct(iter::Iterator::map(self.iter(), |kind| kind.label())),
                )
            }
        }
    };
}
