//! From the schema's names to Rust's.
//!
//! A name that Rust or the runtime has taken gets `_` at its end. One that would then equal another
//! gets a number, from 2.

use std::collections::{HashMap, HashSet};

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::Ident;
use quote::format_ident;

use crate::{
    Options,
    model::{
        AlgorithmId, AttributeId, BoundId, EntityId, Named, RoleId, Schema, TypeId, Underlying,
    },
};

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return self static struct super trait true try type typeof unsafe unsized use virtual where \
    while yield";

/// The types and traits of the prelude and of the runtime that generated code names.
const TYPES: &str = "Access Aggregate AggregateOperand AnyAggregate Array Bag Binary BinaryRef Box Clone Copy \
    Datum Debug Declared Default Eq Err Error Field Fields From GlobalId Hash Id Instance Into List Logical \
    Model None Number NumericOperand Ok Operand Option Ord OwnedValue PartialEq PartialOrd \
    PropertyField RealOperand Record Result Scope Scalar Select Self Set SharedView Some Stored String TextOperand Value Vec View";

/// The methods that every view has, and that generated code calls.
const METHODS: &str = "at_least at_most clone convert count_types deref differs_from equals exists \
    explicit from_value greater_than group instance into into_value inverse is_a is_a_named is_in is_one_of \
    is_other_than is_same_as known less_than nvl role_names same_type_as shared shared_inverse to_id to_value type_names \
    typed_as unwrap used_in used_in_named with_attribute wrap";

/// What a function's body names besides its variables.
const LOCALS: &str = "atan begin body constructed it key nested range range_by range_of_numbers recursive scope step untranslated";

/// Windows has no files of these names.
const FILES: &str = "aux con nul prn";

pub struct Names {
    pub marker: Ident,
    types: HashMap<Named, String>,
    views: Vec<String>,
    modules: HashMap<Named, String>,
    variants: Vec<Vec<String>>,
    accessors: Vec<String>,
    algorithms: Vec<String>,
    bounds: Vec<String>,
    /// The modules of global rules, which stand beside those of entities.
    rule_modules: Vec<String>,
    roles: Vec<String>,
    /// Everything that the schema's module exports.
    pub exported: HashSet<String>,
    /// The Rust name of each declared name, for links.
    pub by_spelling: HashMap<String, String>,
    pub capitalised_attributes: HashSet<String>,
}

/// Names that must differ from each other.
#[derive(Clone, Default)]
pub struct Namespace(HashSet<String>);

impl Namespace {
    fn claim(&mut self, mut name: String, reserved: &[&str]) -> String {
        if reserved.iter().flat_map(|list| list.split_whitespace()).any(|word| word == name) {
            name.push('_');
        }
        let stem = name.trim_end_matches('_').to_owned();
        for number in 2.. {
            if self.0.insert(name.clone()) {
                break;
            }
            name = format!("{stem}{number}");
        }
        name
    }

    /// A field, a rule or a function.
    pub fn value(&mut self, name: &str) -> Ident {
        ident(&self.claim(snake(name), &[KEYWORDS]))
    }

    /// A variable, or a function beside which variables stand.
    pub fn local(&mut self, name: &str) -> Ident {
        ident(&self.claim(snake(name), &[KEYWORDS, LOCALS]))
    }

    pub fn variant(&mut self, item: &str) -> Ident {
        ident(&self.claim(item.to_upper_camel_case(), &["Self"]))
    }

    pub fn contains(&self, name: &Ident) -> bool {
        self.0.contains(&name.to_string())
    }

    pub fn release(&mut self, name: &Ident) {
        self.0.remove(&name.to_string());
    }
}

impl Names {
    pub fn new(schema: &Schema, options: &Options) -> Self {
        let declared: Vec<Named> = schema.declared().collect();
        let (mut exported, mut files, mut functions, mut roles) =
            <(Namespace, Namespace, Namespace, Namespace)>::default();
        let types: HashMap<Named, String> = declared
            .iter()
            .map(|&named| (named, exported.claim(camel(schema.name_of(named)), &[TYPES])))
            .collect();
        let view = |id: EntityId| format!("{}Ref", types[&Named::Entity(id)].trim_end_matches('_'));
        let views = schema.entity_ids().map(|id| exported.claim(view(id), &[TYPES])).collect();
        let marker = options.marker.clone().unwrap_or_else(|| schema.name.to_upper_camel_case());
        let mut file = |name: &str| files.claim(snake(name), &[KEYWORDS, FILES]);
        let role = |id: RoleId| {
            let (entity, attribute) =
                (&schema[schema[id].entity].name, &schema[schema[id].attribute].name);
            format!("{}_{}", snake(entity), snake(attribute)).to_uppercase()
        };
        Self {
            marker: ident(&exported.claim(marker, &[TYPES])),
            by_spelling: declared
                .iter()
                .map(|named| (schema.name_of(*named).to_owned(), types[named].clone()))
                .collect(),
            modules: declared.iter().map(|&named| (named, file(schema.name_of(named)))).collect(),
            rule_modules: schema.algorithms.iter().map(|algorithm| file(&algorithm.name)).collect(),
            variants: schema.types.iter().map(|ty| variants(&ty.underlying)).collect(),
            accessors: accessors(schema),
            algorithms: schema
                .algorithms
                .iter()
                .map(|algorithm| functions.local(&algorithm.name).to_string())
                .collect(),
            bounds: schema
                .bounds
                .iter()
                .map(|bound| functions.local(&bound.name).to_string())
                .collect(),
            roles: schema.role_ids().map(|id| roles.claim(role(id), &[])).collect(),
            exported: exported.0,
            capitalised_attributes: schema
                .attributes
                .iter()
                .map(|attribute| attribute.name.clone())
                .filter(|name| name.starts_with(char::is_uppercase))
                .collect(),
            types,
            views,
        }
    }

    pub fn of(&self, named: Named) -> Ident {
        ident(&self.types[&named])
    }

    pub fn entity(&self, id: EntityId) -> Ident {
        self.of(Named::Entity(id))
    }

    pub fn ty(&self, id: TypeId) -> Ident {
        self.of(Named::Type(id))
    }

    pub fn view(&self, id: EntityId) -> Ident {
        ident(&self.views[id.0])
    }

    pub fn module(&self, named: Named) -> Ident {
        ident(&self.modules[&named])
    }

    pub fn rule_module(&self, id: AlgorithmId) -> Ident {
        ident(&self.rule_modules[id.0])
    }

    /// The constant in the module `id`.
    pub fn constant(&self, named: Named) -> Ident {
        ident(&self.modules[&named].to_uppercase())
    }

    pub fn variant(&self, id: TypeId, index: usize) -> Ident {
        ident(&self.variants[id.0][index])
    }

    pub fn accessor(&self, id: AttributeId) -> Ident {
        ident(&self.accessors[id.0])
    }

    pub fn algorithm(&self, id: AlgorithmId) -> Ident {
        ident(&self.algorithms[id.0])
    }

    pub fn bound(&self, id: BoundId) -> Ident {
        ident(&self.bounds[id.0])
    }

    /// Whether a variable of this name could hide a function.
    pub fn may_be_function(&self, name: &str) -> bool {
        name.contains("_of_")
            || self.algorithms.iter().chain(&self.bounds).any(|function| function == name)
    }

    pub fn role(&self, id: RoleId) -> Ident {
        ident(&self.roles[id.0])
    }
}

fn variants(underlying: &Underlying) -> Vec<String> {
    let Underlying::Enumeration(items) = underlying else { return Vec::new() };
    let mut taken = Namespace::default();
    items.iter().map(|item| taken.variant(item).to_string()).collect()
}

/// No accessor hides one of another attribute that its entity inherits.
fn accessors(schema: &Schema) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    // A supertype's attributes have lower indices.
    for id in schema.attribute_ids() {
        let lineage =
            schema[schema[id].entity].lineage.iter().flat_map(|&owner| &schema[owner].attributes);
        let others =
            lineage.filter(|other| other.0 < id.0 && schema[**other].origin != schema[id].origin);
        let mut taken = Namespace(others.map(|other| names[other.0].clone()).collect());
        names.push(taken.claim(snake(&schema[id].name), &[KEYWORDS, METHODS]));
    }
    names
}

/// `name`, with `_` at its end if it is a keyword of Rust.
#[doc(hidden)]
pub fn escape_keyword(name: String) -> String {
    Namespace::default().claim(name, &[KEYWORDS, "Self"])
}

pub fn ident(name: &str) -> Ident {
    format_ident!("{name}")
}

/// A name in mixed case stays as the schema has it.
fn camel(name: &str) -> String {
    let is_camel = name.starts_with(|letter: char| letter.is_ascii_uppercase())
        && name.contains(|letter: char| letter.is_ascii_lowercase())
        && !name.contains('_');
    if is_camel { name.to_owned() } else { name.to_upper_camel_case() }
}

/// As heck has it, but with `2D` and `3D` as words: `axis2_placement_3d`.
pub fn snake(name: &str) -> String {
    let mut marked = name.to_owned();
    for (index, _) in name.rmatch_indices('D') {
        let is_dimension = name[..index].ends_with(['1', '2', '3'])
            && !name[index + 1..].starts_with(|letter: char| letter.is_ascii_lowercase())
            && name[..index - 1].ends_with(|letter: char| letter.is_ascii_lowercase());
        if is_dimension {
            marked.replace_range(index - 1..=index, &format!("_{}d_", &name[index - 1..index]));
        }
    }
    marked.to_snake_case()
}

/// What a rule calls its instance: the last word of the entity's name that makes a good name.
pub fn subject(entity: &str) -> String {
    let name = snake(entity);
    let is_good = |tail: &&str| {
        tail.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && tail.len() > 2
            && ![KEYWORDS, LOCALS]
                .iter()
                .flat_map(|list| list.split_whitespace())
                .any(|word| word == *tail)
    };
    let mut tails = name.rmatch_indices('_').map(|(underscore, _)| &name[underscore + 1..]);
    tails.find(is_good).unwrap_or(&name).to_owned()
}
