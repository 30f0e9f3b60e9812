//! From XML to specifications. Nothing that could change a verdict is passed over: a file whose
//! structure is not understood is refused, and any other fault is a remark on its specification.

mod facet;
mod identity;
mod restriction;

use std::io::Read;

use super::{
    remark::Remark,
    specification::{Cardinality, Clause, Specification},
    words::{listed, prose, quoted},
};
use crate::{
    Error, Severity,
    base::{encoding::decode_file, text::near_miss},
    ifc::check::document::{self, Element},
    printable,
};

const LARGEST: u64 = 16 << 20;
const MOST_FACETS: usize = 50_000;
const NAMESPACE: &str = "http://standards.buildingsmart.org/IDS";
const VERSIONS: [&str; 4] = ["IFC2X3", "IFC4", "IFC4X3", "IFC4X3_ADD2"];
const FACETS: [&str; 6] =
    ["entity", "partOf", "classification", "attribute", "property", "material"];
/// The attributes that change no verdict, and so may stand anywhere.
const NOTES: [&str; 4] = ["description", "identifier", "instructions", "uri"];

pub struct Document {
    pub title: Option<String>,
    pub remarks: Vec<Remark>,
    pub specifications: Vec<Specification>,
}

#[derive(Default)]
struct Reader {
    /// Those on the part that is being read.
    remarks: Vec<Remark>,
    /// Whether the facet that is being read has a part that is not understood.
    is_broken: bool,
    /// The first line that has a form of version 0.9.
    old_line: Option<u32>,
    facets: usize,
    pattern_size: usize,
}

pub fn document(input: &mut dyn Read) -> Result<Document, Error> {
    let mut bytes = Vec::new();
    if input.take(LARGEST + 1).read_to_end(&mut bytes)? as u64 > LARGEST {
        return Err(Error::InvalidValue(format!("an IDS may have at most {} MiB", LARGEST >> 20)));
    }
    let decoded = decode_file(&bytes, None)?;
    let root = document::parse(&decoded.text, "ids")
        .map_err(|why| Error::InvalidValue(format!("not an IDS: {why}")))?;
    let mut reader = Reader::default();
    if let Some(line) = decoded.guessed_line {
        reader.warn(line, "the text is not UTF-8, and is read as Windows-1252");
    }
    reader.document(&root)
}

fn refusal(element: &Element, why: &str) -> Error {
    Error::InvalidValue(format!("line {}: {}", element.line, printable(why)))
}

/// The child with this name, of which there may be one.
fn optional<'e>(parent: &'e Element, name: &'e str) -> Result<Option<&'e Element>, Error> {
    let mut children = parent.named(name);
    match (children.next(), children.next()) {
        (_, Some(second)) => {
            Err(refusal(second, &format!("`{}` has a second `{name}`", parent.name)))
        }
        (first, None) => Ok(first),
    }
}

fn mandatory<'e>(parent: &'e Element, name: &'e str) -> Result<&'e Element, Error> {
    optional(parent, name)?
        .ok_or_else(|| refusal(parent, &format!("`{}` lacks `{name}`", parent.name)))
}

fn text(element: &Element) -> Result<&str, Error> {
    match (&element.unexpanded, element.children.first()) {
        (Some(reference), _) => Err(refusal(
            element,
            &format!(
                "`{reference:.60}` is not one of XML's own entities, and no others are expanded"
            ),
        )),
        (_, Some(child)) => Err(refusal(child, &format!("`{}` may hold only text", element.name))),
        _ => Ok(&element.text),
    }
}

impl Reader {
    fn document(mut self, root: &Element) -> Result<Document, Error> {
        self.expect(root, &["info", "specifications"], &[])?;
        if !root
            .attributes
            .iter()
            .any(|(name, value)| name.starts_with("xmlns") && value == NAMESPACE)
        {
            self.warn(root.line, &format!("the namespace is not {NAMESPACE}"));
        }
        let title = root.within("info", "title").next().and_then(|title| prose(&title.text));
        let list = mandatory(root, "specifications")?;
        self.expect(list, &["specification"], &[])?;
        if list.children.is_empty() {
            return Err(refusal(list, "there is no specification"));
        }
        let mut remarks = std::mem::take(&mut self.remarks);
        let specifications = list
            .children
            .iter()
            .map(|child| self.specification(child))
            .collect::<Result<_, _>>()?;
        let message = "this is a form of IDS 0.9, and is read as its counterpart in 1.0";
        remarks.extend(self.old_line.map(|line| Remark::new(Severity::Warning, line, message)));
        Ok(Document { title, remarks, specifications })
    }

    fn specification(&mut self, element: &Element) -> Result<Specification, Error> {
        self.expect(
            element,
            &["applicability", "requirements"],
            &["name", "ifcVersion", "minOccurs", "maxOccurs"],
        )?;
        let selection = mandatory(element, "applicability")?;
        self.expect(selection, &FACETS, &["minOccurs", "maxOccurs"])?;
        let cardinality = match (self.occurs(selection)?, self.occurs(element)?) {
            (Some(new), Some(old)) if new != old => {
                return Err(refusal(
                    element,
                    "`specification` and `applicability` have counts that disagree",
                ));
            }
            (None, Some(old)) => {
                self.old_line.get_or_insert(element.line);
                old
            }
            (new, _) => new.unwrap_or(Cardinality::Required),
        };

        let mut facets: Vec<&Element> = selection.children.iter().collect();
        facets.sort_by_key(|facet| facet.name != "entity");
        let applicability = self.clauses(facets)?;
        if let Some(clause) =
            applicability.iter().find(|clause| clause.cardinality != Cardinality::Required)
        {
            return Err(Error::InvalidValue(format!(
                "line {}: only a requirement can be optional or prohibited",
                clause.line
            )));
        }
        let mut requirements = Vec::new();
        if let Some(list) = optional(element, "requirements")? {
            self.expect(list, &FACETS, &[])?;
            requirements = self.clauses(&list.children)?;
        }

        if applicability.is_empty() {
            self.error(
                selection.line,
                "the applicability has no facet, so it does not say which objects are meant",
            );
        }
        match (cardinality, requirements.first()) {
            (Cardinality::Prohibited, Some(first)) => self.error(
                first.line,
                "a specification that prohibits its objects can have no requirements",
            ),
            (Cardinality::Optional, None) => self.warn(
                element.line,
                "the specification is optional and has no requirement, so it cannot fail",
            ),
            _ => {}
        }
        Ok(Specification {
            name: prose(element.get("name"))
                .unwrap_or_else(|| format!("The specification on line {}", element.line)),
            identity: identity::of_specification(element.get("name"), selection),
            description: prose(element.get("description")),
            instructions: prose(element.get("instructions")),
            versions: self.versions(element),
            cardinality,
            applicability,
            requirements,
            remarks: std::mem::take(&mut self.remarks),
        })
    }

    fn clauses<'e>(
        &mut self,
        elements: impl IntoIterator<Item = &'e Element>,
    ) -> Result<Vec<Clause>, Error> {
        let clause = |element| {
            self.facets += 1;
            if self.facets > MOST_FACETS {
                return Err(refusal(
                    element,
                    &format!("an IDS may have at most {MOST_FACETS} facets"),
                ));
            }
            self.clause(element)
        };
        elements.into_iter().map(clause).collect()
    }

    fn versions(&mut self, specification: &Element) -> Vec<String> {
        let names: Vec<String> =
            specification.get("ifcVersion").split_whitespace().map(str::to_owned).collect();
        if names.is_empty() {
            self.warn(specification.line, "`ifcVersion` is missing");
        } else if let Some(name) = names.iter().find(|name| !VERSIONS.contains(&name.as_str())) {
            self.warn(
                specification.line,
                &format!(
                    "IDS knows no version {}; it has IFC2X3, IFC4 and IFC4X3_ADD2",
                    quoted(name)
                ),
            );
        }
        names
    }

    /// What `minOccurs` and `maxOccurs` say, if there is either.
    fn occurs(&mut self, element: &Element) -> Result<Option<Cardinality>, Error> {
        let count = |name: &str| match element.get(name).trim() {
            "" => Ok(None),
            "unbounded" if name == "maxOccurs" => Ok(Some(u64::MAX)),
            text => text.parse().map(Some).map_err(|_| {
                refusal(element, &format!("`{name}` is {}, which is no count", quoted(text)))
            }),
        };
        let (least, most) = (count("minOccurs")?, count("maxOccurs")?);
        let cardinality = match (least, most) {
            (None, None) => return Ok(None),
            (Some(1..), Some(0)) => {
                return Err(refusal(element, "`minOccurs` is above `maxOccurs`"));
            }
            (_, Some(0)) => return Ok(Some(Cardinality::Prohibited)),
            (Some(0), _) => Cardinality::Optional,
            _ => Cardinality::Required,
        };
        if matches!(least, Some(2..)) || most.is_some_and(|most| most != u64::MAX) {
            self.warn(
                element.line,
                "IDS tells only none from some, so any other count is not checked",
            );
        }
        Ok(Some(cardinality))
    }

    /// Makes sure that an element has only these children and attributes, and no text.
    fn expect(
        &mut self,
        element: &Element,
        children: &[&str],
        attributes: &[&str],
    ) -> Result<(), Error> {
        let owner = &element.name;
        if let Some(child) =
            element.children.iter().find(|child| !children.contains(&child.name.as_str()))
        {
            let mut advice = near_miss(&child.name, children.iter().copied());
            if advice.is_empty() && !children.is_empty() {
                advice = format!(
                    "; it holds {}",
                    listed(children.iter().map(|&name| name.to_owned()), "or")
                );
            }
            return Err(refusal(
                child,
                &format!("`{owner}` cannot hold `{:.60}`{advice}", child.name),
            ));
        }
        if let Some(text) = element
            .unexpanded
            .as_deref()
            .or(Some(element.text.trim()))
            .filter(|text| !text.is_empty())
        {
            let advice =
                if children.contains(&"simpleValue") { "; put it in `simpleValue`" } else { "" };
            return Err(refusal(
                element,
                &format!("`{owner}` cannot hold the text {}{advice}", quoted(text)),
            ));
        }
        let is_known = |name: &str| {
            name == "xmlns"
                || name.contains(':')
                || attributes.iter().chain(&NOTES).any(|known| known.eq_ignore_ascii_case(name))
        };
        for (name, _) in element.attributes.iter().filter(|(name, _)| !is_known(name)) {
            let advice = near_miss(name, attributes.iter().copied());
            let message = format!("`{owner}` has no attribute `{name:.60}`{advice}");
            if !advice.is_empty()
                || ["cardinality", "dataType", "relation", "minOccurs", "maxOccurs"]
                    .contains(&name.as_str())
            {
                return Err(refusal(element, &message));
            }
            self.warn(element.line, &message);
        }
        Ok(())
    }

    fn warn(&mut self, line: u32, message: &str) {
        self.remarks.push(Remark::new(Severity::Warning, line, message));
    }

    fn error(&mut self, line: u32, message: &str) {
        self.remarks.push(Remark::new(Severity::Error, line, message));
    }

    /// Reports a fault for which the present facet cannot be applied.
    fn reject(&mut self, line: u32, message: &str) {
        self.is_broken = true;
        self.error(line, message);
    }
}
