#!/bin/sh
# Stands in for sudo and the package managers: it notes what a build asks for, installs nothing, and succeeds.
name=${0##*/}
here=${0%/*}

# Notes each package among the arguments as one of the kind $1.
note() {
  kind=$1
  shift
  while [ $# -gt 0 ]; do
    case $1 in
      -r | --requirement) [ -f "$2" ] && sed "s/^/$kind /" "$2" && echo; shift ;;
      -t | --target | --prefix | -i | --index-url) shift ;;
      -* | .* | install | i | add | ci | global) ;;
      *) printf '%s %s\n' "$kind" "$1" ;;
    esac
    [ $# -eq 0 ] || shift
  done >>"$here/../asked"
}

# Hands over to the installed command of this name.
pass_on() {
  IFS=:
  for folder in $PATH; do
    if [ "$folder" != "$here" ] && [ -x "$folder/$name" ]; then exec "$folder/$name" "$@"; fi
  done
  echo "$name: command not found" >&2
  exit 127
}

case $name:$1 in
  sudo:*)
    while [ "${1#-}" != "$1" ]; do
      [ "$1" != -u ] || shift
      shift
    done
    # What needs root fails here, and the build may well do without it.
    [ $# -eq 0 ] || env "$@"
    ;;
  pipenv:run | poetry:run) shift; exec "$@" ;;
  npm:run* | npm:start | npm:exec | npm:-v | npm:--version | yarn:run | yarn:build | pnpm:run) pass_on "$@" ;;
  pip*:* | poetry:* | conda:*) case " $* " in *" install "* | *" add "*) note python "$@" ;; esac ;;
  npm:* | yarn:* | pnpm:*) case " $* " in *" install "* | *" i "* | *" add "*) note node "$@" ;; esac ;;
  *) case " $* " in *" install "*) note system "$@" ;; esac ;;
esac
exit 0
