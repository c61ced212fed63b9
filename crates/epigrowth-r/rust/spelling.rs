//! The library's settings, as the package's arguments and functions.

use epigrowth_text::Setting;

pub(crate) fn argument(setting: Setting, value: Option<&str>) -> String {
    let name = match setting {
        Setting::Calibrated => return "`eg_calibrated()`".into(),
        Setting::Plot => return "`plot()`".into(),
        Setting::Ending | Setting::Force | Setting::Plain | Setting::Weekday => {
            return format!("`{} = TRUE`", setting.name());
        }
        Setting::Conditions => "where",
        _ => setting.name(),
    };
    match value {
        None => format!("`{name}`"),
        Some(count) if setting == Setting::DrawCount => format!("`{name} = {count}`"),
        Some(pair)
            if let (Setting::Observe, Some((outcome, column))) =
                (setting, pair.split_once('=')) =>
        {
            format!("`{name} = c({outcome} = {column:?})`")
        }
        Some(columns) if setting == Setting::Columns => format!("`{name} = c({columns})`"),
        Some(word) => format!("`{name} = {word:?}`"),
    }
}
