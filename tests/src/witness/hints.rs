//! What a rule is about, taken from its sentence and from the attributes that it reads.

use std::collections::HashSet;

use ifc_express::schema::{Rule, Schema, TypeId};

/// What rules read through a function or a derived attribute, by a word that leads there.
const INDIRECT: [(&str, &str); 10] = [
    ("Dim", "Coordinates DirectionRatios Location LocalOrigin"),
    ("RepresentationType", r#""Curve2D" "Vertex" IfcVertex IfcCurve"#),
    ("Dimensions", "UnitType LENGTHUNIT METRE"),
    ("Units", "UnitType LENGTHUNIT IfcSIUnit"),
    ("IsDefinedBy", "Name RelatingPropertyDefinition IfcPropertySet"),
    ("HasPropertySets", "Name IfcPropertySet"),
    ("FillStyles", "IfcColourRgb"),
    ("PlacementRelTo", "IfcLocalPlacement"),
    ("Scl", "Scale Scale2 Scale3"),
    ("Scl2", "Scale2"),
];

#[derive(Default)]
pub struct Hints {
    /// Attributes and enumeration items.
    pub words: HashSet<String>,
    pub types: Vec<TypeId>,
    pub strings: Vec<String>,
    pub numbers: Vec<f64>,
}

impl Hints {
    pub fn new(schema: &Schema, rule: &Rule) -> Self {
        let mut hints = Self::default();
        for text in rule.reads().chain([rule.sentence]) {
            hints.add(schema, text);
        }
        for (_, more) in INDIRECT
            .iter()
            .filter(|(start, _)| hints.words.iter().any(|word| word.starts_with(start)))
            .collect::<Vec<_>>()
        {
            hints.add(schema, more);
        }
        hints
    }

    fn add(&mut self, schema: &Schema, text: &str) {
        self.strings.extend(text.split('"').skip(1).step_by(2).map(str::to_owned));
        for word in
            text.split(|character: char| !character.is_ascii_alphanumeric() && character != '_')
        {
            self.types.extend(schema.find(word));
            self.numbers.extend(word.parse::<u32>().ok().map(f64::from));
            self.words.insert(word.to_owned());
        }
    }
}
