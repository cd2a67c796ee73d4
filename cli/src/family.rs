//! From the command line's definition, names and graph to a family.

use treerank::definition::{Definition, Form, Key, Role, Value};
use treerank::{Family, Labelling, Number, Shape};

use crate::arguments::Options;
use crate::failure::{Failure, Result, amount, refused, require, usage};
use crate::labels::Labels;
use crate::limits::MAX_ENTRIES;
use crate::process::{Input, progress, say};
use crate::read::{self, Expected, Reader, Text};

/// A family as far as the command line gives it.
pub(crate) struct Request {
    pub(crate) definition: Definition,
    /// From `--names`, `--graph` or `--constraint`.
    pub(crate) labels: Option<Labels>,
}

impl Request {
    pub(crate) fn of(options: &Options) -> Result<Request> {
        let text = options.definition.as_deref();
        let text = text.ok_or_else(|| usage!("name a family; `treerank families` lists them"))?;
        let definition = Definition::parse(text).map_err(|error| {
            let is_file = |word: &&str| std::path::Path::new(word).is_file();
            match text.split(' ').find(is_file) {
                Some(file) => Failure::of_arguments(error)
                    .with_hint(format_args!("to read {file}, give -i {file}")),
                None => Failure::of_arguments(error),
            }
        })?;
        let request = Request { definition, labels: None };
        for (option, form, path) in [
            ("graph", Form::Edges, &options.graph),
            ("constraint", Form::Phylogeny, &options.constraint),
        ] {
            if let Some(key) =
                request.key_of(form).filter(|key| path.is_some() && request.definition.has(key))
            {
                return Err(usage!("give the {option} either with --{option} or with `{key}`"));
            }
        }
        Request::with(request.definition, options)
    }

    /// Adds what `--names`, `--graph` and `--constraint` say.
    pub(crate) fn with(definition: Definition, options: &Options) -> Result<Request> {
        let name = definition.row().name;
        let mut request = Request { definition, labels: None };
        if let Some(path) = &options.names {
            if request.shape().labelling() != Labelling::Labelled {
                return Err(usage!("--names is not for {name}, in which names mean nothing"));
            }
            let names = Input::read(path, options, |mut text| read::names(&mut text))?;
            request
                .set_n(names.len(), ["name", "names"])
                .map_err(|failure| failure.at(path.display()))?;
            request.labels = Some(Labels::of(names)?);
        }
        if let Some(path) = &options.graph {
            let key = request
                .key_of(Form::Edges)
                .ok_or_else(|| usage!("--graph is for spanning_trees, not {name}"))?;
            let expected = Expected {
                n: request.definition.n().filter(|_| request.labels.is_some()),
                labels: request.labels.clone(),
                ..options.for_table(Expected::of_graph())
            };
            let graph = Input::read(path, options, |mut text| read::graph(&mut text, expected))?;
            say(format_args!("{}: {}", path.display(), graph.summary));
            request
                .set_n(graph.n, ["vertex", "vertices"])
                .map_err(|failure| failure.at(path.display()))?;
            request.definition.set(key, Value::Edges(graph.edges))?;
            request.labels = Some(graph.labels);
        }
        if let Some(path) = &options.constraint {
            let key = request.key_of(Form::Phylogeny).ok_or_else(|| {
                usage!(
                    "--constraint is for rooted_phylogenies and unrooted_phylogenies, not {name}"
                )
            })?;
            Input::read(path, options, |text| request.read_constraint(key, text, options))?;
        }
        Ok(request)
    }

    fn read_constraint(&mut self, key: &str, text: Text, options: &Options) -> Result<()> {
        let base = options.base.unwrap_or(0);
        let n = self.definition.n().filter(|_| self.labels.is_some());
        let expected =
            Expected { n, labels: self.labels.clone(), base, ..Expected::of_shape(self.shape()) };
        let (mut reader, mut tree) = (Reader::new(text, expected)?, Vec::new());
        require!(reader.next(&mut tree)?.is_some(), "the file holds no tree");
        let labels = self.labels.insert(reader.labels());
        let shape = self.definition.row().shape;
        shape.check(&tree).map_err(|error| labels.explain(&error, base))?;
        if let Some(line) = reader.next(&mut Vec::new())? {
            return Err(refused!("line {line}: there is a second tree; --constraint takes one"));
        }
        self.set_n(shape.label_count(tree.len()), ["leaf", "leaves"])?;
        Ok(self.definition.set(key, Value::Phylogeny(tree))?)
    }

    /// The family's key whose value has this form.
    fn key_of(&self, form: Form) -> Option<&'static str> {
        self.definition.row().keys.iter().find(|key| key.form == form).map(|key| key.name)
    }

    fn set_n(&mut self, n: usize, [one, many]: [&str; 2]) -> Result<()> {
        let given = self.definition.n().unwrap_or(n);
        require!(given == n, "the file has {}, but n is {given}", amount(n, one, many));
        Ok(self.definition.set("n", Value::Number(n))?)
    }

    pub(crate) fn shape(&self) -> Shape {
        self.definition.row().shape
    }

    /// What a file of this family's objects should hold.
    pub(crate) fn expected(&self, options: &Options) -> Result<Expected> {
        require_readable(&self.definition)?;
        let row = self.definition.row();
        let has_roots = row.keys.iter().any(|key| key.name == "roots");
        let expected = Expected {
            n: self.definition.n(),
            length: length(&self.definition),
            roots: if has_roots { number(&self.definition, "roots") } else { Some(1) },
            labels: self.labels.clone(),
            format: options.from,
            base: options.base.unwrap_or(0),
            has_base: options.base.is_some(),
            ..Expected::of_shape(row.shape)
        };
        // The options for a table are for the graph's file, which needs them more.
        Ok(if options.graph.is_some() { expected } else { options.for_table(expected) })
    }

    /// Whether the definition says more than a family's name and `n`.
    pub(crate) fn has_keys(&self) -> bool {
        let mut bare =
            Definition::parse(self.definition.row().name).expect("the name is in the table");
        self.definition.n().is_some_and(|n| bare.set("n", Value::Number(n)).is_err())
            || bare != self.definition
    }

    /// Refuses a definition that no object could complete, before any is waited for.
    pub(crate) fn require_can_be_read_off(&self) -> Result<()> {
        let (row, definition) = (self.definition.row(), &self.definition);
        let is_lost = |key: &Key| {
            let is_needed = key.role == Role::Required && !definition.has(key.name);
            let is_readable =
                key.can_be_read_off() && (key.name, row.shape) != ("n", Shape::Subset);
            !is_readable && (is_needed || self.is_blank(key))
        };
        match row.keys.iter().find(|key| is_lost(key)) {
            Some(key) if key.form == Form::Edges => {
                Err(usage!("{} needs a graph: give --graph FILE, or `{}`", row.name, key.name))
            }
            Some(key) => Err(usage!(
                "`{0}` cannot be read off an object; give its value, as in `{0}=3`",
                key.name
            )),
            None => Ok(()),
        }
    }

    /// Whether a key is named with no value.
    fn is_blank(&self, key: &Key) -> bool {
        !self.definition.has(key.name)
            && !self.definition.is_complete()
            && self.definition.to_string().split(' ').any(|word| word == key.name)
    }

    /// Takes from `other` what this definition needs and lacks.
    pub(crate) fn complete_from(&mut self, other: &Definition) -> Result<()> {
        for key in self.definition.row().keys {
            let is_lacking = !self.definition.has(key.name)
                && (key.role == Role::Required || self.is_blank(key));
            if is_lacking && let Some(value) = other.get(key.name) {
                self.definition.set(key.name, value.clone())?;
            }
        }
        Ok(())
    }

    pub(crate) fn labels_or_numbers(&self, options: &Options) -> Labels {
        self.labels.clone().unwrap_or(Labels::From(options.base.unwrap_or(0)))
    }
}

fn number(definition: &Definition, key: &str) -> Option<usize> {
    match definition.get(key)? {
        &Value::Number(number) => Some(number),
        _ => None,
    }
}

/// The entries of an object, if the definition says.
fn length(definition: &Definition) -> Option<usize> {
    let shape = definition.row().shape;
    if shape == Shape::Subset { number(definition, "k") } else { shape.length(definition.n()?) }
}

/// Refuses a family whose objects are past the command's limit.
pub(crate) fn require_readable(definition: &Definition) -> Result<()> {
    let length = length(definition).unwrap_or(0);
    require!(
        length <= MAX_ENTRIES,
        "an object would have {length} entries; the limit is {MAX_ENTRIES}"
    );
    Ok(())
}

pub(crate) fn open(definition: &Definition) -> Result<Family> {
    let row = definition.row();
    let lacks_graph =
        row.keys.iter().any(|key| key.form == Form::Edges && !definition.has(key.name));
    definition.clone().open().map_err(|error| match Failure::of_arguments(error) {
        failure if lacks_graph => failure.with_hint("--graph FILE reads the graph from a file"),
        failure => failure,
    })
}

/// Gives a family the settings of the command line.
pub(crate) fn configured(mut family: Family, options: &Options) -> Family {
    options.threads.inspect(|&threads| family.set_threads(threads));
    options.memory_limit.inspect(|&bytes| family.set_memory_limit(bytes));
    family.set_progress(progress::of_call);
    family
}

/// Spends no time on digits that are far too many.
pub(crate) fn parse_rank(digits: &[u8], family: &Family) -> Result<Number> {
    let length = digits.iter().skip_while(|&&digit| digit == b'0').count();
    // A byte holds fewer than three digits.
    require!(
        length <= 100 + family.rank_size_bound().saturating_mul(3),
        "the rank, of {length} digits, is not below the count"
    );
    Ok(Number::from_decimal_with_progress(digits, progress::of_call)?)
}

pub(crate) fn push_decimal(number: &Number, text: &mut Vec<u8>) -> Result<()> {
    match number.to_u128() {
        Some(word) => crate::limits::extend(text, itoa::Buffer::new().format(word).as_bytes())?,
        None => crate::limits::extend(
            text,
            number.to_decimal_with_progress(progress::of_call)?.as_bytes(),
        )?,
    }
    crate::limits::extend(text, b"\n")
}
