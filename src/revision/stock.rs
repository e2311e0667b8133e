//! What a revision means for the stores: the parts to buy, and those that are left over.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::snapshot::Placed;
use super::{ComponentChange, Spelling};
use crate::assembly::{chip_sizes, numbers, takes_no_part};
use crate::diagnostics::some_of;
use crate::text::{is_same_value, natural_key};

/// A part as it is ordered.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Article {
    pub value: String,
    pub package: String,
    /// The maker's, or else a supplier's; empty if there is none.
    pub number: String,
    /// The maker's and each supplier's.
    #[serde(skip)]
    numbers: Vec<String>,
}

/// So many of one article, for one board.
#[derive(Serialize)]
pub struct Pieces {
    pub quantity: usize,
    #[serde(flatten)]
    pub article: Article,
    /// The parts that gained or lost it. They are more than the quantity if others gave it up or took it over.
    pub references: Vec<String>,
}

#[derive(Default, Serialize)]
pub struct Stock {
    pub to_buy: Vec<Pieces>,
    pub left_over: Vec<Pieces>,
}

impl Article {
    /// `None` if nothing is bought for this footprint.
    pub fn of(placed: &Placed<'_>) -> Option<Self> {
        let (component, part) = (placed.component, &placed.component.part);
        if !component.fitted || !component.in_bom || component.is_fiducial || takes_no_part(component) {
            return None;
        }
        let numbers: Vec<String> = numbers(part).map(str::to_owned).collect();
        let number = numbers.iter().find(|number| !number.is_empty()).cloned().unwrap_or_default();
        Some(Self { value: part.value.clone(), package: placed.package.name.clone(), number, numbers })
    }

    /// One can be fitted for the other. A number decides over the footprint's name, but not over the value or a chip's
    /// size: those are often edited, and the number forgotten.
    fn serves_for(&self, other: &Self, spelling: Spelling) -> bool {
        let has_value = spelling.same_property(&self.value, &other.value) || is_same_value(&self.value, &other.value);
        let pairs = self.numbers.iter().zip(&other.numbers);
        let stated: Vec<_> = pairs.filter(|(own, theirs)| !own.is_empty() && !theirs.is_empty()).collect();
        if stated.is_empty() {
            return has_value && spelling.same_package(&self.package, &other.package);
        }
        let sizes = [self, other].map(|article| chip_sizes(&article.package).first().copied());
        let has_size = sizes.contains(&None) || sizes[0] == sizes[1];
        has_value && has_size && stated.iter().all(|(own, theirs)| spelling.same(own, theirs))
    }
}

impl Stock {
    pub fn of(changes: &[ComponentChange], spelling: Spelling) -> Self {
        let mut sides: [BTreeMap<&Article, Vec<String>>; 2] = Default::default();
        for change in changes {
            let articles = change.versions.each_ref().map(|version| version.as_ref()?.article.as_ref());
            if matches!(articles, [Some(old), Some(new)] if old.serves_for(new, spelling)) {
                continue;
            }
            for (side, article) in sides.iter_mut().zip(articles) {
                if let Some(article) = article {
                    side.entry(article).or_default().push(change.reference.clone());
                }
            }
        }
        let [mut left_over, mut to_buy] = sides.map(|side| side.into_iter().map(Pieces::new).collect::<Vec<_>>());
        for wanted in &mut to_buy {
            for freed in left_over.iter_mut().filter(|freed| freed.article.serves_for(&wanted.article, spelling)) {
                let reused = wanted.quantity.min(freed.quantity);
                wanted.quantity -= reused;
                freed.quantity -= reused;
            }
        }
        for list in [&mut to_buy, &mut left_over] {
            list.retain(|pieces| pieces.quantity > 0);
            list.sort_by_cached_key(|pieces| natural_key(&pieces.references[0]));
        }
        Self { to_buy, left_over }
    }
}

impl Pieces {
    fn new((article, references): (&Article, Vec<String>)) -> Self {
        Self { quantity: references.len(), article: article.clone(), references }
    }
}

/// Without the quantity.
impl fmt::Display for Pieces {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Article { value, package, number, .. } = &self.article;
        let words: Vec<&str> =
            [value, package, number].into_iter().map(String::as_str).filter(|own| !own.is_empty()).collect();
        write!(f, "{} ({})", words.join(", "), some_of(&self.references))
    }
}
