//! The library's settings, as the package's keywords and methods.

use epigrowth_text::Setting;

pub(crate) fn keyword(setting: Setting, value: Option<&str>) -> String {
    let name = match setting {
        Setting::Calibrated | Setting::Plot => return format!("{}()", setting.name()),
        Setting::Force | Setting::Plain | Setting::Weekday => {
            return format!("{}=True", setting.name());
        }
        Setting::Conditions => "where",
        Setting::From => "from_",
        _ => setting.name(),
    };
    match value {
        None => format!("{name}="),
        Some(columns) if setting == Setting::Columns => format!("{name}=[{columns}]"),
        Some(word) => format!("{name}={word:?}"),
    }
}
