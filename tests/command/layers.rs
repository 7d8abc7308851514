//! The modules of `tactics` and `algebra` form layers, and no two import each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A path of names from the root of a crate.
type Name = Vec<String>;

#[derive(Default)]
struct Module {
    /// The path behind each name that a `use` brings in.
    imports: BTreeMap<String, Name>,
    /// The paths that the code relies on. Passing a name on with `pub use` is not relying on it.
    mentions: Vec<Name>,
    /// Without comments and imports.
    code: String,
}

struct Crate(BTreeMap<Name, Module>);

fn split(path: &str) -> Name {
    path.split("::").map(str::trim).filter(|part| !part.is_empty()).map(str::to_owned).collect()
}

/// The paths of a tree such as `a::{b, c::{d, e}}`.
fn flatten(tree: &str) -> Vec<Name> {
    let (mut prefixes, mut paths) = (vec![Name::new()], Vec::new());
    for piece in tree.split_inclusive(['{', '}', ',']) {
        let own = split(piece.trim_end_matches(['{', '}', ',']));
        let path = [prefixes.last().unwrap().clone(), own.clone()].concat();
        if piece.ends_with('{') {
            prefixes.push(path);
        } else if !own.is_empty() {
            paths.push(path.into_iter().filter(|part| part != "self").collect());
        }
        if piece.ends_with('}') {
            prefixes.pop();
        }
    }
    paths
}

impl Module {
    fn parse(source: &str) -> Self {
        let (mut module, mut passed_on) = (Self::default(), Vec::new());
        let source = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let mut lines = source.lines().map(str::trim).filter(|line| !line.starts_with("//"));
        while let Some(line) = lines.next() {
            let is_import =
                |(start, _): &(&str, &str)| start.is_empty() || start.starts_with("pub");
            let Some((visibility, tree)) = line.split_once("use ").filter(is_import) else {
                module.code.extend([line, "\n"]);
                continue;
            };
            let mut tree = tree.to_owned();
            while !tree.ends_with(';') {
                tree += lines.next().unwrap();
            }
            for mut path in flatten(tree.trim_end_matches(';')) {
                let last = path.pop().unwrap();
                let (original, name) = last.split_once(" as ").unwrap_or((&last, &last));
                path.push(original.to_owned());
                module.imports.insert(name.to_owned(), path.clone());
                if visibility.is_empty() { &mut module.mentions } else { &mut passed_on }
                    .push(path);
            }
        }
        let code = module.code.replace("(in crate::", "(").replace("mod ", "mod_");
        let words = code.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).map(split);
        let is_passed_on = |word: &Name| passed_on.iter().any(|path| path.last() == word.first());
        module.mentions.extend(words.filter(|word| word.len() > 1 || is_passed_on(word)));
        module
    }
}

impl Crate {
    fn of(files: impl IntoIterator<Item = (String, String)>) -> Self {
        let module = |(file, source): (String, String)| {
            let mut name = split(&file.trim_end_matches(".rs").replace(['/', '\\'], "::"));
            name.pop_if(|last| last == "mod" || last == "lib");
            (!name.iter().any(|part| part == "tests")).then(|| (name, Module::parse(&source)))
        };
        Self(files.into_iter().filter_map(module).collect())
    }

    fn read(folder: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        let (mut pending, mut files) = (vec![root.clone()], Vec::new());
        while let Some(path) = pending.pop() {
            if path.is_dir() {
                pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let name = path.strip_prefix(&root).unwrap().display().to_string();
                files.push((name, std::fs::read_to_string(path).unwrap()));
            }
        }
        Self::of(files)
    }

    /// The module that defines what `path` names in `module`, behind any re-exports. What comes from
    /// another crate counts as defined where it is imported.
    fn home(&self, module: &[String], path: &[String]) -> Name {
        let Some((first, rest)) = path.split_first() else { return module.to_vec() };
        let child = [module, std::slice::from_ref(first)].concat();
        match (first.as_str(), self.0[module].imports.get(first)) {
            ("crate", _) => self.home(&[], rest),
            ("super", _) => self.home(&module[..module.len() - 1], rest),
            _ if self.0.contains_key(&child) => self.home(&child, rest),
            (_, Some(import)) if import[0] != *first => self.home(module, &[import, rest].concat()),
            _ => module.to_vec(),
        }
    }

    /// Which module uses which. Importing a module is not yet using its own code.
    fn uses(&self) -> BTreeSet<(Name, Name)> {
        let mut uses = BTreeSet::new();
        for (name, module) in &self.0 {
            for path in &module.mentions {
                let home = self.home(name, path);
                if home != *name && (home.last() != path.last() || !name.starts_with(&home)) {
                    uses.insert((name.clone(), home));
                }
            }
        }
        uses
    }

    /// The uses that lie on a circle among the files and subfolders of one folder.
    fn circles(&self) -> Vec<String> {
        let siblings = |(from, to): (Name, Name)| {
            let depth = from.iter().zip(&to).take_while(|(a, b)| a == b).count() + 1;
            [from, to].map(|name| {
                let own = (name.len() < depth).then_some("mod".to_owned());
                Vec::from_iter(name.into_iter().take(depth).chain(own)).join("/")
            })
        };
        let edges: BTreeSet<_> = self.uses().into_iter().map(siblings).collect();
        let leads_back = |[from, to]: &&[String; 2]| {
            let (mut seen, mut pending) = (BTreeSet::new(), vec![to]);
            while let Some(node) = pending.pop() {
                let next = edges.iter().filter(|[start, end]| start == node && seen.insert(end));
                pending.extend(next.map(|[_, end]| end));
            }
            seen.contains(from)
        };
        edges.iter().filter(leads_back).map(|edge| edge.join(" -> ")).collect()
    }

    /// The uses of a module that `lib.rs` declares later than their user.
    fn upward_uses(&self) -> Vec<String> {
        let rank = |name: &Name| self.0[&vec![]].code.find(&format!("mod {};", name.first()?));
        let is_upward = |(from, to): &(Name, Name)| !from.is_empty() && rank(from) < rank(to);
        let show = |(from, to): (Name, Name)| format!("{} -> {}", from.join("/"), to.join("/"));
        self.uses().into_iter().filter(is_upward).map(show).collect()
    }
}

#[test]
fn each_layer_of_tactics_uses_only_those_before_it() {
    assert_eq!(Crate::read("tactics/src").upward_uses(), [""; 0]);
}

#[test]
fn no_modules_import_each_other() {
    for folder in ["tactics/src", "algebra/src"] {
        let circles = Crate::read(folder).circles();
        assert!(circles.is_empty(), "in {folder}:\n{}", circles.join("\n"));
    }
}

/// A method needs no import, so one that a later layer adds could be called from an earlier one unseen.
#[test]
fn the_methods_of_goals_are_in_one_place() {
    for (name, module) in &Crate::read("tactics/src").0 {
        let is_at_home =
            *name == ["proof", "goal"] || name.first().is_some_and(|it| it == "derive");
        assert!(is_at_home || !module.code.contains("impl Goal {"), "{name:?}");
    }
}

#[test]
fn uses_are_seen_through_reexports() {
    let files = [
        ("lib.rs", "mod low;\nmod high;\npub use high::Top;\npub use low::Bottom;"),
        ("low.rs", "use crate::{\n    Top as Roof,\n};"),
        ("high/mod.rs", "pub use a::Top;\nfn start() { b::run() }"),
        ("high/a.rs", "fn f(_: crate::Bottom) {}"),
        ("high/b.rs", "use super::{Top, start};"),
    ];
    let tangle = Crate::of(files.map(|(name, source)| (name.to_owned(), source.to_owned())));
    assert_eq!(tangle.upward_uses(), ["low -> high/a"]);
    assert_eq!(
        tangle.circles(),
        ["high -> low", "high/b -> high/mod", "high/mod -> high/b", "low -> high"]
    );
}
