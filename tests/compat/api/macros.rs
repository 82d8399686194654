//! Checks that the compiler makes. A type may gain fields, variants and traits, and may lose none.

macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn check<T: ?Sized>() where T: $($bounds)+ {}
        check::<$type>();
    }};
}

macro_rules! fields {
    ($type:ty { $($name:tt: $field:ty),+ }) => {
        let _ = |value: $type| { $(let _: $field = value.$name;)+ };
    };
}

macro_rules! variant {
    ($($path:ident)::+ { $($name:ident: $field:ty),+ }) => {
        let _ = |value| if let $($path)::+ { $($name,)+ .. } = value { $(let _: $field = $name;)+ };
    };
}
