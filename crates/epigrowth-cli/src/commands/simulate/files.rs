//! The log and the counts of a simulation, written as they come.

use epigrowth::simulation::Event;
use epigrowth::{ContactGraph, Error, NodeName, Population};
use epigrowth_io::{Draft, OutputFile, OutputKind};

use crate::csv_line::CsvLine;

pub(super) struct Files {
    log: Option<Draft>,
    incidence: Option<Draft>,
    population: Option<Population>,
    rows: Vec<u8>,
}

impl Files {
    pub(super) fn create(
        log: Option<OutputFile>,
        incidence: Option<OutputFile>,
        population: Option<Population>,
    ) -> Result<Self, Error> {
        let create = |file: Option<OutputFile>, header: String| {
            let draft = file.map(OutputFile::draft).transpose()?;
            draft.map(|mut draft| draft.write(header.as_bytes()).map(|()| draft)).transpose()
        };
        let labels = if population.is_some() { ",group,layer" } else { "" };
        Ok(Self {
            log: create(log, format!("{}{labels}\n", OutputKind::LOG_HEADER))?,
            population,
            incidence: create(incidence, format!("{}\n", OutputKind::INCIDENCE_HEADER))?,
            rows: Vec::new(),
        })
    }

    /// People have the names that `graph` gives them, if there is one.
    pub(super) fn write(
        &mut self,
        event: Event<'_>,
        graph: Option<&ContactGraph>,
    ) -> Result<(), Error> {
        self.rows.clear();
        let file = match event {
            Event::Infected { run, infections, .. } => {
                for infection in infections {
                    let mut line = CsvLine::new(&mut self.rows);
                    line.whole(run);
                    line.number(Some(infection.time));
                    for person in [infection.infector, Some(infection.infectee)] {
                        match person.map(|node| (node, graph.and_then(|graph| graph.name(node)))) {
                            None => line.number(None),
                            Some((node, None)) => line.whole(node.into()),
                            Some((_, Some(NodeName::Number(id)))) => line.whole(*id),
                            Some((_, Some(NodeName::Text(id)))) => line.text(id),
                        }
                    }
                    if let Some(people) = &self.population {
                        let layer = people.layers().get(usize::from(infection.layer));
                        let names = [
                            people.groups().get(usize::from(infection.group)),
                            infection.infector.and(layer),
                        ];
                        names
                            .into_iter()
                            .for_each(|name| line.text(name.map_or("", String::as_str)));
                    }
                    line.end();
                }
                &mut self.log
            }
            Event::Ended { run, incidence: Some(incidence), .. } => {
                for (time, count) in incidence.counts() {
                    let mut line = CsvLine::new(&mut self.rows);
                    line.whole(run.run);
                    line.number(Some(time));
                    line.whole(count);
                    line.end();
                }
                &mut self.incidence
            }
            _ => return Ok(()),
        };
        file.as_mut().map_or(Ok(()), |file| file.write(&self.rows))
    }

    pub(super) fn finish(self) -> Result<(), Error> {
        [self.log, self.incidence].into_iter().flatten().try_for_each(Draft::finish)
    }
}
