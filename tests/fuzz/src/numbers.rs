//! Changing bytes seldom turns one number in a text into an extreme one, so this does.

use fastrand::Rng;

const EXTREMES: &str = "0 1 -1 2 0.001 1e-7 1e-20 1e-45 90 360 30000 65535 65536 1e7 1e12 1e20 \
    -1e20 3e38 -3e38 1e300 4194304 4294967295 18446744073709551615 inf nan";

/// For `fuzz_mutator!`. One change in three puts an extreme in the place of a number.
pub fn mutate_text(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let mut random = Rng::with_seed(seed.into());
    let changed = (random.u8(..3) == 0).then(|| with_an_extreme(&data[..size], &mut random));
    match changed.flatten().filter(|text| text.len() <= max_size) {
        Some(text) => {
            data[..text.len()].copy_from_slice(&text);
            text.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}

fn with_an_extreme(text: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || b"-.e".contains(byte);
    let mut words = Vec::from_iter(text.chunk_by(|a, b| is_numeric(a) && is_numeric(b)));
    let numbers = (0..words.len()).filter(|&at| words[at].last().is_some_and(u8::is_ascii_digit));
    let chosen = random.choice(Vec::from_iter(numbers))?;
    words[chosen] = random.choice(Vec::from_iter(EXTREMES.split(' ')))?.as_bytes();
    Some(words.concat())
}
