//! What the arguments of each series stand for, and the order of the definitions.

use super::Casting;
use crate::formula::names::survey::{Facts, Form};
use crate::formula::names::{Cast, Part, Purpose, Role, Signature};
use crate::formula::token::{self, Symbol};
use std::collections::HashSet;

impl<'a> Casting<'_, 'a> {
    /// The variables in the first use of a name whose arguments are two variables.
    fn listed_variables(&self, name: &str) -> Option<Vec<usize>> {
        let position = |item| self.variables.iter().position(|&variable| Some(variable) == token::lone_name(item));
        self.sheet.document.clauses.iter().find_map(|clause| {
            let uses = (0..clause.tokens.len()).filter(|&at| clause.tokens[at].symbol == Symbol::Callee(name));
            let lists = uses.filter_map(|at| token::inside(&clause.tokens, at + 1)).map(token::items);
            let mut pairs = lists.filter_map(|list| list.into_iter().map(position).collect::<Option<Vec<_>>>());
            pairs.find(|pair| pair == &[0, 1] || pair == &[1, 0])
        })
    }

    /// Whether a definition depends on the variables other than through its parameter.
    fn sees_variables(&self, facts: &Facts<'a>) -> bool {
        facts.uses().any(|mention| {
            let is_series = self.unknowns.contains(&mention.name) || self.defining.contains_key(mention.name);
            let hides_variable = (mention.bare || self.variables.len() > 1) && !self.is_constant(mention.name);
            let is_itself = Some(mention.name) == facts.name();
            let leads_to_variable = || self.is_inline(mention.name);
            self.variables.contains(&mention.name)
                || (is_series && !is_itself && (hides_variable || leads_to_variable()))
        })
    }

    /// Whether a definition with a parameter of its own mentions a variable too.
    fn is_inline(&self, name: &str) -> bool {
        let Some(&at) = self.defining.get(name) else { return false };
        let is_own = |parameter: &&str| Some(parameter) != self.variables.first();
        self.facts[at].parameters().iter().any(is_own) && self.reaches(name, |other| self.variables.contains(&other))
    }

    fn is_constant(&self, name: &str) -> bool {
        let is_bare = |name: &str| self.defining.get(name).is_some_and(|&at| self.facts[at].parameters().is_empty());
        let varies = |other: &str| self.has_role(other) && (!is_bare(other) || self.unknowns.contains(&other));
        is_bare(name) && !self.unknowns.contains(&name) && !self.reaches(name, varies)
    }

    /// The signature of a name, with its clause's letter for the first variable; nothing if it must be inlined.
    fn signature(&self, name: &'a str, goal: Option<&str>) -> Option<(Signature, Option<&'a str>)> {
        let facts = self.defining.get(name).map(|&at| &self.facts[at]);
        let subject = self.sheet.document.subjects.iter().find(|subject| subject.name == name);
        let stated = subject.map_or(&[][..], |subject| &subject.parameters);
        let parameters = facts.map(Facts::parameters).filter(|own| !own.is_empty()).unwrap_or(stated);
        let position = |parameter: &&str| self.variables.iter().position(|variable| variable == parameter);
        let positions: Option<Vec<_>> = parameters.iter().map(position).collect();
        let is_kept = self.unknowns.contains(&name) || goal == Some(name);
        let is_closed = facts.is_none_or(|facts| !self.sees_variables(facts)) && !self.recurses_in_index(name);
        match (parameters, positions) {
            ([], _) if !is_kept && self.defining.get(name).is_some_and(|&at| !self.parameters(at).is_empty()) => None,
            ([], _) => Some((self.listed_variables(name).map_or(Signature::Single(0), Signature::Listed), None)),
            ([_], Some(first)) if first == [0] && !self.recurses_in_index(name) => Some((Signature::Single(0), None)),
            ([letter], _) if self.is_sequence => Some((Signature::Single(0), Some(letter))),
            (_, Some(all)) if is_kept => Some((Signature::Listed(all), None)),
            ([letter], own) if is_closed => Some((Signature::Single(own.map_or(0, |own| own[0])), Some(letter))),
            _ => None,
        }
    }

    pub(super) fn finish(&mut self, goal: Option<&'a str>) -> Cast<'a> {
        let mut cast = Cast { is_sequence: self.is_sequence, goal, ..Cast::default() };
        cast.roles.extend(self.variables.iter().enumerate().map(|(number, &name)| (name, Role::Variable(number))));
        cast.parts = (0..self.facts.len()).map(|at| self.part(at, goal)).collect();
        for (number, &name) in self.unknowns.iter().enumerate() {
            let signature = self.signature(name, goal).map_or(Signature::Single(0), |(signature, _)| signature);
            cast.roles.insert(name, Role::Unknown { number, signature });
        }
        let mut visited = HashSet::new();
        (0..self.facts.len()).for_each(|at| self.order(at, &mut visited, &mut cast.definitions));
        let mut numbers = 0..;
        for (name, at) in cast.definitions.iter().filter_map(|&at| Some((self.defines(at)?, at))) {
            let role = match self.signature(name, goal) {
                Some((signature, _)) => {
                    let number = numbers.next().unwrap_or(0);
                    Role::Definition { number, signature, is_constant: self.is_constant(name) }
                }
                None => Role::Inline { parameters: self.parameters(at) },
            };
            cast.roles.insert(name, role);
        }
        for facts in &self.facts {
            cast.used.extend(facts.mentions.iter().map(|mention| mention.name).chain(facts.indices.iter().copied()));
            cast.indices.extend(&facts.indices);
        }
        cast.used.extend(&self.variables);
        cast.variables.clone_from(&self.variables);
        cast.unknowns.clone_from(&self.unknowns);
        cast
    }

    /// Lists a clause that is a definition, after those that it uses.
    fn order(&self, at: usize, visited: &mut HashSet<usize>, ordered: &mut Vec<usize>) {
        if self.defines(at).is_some_and(|name| !self.unknowns.contains(&name)) && visited.insert(at) {
            for used in self.facts[at].uses().filter_map(|mention| self.defining.get(mention.name)) {
                self.order(*used, visited, ordered);
            }
            ordered.push(at);
        }
    }

    fn part(&self, at: usize, goal: Option<&str>) -> Part<'a> {
        let facts = &self.facts[at];
        let purpose = match (facts.form, self.defines(at)) {
            (Form::Range, _) => Purpose::Range,
            (Form::Condition, _) => Purpose::Condition,
            _ if at == self.main && self.main_is_goal => Purpose::Goal,
            (_, Some(name)) if !self.unknowns.contains(&name) => Purpose::Definition(name),
            _ => Purpose::Equation,
        };
        let alias = match self.defines(at) {
            Some(name) if !facts.parameters().is_empty() => self.signature(name, goal).and_then(|(_, alias)| alias),
            _ if self.is_sequence => {
                facts.letter.filter(|letter| !self.has_role(letter) && !facts.mentions(self.variables[0]))
            }
            _ => None,
        };
        Part { purpose, alias }
    }
}
