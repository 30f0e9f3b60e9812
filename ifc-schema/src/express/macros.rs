//! The trait implementations of generated types. They are the same for all, and of no interest
//! to someone who reads a generated file.
//!
//! Each function here is checked anew for every type of a schema, which is most of what a build
//! costs. So there are few, and each is one call into generic code.

/// Ties a marker to its schema.
#[doc(hidden)]
#[macro_export]
macro_rules! __version {
    ($marker:ident, $schema:path) => {
        impl $crate::Version for $marker {
            const SCHEMAS: &'static [&'static $crate::schema::Schema] = &[&$schema];
        }

        impl $crate::SingleVersion for $marker {}
    };
}

/// Ties together the struct and the view of an entity.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity {
    (
        $name:ident in $version:ident = $id:expr;
        view $view:ident: $parent:ident;
        $(concrete $concrete:ident;)?
        supertypes [$($supertype:ident),* $(,)?];
        selects [$($select:ident as $member:ident),* $(,)?];
        fields [$($field:ident),* $(,)?];
    ) => {
        impl $crate::Entity for $name {
            type Version = $version;
            type Ref<'m> = $view<'m>;
        }

        $(impl $crate::Concrete for $concrete {})?
        $(impl $crate::SubtypeOf<$supertype> for $name {})*
        $(impl $crate::MemberOf<$select> for $name {
            type Member = $member;
        })*

        impl $crate::express::Record for $name {
            #[inline]
            fn read(_fields: &mut $crate::express::Fields<'_>) -> Self {
                Self { $($field: _fields.take()),* }
            }

            #[inline]
            fn fields(&self) -> ::std::vec::Vec<&dyn $crate::express::Field> {
                $crate::express::list_fields(&[$(&self.$field),*])
            }
        }

        // Derived, these would be compiled field by field for every entity.
        impl ::core::clone::Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                $crate::express::clone_record(self)
            }
        }

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::express::debug_record(self, stringify!($name), stringify!($($field)*), f)
            }
        }

        impl ::core::cmp::PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::express::equal_records(self, other)
            }
        }

        $crate::__serialize!(record $name [$($field)*]);

        impl $view<'_> {
            /// A reference that outlasts this borrow of the model.
            #[inline]
            pub fn to_id(self) -> $crate::Id<$name> {
                $crate::express::id_of(self)
            }
        }

        $crate::__view!($view: $parent = Declared($id));
    };
}

/// Gives an enumeration its items by name.
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    ($name:ident $(= $id:expr)?; $($variant:ident = $item:literal,)*) => {
        impl $name {
            /// All items, in the schema's order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];
            const NAMES: &'static [&'static str] = &[$($item),*];

            /// The item's name in the schema and in files, in upper case.
            #[inline]
            pub const fn as_str(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }

        impl ::core::cmp::Eq for $name {}

        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::express::debug_item(stringify!($($variant)*), *self as usize, f)
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl ::core::str::FromStr for $name {
            type Err = $crate::Error;

            #[inline]
            fn from_str(text: &str) -> ::core::result::Result<Self, $crate::Error> {
                $crate::express::parse_item(stringify!($name), Self::NAMES, Self::ALL, text)
            }
        }

        $(impl $crate::express::Declared for $name {
            const ID: $crate::schema::TypeId = $id;
        })?

        impl<'m> $crate::express::Datum<'m> for $name {
            #[inline]
            fn from_value(value: $crate::Value<'m>) -> ::core::option::Option<Self> {
                match $crate::express::enumeration_item(Self::NAMES, value) {
                    Some(position) => Some(Self::ALL[position]),
                    None => None,
                }
            }

            #[inline]
            fn into_value(self) -> $crate::Value<'m> {
                $crate::Value::Item(Self::NAMES[self as usize])
            }
        }

        impl $crate::express::EnumerationItem for $name {
            const FIRST: Self = Self::ALL[0];
        }

        $crate::__serialize!(value $name);
    };
}

/// Gives a select a conversion from each of its members.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    (
        $name:ident = $id:expr;
        entities [$($entity:ident),* $(,)?];
        types [$($ty:ident = $spelling:literal),* $(,)?];
    ) => {
        impl $crate::express::Declared for $name {
            const ID: $crate::schema::TypeId = $id;
        }

        impl $crate::express::Stored for $name {
            #[inline]
            fn read(_value: $crate::Value<'_>) -> ::core::option::Option<Self> {
                $(if let Some(id) = $crate::express::Stored::read(_value) {
                    return Some(Self::$entity(id));
                })*
                $(if let Some(member) = $crate::express::read_member(_value) {
                    return Some(Self::$ty(member));
                })*
                None
            }

            #[inline]
            fn write(&self) -> $crate::OwnedValue {
                match *self {
                    $(Self::$entity(id) => id.into(),)*
                    $(Self::$ty(ref member) => $crate::express::write_member($spelling, member),)*
                }
            }

            #[inline]
            fn blank() -> Self {
                $crate::__first_member!($($entity)* $($ty)*)
            }
        }

        $crate::__serialize!(value $name);

        $(impl ::core::convert::From<$crate::Id<$entity>> for $name {
            #[inline]
            fn from(id: $crate::Id<$entity>) -> Self {
                Self::$entity(id)
            }
        })*

        $(impl ::core::convert::From<$ty> for $name {
            #[inline]
            fn from(member: $ty) -> Self {
                Self::$ty(member)
            }
        })*
    };
}

/// Gives a newtype its checked constructor and, if it has no rules, conversions.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype {
    ($name:ident($inner:ty) in $schema:path = $id:expr; $(from $from:ty;)*) => {
        impl $name {
            /// Makes a value that the validator accepts.
            ///
            /// # Errors
            ///
            /// If it breaks a rule, a width or a bound of this type.
            #[inline]
            pub fn new(value: impl ::core::convert::Into<$inner>) -> ::core::result::Result<Self, $crate::Error> {
                let value = value.into();
                $crate::express::check(&$schema, $id, &$crate::express::Stored::write(&value))?;
                Ok(Self(value))
            }
        }

        impl $crate::express::Declared for $name {
            const ID: $crate::schema::TypeId = $id;
        }

        impl $crate::express::Stored for $name {
            #[inline]
            fn read(value: $crate::Value<'_>) -> ::core::option::Option<Self> {
                Some(Self($crate::express::Stored::read(value)?))
            }

            #[inline]
            fn write(&self) -> $crate::OwnedValue {
                $crate::express::Stored::write(&self.0)
            }

            #[inline]
            fn blank() -> Self {
                Self($crate::express::Stored::blank())
            }
        }

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::express::display_stored(self, f)
            }
        }

        $crate::__serialize!(value $name);

        $(impl ::core::convert::From<$from> for $name {
            #[inline]
            fn from(value: $from) -> Self {
                Self(value.into())
            }
        })*
    };
}

/// A blank value of a select's first member.
#[doc(hidden)]
#[macro_export]
macro_rules! __first_member {
    () => {
        unreachable!("no field is of a select without members")
    };
    ($first:ident $($rest:ident)*) => {
        Self::$first($crate::express::Stored::blank())
    };
}

/// Lets serde write a struct or a value.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize {
    (record $name:ident [$($field:ident)*]) => {
        $crate::__serialize!($name by serialize_record(stringify!($name), stringify!($($field)*)));
    };
    (value $name:ident) => {
        $crate::__serialize!($name by serialize_stored());
    };
    ($name:ident by $function:ident($($argument:expr),*)) => {
        impl $crate::express::serde::Serialize for $name {
            #[inline]
            fn serialize<__S: $crate::express::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::express::serde::$function(self, $($argument,)* serializer)
            }
        }
    };
}

/// Without the feature it does nothing, so generated code need not know of it.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize {
    ($($ignored:tt)*) => {};
}

/// The rule of an entity, as the tables call it. A closure would be compiled as two functions, and
/// so would this if it made the view by its own `wrap`.
#[doc(hidden)]
#[macro_export]
macro_rules! __on_view {
    ($view:ident, $rule:path) => {{
        fn __on_view(instance: $crate::Instance<'_>) -> $crate::Logical {
            $rule(super::$view($crate::express::View::wrap(instance)))
        }
        __on_view
    }};
}

/// Makes a view of the `common` module.
#[doc(hidden)]
#[macro_export]
macro_rules! __shared_view {
    ($name:ident: $parent:ident = $module:ident::$keys:ident::$key:ident) => {
        $crate::__view!($name: $parent = Shared($module::$keys::key, $module::$keys::$key as _));

        impl<'m> $crate::SharedView<'m> for $name<'m> {}
    };
}

/// Makes an enum whose variants stand for keys. A static for each key would be slower to compile.
#[doc(hidden)]
#[macro_export]
macro_rules! __keys {
    ($name:ident for $key:ident by $new:expr; $($variant:ident = $spellings:expr,)*) => {
        pub enum $name { $($variant),* }

        impl $name {
            #[inline]
            pub fn key(variant: usize) -> &'static $key {
                static SPELLINGS: &[&[&str]] = &[$(&$spellings),*];
                static KEYS: ::std::sync::LazyLock<::std::vec::Vec<$key>> =
                    ::std::sync::LazyLock::new(|| SPELLINGS.iter().copied().map($new).collect());
                &KEYS[variant]
            }
        }

        impl ::core::convert::From<$name> for &'static $key {
            #[inline]
            fn from(variant: $name) -> Self {
                $name::key(variant as usize)
            }
        }
    };
}

/// Makes a view stand for the one that it wraps.
#[doc(hidden)]
#[macro_export]
macro_rules! __view {
    ($view:ident: $parent:ident = $($viewed:tt)*) => {
        impl<'m> $crate::express::View<'m> for $view<'m> {
            const OF: $crate::express::Viewed = $crate::express::Viewed::$($viewed)*;

            #[inline]
            fn wrap(instance: $crate::Instance<'m>) -> Self {
                Self($crate::express::View::wrap(instance))
            }
        }

        // Derived, it would come with a third trait and an assertion.
        impl ::core::clone::Clone for $view<'_> {
            #[inline]
            fn clone(&self) -> Self {
                *self
            }
        }

        impl ::core::marker::Copy for $view<'_> {}

        impl<'m> ::core::ops::Deref for $view<'m> {
            type Target = $parent<'m>;

            #[inline]
            fn deref(&self) -> &$parent<'m> {
                &self.0
            }
        }

        impl ::core::cmp::PartialEq for $view<'_> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                ::core::cmp::PartialEq::eq(&self.0, &other.0)
            }
        }

        impl ::core::cmp::Eq for $view<'_> {}

        impl ::core::hash::Hash for $view<'_> {
            #[inline]
            fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H) {
                ::core::hash::Hash::hash(&self.0, state)
            }
        }

        impl ::core::fmt::Display for $view<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }

        impl ::core::fmt::Debug for $view<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }
    };
}

/// Ties the struct of a set, of a complex property or the enum of an enumeration to its definition.
#[doc(hidden)]
#[macro_export]
macro_rules! __properties {
    (set $name:ident = $template:expr; [$($field:ident),* $(,)?]) => {
        impl $crate::properties::PropertySet for $name {
            const TEMPLATE: &'static $crate::properties::SetTemplate = &$template;

            #[inline]
            fn fields(&mut self) -> Vec<&mut dyn $crate::express::PropertyField> {
                vec![$(&mut self.$field),*]
            }
        }
    };
    (complex $name:ident; [$($field:ident),* $(,)?]) => {
        impl $crate::express::PropertyField for $name {
            #[inline]
            fn load(&mut self, value: &$crate::properties::PropertyValue, template: &$crate::properties::Template) {
                $crate::express::load_complex(vec![$(&mut self.$field),*], value, template);
            }

            #[inline]
            fn store(&mut self, template: &$crate::properties::Template) -> Option<$crate::properties::PropertyValue> {
                $crate::express::store_complex(vec![$(&mut self.$field),*], template)
            }
        }
    };
    (enumeration $name:ident = $items:expr; [$($variant:ident),* $(,)?]) => {
        impl $name {
            /// All items, in the order of the definition.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The item as a property holds it.
            #[inline]
            pub const fn as_str(self) -> &'static str {
                $items[self as usize]
            }
        }

        impl $crate::express::Scalar for $name {
            #[inline]
            fn from_owned(value: &$crate::OwnedValue) -> Option<Self> {
                Some(Self::ALL[$crate::express::item_position($items, value)?])
            }

            #[inline]
            fn to_owned_value(&self) -> $crate::OwnedValue {
                self.as_str().into()
            }
        }
    };
}

/// Gives each name a constant with its place in the list.
#[doc(hidden)]
#[macro_export]
macro_rules! __indices {
    ($ty:ident: $($name:ident,)*) => {
        #[allow(non_camel_case_types)]
        enum Index { $($name),* }

        $(pub const $name: $ty = $ty(Index::$name as _);)*
    };
}
