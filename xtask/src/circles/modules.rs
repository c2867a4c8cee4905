//! What each module of a crate defines, imports and mentions.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Ident, Item, ItemUse, UseTree};

/// The segments of a path. For a module they start at the crate's root.
pub(super) type Segments = Vec<String>;

pub(super) type Modules = BTreeMap<Segments, Module>;

#[derive(Default)]
pub(super) struct Module {
    pub(super) file: PathBuf,
    pub(super) defined: BTreeSet<String>,
    /// Each name that a `use` brings in, and from where. Under `cfg` a name may come twice.
    pub(super) imports: Vec<(String, Segments)>,
    pub(super) globs: Vec<Segments>,
    /// The paths in its expressions, types, patterns and macro calls.
    pub(super) mentions: BTreeSet<Segments>,
}

/// The modules of the crate whose root is this file, without those for tests.
pub(super) fn read(root: &Path) -> Result<Modules> {
    let mut modules = Modules::new();
    add(&mut modules, Vec::new(), &parse(root)?, root, &root.with_file_name(""))?;
    Ok(modules)
}

fn parse(file: &Path) -> Result<Vec<Item>> {
    let unreadable = || format!("cannot read {}", file.display());
    Ok(syn::parse_file(&fs::read_to_string(file).with_context(unreadable)?).with_context(unreadable)?.items)
}

/// Adds a module, and its children, whose files are in `folder`.
fn add(modules: &mut Modules, path: Segments, items: &[Item], file: &Path, folder: &Path) -> Result<()> {
    let mut module = Module { file: file.to_owned(), ..Module::default() };
    for item in items {
        match item {
            Item::Mod(child) if child.attrs.iter().any(is_for_tests) => {}
            Item::Mod(child) => {
                let (path, folder) = (joined(&path, &child.ident), folder.join(child.ident.to_string()));
                if let Some((_, items)) = &child.content {
                    add(modules, path, items, file, &folder)?;
                } else {
                    let flat = folder.with_extension("rs");
                    let file = if flat.is_file() { flat } else { folder.join("mod.rs") };
                    add(modules, path, &parse(&file)?, &file, &folder)?;
                }
            }
            _ => {
                module.defined.extend(name_of(item).map(Ident::to_string));
                module.visit_item(item);
            }
        }
    }
    modules.insert(path, module);
    Ok(())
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

/// `a::{self}` is `a`.
fn joined(path: &[String], last: &Ident) -> Segments {
    path.iter().cloned().chain((path.is_empty() || last != "self").then(|| last.to_string())).collect()
}

impl Module {
    fn import(&mut self, prefix: &[String], tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.import(&joined(prefix, &path.ident), &path.tree),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.import(prefix, tree)),
            UseTree::Glob(_) => self.globs.push(prefix.to_vec()),
            UseTree::Rename(item) => {
                self.imports.push((item.rename.to_string(), joined(prefix, &item.ident)))
            }
            UseTree::Name(item) => {
                let path = joined(prefix, &item.ident);
                self.imports.extend(path.last().cloned().map(|name| (name, path)));
            }
        }
    }

    /// A macro's arguments need not be Rust, so any words with `::` between them count as a path.
    fn scan(&mut self, tokens: TokenStream) {
        let (mut path, mut colons): (Segments, usize) = Default::default();
        for token in tokens {
            let is_colon = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':');
            match token {
                TokenTree::Group(group) => self.scan(group.stream()),
                TokenTree::Ident(word) => {
                    path = joined(if colons == 2 { &path } else { &[] }, &word);
                    self.mentions.insert(path.clone());
                }
                _ => {}
            }
            colons = if is_colon { colons + 1 } else { 0 };
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.import(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.insert(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        self.scan(tokens.clone());
    }
}
