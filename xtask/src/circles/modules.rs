//! Reading a crate's source, to learn what each of its modules defines, imports and mentions.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Ident, Item, ItemMod, ItemUse, UseTree};

/// The segments of a path. For a module they start at the crate's root.
pub(super) type Segments = Vec<String>;

pub(super) type Modules = BTreeMap<Segments, Module>;

#[derive(Default)]
pub(super) struct Module {
    pub(super) file: PathBuf,
    /// The names of its own items.
    pub(super) defined: BTreeSet<String>,
    /// Under `cfg` a name may come twice.
    pub(super) uses: Vec<Use>,
    /// The `a::b` of each `use a::b::*`.
    pub(super) globs: Vec<Segments>,
    /// The paths in its expressions, types, patterns and macro calls.
    pub(super) mentions: BTreeSet<Segments>,
}

/// `use path as name`
pub(super) struct Use {
    pub(super) name: String,
    pub(super) path: Segments,
}

/// The modules of the crate whose root is this file, without those for tests.
pub(super) fn read(root: &Path) -> Result<Modules> {
    let mut modules = Modules::new();
    add(&mut modules, Vec::new(), &parse(root)?, root, &root.with_file_name(""))?;
    Ok(modules)
}

fn parse(file: &Path) -> Result<Vec<Item>> {
    let unreadable = || format!("cannot read {}", file.display());
    let text = fs::read_to_string(file).with_context(unreadable)?;
    Ok(syn::parse_file(&text).with_context(unreadable)?.items)
}

/// Adds a module, and its children, whose files are in `folder`.
fn add(modules: &mut Modules, path: Segments, items: &[Item], file: &Path, folder: &Path) -> Result<()> {
    let mut module = Module { file: file.to_owned(), ..Module::default() };
    for item in items {
        match item {
            Item::Mod(child) if child.attrs.iter().any(is_for_tests) => {}
            Item::Mod(child) => add_child(modules, &path, child, file, folder)?,
            _ => {
                if let Some(name) = name_of(item) {
                    module.defined.insert(name.to_string());
                }
                module.visit_item(item);
            }
        }
    }
    modules.insert(path, module);
    Ok(())
}

/// Adds the `child` that the module `parent` declares in its `file`.
fn add_child(
    modules: &mut Modules,
    parent: &[String],
    child: &ItemMod,
    file: &Path,
    folder: &Path,
) -> Result<()> {
    let path = joined(parent, &child.ident);
    let folder = folder.join(child.ident.to_string());
    if let Some((_, inline_items)) = &child.content {
        return add(modules, path, inline_items, file, &folder);
    }

    let flat_file = folder.with_extension("rs");
    let file = if flat_file.is_file() { flat_file } else { folder.join("mod.rs") };
    add(modules, path, &parse(&file)?, &file, &folder)
}

fn is_for_tests(attribute: &Attribute) -> bool {
    attribute.path().is_ident("cfg") && attribute.parse_args::<Ident>().is_ok_and(|word| word == "test")
}

fn name_of(item: &Item) -> Option<&Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Macro(item) => item.ident.as_ref(),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        _ => None,
    }
}

/// The path with one more segment, except that `a::{self}` is just `a`.
fn joined(path: &[String], last: &Ident) -> Segments {
    let mut joined = path.to_vec();
    if path.is_empty() || last != "self" {
        joined.push(last.to_string());
    }
    joined
}

impl Module {
    /// Takes a `use` apart: `a::{b, c::*}` gives the name `b` and the glob `a::c`.
    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.add_use(&joined(prefix, &path.ident), &path.tree),
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_use(prefix, tree);
                }
            }
            UseTree::Glob(_) => self.globs.push(prefix.to_vec()),
            UseTree::Rename(item) => {
                self.uses.push(Use { name: item.rename.to_string(), path: joined(prefix, &item.ident) });
            }
            UseTree::Name(item) => {
                let path = joined(prefix, &item.ident);
                if let Some(name) = path.last().cloned() {
                    self.uses.push(Use { name, path });
                }
            }
        }
    }

    /// A macro's arguments need not be Rust, so any words with `::` between them count as a path.
    fn add_paths_in_macro(&mut self, tokens: TokenStream) {
        let mut path = Segments::new();
        let mut colons_in_a_row = 0;
        for token in tokens {
            let is_colon = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':');
            match token {
                TokenTree::Group(group) => self.add_paths_in_macro(group.stream()),
                TokenTree::Ident(word) => {
                    let continues_path = colons_in_a_row == "::".len();
                    if !continues_path {
                        path.clear();
                    }
                    path = joined(&path, &word);
                    self.mentions.insert(path.clone());
                }
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
            colons_in_a_row = if is_colon { colons_in_a_row + 1 } else { 0 };
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_use(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.insert(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        self.add_paths_in_macro(tokens.clone());
    }
}
