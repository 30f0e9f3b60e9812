//! Makes one random model. It varies what a rule is about, and keeps all else as small as it can.

use fastrand::Rng;
use ifc_express::{
    AnyVersion, Binary, GlobalId, Id, Logical, Model, OwnedValue,
    schema::{AggregateType, Attribute, AttributeKind, Declaration, Type, TypeId, Underlying},
};

use super::{catalogue::Catalogue, hints::Hints};

/// Past this depth or size, nothing more is varied.
const DEEPEST: usize = 6;
const LARGEST: usize = 60;

pub struct Maker<'a> {
    catalogue: &'a Catalogue,
    hints: &'a Hints,
    random: Rng,
    model: Model<AnyVersion>,
    made: Vec<(TypeId, Id)>,
    /// Those whose attributes are being made. A reference to one would close a cycle.
    open: Vec<Id>,
    /// How many coordinates most points of this model have.
    dimension: usize,
}

impl<'a> Maker<'a> {
    pub fn new(catalogue: &'a Catalogue, hints: &'a Hints, seed: u64) -> Self {
        let model = Model::of_schema(catalogue.schema.name()).expect("the schema is one of these");
        let mut random = Rng::with_seed(seed);
        Self {
            catalogue,
            hints,
            dimension: random.usize(2..=3),
            random,
            model,
            made: Vec::new(),
            open: Vec::new(),
        }
    }

    /// A model with a value of `owner`, or for a global rule with what its hints name.
    pub fn model(mut self, owner: Option<TypeId>) -> Option<Model<AnyVersion>> {
        let (catalogue, schema) = (self.catalogue, self.catalogue.schema);
        match owner {
            Some(entity) if schema.declaration(entity).as_entity().is_some() => {
                let entity = self.choose(catalogue.choices(entity), true)?;
                let id = self.instance(entity, None, true)?;
                for _ in 0..self.random.usize(..3) {
                    let holders = catalogue.holders(&self.hints.types, entity);
                    let named = holders
                        .into_iter()
                        .filter(|&(_, attribute)| self.hints.words.contains(attribute));
                    if let Some((holder, attribute)) = self.pick(named.collect()) {
                        self.instance(holder, Some((attribute, entity, id.into())), true)?;
                    }
                }
            }
            Some(ty) => {
                let all: Vec<TypeId> = schema
                    .declarations()
                    .map(|(id, _)| id)
                    .filter(|&id| catalogue.choices(id).contains(&id))
                    .collect();
                let (holder, attribute) = self.pick(catalogue.holders(&all, ty))?;
                let value = self.of_choice(ty, true)?;
                self.instance(holder, Some((attribute, ty, value)), false)?;
            }
            None => {
                for _ in 0..self.random.usize(1..=2) {
                    self.instance(*self.hints.types.first()?, None, true)?;
                }
            }
        }
        Some(self.model)
    }

    fn pick<T>(&mut self, all: Vec<T>) -> Option<T> {
        self.random.choice(all)
    }

    /// `given` is an attribute that must hold a value, with the value's type.
    fn instance(
        &mut self,
        entity: TypeId,
        given: Option<(&str, TypeId, OwnedValue)>,
        varies: bool,
    ) -> Option<Id> {
        let schema = self.catalogue.schema;
        let id = self.model.create(schema.declaration(entity).name(), []).ok()?;
        self.made.push((entity, id));
        self.open.push(id);
        let varies = varies && self.open.len() < DEEPEST && self.made.len() < LARGEST;
        for (_, attribute) in schema.attributes(entity) {
            let is_varied = varies && self.hints.words.contains(attribute.name);
            let value = match (attribute.kind(), &given) {
                (_, Some((name, ty, value))) if *name == attribute.name => {
                    self.around(attribute.ty, *ty, value.clone())?
                }
                (AttributeKind::Inverse, None) if is_varied => {
                    self.referrers(attribute, entity, id)?;
                    continue;
                }
                (AttributeKind::Explicit, _)
                    if !attribute.is_optional || (is_varied && self.random.u8(..4) > 0) =>
                {
                    self.value(attribute.ty, is_varied)?
                }
                _ => continue,
            };
            self.model.set(id, attribute.name, value).ok()?;
        }
        self.open.pop();
        Some(id)
    }

    fn referrers(&mut self, inverse: &Attribute, entity: TypeId, id: Id) -> Option<()> {
        let (referrer, through) = inverse.inverts(self.catalogue.schema)?;
        for _ in 0..[0, 1, 1, 2][self.random.usize(..4)] {
            let referrer = self.choose(self.catalogue.choices(referrer), true)?;
            self.instance(referrer, Some((through, entity, id.into())), true)?;
        }
        Some(())
    }

    /// A value of `ty` that holds `value`, which is of `id`.
    fn around(&mut self, ty: Type, id: TypeId, value: OwnedValue) -> Option<OwnedValue> {
        let declaration = self.catalogue.schema.declaration(id);
        match ty {
            Type::Aggregate(aggregate) => {
                let mut elements = vec![self.around(aggregate.element, id, value)?];
                for _ in 1..aggregate.sizes().0 {
                    elements.push(self.value(aggregate.element, false)?);
                }
                Some(elements.into())
            }
            Type::Named(named) if named != id && declaration.as_type().is_some() => {
                Some(OwnedValue::typed(declaration.name(), value))
            }
            _ => Some(value),
        }
    }

    fn choose(&mut self, choices: &[TypeId], varies: bool) -> Option<TypeId> {
        let (catalogue, hints) = (self.catalogue, self.hints);
        if varies && self.random.u8(..3) > 0 {
            let fits = |hint: TypeId| {
                choices.iter().copied().filter(move |&choice| catalogue.schema.is_a(choice, hint))
            };
            let useful: Vec<TypeId> =
                hints.types.iter().copied().filter(|&hint| fits(hint).next().is_some()).collect();
            if let Some(hint) = self.pick(useful) {
                return self.pick(fits(hint).collect());
            }
        }
        let least = choices.iter().map(|&choice| catalogue.cost(choice)).min()?;
        let most = if varies { least + [1, 3, 12][self.random.usize(..3)] } else { least };
        self.pick(
            choices.iter().copied().filter(|&choice| catalogue.cost(choice) <= most).collect(),
        )
    }

    fn value(&mut self, ty: Type, varies: bool) -> Option<OwnedValue> {
        Some(match ty {
            Type::Named(id) => {
                let (catalogue, open) = (self.catalogue, &self.open);
                // Only an instance's own attribute may lead back to it.
                let is_usable = |(entity, instance): &&(TypeId, Id)| {
                    catalogue.choices(id).contains(entity)
                        && (!open.contains(instance) || open[..] == [*instance])
                };
                let usable: Vec<Id> = self
                    .made
                    .iter()
                    .filter(|_| varies)
                    .filter(is_usable)
                    .map(|&(_, instance)| instance)
                    .collect();
                if let Some(existing) = self.pick(usable).filter(|_| self.random.u8(..4) == 0) {
                    return Some(existing.into());
                }
                let choice = self.choose(catalogue.choices(id), varies)?;
                let value = self.of_choice(choice, varies)?;
                self.around(ty, choice, value)?
            }
            Type::Aggregate(aggregate) => self.aggregate(aggregate, varies)?,
            Type::Integer => (self.number(varies) as i64).into(),
            Type::Real | Type::Number => self.number(varies).into(),
            Type::Boolean => self.random.bool().into(),
            Type::Logical => Logical::from(self.random.bool()).into(),
            Type::Binary(_) => (0..[32, 32, 64, 4][self.random.usize(..4)])
                .map(|_| true)
                .collect::<Binary>()
                .into(),
            _ => {
                let hinted = self
                    .random
                    .choice(&self.hints.strings)
                    .filter(|_| varies && self.random.bool());
                hinted.map_or(["a", "b"][self.random.usize(..2)], String::as_str).into()
            }
        })
    }

    fn of_choice(&mut self, id: TypeId, varies: bool) -> Option<OwnedValue> {
        match self.catalogue.schema.declaration(id) {
            Declaration::Entity(_) => self.instance(id, None, varies).map(Into::into),
            Declaration::Type(ty) if ty.name == "IfcGloballyUniqueId" => {
                Some(GlobalId::from_u128(self.random.u128(..)).to_string().into())
            }
            Declaration::Type(ty) => match ty.underlying {
                Underlying::Type(ty) => self.value(ty, varies),
                Underlying::Enumeration(items) => {
                    let hinted =
                        items.iter().filter(|item| self.hints.words.contains(**item)).collect();
                    let hinted = self.pick(hinted).filter(|_| self.random.bool());
                    hinted.or(self.random.choice(items)).map(|item| OwnedValue::item(*item))
                }
                Underlying::Select(_) => None,
            },
        }
    }

    fn aggregate(&mut self, aggregate: &AggregateType, varies: bool) -> Option<OwnedValue> {
        let (least, most) = aggregate.sizes();
        let size = match most {
            Some(3) if least < 3 && !(varies && self.random.u8(..4) == 0) => self.dimension,
            _ if varies => {
                (least + [0, 0, 1, 1, 2][self.random.usize(..5)]).min(most.unwrap_or(usize::MAX))
            }
            _ => least,
        };
        let mut elements = Vec::new();
        for attempt in 0..size + 8 {
            if elements.len() < size {
                let element = self.value(aggregate.element, varies || attempt >= size)?;
                elements.extend(
                    (!aggregate.is_unique || !elements.contains(&element)).then_some(element),
                );
            }
        }
        Some(elements.into())
    }

    fn number(&mut self, varies: bool) -> f64 {
        match self.random.choice(&self.hints.numbers) {
            _ if !varies => 1.0,
            Some(hinted) if self.random.bool() => hinted + f64::from(self.random.i8(-1..=1)),
            _ => [-1.0, 0.0, 0.0, 0.1, 1.0, 1.0, 2.0, 3.0, 10.0, 100.0][self.random.usize(..10)],
        }
    }
}
