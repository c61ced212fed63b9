//! GraphML. No entity is expanded but XML's own five, and nothing outside the file is read.

mod weights;

use std::io::{BufReader, Read};

use epigrowth::{Error, Remark};
use epigrowth_table::lines::MAX_LINE_BYTES;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use self::weights::Weights;
use super::builder::Builder;
use super::declared::Declared;

const MAX_DEPTH: usize = 100;

pub(super) fn read(name: &str, reader: Box<dyn Read>, builder: &mut Builder) -> Result<(), Error> {
    let mut xml = Reader::from_reader(BufReader::new(reader).take(0));
    builder.take_ids_as_written();
    let mut declared = Declared::default();
    let mut buffer = Vec::new();
    let mut line = 1;
    let mut depth = 0;
    let mut graphs = 0;
    let mut weights = Weights::default();
    loop {
        buffer.clear();
        xml.get_mut().set_limit(MAX_LINE_BYTES as u64);
        let event = xml.read_event_into(&mut buffer);
        let weighed = event.as_ref().map_or(Ok(()), |event| weights.see(event, builder));
        let outcome = match event {
            _ if xml.get_ref().limit() == 0 => {
                Err("a tag or a text here is longer than 8 MiB; check that it is the right file"
                    .into())
            }
            Err(cause) => {
                Err(format!("this is not valid XML ({cause}); save the graph again, in UTF-8"))
            }
            Ok(Event::Eof) if depth > 0 => {
                Err("the file ends inside an element; get the whole file".into())
            }
            Ok(Event::Eof) => {
                return declared
                    .check(builder)
                    .map_err(|problem| Error::invalid(format!("{name}: {problem}")));
            }
            Ok(Event::DocType(text)) if text.contains("<!ENTITY") => {
                Err("entities are not expanded; save the graph without them".into())
            }
            Ok(Event::Start(_)) if depth == MAX_DEPTH => Err(format!(
                "elements nest more than {MAX_DEPTH} deep; check that it is the right file"
            )),
            Ok(Event::Start(tag)) => {
                element(&tag, depth, &mut graphs, &mut declared, builder).map(|()| depth += 1)
            }
            Ok(Event::Empty(tag)) => element(&tag, depth, &mut graphs, &mut declared, builder),
            Ok(Event::End(_)) => {
                depth = depth.saturating_sub(1);
                Ok(())
            }
            Ok(_) => Ok(()),
        };
        outcome
            .and(weighed)
            .map_err(|problem| Error::invalid(format!("{name}:{line}: {problem}")))?;
        line += memchr::memchr_iter(b'\n', &buffer).count();
    }
}

fn element(
    tag: &BytesStart<'_>,
    depth: usize,
    graphs: &mut usize,
    declared: &mut Declared,
    builder: &mut Builder,
) -> Result<(), String> {
    let name = tag.local_name();
    let attribute = |key: &str| {
        let invalid = |cause: &dyn std::fmt::Display| {
            format!("this is not valid XML ({cause}); mend the tag")
        };
        let found = tag.try_get_attribute(key).map_err(|cause| invalid(&cause))?;
        found
            .map(|found| {
                found.normalized_value(XmlVersion::Implicit1_0).map_err(|cause| invalid(&cause))
            })
            .transpose()
    };
    let has_value = |key, value: &str| {
        Ok::<_, String>(attribute(key)?.is_some_and(|found| found.eq_ignore_ascii_case(value)))
    };
    let required = |key| {
        attribute(key)?.ok_or_else(|| format!("this {} has no {key}; give it one", name.as_ref()))
    };
    match (name.as_ref(), depth) {
        ("graphml", 0) => {}
        (other, 0) => {
            return Err(format!(
                "this XML is {other}, not graphml; export the graph as GraphML or as an edge list"
            ));
        }
        ("key", 1) if has_value("for", "edge")? && has_value("attr.name", "weight")? => {
            builder.remark(Remark::Weighted);
        }
        ("graph", _) if *graphs > 0 => {
            return Err(
                "a second or nested graph starts here; save one flat graph in each file".into()
            );
        }
        ("graph", _) => {
            *graphs += 1;
            if has_value("edgedefault", "directed")? {
                builder.remark(Remark::Directed);
            }
        }
        ("hyperedge", 2) => {
            return Err("a hyperedge joins more than two nodes; list its pairs as edges".into());
        }
        ("node", 2) => declared.add(&required("id")?, builder)?,
        ("edge", 2) => {
            builder.join([&required("source")?, &required("target")?]);
            if has_value("directed", "true")? {
                builder.remark(Remark::Directed);
            }
        }
        _ => {}
    }
    Ok(())
}
