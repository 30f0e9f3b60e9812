//! The XML schema of what the writer writes.

use std::collections::BTreeSet;

use super::{
    HEADER,
    mapping::{Field, Form, Mapping, Place, Shape, Sort},
};
use crate::{
    Error,
    data::schema::{
        AggregateKind, AggregateType, AttributeKind, Declaration, DefinedType, Entity, Schema,
        Type, TypeId, Underlying, Width,
    },
};

impl Schema {
    /// The XML schema (XSD) of this version's ifcXML.
    ///
    /// # Errors
    ///
    /// If ifcXML is not written for this version.
    #[inline]
    pub fn xsd(&'static self) -> Result<String, Error> {
        let mapping = Mapping::of(self)?;
        let mut xsd = Xsd { mapping, wrapped: BTreeSet::new(), rows: BTreeSet::new() };
        let mut nodes = frame();
        for (id, declaration) in self.declarations() {
            match declaration {
                Declaration::Entity(entity) => nodes.extend(xsd.entity(id, entity)),
                Declaration::Type(_) if is_stripped(self, id) => {}
                Declaration::Type(ty) => nodes.extend(xsd.defined_type(id, ty)),
            }
        }
        nodes.extend(xsd.wrapped.iter().map(|&id| xsd.wrapper(id)));
        nodes.extend(xsd.rows.iter().map(|&(item, least)| {
            list(format!("ifc:{item}"), (least, None)).with("name", format!("Seq-{item}"))
        }));
        let root = Node::new("schema")
            .with("xmlns:xs", "http://www.w3.org/2001/XMLSchema")
            .with("xmlns:ifc", mapping.namespace)
            .with("targetNamespace", mapping.namespace)
            .with("elementFormDefault", "qualified")
            .with("attributeFormDefault", "unqualified");
        let mut text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".to_owned();
        root.holding(nodes).print(0, &mut text);
        Ok(text)
    }
}

/// The type that marks a slot as no longer used. IFC4 declares it and has no such slot.
#[inline]
fn is_stripped(schema: &Schema, id: TypeId) -> bool {
    let is_used = || {
        let attributes =
            schema.declarations().filter_map(|(_, declaration)| declaration.as_entity());
        attributes
            .flat_map(|entity| entity.attributes)
            .any(|attribute| matches!(attribute.ty, Type::Named(named) if named == id))
    };
    schema.declaration(id).name() == "IfcStrippedOptional" && !is_used()
}

/// An element of XML Schema's own namespace. Its values are names and numbers, so none is escaped.
struct Node {
    tag: &'static str,
    attributes: Vec<(&'static str, String)>,
    children: Vec<Node>,
}

impl Node {
    #[inline]
    fn new(tag: &'static str) -> Self {
        Self { tag, attributes: Vec::new(), children: Vec::new() }
    }

    fn named(tag: &'static str, name: impl ToString) -> Self {
        Self::new(tag).with("name", name)
    }

    #[inline]
    fn referring(tag: &'static str, name: &str) -> Self {
        Self::new(tag).with("ref", format!("ifc:{name}"))
    }

    fn with(self, name: &'static str, value: impl ToString) -> Self {
        self.with_if(true, name, value)
    }

    fn with_if(mut self, condition: bool, name: &'static str, value: impl ToString) -> Self {
        self.attributes.extend(condition.then(|| (name, value.to_string())));
        self
    }

    fn holding(mut self, children: impl IntoIterator<Item = Node>) -> Self {
        self.children.extend(children);
        self
    }

    #[inline]
    fn within(self, tag: &'static str) -> Self {
        Self::new(tag).holding([self])
    }

    #[inline]
    fn occurring(self, (least, most): Sizes) -> Self {
        let upper = most.map_or("unbounded".to_owned(), |most| most.to_string());
        self.with_if(least != 1, "minOccurs", least).with_if(most != Some(1), "maxOccurs", upper)
    }

    #[inline]
    fn print(&self, depth: usize, out: &mut String) {
        let (indent, tag) = ("  ".repeat(depth), self.tag);
        *out += &format!("{indent}<xs:{tag}");
        out.extend(self.attributes.iter().map(|(name, value)| format!(" {name}=\"{value}\"")));
        if self.children.is_empty() {
            return out.push_str("/>\n");
        }
        out.push_str(">\n");
        self.children.iter().for_each(|child| child.print(depth + 1, out));
        *out += &format!("{indent}</xs:{tag}>\n");
    }
}

/// The least and the greatest number of values.
type Sizes = (usize, Option<usize>);

fn derivation(tag: &'static str, base: impl ToString) -> Node {
    Node::new(tag).with("base", base)
}

fn facet(tag: &'static str, value: impl ToString) -> Node {
    Node::new(tag).with("value", value)
}

#[inline]
fn optional_attribute(name: &str, ty: &str) -> Node {
    Node::named("attribute", name).with("type", ty).with("use", "optional")
}

fn enumeration<'a>(name: &str, base: &str, items: impl IntoIterator<Item = &'a str>) -> Node {
    let items = items.into_iter().map(|item| facet("enumeration", item.to_ascii_lowercase()));
    derivation("restriction", base).holding(items).within("simpleType").with("name", name)
}

fn any_list(item: impl ToString) -> Node {
    Node::new("list").with("itemType", item).within("simpleType")
}

/// As in the official XSD, a least length of one is not stated.
#[inline]
fn lengths((least, most): Sizes) -> impl Iterator<Item = Node> {
    let least = (least != 1).then(|| facet("minLength", least));
    least.into_iter().chain(most.map(|most| facet("maxLength", most)))
}

fn list(item: impl ToString, sizes: Sizes) -> Node {
    any_list(item).within("restriction").holding(lengths(sizes)).within("simpleType")
}

/// What ISO 10303-28 declares for every schema.
#[inline]
fn frame() -> Vec<Node> {
    let integers = || {
        let restriction = any_list("xs:integer").within("restriction");
        restriction.holding([facet("minLength", 1)]).within("simpleType")
    };
    let fields = HEADER.map(|(name, _)| {
        let ty = if name == "time_stamp" { "xs:dateTime" } else { "xs:string" };
        Node::named("element", name).with("type", ty).with("minOccurs", 0)
    });
    let header =
        Node::named("element", "header")
            .with("minOccurs", 0)
            .holding([Node::new("sequence").holding(fields).within("complexType")]);
    let instances = Node::referring("element", "Entity").within("choice").occurring((0, None));
    let kinds = "array list set bag array-unique array-optional array-optional-unique list-unique";
    let bits = derivation("extension", "xs:hexBinary")
        .holding([optional_attribute("extraBits", "xs:integer")]);
    let complex_type = |name: &str| Node::named("complexType", name);
    let element = |name: &str| Node::named("element", name).with("type", format!("ifc:{name}"));
    vec![
        element("uos").with("abstract", true),
        any_list("xs:anyURI").with("name", "Seq-anyURI"),
        complex_type("uos").with("abstract", true).holding([
            header.within("sequence"),
            optional_attribute("id", "xs:ID"),
            optional_attribute("express", "ifc:Seq-anyURI"),
            optional_attribute("configuration", "ifc:Seq-anyURI"),
        ]),
        element("ifcXML").with("substitutionGroup", "ifc:uos"),
        complex_type("ifcXML").holding([derivation("extension", "ifc:uos")
            .holding([instances])
            .within("complexContent")]),
        element("Entity").with("abstract", true).with("nillable", true),
        complex_type("Entity").with("abstract", true).holding([
            optional_attribute("href", "xs:anyURI"),
            optional_attribute("ref", "xs:IDREF"),
            Node::referring("attributeGroup", "instanceAttributes"),
        ]),
        Node::named("attributeGroup", "instanceAttributes").holding([
            optional_attribute("id", "xs:ID"),
            optional_attribute("path", "xs:NMTOKENS"),
            Node::named("attribute", "pos").with("use", "optional").holding([integers()]),
        ]),
        Node::named("attribute", "arraySize").holding([integers()]),
        Node::named("attribute", "itemType").holding([any_list("xs:QName")]),
        Node::named("attribute", "cType").holding([any_list("ifc:aggregateType")]),
        enumeration("aggregateType", "xs:normalizedString", kinds.split(' ')),
        complex_type("hexBinary").holding([bits.within("simpleContent")]),
        enumeration("logical", "xs:normalizedString", ["false", "true", "unknown"]),
    ]
}

struct Xsd {
    mapping: Mapping,
    /// The types that need a `-wrapper` element.
    wrapped: BTreeSet<TypeId>,
    /// The types that need a `Seq-` type, each with the least length of its rows.
    rows: BTreeSet<(&'static str, usize)>,
}

impl Xsd {
    #[inline]
    fn name(&self, id: TypeId) -> &'static str {
        self.mapping.schema.declaration(id).name()
    }

    #[inline]
    fn type_name(&self, ty: Type) -> String {
        match ty {
            Type::Named(id) => return format!("ifc:{}", self.name(id)),
            Type::Integer => "xs:long",
            Type::Real | Type::Number => "xs:double",
            Type::Boolean => "xs:boolean",
            Type::Logical => "ifc:logical",
            Type::Binary(_) => "ifc:hexBinary",
            _ => "xs:normalizedString",
        }
        .to_owned()
    }

    /// The aggregates of a type, outermost first.
    #[inline]
    fn levels(&self, ty: Type) -> impl Iterator<Item = &'static AggregateType> + use<> {
        let schema = self.mapping.schema;
        let level = |ty: Type| {
            if let Type::Aggregate(level) = schema.underlying(ty) { Some(level) } else { None }
        };
        std::iter::successors(level(ty), move |outer| level(outer.element))
    }

    /// Of the innermost values.
    #[inline]
    fn sizes(&self, ty: Type) -> Sizes {
        self.levels(ty).map(AggregateType::sizes).fold((1, Some(1)), |all, sizes| {
            (all.0 * sizes.0, all.1.zip(sizes.1).map(|(a, b)| a * b))
        })
    }

    #[inline]
    fn list(&self, ty: Type, shape: Shape) -> Node {
        let is_binary = shape.sort == Sort::Binary;
        list(
            if is_binary { "xs:hexBinary".to_owned() } else { self.type_name(shape.leaf) },
            self.sizes(ty),
        )
    }

    #[inline]
    fn aggregate_attributes(&self, ty: Type, item: String) -> [Node; 3] {
        let kind = |level: &AggregateType| {
            let is_unique = level.is_unique && level.kind != AggregateKind::Set;
            let sparse = if level.is_sparse { "-optional" } else { "" };
            format!("{}{sparse}{}", level.kind, if is_unique { "-unique" } else { "" })
                .to_lowercase()
        };
        let kinds: Vec<String> = self.levels(ty).map(kind).collect();
        [
            Node::referring("attribute", "itemType").with("fixed", item),
            Node::referring("attribute", "cType").with("fixed", kinds.join(" ")),
            Node::referring("attribute", "arraySize").with("use", "optional"),
        ]
    }

    /// The type of an element that holds an element for each value.
    #[inline]
    fn holder(&mut self, ty: Type, shape: Shape) -> Node {
        let (mut item, sizes) = (shape.leaf_name(self.mapping.schema).to_owned(), self.sizes(ty));
        if let (true, Type::Named(id)) = (shape.is_literal(), shape.leaf) {
            self.wrapped.insert(id);
            item += "-wrapper";
        }
        let content = match shape.sort {
            Sort::Select => Node::referring("group", &item).occurring(sizes),
            _ => Node::referring("element", &item).occurring(sizes).within("sequence"),
        };
        let attributes =
            (shape.depth > 0).then(|| self.aggregate_attributes(ty, format!("ifc:{item}")));
        content.within("complexType").holding(attributes.into_iter().flatten())
    }

    #[inline]
    fn entity(&mut self, id: TypeId, entity: &Entity) -> Vec<Node> {
        let name = entity.name;
        let supertype = format!(
            "ifc:{}",
            entity.supertypes.first().map_or("Entity", |&supertype| self.name(supertype))
        );
        let mut nodes = vec![
            Node::named("element", name)
                .with("type", format!("ifc:{name}"))
                .with_if(entity.is_abstract, "abstract", true)
                .with("substitutionGroup", &supertype)
                .with("nillable", true),
        ];
        let is_official = self.mapping.is_official;
        let mut fields = self.mapping.fields(id);
        fields.retain(|field| {
            field.attribute.kind() != AttributeKind::Derived
                && !(is_official && matches!(field.place, Place::Hidden(_)))
        });
        let (own, inherited): (Vec<Field>, Vec<Field>) =
            fields.iter().partition(|field| field.owner == id);
        let complex_type = |name: &str, is_abstract: bool, derivation: Node| {
            let node = Node::named("complexType", name).with_if(is_abstract, "abstract", true);
            node.holding([derivation.within("complexContent")])
        };
        let mut base = supertype;
        if self.mapping.restricts(id) {
            let kept = derivation("restriction", base).holding([self.sequence(&inherited)]);
            nodes.push(complex_type(&format!("{name}-temp"), true, kept));
            base = format!("ifc:{name}-temp");
        }
        let sequence = Some(self.sequence(&own)).filter(|sequence| !sequence.children.is_empty());
        let attributes = own
            .iter()
            .filter(|field| field.form == Form::Attribute)
            .map(|field| self.attribute(field));
        let extension = derivation("extension", base).holding(sequence).holding(attributes);
        nodes.push(complex_type(name, entity.is_abstract, extension));
        nodes
    }

    /// Even a mandatory one is optional, as a reference is an element of the same type without any.
    #[inline]
    fn attribute(&self, field: &Field) -> Node {
        let (name, ty) = (field.attribute.name, field.attribute.ty);
        match ty {
            _ if field.shape.depth == 0 => optional_attribute(name, &self.type_name(ty)),
            Type::Named(id) => optional_attribute(name, &format!("ifc:List-{}", self.name(id))),
            _ => Node::named("attribute", name)
                .with("use", "optional")
                .holding([self.list(ty, field.shape)]),
        }
    }

    #[inline]
    fn sequence(&mut self, fields: &[Field]) -> Node {
        let elements = fields.iter().filter(|field| field.form != Form::Attribute);
        Node::new("sequence").holding(elements.map(|field| self.element(field)))
    }

    #[inline]
    fn element(&mut self, field: &Field) -> Node {
        let Field { attribute, shape, form, place, .. } = *field;
        let is_optional = attribute.is_optional || !matches!(place, Place::Slot(_));
        let is_instance = form == Form::Tag && shape.sort == Sort::Entity;
        let element = Node::named("element", attribute.name)
            .with_if(form == Form::Tag, "type", self.type_name(shape.leaf))
            .with_if(is_optional || is_instance, "nillable", true)
            .with_if(
                is_optional || form == Form::Rows || self.may_be_derived(field),
                "minOccurs",
                0,
            );
        match (form, place) {
            (Form::Tag, Place::Inverse(_)) => {
                let most = self.sizes(attribute.ty).1.or(self.mapping.is_official.then_some(1));
                element
                    .with("maxOccurs", most.map_or("unbounded".to_owned(), |most| most.to_string()))
            }
            (Form::Tag, _) => element,
            (Form::Rows, _) => {
                let item = shape.leaf_name(self.mapping.schema);
                self.rows.extend(self.levels(attribute.ty).last().map(|row| (item, row.sizes().0)));
                let row = Node::named("element", format!("Seq-{item}-wrapper"))
                    .with("type", format!("ifc:Seq-{item}"))
                    .occurring((1, None));
                element.holding([row.within("sequence").within("complexType")])
            }
            _ => element.holding([self.holder(attribute.ty, shape)]),
        }
    }

    #[inline]
    fn may_be_derived(&self, field: &Field) -> bool {
        let origin = Some((field.owner, field.attribute.name));
        let entities = self
            .mapping
            .schema
            .declarations()
            .filter_map(|(_, declaration)| declaration.as_entity());
        (entities.flat_map(|entity| entity.attributes)).any(|attribute| {
            attribute.kind() == AttributeKind::Derived && attribute.redeclares == origin
        })
    }

    #[inline]
    fn defined_type(&mut self, id: TypeId, defined: &DefinedType) -> Vec<Node> {
        let (name, shape) = (defined.name, Shape::of(self.mapping.schema, Type::Named(id)));
        let ty = match defined.underlying {
            Underlying::Enumeration(items) => {
                return vec![enumeration(name, "xs:string", items.iter().copied())];
            }
            Underlying::Select(members) => return vec![self.select(name, members)],
            Underlying::Type(ty) => ty,
        };
        let simple_content = |extension: Node| {
            Node::named("complexType", name).holding([extension.within("simpleContent")])
        };
        match (shape.depth, shape.sort) {
            (0, Sort::Binary) => vec![simple_content(derivation("extension", self.type_name(ty)))],
            (0, _) => {
                let sizes = match ty {
                    Type::String(Width::AtMost(most)) => (1, Some(most as usize)),
                    Type::String(Width::Fixed(size)) => (size as usize, Some(size as usize)),
                    _ => (1, None),
                };
                let restriction =
                    derivation("restriction", self.type_name(ty)).holding(lengths(sizes));
                vec![restriction.within("simpleType").with("name", name)]
            }
            (_, Sort::Entity | Sort::Select) => vec![self.holder(ty, shape).with("name", name)],
            _ => {
                let attributes = self.aggregate_attributes(ty, self.type_name(shape.leaf));
                vec![
                    simple_content(
                        derivation("extension", format!("ifc:List-{name}")).holding(attributes),
                    ),
                    self.list(ty, shape).with("name", format!("List-{name}")),
                ]
            }
        }
    }

    #[inline]
    fn select(&mut self, name: &str, members: &[TypeId]) -> Node {
        let schema = self.mapping.schema;
        let (mut leaves, mut pending) = (BTreeSet::new(), members.to_vec());
        while let Some(id) = pending.pop() {
            match schema.declaration(id).as_type().map(|defined| defined.underlying) {
                Some(Underlying::Select(members)) => pending.extend(members),
                _ => _ = leaves.insert(id),
            }
        }
        // With its supertype among the choices, an entity would match twice.
        let is_covered = |id: TypeId| {
            let above = &schema.layout(id).lineage;
            above.iter().any(|ancestor| *ancestor != id && leaves.contains(ancestor))
        };
        let mut choices = Vec::new();
        for id in leaves.iter().copied().filter(|&leaf| !is_covered(leaf)) {
            let is_value = schema.declaration(id).as_type().is_some();
            self.wrapped.extend(is_value.then_some(id));
            let suffix = if is_value { "-wrapper" } else { "" };
            choices.push(Node::referring("element", &format!("{}{suffix}", self.name(id))));
        }
        Node::named("group", name).holding([Node::new("choice").holding(choices)])
    }

    #[inline]
    fn wrapper(&self, id: TypeId) -> Node {
        let is_literal = Shape::of(self.mapping.schema, Type::Named(id)).is_literal();
        let content = derivation("extension", self.type_name(Type::Named(id)))
            .holding([Node::referring("attributeGroup", "instanceAttributes")])
            .within(if is_literal { "simpleContent" } else { "complexContent" });
        Node::named("element", format!("{}-wrapper", self.name(id)))
            .with("nillable", true)
            .holding([content.within("complexType")])
    }
}
