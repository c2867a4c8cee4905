#!/bin/sh
# Stands in for Node's packagers: the program that it makes runs the script itself.
script=
output=
while [ $# -gt 0 ]; do
  case $1 in
    -o | --output) output=$2; shift ;;
    --output=*) output=${1#*=} ;;
    -t | --target | --targets) shift ;;
    *js) script=$1 ;;
  esac
  [ $# -eq 0 ] || shift
done
script=${script:-.}
output=${output:-$(basename "$script" .js)}
printf '#!/bin/sh\nexec node "%s" "$@"\n' "$PWD/$script" >"$output" && chmod +x "$output"
