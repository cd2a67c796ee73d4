//! What holds for the command's reader of each format, whatever the bytes.

use treerank::Labelling;
use treerank::definition::{Definition, Form};
use treerank_cli::{Failure, Format, Labels, read_objects, write_objects};

use crate::input::Input;
use crate::support::spec::Spec;
use crate::unescaped_length;

/// The first byte picks a family that takes its size from the file, and the rest is the file. Or
/// else the bytes pick a family, and a few edits to the file of one of its members.
pub fn fuzz(bytes: &[u8], format: Option<Format>) {
    let Some((&choice, rest)) = bytes.split_first() else { return };
    if choice < 128 {
        let row = Input::new(&[choice]).row();
        let valueless = Input::new(&[choice / 16, choice]).keys(row).into_iter();
        let keys = valueless.filter(|key| key.can_be_read_off());
        let family = keys.fold(row.name.to_owned(), |text, key| text + " " + key.name);
        // A graph cannot be read off its tree.
        let needs_graph = row.keys.iter().any(|key| key.form == Form::Edges);
        check(rest, format, if needs_graph { row.examples[0] } else { &family });
    } else {
        let input = &mut Input::new(rest);
        let (spec, written_as) = (input.spec(70), input.pick(&Format::ALL));
        if let Some(file) = file_of_member(input, &spec, format.unwrap_or(written_as)) {
            check(&input.edited(&file), format, &spec.text);
        }
    }
}

fn file_of_member(input: &mut Input, spec: &Spec, format: Format) -> Option<String> {
    let line = Vec::from_iter(input.member(spec).iter().map(i32::to_string)).join(" ");
    let objects = read_objects(line.as_bytes(), Some(Format::Parents), &spec.text).ok()?;
    String::from_utf8(write_objects(&objects, format, &spec.text).ok()?).ok()
}

fn check(file: &[u8], format: Option<Format>, family: &str) {
    let Some(objects) = explained(read_objects(file, format, family)) else { return };
    let Some(first) = objects.arrays.first() else { return };
    for array in &objects.arrays {
        // The model is quadratic, and a few bytes can claim many vertices.
        if array.len() > 1000 {
            return;
        }
        // Under a family's name alone, objects with no names may differ in size.
        let mut definition = Definition::parse(family).unwrap();
        let may_differ = !family.contains(' ')
            && (definition.row().shape.labelling() != Labelling::Labelled
                || matches!(objects.labels, Labels::From(_)));
        definition.read_off(if may_differ { array } else { first }).expect(family);
        let spec = Spec::new(definition.open().unwrap().describe().unwrap());
        assert_eq!(spec.written(array).as_ref(), Ok(array), "{spec:?}");
    }
    for format in Format::ALL {
        let written = explained(write_objects(&objects, format, family));
        if let (Some(file), 1, Format::Edges | Format::Csv | Format::Newick) =
            (written, objects.arrays.len(), format)
        {
            let text = String::from_utf8_lossy(&file);
            assert_eq!(read_objects(&file, Some(format), family).expect(&text), objects, "{text}");
        }
    }
}

/// The value, after a check that any failure has a message that a person can read.
#[track_caller]
pub fn explained<T>(outcome: Result<T, Failure>) -> Option<T> {
    let check = |failure: &Failure| {
        let message = failure.to_string();
        assert!((1..1000).contains(&unescaped_length(&message)), "{message}");
    };
    outcome.inspect_err(check).ok()
}
