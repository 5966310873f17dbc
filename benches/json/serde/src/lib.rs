//! JSON by serde_json, deserialised straight into the shared value.

use json_value::Value;
use serde_core::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use std::fmt;

pub fn parse(input: &str) -> Result<Value<'_>, String> {
    let mut deserializer = serde_json::Deserializer::from_str(input);
    let mut strings = RawStrings { input, position: 0 };
    ValueSeed(&mut strings)
        .deserialize(&mut deserializer)
        .and_then(|value| deserializer.end().map(|()| value))
        .map_err(|error| error.to_string())
}

/// Finds the raw text of strings, which serde_json lends only when they hold no escape.
struct RawStrings<'a> {
    input: &'a str,
    /// Just after the last string.
    position: usize,
}

impl<'a> RawStrings<'a> {
    #[inline]
    fn lent(&mut self, raw: &'a str) -> &'a str {
        self.position = raw.as_ptr().addr() - self.input.as_ptr().addr() + raw.len() + 1;
        raw
    }

    /// Raw text is longer than what it decodes to, so only its last bytes are read again.
    fn decoded(&mut self, decoded: &str) -> &'a str {
        let bytes = self.input.as_bytes();
        let is_delimiter = |&at: &usize| {
            let backslashes = bytes[..at].iter().rev().take_while(|&&byte| byte == b'\\');
            bytes[at] == b'"' && backslashes.count() % 2 == 0
        };
        let delimiter = |from| (from..bytes.len()).find(is_delimiter).expect("a string was read");
        let start = delimiter(self.position) + 1;
        self.lent(&self.input[start..delimiter(start + decoded.len())])
    }
}

struct ValueSeed<'s, 'a>(&'s mut RawStrings<'a>);

impl<'a> DeserializeSeed<'a> for ValueSeed<'_, 'a> {
    type Value = Value<'a>;

    #[inline]
    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<Value<'a>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for ValueSeed<'_, 'a> {
    type Value = Value<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a value")
    }

    fn visit_unit<E>(self) -> Result<Value<'a>, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value<'a>, E> {
        Ok(Value::Bool(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value<'a>, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value<'a>, E> {
        Ok(Value::Number(value as f64))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value<'a>, E> {
        Ok(Value::Number(value))
    }

    fn visit_borrowed_str<E>(self, raw: &'a str) -> Result<Value<'a>, E> {
        Ok(Value::String(self.0.lent(raw)))
    }

    fn visit_str<E>(self, decoded: &str) -> Result<Value<'a>, E> {
        Ok(Value::String(self.0.decoded(decoded)))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut array: A) -> Result<Value<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = array.next_element_seed(ValueSeed(self.0))? {
            items.push(item);
        }
        Ok(Value::Array(items))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<Value<'a>, A::Error> {
        let mut members = Vec::new();
        while let Some(key) = object.next_key_seed(KeySeed(self.0))? {
            members.push((key, object.next_value_seed(ValueSeed(self.0))?));
        }
        Ok(Value::Object(members))
    }
}

struct KeySeed<'s, 'a>(&'s mut RawStrings<'a>);

impl<'a> DeserializeSeed<'a> for KeySeed<'_, 'a> {
    type Value = &'a str;

    #[inline]
    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<&'a str, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'a> Visitor<'a> for KeySeed<'_, 'a> {
    type Value = &'a str;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_borrowed_str<E>(self, raw: &'a str) -> Result<&'a str, E> {
        Ok(self.0.lent(raw))
    }

    fn visit_str<E>(self, decoded: &str) -> Result<&'a str, E> {
        Ok(self.0.decoded(decoded))
    }
}
