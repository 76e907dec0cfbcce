//! Reads Hjson, which is how QMK reads its JSON, and refuses deep nesting.

use std::{collections::BTreeMap, fmt};

use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::{input::File, support::Outcome};

const MOST_NESTING: usize = 32;

pub enum Json {
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(BTreeMap<String, Json>),
    Bool(bool),
    Null,
}

impl Json {
    pub fn parse(file: &File) -> Outcome<Self> {
        deser_hjson::from_str(&without_surrogates(&file.text)).map_err(|error| {
            file.about(match error {
                deser_hjson::Error::Syntax { line, code, .. } => {
                    format!("line {line}: this is not JSON ({code:?})")
                }
                deser_hjson::Error::Serde { line, message, .. } => {
                    format!("line {line}: {message}")
                }
                deser_hjson::Error::RawSerde(message) => message,
                error => error.to_string(),
            })
            .into()
        })
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        if let Self::Object(members) = self { members.get(key) } else { None }
    }

    /// What is no list has none.
    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// Its value as a `u8`, if it is a number in that range. A fraction is cut off, as in C.
    pub fn byte(&self) -> Option<u8> {
        if let Self::Number(number @ 0.0..256.0) = *self { Some(number as u8) } else { None }
    }
}

/// The parser refuses escapes such as `\ud83d`, which is how Python writes an emoji. No text that is
/// needed has one, so they become other escapes.
fn without_surrogates(text: &str) -> String {
    text.replace("\\ud", "\\u0").replace("\\uD", "\\u0")
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Nesting(0).deserialize(input)
    }
}

/// Reads a value that is inside so many lists and objects.
#[derive(Clone, Copy)]
struct Nesting(usize);

impl<'de> DeserializeSeed<'de> for Nesting {
    type Value = Json;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Json, D::Error> {
        if self.0 > MOST_NESTING {
            return Err(Error::custom(format!(
                "more than {MOST_NESTING} lists and objects are nested here"
            )));
        }
        input.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Nesting {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_none<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Json, E> {
        Ok(Json::Bool(value))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Json, E> {
        Ok(Json::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Json, E> {
        Ok(Json::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Json, E> {
        Ok(Json::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut input: A) -> Result<Json, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = input.next_element_seed(Nesting(self.0 + 1))? {
            items.push(item);
        }
        Ok(Json::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut input: A) -> Result<Json, A::Error> {
        let mut members = BTreeMap::new();
        while let Some(key) = input.next_key()? {
            members.insert(key, input.next_value_seed(Nesting(self.0 + 1))?);
        }
        Ok(Json::Object(members))
    }
}
