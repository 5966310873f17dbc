#[allow(unused_macros)]
macro_rules! variants {
    ($name:ident = $shapes:expr; $($shape:pat => $variant:ident($get:ident, $back:ident),)*) => {
        impl<'t> views::Cast<'t> for $name<'t> {
            const SHAPES: ::core::ops::Range<u16> = $shapes;

            #[inline]
            fn at(place: views::Place<'t>) -> ::core::option::Option<Self> {
                match place.shape() {
                    $($shape => Some(Self::$variant(place.$get()?)),)*
                    _ => None,
                }
            }

            #[inline]
            fn place(self) -> views::Place<'t> {
                match self {
                    $(Self::$variant(inner) => views::Cast::place(inner).$back(),)*
                }
            }
        }

        impl<'t> $name<'t> {
            /// The view of a node that one of its alternatives made.
            #[inline]
            pub fn cast(node: views::Node<'t>) -> ::core::option::Option<Self> {
                views::cast(node)
            }

            /// The untyped node. For a group without a name, it is the node around the group.
            #[inline]
            pub fn node(self) -> views::Node<'t> {
                views::Cast::place(self).node()
            }

            /// From its first token to its last.
            #[inline]
            pub fn span(self) -> views::Span {
                views::Cast::place(self).span()
            }

            /// The comments between the token before it and its first token.
            #[inline]
            pub fn leading_comments(self) -> views::Comments<'t> {
                views::Cast::place(self).comments()
            }
        }

        impl ::core::fmt::Debug for $name<'_> {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                views::Cast::place(*self).outline(f)
            }
        }
    };
}

macro_rules! kinds {
    ($($name:ident = $shapes:expr,)*) => {$(
        pub enum $name {}

        impl super::views::Kind for $name {
            const SHAPES: ::core::ops::Range<u16> = $shapes;
        }
    )*};
}

macro_rules! visitor {
    ($($shape:pat => $name:ident: $visit:ident $leave:ident,)*) => {
        /// What [`walk`] calls for each view in a tree. By default, every method does nothing.
        pub trait Visitor<'t> {
            /// Whether to go through the children of a node that has just been visited.
            fn enters(&mut self, _: views::Node<'t>) -> bool {
                true
            }
            $(
                /// Called before the node's children.
                fn $visit(&mut self, _: $name<'t>) {}
                /// Called after the node's children.
                fn $leave(&mut self, _: $name<'t>) {}
            )*
        }

        /// Shows the visitor a node and all inside it, in the order of the text. It does not
        /// recurse, so no tree is too deep for it.
        pub fn walk<'t>(visitor: &mut (impl Visitor<'t> + ?::core::marker::Sized), node: views::Node<'t>) {
            views::walk(node, &mut |place, is_entering| {
                match place.shape() {
                    $($shape => match place.whole() {
                        Some(view) if is_entering => visitor.$visit(view),
                        Some(view) => visitor.$leave(view),
                        None => {}
                    },)*
                    _ => {}
                }
                is_entering && (place.is_hidden() || visitor.enters(place.node()))
            });
        }
    };
}
