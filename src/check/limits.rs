//! The `[limits]` table: what a fab can make.

use serde::{Deserialize, Serialize};

use crate::geometry::Length;

macro_rules! limits {
    ($($(#[$doc:meta])* $name:ident: $kind:ty,)*) => {
        /// Lengths are the least allowed. A limit that is not set is measured, but cannot be breached.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
        #[serde(default, deny_unknown_fields)]
        pub struct Limits {
            $($(#[$doc])* #[serde(skip_serializing_if = "Option::is_none")] pub $name: Option<$kind>,)*
            /// Replaces the values above on a board of more than two copper layers.
            #[serde(skip_serializing_if = "Option::is_none")]
            pub multilayer: Option<Box<Limits>>,
        }

        impl Limits {
            fn or(&self, base: &Self) -> Self {
                Self { $($name: self.$name.or(base.$name),)* multilayer: None }
            }
        }
    };
}

limits! {
    track: Length,
    space: Length,
    via_ring: Length,
    pin_ring: Length,
    plated_hole: Length,
    unplated_hole: Length,
    plated_slot: Length,
    unplated_slot: Length,
    /// The most that the board's thickness may be, in diameters of a plated through hole.
    aspect_ratio: f64,
    hole_to_hole: Length,
    /// `hole_to_hole` if not set.
    pin_hole_to_hole: Length,
    hole_to_copper: Length,
    /// `hole_to_copper` if not set.
    pin_hole_to_copper: Length,
    copper_to_edge: Length,
    /// `copper_to_edge` if not set.
    inner_copper_to_edge: Length,
    mask_dam: Length,
    sliver: Length,
    legend_to_pad: Length,
    /// The shorter side of the board.
    board_size: Length,
    /// False if every plated hole must go through the whole board.
    blind_vias: bool,
}

impl Limits {
    /// These limits, and those of `base` wherever these are silent: the user's over a fab's.
    pub fn over(&self, base: &Self) -> Self {
        let multilayer = self.multilayer.is_some() || base.multilayer.is_some();
        Self { multilayer: multilayer.then(|| self.for_layers(4).or(&base.for_layers(4)).into()), ..self.or(base) }
    }

    pub(super) fn for_layers(&self, copper_count: u16) -> Self {
        self.multilayer.as_deref().filter(|_| copper_count > 2).unwrap_or(self).or(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_users_limit_wins_at_every_layer_count() {
        let fab: Limits =
            toml::from_str("track='6mil'\nspace='6mil'\n[multilayer]\ntrack='5mil'\nspace='5mil'").unwrap();
        let both = toml::from_str::<Limits>("track = '0.2mm'").unwrap().over(&fab);
        let at = |count| (both.for_layers(count).track.unwrap().0, both.for_layers(count).space.unwrap().0);
        assert_eq!((at(2), at(6)), ((200_000, 152_400), (200_000, 127_000)));
    }
}
