//! Joins the holes of a polygon to its outline by horizontal cut-ins, as Gerber regions need, and parts them again.

use foldhash::{HashMap, HashMapExt};

use super::area::doubled_area;
use super::walls::{Wall, Walls};
use super::{Area, Bounds, Point, Polygon, Ring};

/// A cut-in from an edge of one ring to the leftmost vertex of a hole.
struct CutIn {
    edge: usize,
    at: Point,
    hole: usize,
}

/// `rings` is an outer ring followed by its holes.
pub(super) fn fracture(rings: &[Ring]) -> Ring {
    let starts: Vec<usize> =
        rings.iter().map(|ring| (0..ring.len()).min_by_key(|&index| ring[index]).unwrap_or(0)).collect();
    let cut_ins = cut_ins(rings, &starts);
    let mut out = Vec::with_capacity(rings.iter().map(|ring| ring.len() + 3).sum());

    enum Task {
        Vertex(Point),
        Ring(usize),
    }
    // A stack, not recursion: a row of a thousand antipads is a chain a thousand deep.
    let mut tasks = vec![Task::Ring(0)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Vertex(point) => out.push(point),
            Task::Ring(number) => {
                let (ring, own, first) = (&rings[number], &cut_ins[number], tasks.len());
                for edge in (starts[number]..ring.len()).chain(0..starts[number]) {
                    tasks.push(Task::Vertex(ring[edge]));
                    let on_edge = own[own.partition_point(|cut| cut.edge < edge)..].iter();
                    for cut in on_edge.take_while(|cut| cut.edge == edge) {
                        tasks.extend([Task::Vertex(cut.at), Task::Ring(cut.hole), Task::Vertex(cut.at)]);
                    }
                }
                tasks.extend(ring.get(starts[number]).copied().map(Task::Vertex));
                tasks[first..].reverse();
            }
        }
    }
    out.dedup();
    out.pop();
    out
}

/// For each ring, the cut-ins that leave it, in the order in which it meets them.
fn cut_ins(rings: &[Ring], starts: &[usize]) -> Vec<Vec<CutIn>> {
    let walls = Walls::new(rings);
    let leftmost = |ring: usize| (rings[ring][starts[ring]], ring);
    let mut cut_ins: Vec<Vec<CutIn>> = rings.iter().map(|_| Vec::new()).collect();
    for hole in (1..rings.len()).filter(|&hole| rings[hole].len() >= 3) {
        let from = leftmost(hole).0;
        // The next hole is seldom much further away than this one is wide.
        let reach = 2 * Bounds::around(rings[hole].iter().copied()).width();
        // Only rings further left count, so the cut-ins form a tree.
        let wall = walls.left_of(from, reach, |ring| ring == 0 || leftmost(ring) < leftmost(hole));
        let (ring, edge, at) = match wall {
            Some(Wall { ring, side, at }) => (ring, side, at),
            // Rounding has put the vertex just outside the outline: join it to the nearest corner.
            None => match rings[0].iter().enumerate().min_by_key(|(_, point)| point.distance(from) as i64) {
                Some((edge, &at)) => (0, edge, at),
                None => continue,
            },
        };
        cut_ins[ring].push(CutIn { edge, at, hole });
    }
    cut_ins.iter_mut().for_each(|own| own.sort_by_key(|cut| (cut.edge, -cut.at.y)));
    cut_ins
}

impl Area {
    /// What one ring covers that runs either way round and reaches its holes through cut-ins.
    pub fn from_cut_ins(ring: &[Point]) -> Self {
        let mut loops = loops(ring);
        if doubled_area(ring) < 0 {
            loops.iter_mut().for_each(|ring| ring.reverse());
        }
        let (mut rings, holes): (Vec<Ring>, Vec<Ring>) = loops.into_iter().partition(|ring| doubled_area(ring) > 0);
        let is_one_piece = rings.len() == 1;
        rings.extend(holes);
        if is_one_piece { Self::from_iter([Polygon(rings)]) } else { Self::union_of(rings) }
    }
}

/// Cuts a ring wherever it comes back to a vertex. The cut-ins themselves enclose nothing, and fall away.
fn loops(ring: &[Point]) -> Vec<Ring> {
    let (mut loops, mut open) = (Vec::new(), Ring::new());
    let mut places: HashMap<Point, u32> = HashMap::with_capacity(ring.len());
    for &point in ring {
        let place = places.entry(point).or_insert(u32::MAX);
        if open.get(*place as usize) == Some(&point) {
            loops.push(open.split_off(*place as usize));
        }
        *place = open.len() as u32;
        open.push(point);
    }
    loops.push(open);
    loops.retain(|ring| ring.len() > 2 && doubled_area(ring) != 0);
    loops
}
