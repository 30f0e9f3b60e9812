//! Text that is equal for two expressions or algorithms if they mean the same: it has no spacing,
//! letter case, schema name or name of a variable.

use crate::model::{
    AlgorithmId, Expression, Kind, Schema, Statement, Type, TypeName, Underlying, VariableId,
};

pub struct Canonical<'s> {
    schema: &'s Schema,
    /// In the order in which they were met.
    variables: Vec<VariableId>,
}

impl<'s> Canonical<'s> {
    pub fn new(schema: &'s Schema) -> Self {
        Self { schema, variables: Vec::new() }
    }

    fn variable(&mut self, id: VariableId) -> String {
        self.variables.extend((!self.variables.contains(&id)).then_some(id));
        format!("v{}", self.variables.iter().take_while(|&&met| met != id).count())
    }

    pub fn expression(&mut self, expression: &Expression) -> String {
        let schema = self.schema;
        let type_name = |name: &TypeName| match name {
            TypeName::Declared(named) => schema.name_of(*named).to_ascii_uppercase(),
            TypeName::Undeclared(name) => name.clone(),
        };
        let head = match &expression.kind {
            Kind::String(text) => return format!("{text:?}"),
            // `SELF\Supertype` only says where an attribute is declared.
            Kind::Group(base, of) if matches!(base.ty, Type::Entity(id) if schema.is_subtype(id, *of)) =>
            {
                return self.expression(base);
            }
            Kind::Integer(number) => number.to_string(),
            Kind::Real(number) => number.to_string(),
            Kind::Item(id, index) => match &schema[*id].underlying {
                Underlying::Enumeration(items) => format!(".{}", items[*index]),
                _ => unreachable!("an item is of an enumeration"),
            },
            Kind::Variable(id) => self.variable(*id),
            Kind::Query(id, ..) => format!("query {}", self.variable(*id)),
            Kind::Extent(id) | Kind::Group(_, id) => schema[*id].name.clone(),
            Kind::Construct(ids, _) => {
                ids.iter().map(|&id| format!("new {}", schema[id].name)).collect()
            }
            Kind::Attribute(_, candidates) => format!("get {}", schema[candidates[0]].name),
            Kind::Call(id, _) => format!("call {}", schema[*id].name),
            Kind::IsA(_, name) => format!("is {}", type_name(name)),
            Kind::CountTypes(_, names) => {
                let mut names: Vec<String> = names.iter().map(type_name).collect();
                names.sort();
                format!("count {names:?}")
            }
            Kind::UsedIn(_, role) => format!(
                "used in {}.{}",
                schema[schema[*role].entity].name, schema[schema[*role].attribute].name
            ),
            Kind::Binary(operator, ..) => operator.symbol().to_owned(),
            Kind::Interval(_, operators) => format!("{operators:?}"),
            Kind::Builtin(builtin, _) => format!("{builtin:?}"),
            Kind::Initializer(elements) => {
                elements.iter().map(|(_, times)| if times.is_some() { ':' } else { ',' }).collect()
            }
            Kind::Bound(id, _) => format!("bound {}", schema[*id].text),
            Kind::Not(_) => "not".to_owned(),
            Kind::Index(..) => "index".to_owned(),
            Kind::Negate(_) => "negate".to_owned(),
            Kind::SameType(..) => "same type".to_owned(),
            leaf @ (Kind::Indeterminate
            | Kind::Logical(_)
            | Kind::Bits(_)
            | Kind::This
            | Kind::Untranslated) => {
                format!("{leaf:?}")
            }
        };
        let children: Vec<String> =
            expression.children().into_iter().map(|child| self.expression(child)).collect();
        format!("{}({})", head.to_ascii_uppercase(), children.join(","))
    }

    fn block(&mut self, block: &[Statement]) -> String {
        block.iter().map(|statement| self.statement(statement)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> String {
        let expressions: Vec<String> = statement
            .expressions()
            .into_iter()
            .map(|expression| self.expression(expression))
            .collect();
        let rest = match statement {
            Statement::Call { procedure, .. } => self.schema[*procedure].name.to_ascii_uppercase(),
            Statement::If { then, otherwise, .. } => {
                format!("{}|{}", self.block(then), self.block(otherwise))
            }
            Statement::Case { actions, otherwise, .. } => {
                let actions: String = actions
                    .iter()
                    .map(|action| format!("{}:{}|", action.labels.len(), self.block(&action.body)))
                    .collect();
                actions + &self.block(otherwise)
            }
            Statement::Repeat(repeat) => {
                let variable =
                    repeat.increment.as_ref().map(|increment| self.variable(increment.variable));
                format!(
                    "{variable:?}{}{}",
                    repeat.while_condition.is_some(),
                    self.block(&repeat.body)
                )
            }
            _ => String::new(),
        };
        format!("{:?}{expressions:?}{{{rest}}}", std::mem::discriminant(statement))
    }

    pub fn algorithm(&mut self, id: AlgorithmId) -> String {
        let (schema, algorithm) = (self.schema, &self.schema[id]);
        let mut text =
            algorithm.result().map(|ty| schema.spell(ty).to_ascii_uppercase()).unwrap_or_default();
        let parameters = algorithm.parameters.iter().map(|&parameter| (parameter, None));
        for (variable, initial) in parameters
            .chain(algorithm.locals.iter().map(|(local, initial)| (*local, initial.as_ref())))
        {
            let (name, initial) =
                (self.variable(variable), initial.map(|value| self.expression(value)));
            text += &format!(
                "{name}:{}={initial:?};",
                schema.spell(&schema[variable].ty).to_ascii_uppercase()
            );
        }
        text += &self.block(&algorithm.body);
        text.extend(algorithm.where_rules().iter().map(|rule| self.expression(&rule.condition)));
        text
    }
}
