//! On which layer the infections of each moment happen.

use std::array::from_fn;

use epigrowth_renewal::scheduled::{Polynomial, Row, Span, add_multiple};

use super::ScheduledEquations;

/// The infections on each layer over time, as shares of everyone. First cases and imports are on none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ByLayer {
    /// Each span, with how far the infections on each layer rise over it.
    spans: Vec<(Span, Vec<Row>)>,
}

impl ByLayer {
    /// The incidence on each layer at a time, or where infections come in steps, the infections of the latest.
    pub fn at(&self, time: f64) -> Option<Vec<f64>> {
        let begun = self.spans.partition_point(|(span, _)| span.start() <= time * (1.0 + 1e-12));
        let (span, rises) = &self.spans[begun.checked_sub(1)?];
        let rate = |rise: &Row| match span.width() {
            0.0 => rise[0],
            width => {
                2.0 * Polynomial::through(rise).derivative().at(span.position(time)).max(0.0)
                    / width
            }
        };
        (begun < self.spans.len() || time <= span.end()).then(|| rises.iter().map(rate).collect())
    }

    /// All the infections on a layer.
    pub fn total(&self, layer: usize) -> f64 {
        self.spans.iter().filter_map(|(_, rises)| rises[layer].last()).sum()
    }
}

impl ScheduledEquations<'_> {
    /// Has the equations count the infections on each layer, which changes nothing else.
    pub fn count_layers(&mut self) {
        self.by_layer = Some(ByLayer::default());
    }

    /// The infections on each layer, if they were counted.
    pub fn into_layers(self) -> Option<ByLayer> {
        self.by_layer
    }

    /// Each layer infects at the rate of its own hazard. At an instant, the hazards share the infections.
    pub(super) fn count_by_layer(&mut self, span: &Span) {
        let Some(mut by_layer) = self.by_layer.take() else { return };
        let layers = self.structure.layers.len();
        let importing_for = self.importing_for(span);
        let mut rises = vec![Row::default(); layers];
        for (stubs, &(group, size)) in self.stubs.chunks_exact(layers).zip(&self.sets[0]) {
            let (caught, escape) = self.caught(group, None, &importing_for);
            let hazard = stubs.iter().map(|stub| stub.anyone[0]).sum::<f64>()
                + self.importing[group] * importing_for[0];
            let inner_times = span.inner_times();
            let at_risk = from_fn(|point| {
                let open = if span.width() == 0.0 {
                    caught[0] / hazard.max(f64::MIN_POSITIVE)
                } else {
                    escape - caught[point]
                };
                open * self.timeline.unprotected(group, inner_times[point])
            });
            for (rise, stub) in rises.iter_mut().zip(stubs) {
                add_multiple(rise, size, &span.integral(&at_risk, &stub.anyone));
            }
        }
        match by_layer.spans.last_mut() {
            // Contacts that take no time bring further infections at the same instant.
            Some((last, earlier)) if last == span => {
                earlier.iter_mut().zip(&rises).for_each(|(sum, rise)| add_multiple(sum, 1.0, rise));
            }
            _ => by_layer.spans.push((*span, rises)),
        }
        self.by_layer = Some(by_layer);
    }
}
