//! Draws a hierarchy of sorts in layers, with each sort below its parents, after Sugiyama, Tagawa and Toda
//! (1981).
//!
//! An edge that crosses layers gets a bend in each. A fixed number of sweeps orders and places the layers, so
//! the time grows with the number of sorts and bends, not with its square.

use super::Lattice;
use crate::Svg;
use crate::drawing::{Drawing, Medium, Role, Shape};

const SWEEPS: usize = 4;
const GAP: f64 = 14.0;
const PADDING: usize = 9;
const HEIGHT: usize = 26;
const LAYER: usize = 72;
/// With more bends than this, the remaining edges are drawn straight.
const BENDS: usize = 200_000;

/// A sort or a bend.
#[derive(Default)]
struct Point {
    layer: usize,
    width: f64,
    x: f64,
    above: Vec<usize>,
    below: Vec<usize>,
}

impl Lattice {
    /// A picture in which each sort is a group with `data-sort="name"`, and added sorts are dashed.
    pub fn svg(&self) -> Svg {
        self.draw().to_svg()
    }

    /// The same picture as a `tikzpicture`.
    pub fn latex(&self) -> String {
        self.draw().to_tikz()
    }

    fn draw(&self) -> Drawing {
        let role = |is_added| if is_added { Role::Word } else { Role::Category };
        let labels: Vec<Drawing> = self
            .sorts
            .iter()
            .map(|sort| Drawing::text(Medium::Svg, &sort.caption(), role(sort.is_added)))
            .collect();
        let mut points = self.points(&labels);
        self.arrange(&mut points);

        let mut page = Drawing::default();
        for (index, point) in points.iter().enumerate() {
            let (x, top) = (point.x as usize, point.layer * LAYER);
            if index >= labels.len() {
                page.mark(x, top, Shape::Line { right: 0, down: HEIGHT });
                page.width = page.width.max(x);
            }
            for end in point.below.iter().map(|&below| &points[below]) {
                let (right, down) = (end.x as isize - x as isize, end.layer * LAYER - top - HEIGHT);
                page.mark(x, top + HEIGHT, Shape::Line { right, down });
            }
        }
        for ((sort, label), point) in self.sorts.iter().zip(labels).zip(&points) {
            let width = point.width as usize;
            let mut content = Drawing { width, height: HEIGHT, marks: Vec::new() };
            content.mark(0, 0, Shape::Frame { width, height: HEIGHT, dashed: sort.is_added });
            content.place(PADDING, 3, label);
            let left = (point.x as usize).saturating_sub(width / 2);
            page.place_group(left, point.layer * LAYER, content, "sort", sort.name.clone());
        }
        page
    }

    /// The sorts, each one layer below its lowest parent, and then the bends.
    fn points(&self, labels: &[Drawing]) -> Vec<Point> {
        let point = |label: &Drawing| Point { width: (label.width + 2 * PADDING) as f64, ..Point::default() };
        let mut points: Vec<Point> = labels.iter().map(point).collect();
        let children = self.children();
        let mut waiting: Vec<usize> = self.sorts.iter().map(|sort| sort.parents.len()).collect();
        let mut ready: Vec<usize> = (0..points.len()).filter(|&index| waiting[index] == 0).collect();
        while let Some(parent) = ready.pop() {
            for &child in &children[parent] {
                points[child].layer = points[child].layer.max(points[parent].layer + 1);
                waiting[child] -= 1;
                ready.extend((waiting[child] == 0).then_some(child));
            }
        }
        for (parent, children) in children.iter().enumerate() {
            for &child in children {
                let mut upper = parent;
                while points[upper].layer < points[child].layer && upper != child {
                    let layer = points[upper].layer + 1;
                    let mut lower = child;
                    if layer < points[child].layer && points.len() < labels.len() + BENDS {
                        lower = points.len();
                        points.push(Point { layer, ..Point::default() });
                    }
                    points[upper].below.push(lower);
                    points[lower].above.push(upper);
                    upper = lower;
                }
            }
        }
        points
    }

    /// Moves each point towards the mean of its neighbours, sweeping down and then up.
    fn arrange(&self, points: &mut [Point]) {
        let mut layers = vec![Vec::new(); points.iter().map(|point| point.layer + 1).max().unwrap_or(0)];
        for (index, point) in points.iter().enumerate() {
            layers[point.layer].push(index);
        }
        for _ in 0..SWEEPS {
            layers.iter_mut().for_each(|layer| place(points, layer, |point| &point.above));
            layers.iter_mut().rev().for_each(|layer| place(points, layer, |point| &point.below));
        }
        let left = points.iter().map(|point| point.x - point.width / 2.0).fold(f64::INFINITY, f64::min);
        points.iter_mut().for_each(|point| point.x -= left);
    }
}

/// Sorts a layer by the mean position of each point's neighbours, and puts the points as near there as they
/// fit. Points that would overlap are pooled into a block, which sits at the mean of their targets.
fn place(points: &mut [Point], layer: &mut [usize], neighbours: fn(&Point) -> &Vec<usize>) {
    let target = |point: &Point| match neighbours(point).as_slice() {
        [] => point.x,
        others => others.iter().map(|&other| points[other].x).sum::<f64>() / others.len() as f64,
    };
    let mut targets: Vec<(f64, usize)> = layer.iter().map(|&index| (target(&points[index]), index)).collect();
    targets.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Each block has the sum of the shifts that its points ask for, and their number.
    let (mut blocks, mut end): (Vec<(f64, usize)>, f64) = (Vec::new(), 0.0);
    for (slot, &(target, index)) in layer.iter_mut().zip(&targets) {
        *slot = index;
        points[index].x = end + points[index].width / 2.0;
        end += points[index].width + GAP;
        let mut block = (target - points[index].x, 1);
        while let Some(last) = blocks.pop_if(|last| last.0 / last.1 as f64 > block.0 / block.1 as f64) {
            block = (block.0 + last.0, block.1 + last.1);
        }
        blocks.push(block);
    }
    let shifts = blocks.into_iter().flat_map(|(sum, count)| std::iter::repeat_n(sum / count as f64, count));
    for (&index, shift) in layer.iter().zip(shifts) {
        points[index].x += shift;
    }
}
