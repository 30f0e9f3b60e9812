//! The facets, in the forms of IDS 1.0 and 0.9.

use super::{Reader, identity, mandatory, optional, refusal};
use crate::{
    Error,
    ifc::{
        check::{
            document::Element,
            ids::{
                constraint::Constraint,
                facet::{
                    AttributeFacet, ClassificationFacet, EntityFacet, Facet, MaterialFacet,
                    PartOfFacet, PropertyFacet,
                },
                specification::{Cardinality, Clause},
                words::{listed, prose, quoted},
            },
        },
        graph::membership::Relation,
    },
};

const RELATIONS: [(&str, Relation); 5] = [
    ("IFCRELAGGREGATES", Relation::Aggregation),
    ("IFCRELASSIGNSTOGROUP", Relation::Grouping),
    ("IFCRELCONTAINEDINSPATIALSTRUCTURE", Relation::Containment),
    ("IFCRELNESTS", Relation::Nesting),
    ("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", Relation::Opening),
];

impl Reader {
    pub(super) fn clause(&mut self, element: &Element) -> Result<Clause, Error> {
        let facet: Box<dyn Facet> = match element.name.as_str() {
            "entity" => Box::new(self.entity(element)?),
            "attribute" => Box::new(self.attribute(element)?),
            "property" => Box::new(self.property(element)?),
            "classification" => Box::new(self.classification(element)?),
            "material" => Box::new(self.material(element)?),
            _ => Box::new(self.part_of(element)?),
        };
        Ok(Clause {
            facet,
            identity: identity::of_facet(element),
            line: element.line,
            cardinality: self.cardinality(element)?,
            instructions: prose(element.get("instructions")),
            uri: prose(element.get("uri")),
            is_broken: std::mem::take(&mut self.is_broken),
        })
    }

    fn cardinality(&mut self, facet: &Element) -> Result<Cardinality, Error> {
        let counted = self.occurs(facet)?;
        if counted.is_some() {
            self.old_line.get_or_insert(facet.line);
        }
        let cardinality = match facet.get("cardinality").trim() {
            "" => counted.unwrap_or(Cardinality::Required),
            "required" => Cardinality::Required,
            "optional" => Cardinality::Optional,
            "prohibited" => Cardinality::Prohibited,
            other => {
                return Err(refusal(
                    facet,
                    &format!(
                        "the cardinality is {}, and must be required, optional or prohibited",
                        quoted(other)
                    ),
                ));
            }
        };
        if counted.is_some_and(|counted| counted != cardinality) {
            return Err(refusal(facet, "the cardinality and the counts disagree"));
        }
        if let ("entity", Cardinality::Optional | Cardinality::Prohibited)
        | ("partOf", Cardinality::Optional) = (facet.name.as_str(), cardinality)
        {
            self.warn(
                facet.line,
                &format!("IDS 1.0 does not allow this cardinality on `{}`", facet.name),
            );
        }
        Ok(cardinality)
    }

    fn entity(&mut self, facet: &Element) -> Result<EntityFacet, Error> {
        self.expect_facet(facet, &["name", "predefinedType"], &[])?;
        Ok(EntityFacet {
            name: self.constraint(mandatory(facet, "name")?)?,
            predefined_type: self.parameter(facet, "predefinedType")?,
        })
    }

    fn attribute(&mut self, facet: &Element) -> Result<AttributeFacet, Error> {
        self.expect_facet(facet, &["name", "value"], &[])?;
        Ok(AttributeFacet {
            name: self.constraint(mandatory(facet, "name")?)?,
            value: self.parameter(facet, "value")?,
        })
    }

    fn classification(&mut self, facet: &Element) -> Result<ClassificationFacet, Error> {
        self.expect_facet(facet, &["value", "system"], &[])?;
        Ok(ClassificationFacet {
            system: self.parameter(facet, "system")?,
            value: self.parameter(facet, "value")?,
        })
    }

    fn material(&mut self, facet: &Element) -> Result<MaterialFacet, Error> {
        self.expect_facet(facet, &["value"], &[])?;
        Ok(MaterialFacet { value: self.parameter(facet, "value")? })
    }

    /// Version 0.9 has `name` for `baseName`, and `datatype` or `measure` for `dataType`.
    fn property(&mut self, facet: &Element) -> Result<PropertyFacet, Error> {
        self.expect_facet(
            facet,
            &["propertySet", "baseName", "name", "value"],
            &["dataType", "measure"],
        )?;
        let name = match (optional(facet, "baseName")?, optional(facet, "name")?) {
            (Some(_), Some(old)) => {
                return Err(refusal(old, "`property` has both `baseName` and `name`"));
            }
            (None, Some(old)) => {
                self.old_line.get_or_insert(old.line);
                old
            }
            _ => mandatory(facet, "baseName")?,
        };
        let data_type = [facet.get("dataType"), facet.get("measure")]
            .into_iter()
            .map(str::trim)
            .find(|name| !name.is_empty());
        Ok(PropertyFacet {
            line: facet.line,
            set: self.constraint(mandatory(facet, "propertySet")?)?,
            name: self.constraint(name)?,
            data_type: data_type.map(str::to_ascii_uppercase),
            value: self.parameter(facet, "value")?,
        })
    }

    fn part_of(&mut self, facet: &Element) -> Result<PartOfFacet, Error> {
        self.expect_facet(facet, &["entity"], &["relation", "entity"])?;
        let any_type = |name| EntityFacet { name, predefined_type: None };
        let whole = match optional(facet, "entity")? {
            Some(entity)
                if entity
                    .children
                    .iter()
                    .any(|child| ["simpleValue", "restriction"].contains(&child.name.as_str())) =>
            {
                self.old_line.get_or_insert(entity.line);
                any_type(self.constraint(entity)?)
            }
            Some(entity) => self.entity(entity)?,
            // Version 0.9 names the entity in an attribute, or lets it be any.
            None => {
                self.old_line.get_or_insert(facet.line);
                any_type(match facet.get("entity") {
                    "" => Constraint { line: facet.line, ..Constraint::default() },
                    name => Constraint::exactly(&name.to_ascii_uppercase(), facet.line),
                })
            }
        };
        Ok(PartOfFacet { whole, relation: self.relation(facet) })
    }

    fn relation(&mut self, facet: &Element) -> Option<Relation> {
        let name = prose(facet.get("relation"))?.to_ascii_uppercase();
        if ["IFCRELVOIDSELEMENT", "IFCRELFILLSELEMENT"].contains(&name.as_str()) {
            self.old_line.get_or_insert(facet.line);
            return Some(Relation::Opening);
        }
        let found = RELATIONS.iter().find(|&&(known, _)| known == name);
        if found.is_none() {
            let known = listed(RELATIONS.map(|(known, _)| quoted(known)), "or");
            self.reject(
                facet.line,
                &format!("the relation is {}, and must be {known}", quoted(&name)),
            );
        }
        found.map(|&(_, relation)| relation)
    }

    fn parameter(&mut self, facet: &Element, name: &str) -> Result<Option<Constraint>, Error> {
        optional(facet, name)?.map(|parameter| self.constraint(parameter)).transpose()
    }

    fn expect_facet(
        &mut self,
        facet: &Element,
        children: &[&str],
        attributes: &[&str],
    ) -> Result<(), Error> {
        self.expect(
            facet,
            children,
            &[attributes, &["cardinality", "minOccurs", "maxOccurs"]].concat(),
        )
    }
}
