//! The roles of the names.
//!
//! A name with a clause `name = ...` is a definition, unless it depends on itself or is given values: then it is an
//! unknown. Each other equation brings an unknown of its own. The letters that remain are the variables.

mod roles;

use super::outline::{self, is_capital, is_letter, is_usual_index, is_usual_variable};
use super::survey::{Facts, Form, Mention};
use super::{Cast, Sheet, constant, undefined};
use crate::error::{Error, Result};
use crate::formula::functions;
use crate::formula::prose;
use std::collections::{HashMap, HashSet};

pub(super) fn cast<'a>(sheet: &mut Sheet<'a>) -> Result<Cast<'a>> {
    let facts: Vec<_> =
        sheet.document.clauses.iter().map(|clause| Facts::of(clause, &sheet.document.variables)).collect();
    let main = main_clause(&facts)?;
    let mut casting = Casting {
        sheet,
        facts,
        main,
        is_sequence: false,
        main_is_goal: false,
        variables: Vec::new(),
        defining: HashMap::new(),
        unknowns: Vec::new(),
        notes: Vec::new(),
    };
    casting.is_sequence = casting.is_about_sequences();
    casting.find_definitions();
    casting.find_open_unknowns()?;
    casting.check_expression()?;
    let goal = casting.goal()?;
    casting.promote(goal)?;
    casting.find_variables()?;
    let cast = casting.finish(goal);
    let notes = casting.notes;
    sheet.document.notes.extend(notes);
    Ok(cast)
}

/// The clause that says what is wanted: the one expression, or else the first equation that is no aside.
fn main_clause(facts: &[Facts]) -> Result<usize> {
    let of_form = |form| (0..facts.len()).filter(move |&at| facts[at].form == form);
    if let Some(second) = of_form(Form::Expression).nth(1) {
        let mut words = of_form(Form::Expression).flat_map(|at| &facts[at].mentions);
        return Err(match words.find(|word| !is_letter(word.name) && constant(word.name).is_none()) {
            Some(word) => undefined(word.name, word.applied, word.span.clone()),
            None => Error::syntax("this is a second formula")
                .at(facts[second].span.clone())
                .with_hint("give one at a time; for a list of terms, use `genfun guess`"),
        });
    }
    let equations = of_form(Form::Equation).filter(|&at| !facts[at].aside).chain(of_form(Form::Equation));
    of_form(Form::Expression).chain(equations).next().ok_or_else(|| {
        let error = Error::syntax("the text has values or ranges, and no formula").at(facts[0].span.clone());
        error.with_hint("add a recurrence, as in `a(n) = 2*a(n-1), a(0) = 1`")
    })
}

struct Casting<'s, 'a> {
    sheet: &'s Sheet<'a>,
    facts: Vec<Facts<'a>>,
    main: usize,
    is_sequence: bool,
    main_is_goal: bool,
    variables: Vec<&'a str>,
    /// The clause `name = ...` of each name that has one, be it a definition or an unknown.
    defining: HashMap<&'a str, usize>,
    unknowns: Vec<&'a str>,
    notes: Vec<String>,
}

impl<'a> Casting<'_, 'a> {
    fn general(&self) -> impl Iterator<Item = (usize, &Facts<'a>)> {
        self.facts.iter().enumerate().filter(|(_, facts)| matches!(facts.form, Form::Expression | Form::Equation))
    }

    fn defines(&self, at: usize) -> Option<&'a str> {
        self.facts[at].name().filter(|name| self.defining.get(name) == Some(&at))
    }

    /// The equations that do not give a name outright.
    fn open(&self) -> impl Iterator<Item = (usize, &Facts<'a>)> {
        self.general().filter(|&(at, facts)| facts.form == Form::Equation && self.defines(at).is_none())
    }

    /// The names in the clauses, apart from the parameters of definitions.
    fn free(&self) -> impl Iterator<Item = &Mention<'a>> {
        self.general().flat_map(|(at, facts)| {
            let parameters = if self.defines(at).is_some() { self.parameters(at) } else { Vec::new() };
            facts.mentions.iter().filter(move |mention| !parameters.contains(&mention.name))
        })
    }

    /// The parameters of a definition. In `Sum_{k>=0} t, where t = x^2^k`, the index is one.
    fn parameters(&self, at: usize) -> Vec<&'a str> {
        let facts = &self.facts[at];
        if !facts.parameters().is_empty()
            || at == self.main
            || facts.name().is_none_or(|name| self.unknowns.contains(&name))
        {
            return facts.parameters().to_vec();
        }
        let is_index =
            |name: &&str| is_usual_index(name) && self.facts[self.main].indices.contains(name) && !self.has_role(name);
        facts.uses().map(|mention| mention.name).filter(is_index).collect()
    }

    fn has_role(&self, name: &str) -> bool {
        self.variables.contains(&name) || self.defining.contains_key(name) || self.unknowns.contains(&name)
    }

    fn is_about_sequences(&self) -> bool {
        let main = &self.facts[self.main];
        let has_range = self.facts.iter().any(|facts| facts.form == Form::Range);
        let is_defined = |letter| self.facts.iter().any(|facts| facts.name() == Some(letter));
        let Some(letter) = main.letter.filter(|&letter| !is_defined(letter)) else { return false };
        let has_variable = || main.mentions.iter().any(|mention| mention.bare && "xztq".contains(mention.name));
        let by_letter = is_usual_index(letter) && (main.form == Form::Equation || !has_variable());
        let by_shape = main.form == Form::Equation && (main.shifts || has_range);
        self.sheet.document.is_sequence.unwrap_or(by_letter || by_shape)
    }

    fn find_definitions(&mut self) {
        let document = &self.sheet.document;
        let subjects = document.subjects.iter().filter(|subject| !subject.aside);
        let mut stated = document.variables.clone();
        stated.extend(subjects.flat_map(|subject| &subject.parameters));
        let bare_heads: HashSet<_> = (self.facts.iter().filter(|facts| facts.parameters().is_empty()))
            .filter_map(|facts| facts.name().filter(|name| facts.aside || !"xztq".contains(name)))
            .filter(|name| !stated.contains(name))
            .collect();
        for at in 0..self.facts.len() {
            let facts = &self.facts[at];
            let Some(name) = facts.name() else { continue };
            // `x = A - A^2` is solved for A, and in `A(y) = 1+x where y = ...` y is no parameter.
            let has_series = facts.mentions.iter().any(|mention| mention.applied || is_capital(mention.name));
            let is_usual = name == "x" || ("ztq".contains(name) && has_series && !facts.mentions("x"));
            let is_variable = facts.parameters().is_empty() && (stated.contains(&name) || (is_usual && !facts.aside));
            if is_variable || facts.parameters().iter().any(|parameter| bare_heads.contains(parameter)) {
                self.facts[at].head = None;
            } else if self.defining.get(name).is_none_or(|&first| facts.aside && !self.facts[first].aside) {
                self.defining.insert(name, at);
            }
        }
        if self.is_sequence {
            self.variables.extend(self.facts[self.main].letter);
            return;
        }
        if self.defines(self.main).is_some() {
            stated.extend(self.facts[self.main].parameters());
        }
        for name in stated {
            if !self.variables.contains(&name) && !self.defining.contains_key(name) {
                self.variables.push(name);
            }
        }
    }

    /// Finds the unknowns that have no clause of their own.
    fn find_open_unknowns(&mut self) -> Result<()> {
        let document = &self.sheet.document;
        let announced = document.subjects.iter().map(|subject| subject.name).chain(document.unknowns.iter().copied());
        let announced: Vec<_> = announced.chain(self.sheet.wanted).collect();
        let equations = self.open().count();
        let mut found: Vec<&Mention> = Vec::new();
        let certain = self.free().filter(|mention| announced.contains(&mention.name));
        for mention in certain.chain(self.free().filter(|mention| mention.applied)) {
            if self.has_role(mention.name) || found.iter().any(|other| other.name == mention.name) {
                continue;
            }
            let is_stated = announced.contains(&mention.name);
            let is_typo = mention.name.len() > 2 && !mention.name.contains('_') && !self.is_given_values(mention.name);
            let has_equation = self.open().any(|(_, facts)| facts.mentions(mention.name)) || self.defining.len() > 1;
            if !is_stated && (found.len() >= equations || is_typo || !has_equation) {
                return Err(undefined(mention.name, true, mention.span.clone()));
            }
            found.push(mention);
        }
        let mut unknowns: Vec<_> = found.iter().map(|mention| mention.name).collect();
        let main = &self.facts[self.main];
        let main_is_open = main.form == Form::Equation && self.defines(self.main).is_none();
        let may_be_spellings = document.is_sequence == Some(false) && !document.satisfies && !main.has_number_side;
        let mut notes = Vec::new();
        while !self.is_sequence && unknowns.len() < equations {
            let is_last = main_is_open && may_be_spellings && unknowns.len() + 1 == equations;
            let Some(name) = self.likeliest_unknown(&unknowns).filter(|name| !is_last || is_capital(name)) else {
                break;
            };
            if !is_capital(name) {
                notes.push(format!("the equation is solved for {name}; to choose, use --var or --unknown"));
            }
            unknowns.push(name);
        }
        let is_spellings = main_is_open && unknowns.len() < equations && !document.satisfies && !self.is_sequence;
        self.main_is_goal = main.form == Form::Expression || is_spellings;
        self.unknowns = unknowns;
        self.notes.extend(notes);
        Ok(())
    }

    /// Refuses an expression that has nothing to do with the equations beside it, as a stray word would.
    fn check_expression(&self) -> Result<()> {
        let main = &self.facts[self.main];
        let is_series =
            |mention: &Mention| self.defining.contains_key(mention.name) || self.unknowns.contains(&mention.name);
        let has_rival = self.general().any(|(at, facts)| at != self.main && !facts.aside);
        let belongs = main.mentions.iter().any(is_series) && !self.sheet.document.satisfies;
        if main.form != Form::Expression || !has_rival || belongs {
            return Ok(());
        }
        let error = Error::syntax("this is not part of the equation beside it").at(main.span.clone());
        Err(error.with_hint("remove it, or join the two with `where`"))
    }

    /// A capital letter in an open equation, or else the letter least like a variable if another remains.
    fn likeliest_unknown(&self, taken: &[&str]) -> Option<&'a str> {
        let is_spare = |name: &&str| !self.has_role(name) && !taken.contains(name) && constant(name).is_none();
        let names = self.open().flat_map(|(_, facts)| &facts.mentions).map(|mention| mention.name);
        let rank = |name: &&str| match *name {
            "X" | "Z" => 1,
            _ if is_capital(name) => 0,
            _ => "ywvusqtzx".find(name).map_or(2, |place| place + 3),
        };
        let name = names
            .filter(is_spare)
            .filter(|&name| name != "x" || !self.variables.is_empty())
            .filter(|name| is_letter(name) || name.contains('_'))
            .min_by_key(rank)?;
        let leaves_variable =
            self.free().map(|mention| mention.name).filter(is_spare).any(|other| other != name && is_letter(other));
        (rank(&name) == 0 || leaves_variable || !self.variables.is_empty()).then_some(name)
    }

    fn is_given_values(&self, name: &str) -> bool {
        let clauses = self.sheet.document.clauses.iter().zip(&self.facts);
        let mut conditions = clauses.filter(|(_, facts)| facts.form == Form::Condition);
        let inline = conditions.any(|(clause, _)| outline::points(&clause.tokens).iter().any(|at| at.name == name));
        inline || self.sheet.initialised.contains(&name)
    }

    /// The name whose terms are wanted, unless the main clause is the goal.
    fn goal(&self) -> Result<Option<&'a str>> {
        let is_series = |name: &&str| self.defining.contains_key(name) || self.unknowns.contains(name);
        let main = &self.facts[self.main];
        if let Some(wanted) = self.sheet.wanted {
            let mut names: Vec<_> = self.free().map(|mention| mention.name).filter(is_series).collect();
            names.sort_unstable();
            names.dedup();
            let error = Error::invalid(format!("--unknown names `{wanted}`, which the formula does not define"));
            let error = if names.is_empty() { error } else { error.with_hint(format!("it has {}", names.join(", "))) };
            return if is_series(&wanted) { Ok(Some(wanted)) } else { Err(error) };
        }
        if self.main_is_goal && !self.is_sequence {
            return Ok(None);
        }
        let subjects = self.sheet.document.subjects.iter().filter(|subject| !subject.aside);
        let in_main = main.mentions.iter().map(|mention| mention.name);
        let first = subjects.map(|subject| subject.name).chain(self.defines(self.main));
        let open = in_main.clone().filter(|name| self.unknowns.contains(name));
        let applied = main.mentions.iter().filter(|mention| mention.applied).map(|mention| mention.name);
        let mut candidates =
            first.chain(open).chain(self.unknowns.iter().copied()).chain(applied.clone()).chain(in_main);
        let goal = if self.main_is_goal { applied.clone().find(is_series) } else { candidates.find(is_series) };
        goal.map(Some).ok_or_else(|| no_unknown(main))
    }

    /// Whether the definition of a name leads to a name that passes the test.
    fn reaches(&self, name: &str, test: impl Fn(&str) -> bool) -> bool {
        let (mut seen, mut pending) = (HashSet::new(), vec![name]);
        while let Some(next) = pending.pop() {
            for mention in self.defining.get(next).into_iter().flat_map(|&at| self.facts[at].uses()) {
                if test(mention.name) {
                    return true;
                }
                pending.extend(seen.insert(mention.name).then_some(mention.name));
            }
        }
        false
    }

    /// Whether the definition is a recursion in an index, as a continued fraction `G(k) = 1 - k*x/G(k+1)` is.
    fn recurses_in_index(&self, name: &str) -> bool {
        let facts = self.defining.get(name).map(|&at| &self.facts[at]);
        let counts = |parameters: &[&str]| matches!(parameters, [only] if is_usual_index(only) && !self.variables.contains(only));
        !self.is_sequence && facts.is_some_and(|facts| facts.shifts && counts(facts.parameters()))
    }

    /// Makes unknowns of the names that their own clauses do not give explicitly.
    fn promote(&mut self, goal: Option<&'a str>) -> Result<()> {
        let restated: HashSet<_> = self.open().filter_map(|(_, facts)| facts.name()).collect();
        let has_ranges = self.facts.iter().any(|facts| facts.form == Form::Range);
        let is_unknown = |name: &'a str| {
            let is_applied = !self.facts[self.defining[name]].parameters().is_empty();
            let in_sequence = Some(name) == goal || restated.contains(name) || (has_ranges && is_applied);
            self.sheet.document.unknowns.contains(&name)
                || (self.is_sequence && in_sequence)
                || self.is_given_values(name)
                || (self.reaches(name, |other| other == name) && !self.recurses_in_index(name))
        };
        let promoted: Vec<_> = self.defining.keys().copied().filter(|name| is_unknown(name)).collect();
        self.unknowns.extend(promoted);
        let open: Vec<_> = self.open().map(|(at, _)| at).filter(|&at| at != self.main || !self.main_is_goal).collect();
        for at in open {
            let is_unknown = |name: &str| self.unknowns.contains(&name);
            let mut names = self.facts[at].mentions.iter().map(|mention| mention.name);
            if !names.clone().any(|name| is_unknown(name) || self.reaches(name, is_unknown)) {
                let name = names.find(|name| self.defining.contains_key(name));
                self.unknowns.push(name.ok_or_else(|| no_unknown(&self.facts[at]))?);
            }
        }
        let appearing = self.general().flat_map(|(_, facts)| &facts.mentions).map(|mention| mention.name);
        let mut ordered = Vec::new();
        for name in self.sheet.document.unknowns.iter().copied().chain(appearing) {
            if self.unknowns.contains(&name) && !ordered.contains(&name) {
                ordered.push(name);
            }
        }
        self.unknowns = ordered;
        Ok(())
    }

    fn find_variables(&mut self) -> Result<()> {
        if self.is_sequence {
            return Ok(());
        }
        let (mut variables, mut note) = (self.variables.clone(), None);
        let mut spare: Vec<_> = self.free().filter(|mention| constant(mention.name).is_none()).collect();
        spare.sort_by_key(|mention| {
            (!is_letter(mention.name), is_capital(mention.name), !is_usual_variable(mention.name))
        });
        for mention in spare {
            let name = mention.name;
            if self.has_role(name) || variables.contains(&name) {
                continue;
            }
            let is_stray_index = !variables.is_empty() && self.facts.iter().any(|facts| facts.indices.contains(&name));
            let is_alone = self.facts.len() == 1 && self.facts[0].span == mention.span;
            let has_parameter = self.facts.iter().any(|facts| !facts.parameters().is_empty());
            let is_known_word = functions::nearest(name).is_some() || prose::is_filler(name);
            let like_prose = mention.like_prose || has_parameter || is_alone || is_known_word;
            let fits = match variables[..] {
                [] => is_letter(name) || (!like_prose && name.chars().all(char::is_alphabetic)),
                [first] => is_letter(name) && is_capital(name) == is_capital(first) && !is_stray_index,
                _ => false,
            };
            if !fits {
                let error = undefined(name, false, mention.span.clone());
                let hint = format!("a formula has at most two variables, here {}", variables.join(" and "));
                return Err(if variables.len() == 2 && is_letter(name) { error.with_hint(hint) } else { error });
            }
            if !is_letter(name) {
                note = Some(format!("`{name}` is read as the variable"));
            }
            variables.push(name);
        }
        if variables.is_empty() {
            // In `Integral_{x=0..x}` the variable is an index too, and in `C^2 where C(z) = ...` a parameter.
            let indices = self.facts.iter().flat_map(|facts| &facts.indices).filter(|name| "xz".contains(**name));
            let parameters = self.facts.iter().flat_map(Facts::parameters).filter(|name| is_usual_variable(name));
            variables.extend(indices.chain(parameters).chain(&["x", "z", "t"]).find(|name| !self.has_role(name)));
        }
        let fixed = variables.iter().take_while(|name| self.sheet.document.variables.contains(name)).count();
        variables[fixed..].sort_by_key(|&name| (name != "x", name != "z", name));
        if !(1..=2).contains(&variables.len()) {
            let error = Error::syntax(format!("a formula has one or two variables, not {}", variables.len()));
            return Err(error.at(self.facts[self.main].span.clone()).with_hint("name them with --vars"));
        }
        self.variables = variables;
        self.notes.extend(note);
        Ok(())
    }
}

fn no_unknown(facts: &Facts) -> Error {
    let error = Error::syntax("this equation has no unknown").at(facts.span.clone());
    error.with_hint("write the unknown with its argument, as in `A(x)` or `a(n)`, or name it with --unknown")
}
