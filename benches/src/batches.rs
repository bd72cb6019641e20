//! What the batch interfaces cost.

use std::cell::RefCell;
use std::rc::Rc;

use arrow_array::builder::StringBuilder;
use arrow_array::cast::AsArray;
use arrow_array::{Array, StringArray};
use revpeb::batch::{self, Options};
use revpeb::{Transducer, transducer};

use crate::inputs;
use crate::race::{Lane, Race};
use crate::texts::Texts;
use crate::workloads::lane;

const SIZE: usize = 32_000_000;

transducer! {
    machine Labels: char = reverse_fields('.');
    machine EachLabels: char = lines(Labels);
    machine Dates: u8 = replace { r"(?<y>[0-9]{4})-(?<m>[0-9]{2})-(?<d>[0-9]{2})" => m + "/" + d + "/" + y };
    machine EachDates: u8 = lines(Dates);
    machine Quiet: char = lowercase;
    machine EachQuiet: char = lines(Quiet);
    machine Shout: char = replace { r"\b\w" => uppercase } >> reverse_fields(' ');
    machine EachShout: char = lines(Shout);
}

pub(crate) fn races(texts: &Texts) -> Vec<Race> {
    let text = |bytes| Rc::<str>::from(String::from_utf8(bytes).expect("inputs are UTF-8"));
    let hosts = text(inputs::domains(SIZE));
    let russian = texts.russian.repeat(SIZE.div_ceil(texts.russian.len().max(1)));
    vec![
        lines::<Labels, EachLabels>("host labels", &hosts),
        lines::<Dates, EachDates>("dates", &inputs::logs(SIZE).into()),
        lines::<Quiet, EachQuiet>("Russian in lower case", &russian.into()),
        lines::<Shout, EachShout>("title case and a chain", &text(inputs::prose(SIZE))),
        column(&hosts),
    ]
}

/// The peer is `Whole`, which is `lines(M)`, in memory.
fn lines<M, Whole>(name: &str, input: &Rc<M::Input>) -> Race
where
    M: Transducer<Input: AsRef<M::Input>>,
    Whole: Transducer<Input = M::Input>,
{
    fn batch<M: Transducer, const THREADS: usize>(input: &M::Input, output: &mut Vec<u8>) {
        let bytes: &[u8] = input.as_ref();
        batch::lines::<M>(bytes, output, &Options::default().threads(THREADS)).unwrap();
    }
    let (whole, mut expected) =
        (|input: &M::Input, output: &mut Vec<u8>| Whole::write(input, output).unwrap(), Vec::new());
    whole(input, &mut expected);
    let expected = Rc::new(expected);
    Race {
        name: format!("batch::lines, {name}"),
        bytes: AsRef::<[u8]>::as_ref(&**input).len(),
        peers: vec![lane("lines(f) in memory", input, &expected, whole)],
        generated: vec![
            lane("revpeb, one thread", input, &expected, batch::<M, 1>),
            lane("revpeb, two threads", input, &expected, batch::<M, 2>),
        ],
    }
}

fn collected(hosts: &StringArray) -> StringArray {
    hosts
        .iter()
        .map(|host| host.map(|host| host.rsplit('.').collect::<Vec<_>>().join(".")))
        .collect()
}

fn built(hosts: &StringArray) -> StringArray {
    use std::fmt::Write;

    let mut builder = StringBuilder::with_capacity(hosts.len(), hosts.value_data().len());
    for host in hosts {
        let Some(host) = host else {
            builder.append_null();
            continue;
        };
        for (index, label) in host.rsplit('.').enumerate() {
            if index > 0 {
                builder.write_str(".").unwrap();
            }
            builder.write_str(label).unwrap();
        }
        builder.append_value("");
    }
    builder.finish()
}

fn column(hosts: &str) -> Race {
    let rows = hosts.lines().enumerate().map(|(row, host)| (row % 20 != 0).then_some(host));
    let hosts = Rc::new(rows.collect::<StringArray>());
    let expected = Rc::new(collected(&hosts));
    let lane = |name, map: fn(&StringArray) -> StringArray| {
        let (hosts, unchecked) = (hosts.clone(), RefCell::new(Some(expected.clone())));
        // The first run is the race's check, and is not timed.
        let run = move |output: &mut Vec<u8>| {
            let keys = std::hint::black_box(map(&hosts));
            output.clear();
            output.extend(unchecked.take().map(|expected| u8::from(keys == *expected)));
        };
        Lane { name, run: Box::new(run), expected: Rc::new(vec![1]) }
    };
    Race {
        name: "arrow::apply, host labels".into(),
        bytes: hosts.value_data().len(),
        peers: vec![lane("iter and collect", collected), lane("StringBuilder", built)],
        generated: vec![lane("revpeb", |hosts| {
            revpeb::arrow::apply::<Labels>(hosts).unwrap().as_string().clone()
        })],
    }
}
