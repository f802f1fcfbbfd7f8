//! Strongly connected components, by Tarjan's algorithm with an explicit stack.

const UNSEEN: usize = usize::MAX;

/// Numbers the nodes `0..count` so that two have the same number when each reaches the other.
/// Nodes that `roots` do not reach are not told apart.
pub fn components<I: Iterator<Item = usize>>(
    count: usize,
    roots: impl IntoIterator<Item = usize>,
    successors: impl Fn(usize) -> I,
) -> Vec<usize> {
    let (mut component, mut lowest) = (vec![UNSEEN; count], vec![UNSEEN; count]);
    let (mut open, mut path) = (Vec::new(), Vec::new());
    for root in roots {
        let mut entering = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                lowest[node] = open.len();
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
                    if lowest[node] == position {
                        open.drain(position..).for_each(|member| component[member] = node);
                    }
                    node
                }
            };
            if let (Some(&(from, ..)), UNSEEN) = (path.last(), component[reached]) {
                lowest[from] = lowest[from].min(lowest[reached]);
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
        let graph: [&[usize]; 6] = [&[1], &[2, 3], &[0], &[4], &[3, 5], &[]];
        assert_eq!(components(6, 0..6, |node| graph[node].iter().copied()), [0, 0, 0, 3, 3, 5]);
    }
}
