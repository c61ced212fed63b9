//! Turns the table of results into the enum `Quantity`, and a struct for each block.

/// Each block is marked `new` if its struct is to be made here, and otherwise `existing`.
macro_rules! declare_results {
    ($(
        $(#[$block_doc:meta])*
        $origin:ident $Struct:ident in $Block:ident as $block:literal {$(
            $(#[$doc:meta])*
            $Variant:ident = $column:literal {
                $field:ident: $Value:ty,
                about: $about:expr,
                find: $find:expr,
            }
        )*}
    )*) => {
        /// One of the numbers in a [`Solution`](crate::Solution).
        ///
        /// Quantities that are not marked as homogeneous, or as a scale, are on the network.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Quantity {
            $($($(#[$doc])* $Variant = $column,)*)*
        }

        impl Quantity {
            pub(crate) const COUNT: usize = [$($($column,)*)*].len();

            pub(super) const ALL: [Self; Self::COUNT] = {
                let mut all = [Self::R0; Self::COUNT];
                $($(all[$column] = Self::$Variant;)*)*
                all
            };

            /// The quantity's path in the JSON of a solution, such as `network.r0`.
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

            pub(super) fn about(self) -> About<Self> {
                match self {
                    $($(Self::$Variant => $about,)*)*
                }
            }

            /// The quantity's value, unless it has none, or the model lacks its block.
            pub(crate) fn find(self, solver: &mut Solver<'_>) -> Result<Option<f64>, Error> {
                if !self.block().is_in(&solver.view) {
                    return Ok(None);
                }
                Ok(match self {
                    $($(Self::$Variant => find::<$Value>(solver, $find)?.into(),)*)*
                })
            }
        }

        $(
            declare_results!(@$origin $(#[$block_doc])* $Struct { $($(#[$doc])* $field: $Value,)* });

            impl BlockValues for $Struct {
                fn find(solver: &mut Solver<'_>) -> Result<Self, Error> {
                    Ok(declare_results!(@make $origin $Struct { $($field: find(solver, $find)?,)* }))
                }
                fn value(self, quantity: Quantity) -> Option<f64> {
                    match quantity {
                        $(Quantity::$Variant => self.$field.into(),)*
                        _ => None,
                    }
                }
            }
        )*

        /// Gives each entry's closure its type.
        fn find<T>(
            solver: &mut Solver<'_>,
            how: impl FnOnce(&mut Solver<'_>) -> Result<T, Error>,
        ) -> Result<T, Error> {
            how(solver)
        }
    };

    (@existing $($rest:tt)*) => {};
    (@make new $Struct:ident { $($field:ident: $value:expr,)* }) => { $Struct { $($field: $value,)* } };
    (@make existing $Struct:ident { $($field:ident: $value:expr,)* }) => { $Struct::new($($value,)*) };

    (@new $(#[$block_doc:meta])* $Struct:ident { $($(#[$doc:meta])* $field:ident: $Value:ty,)* }) => {
        $(#[$block_doc])*
        #[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
        #[non_exhaustive]
        pub struct $Struct {
            $($(#[$doc])* pub $field: $Value,)*
        }
    };
}

pub(super) use declare_results;
