//! Strings the errands of a graph together into inputs.

use std::collections::HashMap;

use fastrand::Rng;

use super::graph::{Edge, Graph, NodeId, ROOT};
use crate::machine::{Unit, Units};

/// An input ends soon after this many characters.
const INPUT_LEN: usize = 4_000;

/// If the way to the next errand is not found among so many nodes, a new input starts.
const MOST_VISITS: usize = 2_000;

pub(super) fn inputs(graph: &Graph<'_, '_>, units: &Units, random: &mut Rng) -> Vec<Vec<u8>> {
    let mut errands = graph.errands.clone();
    // There may be no way back from a mode, so all that is to be done in one is done together.
    errands.sort_by_key(|errand| (errand.edge.is_none(), graph.nodes[errand.from].config.modes.current.0));
    let (mut words, mut word, mut at) = (Vec::new(), Vec::new(), ROOT);
    let finished =
        |word: Vec<Unit>, at: NodeId| [word, graph.completions.rest(&graph.nodes[at].config)].concat();
    for errand in errands {
        let way = if word.len() < INPUT_LEN { way(graph, at, errand.from) } else { None };
        let way = way.unwrap_or_else(|| {
            words.push(finished(std::mem::take(&mut word), at));
            descent(graph, ROOT, errand.from)
        });
        word.extend(way);
        at = match errand.edge {
            Some(edge) => {
                word.push(edge.unit);
                edge.to
            }
            None => {
                words.push(std::mem::take(&mut word));
                ROOT
            }
        };
    }
    words.extend((at != ROOT || words.is_empty()).then(|| finished(word, at)));
    let mut member = |unit| {
        let members = units.members(unit);
        &members[random.u32(..members.len() as u32) as usize]
    };
    words.into_iter().map(|word| word.into_iter().flat_map(&mut member).copied().collect()).collect()
}

/// The characters that lead from one node to another: to the nearest of the goal's ancestors, and down from there.
fn way(graph: &Graph<'_, '_>, from: NodeId, goal: NodeId) -> Option<Vec<Unit>> {
    let mut ancestors: Vec<_> =
        std::iter::successors(Some(goal), |&it| Some(graph.nodes[it].parent?.to)).collect();
    ancestors.reverse();
    // A parent has a lower number than its child.
    let is_ancestor = |node: &NodeId| ancestors.binary_search(node).is_ok();
    let (mut queue, mut back, mut index) = (vec![from], HashMap::<NodeId, Edge>::new(), 0);
    let mut found = Some(from).filter(is_ancestor);
    while found.is_none() && index < MOST_VISITS {
        let node = *queue.get(index)?;
        let edges = &graph.nodes[node].edges;
        let deepest = edges.iter().filter(|edge| is_ancestor(&edge.to)).max_by_key(|edge| edge.to);
        for edge in deepest.map_or(&edges[..], std::slice::from_ref) {
            if edge.to != from && !back.contains_key(&edge.to) {
                back.insert(edge.to, Edge { unit: edge.unit, to: node });
                queue.push(edge.to);
            }
        }
        (found, index) = (deepest.map(|edge| edge.to), index + 1);
    }
    let found = found?;
    Some([reversed_path(found, |node| back.get(&node).copied()), descent(graph, found, goal)].concat())
}

/// The characters that lead from a node to one of its descendants.
fn descent(graph: &Graph<'_, '_>, from: NodeId, goal: NodeId) -> Vec<Unit> {
    reversed_path(goal, |node| graph.nodes[node].parent.filter(|_| node != from))
}

/// The characters of the path that ends in `last`, given the edge back from each of its nodes.
fn reversed_path(last: NodeId, back: impl Fn(NodeId) -> Option<Edge>) -> Vec<Unit> {
    let mut units: Vec<_> =
        std::iter::successors(back(last), |edge| back(edge.to)).map(|edge| edge.unit).collect();
    units.reverse();
    units
}
