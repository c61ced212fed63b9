//! The log and the counts of a simulation, written as they come.

use epigrowth::simulation::Event;
use epigrowth::{Clock, ContactGraph, Error, NodeName, Population};
use epigrowth_commands::simulate::Prepared;
use epigrowth_io::{Draft, OutputFile, OutputKind};

use crate::csv_line::CsvLine;
use crate::shell::Shell;

pub(super) struct Files {
    log: Option<Draft>,
    incidence: Option<Draft>,
    population: Option<Population>,
    dates: Option<Clock>,
    rows: Vec<u8>,
}

impl Files {
    pub(super) fn create(
        log: Option<OutputFile>,
        incidence: Option<OutputFile>,
        simulation: &Prepared<'_, Shell>,
    ) -> Result<Self, Error> {
        let create = |file: Option<OutputFile>, header: &[u8]| {
            let draft = file.map(OutputFile::draft).transpose()?;
            draft.map(|mut draft| draft.write(header).map(|()| draft)).transpose()
        };
        let population = simulation.population().cloned();
        let dates = simulation.dates();
        let mut header = format!("{},", OutputKind::INCIDENCE_HEADER).into_bytes();
        let mut line = CsvLine::new(&mut header);
        dates.iter().for_each(|_| line.text("date"));
        simulation.further_columns().iter().for_each(|name| line.text(name));
        line.end();
        let labels = if population.is_some() { ",group,layer" } else { "" };
        Ok(Self {
            log: create(log, format!("{}{labels}\n", OutputKind::LOG_HEADER).as_bytes())?,
            population,
            dates,
            incidence: create(incidence, &header)?,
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
                for (step, (time, count)) in incidence.counts().enumerate() {
                    let mut line = CsvLine::new(&mut self.rows);
                    line.whole(run.run);
                    line.number(Some(time));
                    line.whole(count);
                    if let Some(clock) = self.dates {
                        line.text(&clock.date_at(time).unwrap_or_default());
                    }
                    incidence.further().iter().for_each(|column| line.whole(column[step].into()));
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
