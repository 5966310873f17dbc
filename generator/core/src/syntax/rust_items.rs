//! The names that the items of `%rust` add to the generated module.

use syn::{Ident, ImplItem, Item, Type, UseTree};

/// A declared name: where it is written, and what it stands for.
pub(super) struct Binding<'i> {
    pub ident: &'i Ident,
    /// The type whose `impl` block holds it, if it is a method.
    pub owner: Option<&'i Ident>,
    /// The name before the `as` of a renaming import.
    pub original: Option<&'i Ident>,
}

pub(super) fn bindings(item: &Item) -> Vec<Binding<'_>> {
    let ident = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::ExternCrate(item) => item.rename.as_ref().map_or(&item.ident, |(_, name)| name),
        Item::Fn(item) => &item.sig.ident,
        Item::Mod(item) => &item.ident,
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        Item::Union(item) => &item.ident,
        Item::Use(item) => return imports(&item.tree),
        Item::Impl(item) => return methods(item),
        _ => return Vec::new(),
    };
    vec![plain(ident)]
}

fn plain(ident: &Ident) -> Binding<'_> {
    Binding { ident, owner: None, original: None }
}

fn imports(tree: &UseTree) -> Vec<Binding<'_>> {
    let (mut bindings, mut trees) = (Vec::new(), vec![(tree, None)]);
    while let Some((tree, parent)) = trees.pop() {
        match tree {
            UseTree::Path(path) => trees.push((&path.tree, Some(&path.ident))),
            UseTree::Name(name) if name.ident == "self" => bindings.extend(parent.map(plain)),
            UseTree::Name(name) => bindings.push(plain(&name.ident)),
            UseTree::Rename(it) => {
                bindings.push(Binding { original: Some(&it.ident), ..plain(&it.rename) });
            }
            UseTree::Group(group) => trees.extend(group.items.iter().map(|tree| (tree, parent))),
            UseTree::Glob(_) => {}
        }
    }
    bindings
}

fn methods(block: &syn::ItemImpl) -> Vec<Binding<'_>> {
    let Type::Path(ty) = &*block.self_ty else { return Vec::new() };
    let Some(owner) = ty.path.segments.last() else { return Vec::new() };
    let methods = block.items.iter().filter_map(|item| match item {
        ImplItem::Fn(it) => Some(Binding { owner: Some(&owner.ident), ..plain(&it.sig.ident) }),
        _ => None,
    });
    methods.collect()
}
