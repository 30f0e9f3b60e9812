//! What a start tag says beside the values of an instance.

/// A start tag as written.
pub struct Start<'t> {
    pub name: &'t str,
    pub attributes: &'t [Attribute<'t>],
    /// Whether more follows that has not the form of an attribute.
    pub is_malformed: bool,
}

#[derive(Clone, Copy)]
pub struct Attribute<'t> {
    pub key: &'t str,
    /// With its references, such as `&amp;`.
    pub value: &'t str,
}

/// The row and the column of a value in its list.
pub type Position = (u32, Option<u32>);

#[derive(Default)]
pub struct Tag<'t> {
    /// Without its prefix.
    pub name: &'t str,
    pub id: Option<&'t str>,
    /// `ref` or `href`.
    pub reference: Option<&'t str>,
    /// `xsi:type`.
    pub type_name: Option<&'t str>,
    /// Whether it stands for no value. An instance with `xsi:nil` only has no children.
    pub is_nil: bool,
    pub position: Option<Position>,
    /// Its place in the set that an inverse attribute stands in for.
    pub member: Option<u32>,
    /// The last number of `arraySize`, if that has two.
    pub width: Option<usize>,
    /// The number of values that `arraySize` gives.
    pub size: Option<u64>,
    pub extra_bits: usize,
    /// Whether it has any other attribute.
    pub has_values: bool,
    /// Why its attributes cannot all be read.
    pub fault: Option<&'static str>,
}

/// A name without its prefix.
#[inline]
pub fn local(name: &str) -> &str {
    memchr::arch::all::memchr::One::new(b':')
        .find(name.as_bytes())
        .map_or(name, |at| &name[at + 1..])
}

/// Whether an XML attribute is for an attribute of an entity.
#[inline]
fn is_value(key: &str) -> bool {
    let is_own = matches!(
        local(key),
        "id" | "ref"
            | "href"
            | "nil"
            | "pos"
            | "path"
            | "arraySize"
            | "cType"
            | "itemType"
            | "extraBits"
    );
    !is_own && !key.starts_with("xml") && !key.starts_with("xsi:") && !key.ends_with(":type")
}

impl<'t> Start<'t> {
    /// The XML attributes that are for attributes of an entity.
    pub fn values(&self) -> impl Iterator<Item = &'t Attribute<'t>> + use<'t> {
        self.attributes.iter().filter(|attribute| {
            attribute.key.starts_with(|first: char| first.is_ascii_uppercase())
                || is_value(attribute.key)
        })
    }
}

impl<'t> Tag<'t> {
    #[inline]
    pub fn of(start: &Start<'t>) -> Self {
        let mut tag = Self { name: local(start.name), ..Self::default() };
        for &Attribute { key, value } in start.attributes {
            let numbers =
                || value.split_ascii_whitespace().map_while(|word| word.parse::<u32>().ok());
            let has_other_words = || numbers().count() < value.split_ascii_whitespace().count();
            let name = match key {
                name @ ("id" | "ref") => name,
                "xsi:nil" => "nil",
                "xsi:type" => "type",
                other => local(other),
            };
            match name {
                "id" if tag.id.is_some() => tag.fault = Some("an element has two ids"),
                "id" => tag.id = Some(value),
                "ref" | "href"
                    if tag.reference.is_some_and(|earlier| {
                        earlier.trim_start_matches('#') != value.trim_start_matches('#')
                    }) =>
                {
                    tag.fault = Some("an element has two references");
                }
                "ref" | "href" => tag.reference = Some(value),
                "type" if key != "type" => tag.type_name = Some(value),
                "nil" => tag.is_nil = value == "true" || matches!(value.trim(), "true" | "1"),
                "pos" if has_other_words() => {
                    tag.fault = Some("`pos` must hold whole numbers, from 0 up")
                }
                "arraySize" if has_other_words() => {
                    tag.fault = Some("`arraySize` must hold whole numbers, from 0 up")
                }
                "extraBits" if has_other_words() => {
                    tag.fault = Some("`extraBits` must hold whole numbers, from 0 up")
                }
                "pos" => tag.position = numbers().next().map(|row| (row, numbers().nth(1))),
                "path" => {
                    tag.member = value.strip_prefix("member ").and_then(|place| place.parse().ok())
                }
                "arraySize" => {
                    tag.width =
                        numbers().nth(1).filter(|&width| width > 0).map(|width| width as usize);
                    tag.size = numbers().map(u64::from).reduce(u64::saturating_mul);
                }
                "extraBits" => tag.extra_bits = numbers().next().unwrap_or(0) as usize,
                _ => tag.has_values = tag.has_values || is_value(key),
            }
        }
        if start.is_malformed {
            tag.fault = Some("an attribute must have the form `name=\"value\"`");
        }
        tag.is_nil &= tag.id.is_none() && !tag.has_values;
        tag
    }

    /// The entity or type that `xsi:type` names.
    pub fn given_type(&self) -> Option<&str> {
        self.type_name.map(|name| local(name.trim()))
    }
}
