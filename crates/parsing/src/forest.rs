//! All the parses of a sentence, whichever back end found them: their number, any one of them, and a list of them
//! that is made as it is read.

use std::fmt;
use std::sync::Arc;

use cil_render::{Graph, Id, Svg, Tree};
use dashu_int::UBig;

use crate::backend::{Features, Ranked, Reading, Readings};
use crate::limits::{Budget, Exceeded, Limits};

/// The parses of a sentence. A tree in which a constituent contains itself is not among them.
///
/// [`tree`](Self::tree), [`trees`](Self::trees) and [`best`](Self::best) take whatever time and memory they need.
/// [`parse`](Self::parse) and [`parses`](Self::parses) give the same trees within limits.
#[derive(Clone)]
pub struct Forest {
    readings: Arc<dyn Readings>,
    /// Which features the trees show, if trees are made at all.
    features: Option<Features>,
}

impl Forest {
    pub(crate) fn new(readings: Arc<dyn Readings>) -> Self {
        Self { readings, features: Some(Features::Resolved) }
    }

    /// Whether the sentence has no parse.
    pub fn is_empty(&self) -> bool {
        self.count().is_zero()
    }

    /// The exact number of parses, which is known without listing them. If the forest has an
    /// [`upper_bound`](Self::upper_bound), the sentence has more parses than these.
    pub fn count(&self) -> &UBig {
        self.readings.count()
    }

    /// If the forest holds only the best parses of its sentence, the most that the sentence can have. That happens only
    /// with a typed grammar: see [`Parser::parse_best`](crate::Parser::parse_best).
    pub fn upper_bound(&self) -> Option<&UBig> {
        self.readings.upper_bound()
    }

    /// The tree with this number, counted from zero. The numbering takes no account of probabilities.
    pub fn tree(&self, index: &UBig) -> Option<Tree> {
        Some(self.parse(index, &Limits::NONE).ok()??.tree)
    }

    /// The trees, each made when it is asked for. With probabilities, the most probable come first.
    pub fn trees(&self) -> Trees {
        Trees(self.parses(&Limits::NONE))
    }

    /// The parse that has the [`tree`](Self::tree) of this number, if it can be made within the limits.
    pub fn parse(&self, index: &UBig, limits: &Limits) -> Result<Option<Parse>, Exceeded> {
        let budget = &mut Budget::new(limits);
        self.reading(index, budget)?.map(|reading| self.resolve(reading, budget)).transpose()
    }

    /// The parses in the order of [`trees`](Self::trees). The time limit starts now and holds for all of them
    /// together. They end after an error.
    pub fn parses(&self, limits: &Limits) -> Parses {
        let order = self.readings.clone().ranked().map_or(Order::Numbered(UBig::ZERO), Order::Ranked);
        Parses { forest: self.clone(), order, budget: Budget::new(limits) }
    }

    /// The same trees, in which each node has only the features that its own words give it, as in NLTK.
    pub fn unresolved(&self) -> Self {
        Self { features: Some(Features::Own), ..self.clone() }
    }

    /// The same parses with empty trees, which is quicker when only their [written forms](Parse::written) are wanted.
    pub fn without_trees(&self) -> Self {
        Self { features: None, ..self.clone() }
    }

    /// The most probable tree; without probabilities, the first.
    pub fn best(&self) -> Option<Tree> {
        self.trees().next()
    }

    /// The sum of the probabilities of the parses, if there are any and they have them.
    pub fn probability(&self) -> Option<f64> {
        self.readings.probability()
    }

    fn reading(&self, index: &UBig, budget: &mut Budget) -> Result<Option<Box<dyn Reading>>, Exceeded> {
        (index < self.count()).then(|| self.readings.clone().nth(index, budget)).transpose()
    }

    fn resolve(&self, reading: Box<dyn Reading>, budget: &mut Budget) -> Result<Parse, Exceeded> {
        let tree = self.features.map(|features| budget.briefly(|budget| reading.tree(features, budget)));
        let tree = tree.transpose()?.unwrap_or_default();
        Ok(Parse { tree, reading })
    }
}

impl fmt::Debug for Forest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Forest({} parses)", self.count())
    }
}

/// One parse of a sentence.
pub struct Parse {
    /// Its tree.
    pub tree: Tree,
    reading: Box<dyn Reading>,
}

impl Parse {
    /// The parse in another written form that its grammar offers, such as `mrs`. There is nothing for a form that
    /// the grammar does not offer.
    pub fn written(&self, form: &str, limits: &Limits) -> Result<Option<String>, Exceeded> {
        self.reading.written(form, &mut Budget::new(limits))
    }

    /// The same as a picture, for a form that has one, such as `dmrs`.
    pub fn picture(&self, form: &str, limits: &Limits) -> Result<Option<Svg>, Exceeded> {
        self.reading.picture(form, &mut Budget::new(limits))
    }

    /// The value that some labels lead to from the root. The tree of a typed grammar leaves out what its types imply,
    /// and this finds those values too.
    pub fn value(&self, path: &[&str], limits: &Limits) -> Result<Option<(Graph, Id)>, Exceeded> {
        let in_tree = || {
            let (graph, root) = (&self.tree.graph, self.tree.nodes.first()?.features?);
            path.iter()
                .try_fold(root, |record, label| graph.field(record, label))
                .map(|value| (graph.clone(), value))
        };
        Ok(self.reading.value(path, &mut Budget::new(limits))?.or_else(in_tree))
    }
}

impl fmt::Debug for Parse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parse").field("tree", &self.tree).finish_non_exhaustive()
    }
}

/// The iterator of [`Forest::parses`].
pub struct Parses {
    forest: Forest,
    order: Order,
    budget: Budget,
}

enum Order {
    /// With the number of the next parse.
    Numbered(UBig),
    Ranked(Box<dyn Ranked>),
    /// A limit was reached.
    Stopped,
}

impl Parses {
    fn after(&mut self, skipped: usize) -> Result<Option<Parse>, Exceeded> {
        let Self { forest, order, budget } = self;
        let reading = match order {
            Order::Numbered(next) => {
                let index = &*next + skipped;
                *next = &index + 1u8;
                budget.briefly(|budget| forest.reading(&index, budget))?
            }
            Order::Ranked(ranked) => {
                let mut readings = std::iter::from_fn(|| ranked.next(budget).transpose());
                readings.by_ref().take(skipped).try_for_each(|reading| reading.map(drop))?;
                readings.next().transpose()?
            }
            Order::Stopped => None,
        };
        reading.map(|reading| forest.resolve(reading, budget)).transpose()
    }
}

impl Iterator for Parses {
    type Item = Result<Parse, Exceeded>;

    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.after(skipped).inspect_err(|_| self.order = Order::Stopped).transpose()
    }
}

/// The iterator of [`Forest::trees`].
pub struct Trees(Parses);

impl Iterator for Trees {
    type Item = Tree;

    fn next(&mut self) -> Option<Tree> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Tree> {
        Some(self.0.nth(skipped)?.ok()?.tree)
    }
}
