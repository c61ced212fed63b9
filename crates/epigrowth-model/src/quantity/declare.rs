//! Turns the table of results into the enum `Quantity`, and into structs that have a field for each.

/// A block says how its results are found, and has as its `view` either a struct to fill or nothing.
macro_rules! declare_results {
    ($(
        $Block:ident as $block:literal, found $Find:ident, view $view:tt {$(
            $(#[$doc:meta])*
            $Variant:ident = $column:literal {
                $field:ident: $Value:ty,
                about: $about:expr,
                find: $find:expr,
            }
        )*}
    )*) => {
        /// What a result measures. An [`Output`](crate::Output) adds whose it is, and whether under an intervention.
        ///
        /// Those that are not marked as something else are of the whole epidemic on the network.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Quantity {
            $($($(#[$doc])* $Variant = $column,)*)*
        }

        impl Quantity {
            pub(crate) const COUNT: usize = [$($($column,)*)*].len();

            /// Every quantity, in the order of the JSON.
            pub(crate) const DECLARED: [Self; Self::COUNT] = [$($(Self::$Variant,)*)*];

            /// Every quantity, in the order of a sweep's columns.
            pub(crate) const BY_COLUMN: [Self; Self::COUNT] = {
                let mut all = [Self::R0; Self::COUNT];
                $($(all[$column] = Self::$Variant;)*)*
                all
            };

            /// The quantity's block and key, such as `network.r0`.
            pub fn name(self) -> &'static str {
                match self {
                    $($(Self::$Variant => concat!($block, ".", stringify!($field)),)*)*
                }
            }

            /// The part of a solution that the quantity lies in.
            pub fn block(self) -> Block {
                match self {
                    $($(Self::$Variant)|* => Block::$Block,)*
                }
            }

            pub(crate) fn about(self) -> About<Self> {
                match self {
                    $($(Self::$Variant => $about,)*)*
                }
            }

            pub(crate) fn finder(self) -> Find {
                match self {
                    $($(Self::$Variant => Find::$Find($find),)*)*
                }
            }
        }

        $(declare_results!(@view $view { $($(#[$doc])* $Variant $field: $Value,)* });)*
    };
    (@view () $entries:tt) => {};
    (@view ($(#[$attribute:meta])* struct $View:ident { $($(#[$own_doc:meta])* $own:ident: $Own:ty,)* }) {
        $($(#[$doc:meta])* $Variant:ident $field:ident: $Value:ty,)*
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq, serde::Serialize)]
        #[non_exhaustive]
        pub struct $View {
            $($(#[$own_doc])* pub $own: $Own,)*
            $($(#[$doc])* pub $field: $Value,)*
        }

        impl $View {
            pub(crate) fn read($($own: $Own,)* value: impl Fn(Quantity) -> Option<f64>) -> Self {
                Self { $($own,)* $($field: Field::of(value(Quantity::$Variant)),)* }
            }
        }
    };
}

pub(super) use declare_results;

/// The type of a field that holds a result.
pub(super) trait Field {
    fn of(value: Option<f64>) -> Self;
}

impl Field for Option<f64> {
    fn of(value: Option<f64>) -> Self {
        value
    }
}

/// For a result that always has a value.
impl Field for f64 {
    fn of(value: Option<f64>) -> Self {
        value.unwrap_or_default()
    }
}
