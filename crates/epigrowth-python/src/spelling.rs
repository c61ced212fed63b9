//! The library's settings, as the package's keywords and methods.

use epigrowth_text::Setting;

pub(crate) fn keyword(setting: Setting, value: Option<&str>) -> String {
    let name = match setting {
        Setting::Calibrated | Setting::Plot => return format!("{}()", setting.name()),
        Setting::Ending | Setting::Force | Setting::Plain | Setting::Weekday => {
            return format!("{}=True", setting.name());
        }
        Setting::Conditions => "where",
        Setting::From => "from_",
        _ => setting.name(),
    };
    match value {
        None => format!("{name}="),
        Some(columns) if setting == Setting::Columns => format!("{name}=[{columns}]"),
        Some(count) if setting == Setting::DrawCount => format!("{name}={count}"),
        Some(pair)
            if let (Setting::Observe, Some((outcome, column))) =
                (setting, pair.split_once('=')) =>
        {
            format!("{name}={{{outcome:?}: {column:?}}}")
        }
        Some(word) => format!("{name}={word:?}"),
    }
}
