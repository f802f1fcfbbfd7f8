//! A dependency graph, drawn as its nodes in a row with labelled arrows above them.

use crate::Svg;
use crate::drawing::{Drawing, Medium, Role, Shape};

const GAP: usize = 24;
/// From one arrow to the next that passes over it.
const LEVEL: usize = 28;
/// Between the ends of two arrows at one node.
const PORT: usize = 10;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dependencies {
    pub nodes: Vec<String>,
    pub arcs: Vec<Dependency>,
    /// The node that an arrow from above points to.
    pub top: Option<usize>,
}

/// An arrow between two positions in [`Dependencies::nodes`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependency {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

impl Dependency {
    fn ends(&self) -> (usize, usize) {
        (self.from.min(self.to), self.from.max(self.to))
    }
}

impl Dependencies {
    /// How high each arrow runs: above all shorter ones that it overlaps.
    fn levels(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.arcs.len()).collect();
        order.sort_by_key(|&arc| self.arcs[arc].from.abs_diff(self.arcs[arc].to));
        let (mut levels, mut heights) = (vec![0; self.arcs.len()], vec![0; self.nodes.len()]);
        for arc in order {
            let (left, right) = self.arcs[arc].ends();
            let gaps = &mut heights[left..right.max(left + 1)];
            levels[arc] = 1 + gaps.iter().max().unwrap_or(&0);
            gaps.fill(levels[arc]);
        }
        levels
    }

    pub fn svg(&self) -> Svg {
        let text = |text: &str, role| Drawing::text(Medium::Svg, text, role);
        let levels = self.levels();
        let top_level = levels.iter().max().unwrap_or(&0) + 1;
        let floor = top_level * LEVEL + Medium::Svg.line_height();
        // The arrows that end at each node, in an order in which they do not cross. The top's has no number.
        let mut ports: Vec<Vec<(isize, Option<usize>)>> = vec![Vec::new(); self.nodes.len()];
        for (number, (arc, &level)) in self.arcs.iter().zip(&levels).enumerate() {
            let outwards = (top_level - level) as isize;
            ports[arc.ends().0].push((outwards, Some(number)));
            ports[arc.ends().1].push((-outwards, Some(number)));
        }
        self.top.into_iter().for_each(|top| ports[top].push((0, None)));

        let mut page = Drawing::default();
        let mut feet = vec![[0; 2]; self.arcs.len()];
        for (node, (name, ports)) in self.nodes.iter().zip(&mut ports).enumerate() {
            ports.sort_unstable();
            let name = text(name, Role::Category);
            let arriving =
                self.arcs.iter().zip(&feet).filter(|(arc, _)| arc.ends().1 == node && arc.from != arc.to);
            let room = arriving.map(|(arc, feet)| {
                feet[usize::from(arc.to != node)] + text(&arc.label, Role::Label).width + PORT
            });
            let (width, start) =
                (name.width.max(ports.len() * PORT), if node == 0 { 0 } else { page.width + GAP });
            let first_port = room.fold(start + (width - ports.len() * PORT + PORT) / 2, usize::max);
            for (x, &(_, arc)) in (first_port..).step_by(PORT).zip(ports.iter()) {
                match arc {
                    Some(arc) if self.arcs[arc].from == self.arcs[arc].to => feet[arc] = [feet[arc][1], x],
                    Some(arc) => feet[arc][usize::from(self.arcs[arc].to == node)] = x,
                    None => {
                        page.place(x + 4, 0, text("TOP", Role::Label));
                        arrow(&mut page, x, 4, floor);
                    }
                }
            }
            let middle = first_port + ports.len() * PORT / 2 - PORT / 2;
            page.place(middle.saturating_sub(name.width / 2), floor + 2, name);
        }
        for ((arc, level), [from, to]) in self.arcs.iter().zip(levels).zip(feet) {
            let (y, label) = (floor - level * LEVEL, text(&arc.label, Role::Label));
            page.mark(from, y, Shape::Line { right: 0, down: floor - y });
            page.mark(from, y, Shape::Line { right: to as isize - from as isize, down: 0 });
            arrow(&mut page, to, y, floor);
            page.place(((from + to) / 2).saturating_sub(label.width / 2), y - label.height + 2, label);
        }
        page.to_svg()
    }
}

/// Draws an arrow straight down.
fn arrow(page: &mut Drawing, x: usize, top: usize, bottom: usize) {
    page.mark(x, top, Shape::Line { right: 0, down: bottom - top });
    page.mark(x.saturating_sub(3), bottom - 7, Shape::Line { right: 3, down: 7 });
    page.mark(x + 3, bottom - 7, Shape::Line { right: -3, down: 7 });
}
