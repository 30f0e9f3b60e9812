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
        format!("v{}", self.variables.iter().take_while(|&&it| it != id).count())
    }

    pub fn expression(&mut self, expression: &Expression) -> String {
        let schema = self.schema;
        let type_name = |it: &TypeName| match it {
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
                ids.iter().map(|&it| format!("new {}", schema[it].name)).collect()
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
                elements.iter().map(|it| if it.1.is_some() { ':' } else { ',' }).collect()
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
            expression.children().into_iter().map(|it| self.expression(it)).collect();
        format!("{}({})", head.to_ascii_uppercase(), children.join(","))
    }

    fn block(&mut self, block: &[Statement]) -> String {
        block.iter().map(|it| self.statement(it)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> String {
        let expressions: Vec<String> =
            statement.expressions().into_iter().map(|it| self.expression(it)).collect();
        let rest = match statement {
            Statement::Call { procedure, .. } => self.schema[*procedure].name.to_ascii_uppercase(),
            Statement::If { then, otherwise, .. } => {
                format!("{}|{}", self.block(then), self.block(otherwise))
            }
            Statement::Case { actions, otherwise, .. } => {
                let actions: String = actions
                    .iter()
                    .map(|it| format!("{}:{}|", it.labels.len(), self.block(&it.body)))
                    .collect();
                actions + &self.block(otherwise)
            }
            Statement::Repeat(it) => {
                let variable = it.increment.as_ref().map(|it| self.variable(it.variable));
                format!("{variable:?}{}{}", it.while_condition.is_some(), self.block(&it.body))
            }
            _ => String::new(),
        };
        format!("{:?}{expressions:?}{{{rest}}}", std::mem::discriminant(statement))
    }

    pub fn algorithm(&mut self, id: AlgorithmId) -> String {
        let (schema, algorithm) = (self.schema, &self.schema[id]);
        let mut text =
            algorithm.result().map(|it| schema.spell(it).to_ascii_uppercase()).unwrap_or_default();
        let parameters = algorithm.parameters.iter().map(|&it| (it, None));
        for (variable, initial) in
            parameters.chain(algorithm.locals.iter().map(|it| (it.0, it.1.as_ref())))
        {
            let (name, initial) = (self.variable(variable), initial.map(|it| self.expression(it)));
            text += &format!(
                "{name}:{}={initial:?};",
                schema.spell(&schema[variable].ty).to_ascii_uppercase()
            );
        }
        text += &self.block(&algorithm.body);
        text.extend(algorithm.where_rules().iter().map(|it| self.expression(&it.condition)));
        text
    }
}
