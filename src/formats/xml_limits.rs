//! Refuses XML that would take the parser too much time or memory, before it is parsed.

use std::collections::HashMap;

use super::MAX_SEGMENTS;
use super::error::{Problem, excerpt};
use super::import::{Contents, check_expansion, too_many};

const MAX_TAGS: usize = 2 * MAX_SEGMENTS;
/// Each takes about 70 bytes once it is parsed. They are counted by their `=`.
const MAX_ALL_ATTRIBUTES: usize = 16_000_000;
/// The parser compares each of a tag's attributes with every other.
const MAX_ATTRIBUTES: usize = 1000;
/// It also looks through all entities for each reference.
const MAX_ENTITIES: usize = 1000;

pub fn check(text: &str) -> Result<(), Problem> {
    let beyond = |limit: usize, what: &str| Err(too_many(limit, what));
    if text.matches('<').nth(MAX_TAGS).is_some() {
        return beyond(MAX_TAGS, "tags");
    } else if text.bytes().filter(|byte| *byte == b'=').nth(MAX_ALL_ATTRIBUTES).is_some() {
        return beyond(MAX_ALL_ATTRIBUTES, "attributes");
    } else if text
        .split('<')
        .any(|tag| tag.len() > MAX_ATTRIBUTES && values(tag).nth(MAX_ATTRIBUTES).is_some())
    {
        return beyond(MAX_ATTRIBUTES, "attributes in a tag");
    } else if text.matches("<!ENTITY").nth(MAX_ENTITIES).is_some() {
        return beyond(MAX_ENTITIES, "entities");
    }
    // A name may be declared again, or in a comment, so it counts as all of its values together.
    let mut entities: HashMap<&str, Vec<&str>> = HashMap::new();
    for (start, mark) in text.match_indices("<!ENTITY") {
        let declaration = &text[start + mark.len()..];
        let name = declaration.split_whitespace().find(|word| *word != "%").unwrap_or_default();
        entities.entry(name).or_default().extend(values(declaration).next());
    }
    let contents = |key: &Option<&str>| -> Contents<Option<&str>> {
        let texts = key.map_or(std::slice::from_ref(&text), |name| &entities[name]);
        let mut uses: HashMap<Option<&str>, f64> = HashMap::new();
        for after in texts.iter().flat_map(|text| text.split('&').skip(1)) {
            if let Some((name, _)) =
                after.split(';').next().and_then(|name| entities.get_key_value(name))
            {
                *uses.entry(Some(name)).or_default() += 1.0;
            }
        }
        (texts.iter().map(|text| text.len()).sum(), uses.into_iter().collect())
    };
    let name = |key: &Option<&str>| format!("entity {}", excerpt(key.unwrap_or_default()));
    if entities.is_empty() { Ok(()) } else { check_expansion(None, &contents, &name) }
}

/// The quoted values before the end of the tag that `rest` starts within.
fn values(mut rest: &str) -> impl Iterator<Item = &str> {
    rest = if rest.starts_with(['!', '?']) { "" } else { rest };
    std::iter::from_fn(move || {
        let mut after = rest[rest.find(['"', '\'', '>'])?..].chars();
        let quote = after.next().filter(|mark| *mark != '>')?;
        let value;
        (value, rest) = after.as_str().split_once(quote)?;
        Some(value)
    })
}
