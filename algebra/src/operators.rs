//! Arithmetic operators for every mix of owned and borrowed operands.

/// Implements an operator and its assigning form from one body over two references.
macro_rules! binary_operator {
    ($type:ty, $trait:ident, $method:ident, $assign_trait:ident, $assign:ident, |$a:ident, $b:ident| $body:expr) => {
        impl $trait<&$type> for &$type {
            type Output = $type;
            #[inline]
            fn $method(self, $b: &$type) -> $type {
                let $a = self;
                $body
            }
        }
        impl $trait<$type> for &$type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                self.$method(&other)
            }
        }
        impl $trait<&$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: &$type) -> $type {
                (&self).$method(other)
            }
        }
        impl $trait<$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                (&self).$method(&other)
            }
        }
        impl $assign_trait<&$type> for $type {
            #[inline]
            fn $assign(&mut self, other: &$type) {
                *self = (&*self).$method(other);
            }
        }
        impl $assign_trait<$type> for $type {
            #[inline]
            fn $assign(&mut self, other: $type) {
                *self = (&*self).$method(&other);
            }
        }
    };
}
