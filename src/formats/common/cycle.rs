//! Definitions that hold themselves.

/// The first circular chain among things that hold others, from the thing that closes it back to itself.
pub fn find_cycle(holds: &[Vec<usize>]) -> Option<Vec<usize>> {
    let mut cleared = vec![false; holds.len()];
    let mut on_trail = vec![false; holds.len()];
    for start in 0..holds.len() {
        let mut trail = vec![(start, 0)];
        while let Some((thing, next)) = trail.last_mut() {
            let (thing, held) = (*thing, holds[*thing].get(*next).filter(|_| !cleared[*thing]));
            *next += 1;
            on_trail[thing] = held.is_some();
            match held {
                Some(&held) if on_trail[held] => {
                    let chain = trail.iter().map(|&(thing, _)| thing).skip_while(|&thing| thing != held);
                    return Some(chain.chain([held]).collect());
                }
                Some(&held) => trail.push((held, 0)),
                None => {
                    cleared[thing] = true;
                    trail.pop();
                }
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shared_child_is_no_cycle() {
        assert_eq!(find_cycle(&[vec![1, 2], vec![3], vec![3], vec![]]), None);
        assert_eq!(find_cycle(&[vec![1], vec![3, 2], vec![1], vec![]]), Some(vec![1, 2, 1]));
        assert_eq!(find_cycle(&[vec![0]]), Some(vec![0, 0]));
    }
}
