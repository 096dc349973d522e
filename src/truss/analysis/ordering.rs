//! Numbers the joints so that neighbours are close, which keeps the stiffness matrix's skyline low.

/// The reverse Cuthill-McKee order, unless the file's own is better; and the work that it leaves.
pub fn narrow_order(joints: usize, links: impl Iterator<Item = [usize; 2]>) -> (Vec<usize>, usize) {
    let mut neighbours = vec![Vec::new(); joints];
    for [a, b] in links {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let degrees: Vec<_> = neighbours.iter().map(Vec::len).collect();
    neighbours.iter_mut().for_each(|list| list.sort_by_key(|&joint| degrees[joint]));
    // The last joint reached from anywhere lies on the rim, which is the best place to start.
    let rim = breadth_first(&neighbours, 0).last().copied().unwrap_or(0);
    let reversed: Vec<_> = breadth_first(&neighbours, rim).into_iter().rev().collect();
    let given: Vec<_> = (0..joints).collect();
    let [ours, theirs] = [&reversed, &given].map(|order| work(&neighbours, order));
    if ours < theirs { (reversed, ours) } else { (given, theirs) }
}

fn breadth_first(neighbours: &[Vec<usize>], first: usize) -> Vec<usize> {
    let (mut order, mut seen, mut next) = (Vec::new(), vec![false; neighbours.len()], 0);
    for start in (first..neighbours.len()).chain(0..first) {
        order.extend((!std::mem::replace(&mut seen[start], true)).then_some(start));
        while let Some(&joint) = order.get(next) {
            order.extend(neighbours[joint].iter().filter(|&&other| !std::mem::replace(&mut seen[other], true)));
            next += 1;
        }
    }
    order
}

/// In proportion to the cost of factorising.
fn work(neighbours: &[Vec<usize>], order: &[usize]) -> usize {
    let mut place = vec![0; order.len()];
    order.iter().enumerate().for_each(|(at, &joint)| place[joint] = at);
    let height = |joint: usize| neighbours[joint].iter().map(|&other| place[joint].saturating_sub(place[other])).max();
    (0..order.len()).map(|joint| height(joint).unwrap_or(0).pow(2)).sum()
}
