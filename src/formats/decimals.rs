//! Numbers with decimal commas, as programs write them in much of the world.

use std::borrow::Cow;

use super::text;

/// `word` with a point, if it is a number with a decimal comma.
pub(crate) fn with_point(word: &str) -> Option<String> {
    let (_, fraction) = word.split_once(',')?;
    let has_digits = fraction.starts_with(|c: char| c.is_ascii_digit());
    Some(word.replacen(',', ".", 1)).filter(|word| has_digits && word.parse::<f32>().is_ok())
}

/// Whether the comma may as well mark thousands, as in `1,250`.
pub(super) fn is_ambiguous(word: &str) -> bool {
    word.trim_start_matches(['-', '+']).split_once(',').is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest.len() == 3
            && whole.bytes().chain(rest.bytes()).all(|byte| byte.is_ascii_digit())
    })
}

/// Whether a file's words show that its commas are decimal: none has a point, and one cannot mark
/// thousands. `is_usual` spares the second proof.
pub(super) fn are_commas<'a>(words: impl Iterator<Item = &'a str>, is_usual: bool) -> bool {
    let mut is_proven = is_usual;
    for word in words {
        if word.contains('.') && word.parse::<f32>().is_ok() {
            return false;
        }
        is_proven = is_proven || with_point(word).is_some() && !is_ambiguous(word);
    }
    is_proven
}

/// [`text::number`] in a file of which [`are_commas`] has been asked.
pub(super) fn number(word: &str, are_commas: bool) -> Result<f32, String> {
    text::number(with_point(word).filter(|_| are_commas).as_deref().unwrap_or(word))
}

/// Text of words split by blanks, with points if its decimals are commas. `has_numbers` picks the
/// lines that are not names.
pub(crate) fn with_points(text: Cow<'_, str>, has_numbers: fn(&str) -> bool) -> Cow<'_, str> {
    let lines = || text.split_inclusive(['\n', '\r']);
    let words = lines()
        .filter(|line| has_numbers(line.trim_start()))
        .flat_map(|line| line.split('#').next().unwrap_or_default().split_ascii_whitespace());
    if !text.contains(',') || !are_commas(words, false) {
        return text;
    }
    let mut changed = String::with_capacity(text.len());
    for line in lines() {
        let is_changed = has_numbers(line.trim_start());
        for spaced in line.split_inclusive(|c: char| c.is_ascii_whitespace() || c == '#') {
            let word = spaced.trim_end_matches(|c: char| c.is_ascii_whitespace() || c == '#');
            let number = with_point(word).filter(|_| is_changed);
            changed.extend([number.as_deref().unwrap_or(word), &spaced[word.len()..]]);
        }
    }
    changed.into()
}
