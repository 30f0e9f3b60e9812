//! A declaration in EXPRESS-G, as SVG.
//!
//! Every line to a type has a row to itself, and a box is as tall as its rows, so nothing can overlap.
//! The text has a fixed pitch, which makes its width known without a font.

use std::fmt::Write;

use ifc_express::schema::{
    AggregateKind, Attribute, AttributeKind, Declaration, Schema, Type, TypeId, Underlying,
};

use super::hierarchy::{innermost, subtypes, supertypes};

/// A little more than any usual monospace font takes at 12 pixels.
const PITCH: f32 = 7.3;
const ROW: f32 = 28.0;
const BOX: f32 = 22.0;
const MARGIN: f32 = 20.0;
/// Between a box and its text, and the room for the mark of a select or an enumeration.
const PADDING: f32 = 14.0;
/// Between two entities of the chain.
const STEP: f32 = 30.0;
const RADIUS: f32 = 4.0;

/// It has a ground of its own, so it reads on any page. Without CSS, it is the light one.
const STYLE: &str = "@media (prefers-color-scheme: dark) { g { stroke: #adb7c2 } text { fill: #e6edf3 } \
    rect, circle { fill: #161b22 } .ground { fill: #0d1117 } .subject { fill: #1c3a5e } }";

pub fn draw(schema: &'static Schema, id: TypeId) -> String {
    let mut canvas = Canvas { schema, subject: id, svg: String::new(), right: 0.0 };
    let bottom = match schema.declaration(id) {
        Declaration::Entity(_) => canvas.entity(id),
        Declaration::Type(_) => canvas.defined_type(id, (MARGIN, MARGIN), width(canvas.name(id))),
    };
    let (width, height) = ((canvas.right + MARGIN).ceil(), bottom + MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"12\" role=\"img\">\n\
         <title>{} of {} in EXPRESS-G</title>\n<style>{STYLE}</style>\n\
         <rect class=\"ground\" width=\"{width}\" height=\"{height}\" rx=\"6\" fill=\"#fff\"/>\n\
         <g stroke=\"#424a53\" fill=\"#f6f8fa\">\n{}</g>\n</svg>\n",
        canvas.name(id),
        schema.name(),
        canvas.svg
    )
}

/// Of a box with this text.
fn width(text: &str) -> f32 {
    (text.len() as f32 * PITCH).ceil() + 2.0 * PADDING
}

fn widest(texts: impl Iterator<Item = impl AsRef<str>>) -> f32 {
    texts.map(|text| width(text.as_ref())).fold(0.0, f32::max)
}

/// The aggregates around a type, such as ` L[1:?] S[0:2]`.
fn aggregates(mut ty: Type) -> String {
    let mut text = String::new();
    while let Type::Aggregate(aggregate) = ty {
        let unique =
            if aggregate.is_unique && aggregate.kind != AggregateKind::Set { "*" } else { "" };
        let upper = aggregate.upper.map_or("?".to_owned(), |upper| upper.to_string());
        _ = write!(text, " {unique}{:.1}[{}:{upper}]", aggregate.kind.to_string(), aggregate.lower);
        ty = aggregate.element;
    }
    text
}

fn label(attribute: &Attribute) -> String {
    let mark = match attribute.kind() {
        AttributeKind::Explicit => "",
        AttributeKind::Derived => "(DER) ",
        AttributeKind::Inverse => "(INV) ",
    };
    format!("{mark}{}{}", attribute.name, aggregates(attribute.ty))
}

type Point = (f32, f32);

#[derive(Clone, Copy)]
enum Stroke {
    Normal,
    Dashed,
    Thick,
}

impl Stroke {
    fn style(self) -> &'static str {
        match self {
            Self::Normal => "",
            Self::Dashed => " stroke-dasharray=\"5 3\"",
            Self::Thick => " stroke-width=\"3.5\" stroke-linecap=\"square\"",
        }
    }
}

/// Names of EXPRESS hold nothing that SVG would have to escape.
struct Canvas {
    schema: &'static Schema,
    subject: TypeId,
    svg: String,
    /// The right edge of all that has been drawn.
    right: f32,
}

impl Canvas {
    fn name(&self, id: TypeId) -> &'static str {
        self.schema.declaration(id).name()
    }

    fn caption(&self, ty: Type) -> String {
        let is_abstract = |id: TypeId| {
            self.schema.declaration(id).as_entity().is_some_and(|entity| entity.is_abstract)
        };
        match innermost(ty) {
            Type::Named(id) if is_abstract(id) => format!("(ABS) {}", self.name(id)),
            other => self.schema.describe(other),
        }
    }

    fn text(&mut self, (x, y): Point, text: &str) {
        _ = writeln!(
            self.svg,
            "<text x=\"{x}\" y=\"{y}\" stroke=\"none\" fill=\"#1f2328\">{text}</text>"
        );
        self.right = self.right.max(x + text.len() as f32 * PITCH);
    }

    fn line(&mut self, from: Point, to: Point, stroke: Stroke) {
        _ = writeln!(
            self.svg,
            "<path d=\"M{} {}L{} {}\"{}/>",
            from.0,
            from.1,
            to.0,
            to.1,
            stroke.style()
        );
    }

    /// A line to the right or down. Its circle touches the box at `to`.
    fn relation(&mut self, from: Point, to: Point, stroke: Stroke) {
        let back = |by: f32| if from.1 == to.1 { (to.0 - by, to.1) } else { (to.0, to.1 - by) };
        self.line(from, back(2.0 * RADIUS), stroke);
        let (x, y) = back(RADIUS);
        _ = writeln!(self.svg, "<circle cx=\"{x}\" cy=\"{y}\" r=\"{RADIUS}\"/>");
    }

    /// The box of the innermost type. That of a defined type is dashed. A select has a bar at its
    /// left, and an enumeration or a simple type at its right.
    fn shape(&mut self, ty: Type, (x, y): Point, (width, height): Point) {
        let id = if let Type::Named(id) = innermost(ty) { Some(id) } else { None };
        let underlying = id
            .and_then(|id| self.schema.declaration(id).as_type())
            .map(|defined| defined.underlying);
        let stroke = if underlying.is_some() { Stroke::Dashed } else { Stroke::Normal };
        let is_subject = id == Some(self.subject) && x == MARGIN;
        let class = if is_subject { " class=\"subject\" fill=\"#d5e8ff\"" } else { "" };
        _ = writeln!(
            self.svg,
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"{class}{}/>",
            stroke.style()
        );
        let bar = match (id, underlying) {
            (_, Some(Underlying::Select(_))) => Some(x + PADDING / 2.0),
            (None, _) | (_, Some(Underlying::Enumeration(_))) => Some(x + width - PADDING / 2.0),
            _ => None,
        };
        bar.into_iter().for_each(|place| self.line((place, y), (place, y + height), stroke));
        self.text((x + PADDING, y + BOX / 2.0 + 4.0), &self.caption(ty));
        self.right = self.right.max(x + width);
    }

    /// The chain of supertypes with their attributes, and the subtypes. Gives the bottom edge.
    fn entity(&mut self, id: TypeId) -> f32 {
        let schema = self.schema;
        let mut chain: Vec<TypeId> = [id].into_iter().chain(supertypes(schema, id)).collect();
        chain.reverse();
        let own = |id: &TypeId| {
            schema.declaration(*id).as_entity().map_or(&[][..], |entity| entity.attributes)
        };
        let attributes = || chain.iter().flat_map(own);
        let boxes = widest(chain.iter().map(|&id| self.caption(Type::Named(id))));
        let (start, types) =
            (MARGIN + boxes, widest(attributes().map(|attribute| self.caption(attribute.ty))));
        let (end, trunk) = (start + widest(attributes().map(label)), MARGIN + 2.0 * PADDING);

        let mut bottom = MARGIN - STEP;
        for entity in &chain {
            let top = bottom + STEP;
            if top > MARGIN {
                self.relation((trunk, bottom + 2.0), (trunk, top), Stroke::Thick);
            }
            let height = own(entity).len().saturating_sub(1) as f32 * ROW + BOX;
            self.shape(Type::Named(*entity), (MARGIN, top), (boxes, height));
            for (attribute, row) in own(entity).iter().zip(0_u16..) {
                let (y, is_optional) = (top + f32::from(row) * ROW, attribute.is_optional);
                let middle = y + BOX / 2.0;
                self.relation(
                    (start, middle),
                    (end, middle),
                    if is_optional { Stroke::Dashed } else { Stroke::Normal },
                );
                self.text((start + PADDING, middle - 5.0), &label(attribute));
                self.shape(attribute.ty, (end, y), (types, BOX));
            }
            bottom = top + height;
        }

        let below: Vec<TypeId> = subtypes(schema, id).collect();
        let width = widest(below.iter().map(|&id| self.caption(Type::Named(id))));
        if below.len() > 1
            && schema
                .declaration(id)
                .as_entity()
                .is_some_and(|entity| entity.has_exclusive_subtypes())
        {
            self.text((trunk + 8.0, bottom + 16.0), "1");
        }
        let (mut joint, mut top) = (bottom + 2.0, bottom + STEP - 10.0);
        for subtype in below {
            let middle = top + BOX / 2.0;
            self.line((trunk, joint), (trunk, middle), Stroke::Thick);
            self.relation((trunk, middle), (trunk + 40.0, middle), Stroke::Thick);
            self.shape(Type::Named(subtype), (trunk + 40.0, top), (width, BOX));
            (joint, bottom, top) = (middle, top + BOX, top + ROW);
        }
        bottom
    }

    /// A type and what it stands for. Gives the bottom edge.
    fn defined_type(&mut self, id: TypeId, (x, top): Point, width: f32) -> f32 {
        let underlying =
            |id: TypeId| self.schema.declaration(id).as_type().map(|defined| defined.underlying);
        let parts: Vec<Type> = match underlying(id) {
            Some(Underlying::Select(members)) => {
                members.iter().map(|&member| Type::Named(member)).collect()
            }
            Some(Underlying::Type(ty)) => vec![ty],
            _ => Vec::new(),
        };
        let is_select = |id: TypeId| matches!(underlying(id), Some(Underlying::Select(_)));
        // The members of a select are opened only if they are selects too.
        let opened = |ty: &Type| match innermost(*ty) {
            Type::Named(part)
                if is_select(part) || (!is_select(id) && underlying(part).is_some()) =>
            {
                Some(part)
            }
            _ => None,
        };
        let opened: Vec<Option<TypeId>> = parts.iter().map(opened).collect();
        let items =
            if let Some(Underlying::Enumeration(items)) = underlying(id) { items } else { &[] };
        let start = x + width;
        let end = start + 20.0 + widest(parts.iter().map(|part| aggregates(*part)));
        let boxes = widest(parts.iter().map(|part| self.caption(*part)));

        let (mut y, mut bottom, mut last) = (top, top + BOX, top);
        for (part, opened) in parts.into_iter().zip(opened) {
            let middle = y + BOX / 2.0;
            self.relation((start, middle), (end, middle), Stroke::Normal);
            if let Type::Aggregate(_) = part {
                self.text((start + PADDING, middle - 5.0), aggregates(part).trim());
            }
            bottom = match opened {
                Some(part) => self.defined_type(part, (end, y), boxes),
                None => {
                    self.shape(part, (end, y), (boxes, BOX));
                    y + BOX
                }
            };
            (last, y) = (y, bottom + ROW - BOX);
        }
        self.shape(Type::Named(id), (x, top), (width, last - top + BOX));
        for item in items {
            bottom += 18.0;
            self.text((x + PADDING, bottom), item);
        }
        bottom
    }
}
