//! Pairing off the members of two sets.
//!
//! Numbers are equal within a tolerance, so members cannot be hashed. Each gets a [`Sketch`] instead,
//! by which they are sorted, and only near neighbours are compared.

use super::{
    equality::{Deeper, Equality, Verdict},
    plan::{Pairing, plan},
    tolerance::Scale,
};
use crate::{Aggregate, Instance, Value, ifc::names::*};

/// How many references a sketch follows: from the items of a shape to the points of their faces.
const SKETCH_DEPTH: usize = 8;

/// A weighted mean of all within a value. Those of equal values are no more than `slack` apart.
#[derive(Clone, Copy, Default)]
pub struct Sketch {
    mean: f64,
    slack: f64,
}

impl Sketch {
    fn of_text(text: &str) -> Self {
        Self { mean: fraction(text), slack: 0.0 }
    }

    fn add(&mut self, other: Self, weight: f64) {
        self.mean += weight * other.mean;
        self.slack += weight * (other.slack + 1e-12 * other.mean.abs());
    }
}

/// A number from 0 to 1 that depends on `key` alone. It decides which of several differences is shown,
/// so the hash is FNV-1a, which is the same on every platform.
fn fraction(key: impl AsRef<[u8]>) -> f64 {
    let mix = |bits: u64, &byte: &u8| (bits ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    let bits = key.as_ref().iter().fold(0xCBF2_9CE4_8422_2325, mix);
    ((bits ^ bits >> 32).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as f64 / f64::from(u32::MAX)
}

impl<'m> Equality<'m> {
    pub(super) fn unordered(
        &mut self,
        olds: Aggregate<'m>,
        news: Aggregate<'m>,
        pairing: &Pairing,
    ) -> Verdict<'m> {
        Ok(olds.len() == news.len() && self.unpaired(olds, news, pairing)?[0].is_empty())
    }

    /// The old and the new members that have no equal on the other side.
    pub(super) fn unpaired(
        &mut self,
        olds: Aggregate<'m>,
        news: Aggregate<'m>,
        pairing: &Pairing,
    ) -> Result<[Vec<Value<'m>>; 2], Deeper<'m>> {
        // Most sets are written in the same order both times.
        let mut paired = 0;
        for (old, new) in olds.iter().zip(news) {
            if !self.values(old, new, pairing, None)? {
                break;
            }
            paired += 1;
        }
        let [olds, news] = [olds, news].map(|all| Vec::from_iter(all.iter().skip(paired)));
        if olds.is_empty() || news.is_empty() || olds.len() + news.len() == 2 {
            return Ok([olds, news]);
        }

        let (olds, mut news) = (self.sorted(0, olds, pairing), self.sorted(1, news, pairing));
        // From the greatest down, so that a partner is taken from near the end.
        let (mut old_rest, mut new_rest) = (Vec::new(), Vec::new());
        'olds: for (sketch, old) in olds.into_iter().rev() {
            let reach = 2.0 * sketch.slack;
            while let Some((_, beyond)) = news.pop_if(|(other, _)| other.mean > sketch.mean + reach)
            {
                new_rest.push(beyond);
            }
            for position in (0..news.len()).rev() {
                let (other, new) = news[position];
                if other.mean < sketch.mean - reach {
                    break;
                }
                if self.values(old, new, pairing, None)? {
                    news.remove(position);
                    continue 'olds;
                }
            }
            old_rest.push(old);
        }
        new_rest.extend(news.into_iter().rev().map(|(_, new)| new));
        Ok([old_rest, new_rest])
    }

    fn sorted(
        &mut self,
        side: usize,
        values: Vec<Value<'m>>,
        pairing: &Pairing,
    ) -> Vec<(Sketch, Value<'m>)> {
        let sketched =
            |value| (self.sketch(side, value, pairing, pairing.scale, SKETCH_DEPTH), value);
        let mut all: Vec<_> = values.into_iter().map(sketched).collect();
        all.sort_by(|(a, _), (b, _)| a.mean.total_cmp(&b.mean));
        all
    }

    fn sketch(
        &mut self,
        side: usize,
        value: Value<'m>,
        pairing: &Pairing,
        scale: Scale,
        depth: usize,
    ) -> Sketch {
        match value {
            Value::Real(_) | Value::Integer(_) if !scale.is_parameter => {
                let mean = scale.units[side].to_si(value.as_f64().unwrap_or_default());
                Sketch { mean, slack: scale.tolerance.at(mean.abs()) }
            }
            Value::String(text) | Value::Item(text) => Sketch::of_text(text),
            Value::Instance(object) if object.is(IfcObjectDefinition) => {
                Sketch::of_text(object.guid().unwrap_or_default())
            }
            Value::Instance(instance) if depth > 0 => {
                self.sketch_instance(side, instance, depth - 1)
            }
            Value::Typed(typed) => {
                let scale = self.typed_scale(side, typed, pairing);
                self.sketch(side, typed.value(), pairing, scale, depth)
            }
            Value::Aggregate(all) => {
                let mut sketch = Sketch::default();
                for (position, element) in (0_u32..).zip(all) {
                    let weight = match pairing.is_unordered {
                        true => 1.0,
                        false => 0.5 + fraction(position.to_le_bytes()),
                    };
                    sketch.add(
                        self.sketch(side, element, pairing, scale, depth),
                        weight / all.len() as f64,
                    );
                }
                sketch
            }
            _ => Sketch::default(),
        }
    }

    fn sketch_instance(&mut self, side: usize, instance: Instance<'m>, depth: usize) -> Sketch {
        if let Some(&known) = self.sketches.get(&(side, instance.index, depth)) {
            return known;
        }
        let mut sketch = Sketch::of_text(instance.entity_name());
        let make = || plan(instance, instance, &self.scales).into();
        let plan = self.own_plans.entry((side, instance.kind)).or_insert_with(make).clone();
        for pairing in plan.iter() {
            let Some(attribute) = pairing.attribute else { break };
            let value = pairing.value(side, instance);
            // Neither a context nor a number with a unit of its own is compared as others are.
            let is_context = instance.is(IfcRepresentation) && value.as_instance().is_some();
            if !is_context && (value.as_str().is_some() || instance.unit_for(attribute).is_none()) {
                let part = self.sketch(side, value, pairing, pairing.scale, depth);
                sketch.add(part, 0.5 + fraction(attribute));
            }
        }
        self.sketches.insert((side, instance.index, depth), sketch);
        sketch
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_has_the_same_sketch_on_every_platform() {
        assert_eq!(Sketch::of_text("IfcWall").mean, 0.223_469_964_047_770_48);
    }
}
