//! Finds the cycles of a graph, as its strongly connected components: the sets of nodes that all lead to each other.
//! This is Tarjan's algorithm (1972), with a stack of its own in the place of recursion.

const UNSEEN: u32 = u32::MAX;

/// Nodes that each reach the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Component {
    /// One of the nodes.
    leader: u32,
    /// Whether they reach themselves.
    pub is_cyclic: bool,
}

/// The component of each of the nodes `0..count`. Those that `roots` do not reach are not told apart.
pub fn components<I: Iterator<Item = usize>>(
    count: usize,
    roots: impl IntoIterator<Item = usize>,
    successors: impl Fn(usize) -> I,
) -> Vec<Component> {
    let mut component = vec![Component { leader: UNSEEN, is_cyclic: false }; count];
    let (mut lowest, mut open, mut path) = (vec![UNSEEN; count], Vec::new(), Vec::new());
    for root in roots {
        let mut entering = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                lowest[node] = open.len() as u32;
                path.push((node, open.len(), successors(node)));
                open.push(node);
            }
            let Some((node, position, rest)) = path.last_mut() else { break };
            let (node, position) = (*node, *position);
            let reached = match rest.next() {
                Some(next) if lowest[next] == UNSEEN => {
                    entering = Some(next);
                    continue;
                }
                Some(next) => next,
                None => {
                    path.pop();
                    if lowest[node] as usize == position {
                        let whole = Component { leader: node as u32, ..component[node] };
                        open.drain(position..).for_each(|member| component[member] = whole);
                    }
                    node
                }
            };
            if let (Some(&(from, ..)), UNSEEN) = (path.last(), component[reached].leader) {
                lowest[from] = lowest[from].min(lowest[reached]);
                component[from].is_cyclic = true;
            }
        }
    }
    component
}

#[cfg(test)]
mod tests {
    use super::components;

    #[test]
    fn separates_cycles_that_only_lead_to_each_other() {
        let graph: [&[usize]; 7] = [&[1], &[2, 3], &[0], &[4], &[3, 5], &[6], &[6]];
        let found = components(7, 0..7, |node| graph[node].iter().copied());
        let leaders: Vec<_> =
            found.iter().map(|component| component.is_cyclic.then_some(component.leader)).collect();
        assert_eq!(leaders, [Some(0), Some(0), Some(0), Some(3), Some(3), None, Some(6)]);
    }
}
