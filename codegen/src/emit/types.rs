//! A type of the schema in its three forms: in views and rules, in structs, and in the tables.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Emitter, names::ident};
use crate::model::{
    AggregateKind, AggregateType, EntityId, Expression, Kind, Named, Shape, Type, TypeId, Width,
};

/// The Rust type that a value has in views and rules.
#[derive(Clone, Debug, PartialEq)]
pub enum Repr {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String,
    Binary,
    Entity(EntityId),
    Enumeration(TypeId),
    Select(TypeId),
    Aggregate(AggregateKind, Box<Repr>),
    Generic,
}

impl Repr {
    pub fn borrows(&self) -> bool {
        use Repr::*;
        !matches!(self, Integer | Real | Number | Boolean | Logical | Enumeration(_))
    }
}

impl Emitter<'_> {
    pub(super) fn repr(&self, ty: &Type) -> Repr {
        match self.schema.shape(ty) {
            Shape::Integer => Repr::Integer,
            Shape::Real => Repr::Real,
            Shape::Number => Repr::Number,
            Shape::Boolean => Repr::Boolean,
            Shape::Logical => Repr::Logical,
            Shape::String => Repr::String,
            Shape::Binary => Repr::Binary,
            Shape::Entity(id) => Repr::Entity(id),
            Shape::Enumeration(id, _) => Repr::Enumeration(id),
            Shape::Select(id, _) => Repr::Select(id),
            Shape::Aggregate(aggregate) => {
                Repr::Aggregate(aggregate.kind, self.repr(&aggregate.element).into())
            }
            Shape::Generic | Shape::Indeterminate => Repr::Generic,
        }
    }

    /// `lifetime` is `'m` or `'_`.
    pub(super) fn view_type(&self, repr: &Repr, lifetime: &TokenStream) -> TokenStream {
        match repr {
            Repr::Integer => quote!(i64),
            Repr::Real => quote!(f64),
            Repr::Number => quote!(Number),
            Repr::Boolean => quote!(bool),
            Repr::Logical => quote!(Logical),
            Repr::String if lifetime.to_string() == "'_" => quote!(&str),
            Repr::String => quote!(&#lifetime str),
            Repr::Binary => quote!(BinaryRef<#lifetime>),
            Repr::Generic => quote!(Value<#lifetime>),
            Repr::Entity(id) => {
                let view = self.names.view(*id);
                quote!(#view<#lifetime>)
            }
            Repr::Enumeration(id) => {
                let name = self.names.ty(*id);
                quote!(#name)
            }
            Repr::Select(id) => {
                let name = self.names.ty(*id);
                quote!(Select<#lifetime, #name>)
            }
            Repr::Aggregate(kind, element) => {
                let name = if *kind == AggregateKind::Any {
                    "Aggregate".to_owned()
                } else {
                    format!("{kind:?}")
                };
                let (name, element) = (ident(&name), self.view_type(element, lifetime));
                quote!(#name<#lifetime, #element>)
            }
        }
    }

    pub(super) fn field_type(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::String(_) => quote!(String),
            Type::Binary(_) => quote!(Binary),
            Type::Generic | Type::Indeterminate => quote!(OwnedValue),
            // An extensible type that nothing extends has no value that a field could hold.
            _ if self.schema.is_empty_type(ty) => quote!(OwnedValue),
            Type::Entity(id) => {
                let name = self.names.entity(*id);
                quote!(Id<#name>)
            }
            Type::Defined(id) => {
                let name = self.names.ty(*id);
                quote!(#name)
            }
            Type::Aggregate(aggregate) => {
                let element = self.field_type(&aggregate.element);
                if aggregate.optional {
                    quote!(Vec<Option<#element>>)
                } else {
                    quote!(Vec<#element>)
                }
            }
            simple => self.view_type(&self.repr(simple), &quote!('_)),
        }
    }

    pub(super) fn type_id(&self, named: Named) -> TokenStream {
        let constant = self.names.constant(named);
        quote!(id::#constant)
    }

    pub(super) fn table_type(&self, ty: &Type) -> TokenStream {
        let width = |width: &Option<Width>| match *width {
            None => quote!(table::Width::Any),
            Some(Width { width, fixed }) => {
                let (variant, width) =
                    (ident(if fixed { "Fixed" } else { "AtMost" }), Literal::u32_unsuffixed(width));
                quote!(table::Width::#variant(#width))
            }
        };
        let (variant, content) = match ty {
            Type::String(limit) => ("String", width(limit)),
            Type::Binary(limit) => ("Binary", width(limit)),
            Type::Entity(id) => ("Named", self.type_id(Named::Entity(*id))),
            Type::Defined(id) => ("Named", self.type_id(Named::Type(*id))),
            Type::Aggregate(aggregate) => ("Aggregate", self.table_aggregate(aggregate)),
            Type::Generic | Type::Indeterminate => return quote!(table::Type::Generic),
            simple => {
                let variant = ident(&format!("{simple:?}"));
                return quote!(table::Type::#variant);
            }
        };
        let variant = ident(variant);
        quote!(table::Type::#variant(#content))
    }

    fn table_aggregate(&self, aggregate: &AggregateType) -> TokenStream {
        let bound =
            |bound: i64| Literal::i64_unsuffixed(bound.clamp(i32::MIN.into(), i32::MAX.into()));
        let (lower, upper) = aggregate.constant_bounds();
        let (lower, element) = (bound(lower.unwrap_or(0)), self.table_type(&aggregate.element));
        let upper = upper.map(bound).map_or(quote!(None), |upper| quote!(Some(#upper)));
        let kind =
            if aggregate.kind == AggregateKind::Any { AggregateKind::List } else { aggregate.kind };
        let constructor = ident(&format!("{kind:?}").to_lowercase());
        let unique = aggregate.unique.then(|| quote!(.unique()));
        let sparse = aggregate.optional.then(|| quote!(.sparse()));
        let varying = [("with_lower", &aggregate.lower), ("with_upper", &aggregate.upper)].map(
            |(method, bound)| {
                let Kind::Bound(id, _) = bound.as_ref()?.kind else { return None };
                let (method, function) = (ident(method), self.names.bound(id));
                Some(quote!(.#method(functions::#function)))
            },
        );
        quote!(&table::AggregateType::#constructor(#lower, #upper, #element) #unique #sparse #(#varying)*)
    }

    /// What Rust's type does not show: the declared type, with its bounds.
    pub(super) fn type_doc(&self, ty: &Type) -> String {
        match ty {
            Type::Entity(id) => format!("[`{}`]", self.names.entity(*id)),
            Type::Defined(id) => format!("[`{}`]", self.names.ty(*id)),
            Type::String(Some(Width { width, fixed }))
            | Type::Binary(Some(Width { width, fixed })) => {
                let (noun, unit) = if matches!(ty, Type::String(_)) {
                    ("string", "characters")
                } else {
                    ("binary", "bits")
                };
                format!("{noun} of {} {width} {unit}", if *fixed { "exactly" } else { "at most" })
            }
            Type::Aggregate(aggregate) => {
                let varies = |bound: &Expression| matches!(bound.kind, Kind::Bound(..));
                let size = match (aggregate.kind, aggregate.constant_bounds()) {
                    _ if aggregate.lower.iter().chain(&aggregate.upper).any(varies) => {
                        format!(
                            "`[{}]` ",
                            self.schema.spell_bounds(aggregate).join(":").replace('`', "'")
                        )
                    }
                    (AggregateKind::Array, (Some(first), Some(last))) => {
                        format!("{} ", i128::from(last) - i128::from(first) + 1)
                    }
                    (AggregateKind::Array, _) | (_, (None | Some(0), None)) => String::new(),
                    (_, (Some(least), None)) => format!("{least} or more "),
                    (_, (least, Some(most))) if least == Some(most) => format!("{most} "),
                    (_, (least, Some(most))) => format!("{} to {most} ", least.unwrap_or(0)),
                };
                let kind = if aggregate.kind == AggregateKind::Any {
                    "aggregate".to_owned()
                } else {
                    format!("{:?}", aggregate.kind).to_lowercase()
                };
                let distinct = if aggregate.unique { "distinct " } else { "" };
                format!("{kind} of {size}{distinct}{}", self.type_doc(&aggregate.element))
            }
            simple => self.schema.describe(simple).to_lowercase(),
        }
    }
}
