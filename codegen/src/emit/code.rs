//! A Rust expression together with its type.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::types::Repr;

#[derive(Clone)]
pub struct Code {
    pub tokens: TokenStream,
    pub repr: Repr,
    /// Whether it is an `Option`, in which `None` is `?`.
    pub is_optional: bool,
    pub binding: Binding,
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Or,
    And,
    Comparison,
    Prefix,
    /// A number, whose type must be spelled out before a method.
    Literal,
    Tight,
}

impl Code {
    pub fn plain(tokens: TokenStream, repr: Repr) -> Self {
        Self { tokens, repr, is_optional: false, binding: Binding::Tight }
    }

    pub fn optional(tokens: TokenStream, repr: Repr) -> Self {
        Self { is_optional: true, ..Self::plain(tokens, repr) }
    }

    pub fn with_binding(self, binding: Binding) -> Self {
        Self { binding, ..self }
    }

    /// Whether it is a `bool` that cannot be `?`.
    pub fn is_definite(&self) -> bool {
        self.repr == Repr::Boolean && !self.is_optional
    }

    /// In brackets, unless it binds at least as tightly as `binding`.
    pub fn operand(&self, binding: Binding) -> TokenStream {
        if self.binding >= binding { quote!(#self) } else { quote!((#self)) }
    }

    /// The expression before a `.method()`.
    pub fn receiver(&self) -> TokenStream {
        if self.binding != Binding::Literal {
            return self.operand(Binding::Tight);
        }
        let typed = self.suffixed();
        if typed.to_string().starts_with('-') { quote!((#typed)) } else { typed }
    }

    /// A literal number, with its type spelled out.
    pub fn suffixed(&self) -> TokenStream {
        let text = self.tokens.to_string().replace(' ', "");
        let typed = format!("{text}_{}", if self.repr == Repr::Real { "f64" } else { "i64" });
        typed.parse().expect("a number with a suffix is a token")
    }

    /// `self.call`, which gives an `Option` of `repr`.
    pub fn then(&self, call: TokenStream, repr: Repr) -> Self {
        let receiver = self.receiver();
        Self::optional(quote!(#receiver.#call), repr)
    }

    /// `self.call`, which gives a `repr` that is never `?`.
    pub fn then_plain(&self, call: TokenStream, repr: Repr) -> Self {
        Self { is_optional: false, ..self.then(call, repr) }
    }

    pub fn to_option(&self) -> TokenStream {
        if self.is_optional { quote!(#self) } else { quote!(Some(#self)) }
    }

    pub fn to_value(&self) -> TokenStream {
        match (&self.repr, self.is_optional) {
            (Repr::Generic, false) => quote!(#self),
            _ => self.then(quote!(to_value()), Repr::Generic).tokens,
        }
    }

    /// As a `bool`, a `Logical`, or an `Option` of one.
    pub fn to_truth(&self) -> Self {
        match self.repr {
            Repr::Boolean | Repr::Logical => self.clone(),
            _ => self.then(quote!(convert::<Logical>()), Repr::Logical),
        }
    }

    /// As a `Logical`, in which `?` is `UNKNOWN`.
    pub fn to_logical(&self) -> Self {
        let truth = self.to_truth();
        let tokens = match truth.tokens.to_string().as_str() {
            _ if truth.repr == Repr::Logical && !truth.is_optional => return truth,
            "true" => quote!(Logical::True),
            "false" => quote!(Logical::False),
            _ => quote!(Logical::from(#truth)),
        };
        Self::plain(tokens, Repr::Logical)
    }

    /// As a `bool` that holds for `TRUE` alone, as `IF` wants it.
    pub fn to_condition(&self) -> Self {
        if self.is_definite() {
            self.clone()
        } else {
            self.to_logical().then_plain(quote!(is_true()), Repr::Boolean)
        }
    }

    pub fn negated(&self) -> Self {
        let value = if self.is_definite() { self.clone() } else { self.to_logical() };
        if value.binding == Binding::Prefix {
            return Self::plain(value.tokens.into_iter().skip(1).collect(), value.repr)
                .with_binding(Binding::Comparison);
        }
        let operand = value.operand(Binding::Prefix);
        Self::plain(quote!(!#operand), value.repr).with_binding(Binding::Prefix)
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}
