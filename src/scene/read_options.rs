//! The `[import]` and `[filter]` tables.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::read::Fault;
use super::tables::{FlagList, Key, Number};
use crate::formats::{FileProblem, ReadOptions, UpAxis, text};
use crate::{AreaFilter, AreaId};

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [import]")]
pub(super) struct ImportTable {
    up: Key<String>,
    scale: Key<Number>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "one table headed [filter]")]
pub(super) struct FilterTable {
    include: Option<FlagList>,
    exclude: Option<FlagList>,
    #[serde(default)]
    costs: BTreeMap<String, Spanned<Number>>,
}

impl ImportTable {
    pub(super) fn read(&self) -> Result<ReadOptions, Fault> {
        let mut options = ReadOptions::default();
        if let Some(up) = &self.up {
            options.up = match up.get_ref().as_str() {
                "y" | "Y" => UpAxis::Y,
                "z" | "Z" => UpAxis::Z,
                other => {
                    let cause = format!("`up` is {}; use \"y\" or \"z\"", text::quoted(other));
                    return Err(Fault::at(up.span(), cause));
                }
            };
        }
        if let Some(scale) = &self.scale {
            options.scale = scale.get_ref().0;
            if options.scale <= 0.0 {
                return Err(Fault::at(scale.span(), FileProblem::BadScale(options.scale)));
            }
        }
        Ok(options)
    }
}

impl FilterTable {
    pub(super) fn read(&self) -> Result<AreaFilter, Fault> {
        let mut filter = AreaFilter::default();
        filter.include = self.include.map_or(filter.include, |flags| flags.0);
        filter.exclude = self.exclude.map_or(filter.exclude, |flags| flags.0);
        for (area, cost) in &self.costs {
            let area = area.parse().map(AreaId).map_err(|_| {
                let area = text::quoted(area);
                let cause =
                    format!("{area} is no area's number; write costs = {{ 0 = 2, 5 = 1.5 }}");
                Fault::at(cost.span(), cause)
            })?;
            filter.set_cost(area, cost.get_ref().0).map_err(|e| Fault::at(cost.span(), e))?;
        }
        Ok(filter)
    }
}
