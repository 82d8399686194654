//! Remembers the rounded integers of all earlier documents in 8 MB, as a Bloom filter of their doubles.
//!
//! The filter never misses a number that it holds. Holding a million, it wrongly claims one number in two million.

const INDEX_BITS: u32 = 26;
const BITS_PER_NUMBER: u64 = 6;

/// Takes no memory until the first number comes.
#[derive(Default)]
pub(super) struct EarlierNumbers(Vec<u64>);

impl EarlierNumbers {
    pub fn add(&mut self, double: u64) {
        if self.0.is_empty() {
            self.0 = vec![0; (1 << INDEX_BITS) / 64];
        }
        probes(double).for_each(|(word, bit)| self.0[word] |= bit);
    }

    pub fn may_hold(&self, double: u64) -> bool {
        !self.0.is_empty() && probes(double).all(|(word, bit)| self.0[word] & bit != 0)
    }
}

/// SplitMix64, which has no random seed, so each run gives the same answers.
fn probes(double: u64) -> impl Iterator<Item = (usize, u64)> {
    (1..=BITS_PER_NUMBER).map(move |probe| {
        let mut hash = double.wrapping_add(probe.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        hash = (hash ^ hash >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        hash = (hash ^ hash >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        let index = hash >> (64 - INDEX_BITS);
        (index as usize / 64, 1 << (index % 64))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_million_are_held_and_few_others_seem_to_be() {
        let (mut earlier, first) = (EarlierNumbers::default(), 1.2e18_f64.to_bits());
        (first..first + 1_000_000).for_each(|double| earlier.add(double));
        assert!((first..first + 1_000_000).all(|double| earlier.may_hold(double)));
        assert!((first - 1_000_000..first).filter(|double| earlier.may_hold(*double)).count() < 5);
        assert_eq!(size_of_val(&earlier.0[..]), 8 << 20);
    }
}
