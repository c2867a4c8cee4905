#!/bin/sh
# Stands in for stack and cabal, which need the network: it builds with the installed GHC and its libraries.
root=$PWD/.stack-work/install
destination=
action=

# Takes the action and the destination out of the arguments, and drops the options that mean nothing here.
count=$#
while [ "$count" -gt 0 ]; do
  word=$1
  shift
  count=$((count - 1))
  case $word in
    --local-bin-path=* | --installdir=* | --bindir=*) destination=${word#*=} ;;
    --local-bin-path | --installdir | --bindir) destination=$1; shift; count=$((count - 1)) ;;
    --resolver | --package | --stack-yaml) shift; count=$((count - 1)) ;;
    --make | --local-*) set -- "$@" "$word" ;;
    --*) ;;
    *) if [ -z "$action" ]; then action=${word#v[12]-}; action=${action#new-}; else set -- "$@" "$word"; fi ;;
  esac
done

# The name and the main file of each executable in a package.yaml or a .cabal file.
executables() {
  tr -d '\r"' <"$1" | awk '
    /^[^ \t#-]/ { section = tolower($1); name = (section == "executable") ? $2 : "" }
    section == "executables:" && name == "" && /^ +[^ ]+: *$/ { name = $1; sub(":", "", name) }
    name != "" && tolower($1) ~ /^main(-is)?:$/ { print name, $2; name = "" }'
}

# Compiles each executable of the project into $root/bin, and copies them to the destination if there is one.
build() {
  project=$(ls package.yaml ./*.cabal 2>/dev/null | head -n 1)
  [ -n "$project" ] || return 0
  # The source folders, apart from those of tests and benchmarks.
  folders=$(awk '/^[^ \t#-]/ { tests = (tolower($1) ~ /^(test|bench)/) }
    !tests && tolower($1) ~ /source-dirs:$/ { $1 = ""; gsub(/[][,"\r]/, " "); print }' "$project")
  mkdir -p "$root/bin"
  # Each word of the project file that names an extension of GHC turns that on.
  ghc --supported-extensions >"$root/extensions" || return
  flags=$(grep -iv 'synopsis\|description' "$project" | tr -cs 'A-Za-z0-9' '\n' | grep -Fxf "$root/extensions" | sed 's/^/-X/')
  for folder in $folders src app lib; do flags="$flags -i$folder"; done
  executables "$project" | while read -r name main; do
    for folder in $folders app src .; do [ -f "$folder/$main" ] && break; done
    ghc -v0 -O0 $flags -outputdir "$root/$name" -o "$root/bin/$name" "$folder/$main" || exit
  done || return
  [ -z "$destination" ] || { mkdir -p "$destination" && cp "$root"/bin/* "$destination"; }
}

PATH=$root/bin:$PATH
case $action in
  ghc | runghc | runhaskell) exec "$action" "$@" ;;
  script) exec runghc "$@" ;;
  *.hs) exec runghc "$action" ;;
  exec) exec "$@" ;;
  run) [ -d "$root/bin" ] || build >&2; for program in "$root"/bin/*; do exec "$program"; done ;;
  build) build ;;
  install) destination=${destination:-$HOME/.local/bin}; build ;;
  path) echo "$root" ;;
  list-bin) ls -d "$root"/bin/* | head -n 1 ;;
esac
