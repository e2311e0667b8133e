//! Properties of pours on random boards, measured by the second kernel.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Settings, fill_zones};
use crate::board::*;
use crate::diagnostics::Warnings;
use crate::flat::{Feature, Purpose, flatten};
use crate::geometry::second_kernel::Polygons;
use crate::geometry::*;

const SIZE: Nm = 16 * MM;
const EDGE_CLEARANCE: Nm = 300 * UM;

/// On a coarse grid half of the time, where edges coincide.
fn point(size: Nm) -> impl Strategy<Value = Point> {
    (0..size, 0..size, prop::sample::select(vec![1, 250 * UM]))
        .prop_map(|(x, y, grid)| Point::new(x - x % grid, y - y % grid))
}

fn figure() -> impl Strategy<Value = Figure> {
    let place = || {
        (point(SIZE), prop_oneof![Just(0.0), 0.0..360.0])
            .prop_map(|(at, turn)| Transform::new(at, Angle::from_degrees(turn), false))
    };
    let pad = (place(), 300 * UM..2 * MM, 300 * UM..2 * MM, 0..MM)
        .prop_map(|(at, width, height, radius)| Figure::flash(Shape::rounded(width, height, radius), at));
    let disc = (place(), 300 * UM..MM).prop_map(|(at, diameter)| Figure::flash(Shape::circle(diameter), at));
    let hook = (place(), 100 * UM..600 * UM).prop_map(|(at, step)| {
        let corners = [(-1, -1), (3, -1), (3, 1), (1, 1), (1, 3), (-1, 3)];
        Figure::flash(Shape::polygon(corners.map(|(x, y)| Point::new(x * step, y * step)).to_vec()), at)
    });
    let track = (point(SIZE), point(3 * MM), point(3 * MM), 100 * UM..500 * UM, any::<bool>()).prop_map(
        |(at, a, b, width, bent)| {
            let arc = Arc::through(at, at + a, at + b).filter(|arc| bent && arc.radius() < 5e6);
            Figure::Stroke {
                path: arc.map_or(Path::polyline(vec![at, at + a, at + b]), |arc| Edge::Arc(arc).into()),
                width,
            }
        },
    );
    prop_oneof![pad, disc, hook, track]
}

fn style() -> impl Strategy<Value = PourStyle> {
    let connection = prop::sample::select(vec![Connection::Thermal, Connection::Solid]);
    let smoothing = prop::sample::select(vec![Smoothing::None, Smoothing::Fillet(MM), Smoothing::Chamfer(MM)]);
    let hatch = Hatch {
        line: 400 * UM,
        gap: MM,
        angle: Angle::from_degrees(45.0),
        smoothing: Smoothing::None,
        border: 400 * UM,
        min_window: 0.3,
        layout: HatchLayout::FromCorner,
    };
    (100 * UM..400 * UM, 0..300 * UM, connection, smoothing, prop::option::weighted(0.2, Just(hatch))).prop_map(
        |(clearance, min_width, connection, smoothing, hatch)| {
            let (thermal_gap, spoke_width) = (300 * UM, 300 * UM);
            PourStyle {
                clearance,
                min_width,
                connection,
                thermal_gap,
                spoke_width,
                smoothing,
                islands: Islands::Remove,
                hatch,
                pen: None,
            }
        },
    )
}

/// One layer; nets 0 and 1 have a zone each, the second a triangle above the first.
fn board() -> impl Strategy<Value = Board> {
    let figures = prop::collection::vec((figure(), 0..4usize), 10..70);
    (figures, [style(), style()], [point(SIZE), point(SIZE), point(SIZE)]).prop_map(|(figures, styles, triangle)| {
        let profile = Region::solid(Path::circle(Point::new(SIZE / 2, SIZE / 2), SIZE * 6 / 10));
        let mut board = Board { profile: vec![profile], ..Board::default() };
        board.nets = (0..4).map(|net| Net { name: format!("N{net}") }).collect();
        board.rules.classes.push(NetClass { name: "Default".to_owned(), clearance: None, pair_gap: None });
        board.rules.edge_clearance = EDGE_CLEARANCE;
        let layer = board.layers.add(Layer::new("top", Function::Copper(1)));
        figures.into_iter().for_each(|(figure, net)| place(&mut board, layer, figure, Some(NetId::new(net))));
        let outlines = [Bounds::around([Point::ORIGIN, Point::new(SIZE, SIZE)]).corners().to_vec(), triangle.to_vec()];
        for (net, (outline, style)) in outlines.into_iter().zip(styles).enumerate() {
            let zone = Zone::new(vec![layer], Some(NetId::new(net)), vec![Region::polygon(outline)], style);
            board.zones.add(Zone { priority: net as u32, ..zone });
        }
        board
    })
}

fn place(board: &mut Board, layer: LayerId, figure: Figure, net: Option<NetId>) {
    let Figure::Flash { shape, at } = figure else {
        return board.layers[layer].draw(Drawing { net, ..Drawing::new(figure) });
    };
    let land = Land { layer, shape, at: Transform::IDENTITY, polarity: Polarity::Dark };
    let stack = board.padstacks.add(Padstack { lands: vec![land] });
    let pad = board.pads.add(Pad { net, ..Pad::new(stack, at, PadRole::Surface) });
    board.layers[layer].items.push(Item::Land(pad));
}

/// What was drawn, what was poured, and the warnings.
fn poured(board: &Board) -> (Vec<Feature>, Vec<Feature>, Warnings) {
    let mut warnings = Warnings::default();
    let mut flat = flatten(board, &mut warnings);
    let drawn = flat.layers[0].features.len();
    fill_zones(&mut board.clone(), &mut flat, &Settings::default(), false, &mut warnings).unwrap();
    let poured = flat.layers[0].features.split_off(drawn);
    (flat.layers.remove(0).features, poured, warnings)
}

fn polygons<'a>(figures: impl IntoIterator<Item = &'a Figure>) -> Polygons {
    let rings: Vec<Ring> = figures.into_iter().flat_map(|figure| figure.rings(0, Fit::On(100))).collect();
    Polygons::of_rings(&rings)
}

fn of_net(features: &[Feature], is_wanted: impl Fn(Option<NetId>) -> bool) -> Polygons {
    polygons(features.iter().filter(|feature| is_wanted(feature.net)).map(|feature| &feature.figure))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: RngSeed::Fixed(2581), ..ProptestConfig::default() })]

    #[test]
    fn clearances_hold_to_a_micrometre(board in board()) {
        let (drawn, poured, _) = poured(&board);
        let all = [&drawn[..], &poured].concat();
        for zone in board.zones.values() {
            let foreign = of_net(&all, |net| net != zone.net).offset(zone.style.clearance - UM);
            prop_assert_eq!(of_net(&poured, |net| net == zone.net).intersection(&foreign).area(), 0.0);
        }
    }

    #[test]
    fn copper_stays_inside_its_outline_and_the_board(board in board()) {
        let (_, poured, _) = poured(&board);
        let ground = polygons([&Figure::Fill(board.profile[0].clone())]).offset(UM - EDGE_CLEARANCE);
        for zone in board.zones.values() {
            let outline = polygons([&Figure::Fill(zone.outline[0].clone())]).offset(20);
            let copper = of_net(&poured, |net| net == zone.net);
            prop_assert_eq!(copper.difference(&outline.intersection(&ground)).area(), 0.0);
        }
    }

    #[test]
    fn every_piece_reaches_a_pad(board in board()) {
        let (drawn, poured, warnings) = poured(&board);
        let all = [&drawn[..], &poured].concat();
        let floats = |name: &str| warnings.list().iter().any(|said| said.kind == "floating-zone" && said.message.contains(name));
        for zone in board.zones.values().filter(|zone| !board.net_name(zone.net).is_some_and(floats)) {
            let lands = drawn.iter().filter(|land| land.net == zone.net && matches!(land.purpose, Purpose::Land(_)));
            let (pads, copper) = (polygons(lands.map(|land| &land.figure)), of_net(&poured, |net| net == zone.net));
            for group in of_net(&all, |net| net == zone.net).offset(100).pieces() {
                let holds = |part: &Polygons| group.intersection(part).area() > 0.0;
                prop_assert!(holds(&pads) || !holds(&copper));
            }
        }
    }

    /// The second kernel pours the slow way: it cuts, shrinks and regrows.
    #[test]
    fn no_copper_is_missing(mut board in board()) {
        board.zones = board.zones.into_values().into_iter().take(1).collect();
        let zone = &mut board.zones[ZoneId::new(0)];
        let plain = PourStyle { connection: Connection::Solid, smoothing: Smoothing::None, ..zone.style };
        zone.style = PourStyle { islands: Islands::Keep, hatch: None, ..plain };
        let (zone, (drawn, poured, _)) = (&board.zones[ZoneId::new(0)], poured(&board));
        let ground = polygons([&Figure::Fill(board.profile[0].clone())]).offset(-EDGE_CLEARANCE);
        let foreign = of_net(&drawn, |net| net != zone.net).offset(plain.clearance);
        let cut = ground.intersection(&polygons([&Figure::Fill(zone.outline[0].clone())])).difference(&foreign);
        let theirs = cut.offset(-plain.min_width / 2).offset(plain.min_width / 2);
        prop_assert!(theirs.xor(&of_net(&poured, |_| true)).area() < 0.01 * theirs.area());
    }

    #[test]
    fn a_second_pour_on_one_thread_is_the_same(board in board()) {
        let figures = || poured(&board).1.into_iter().map(|feature| feature.figure).collect::<Vec<Figure>>();
        let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        prop_assert_eq!(alone.install(figures), figures());
    }
}
