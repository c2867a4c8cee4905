#!/usr/bin/env bash
set -euo pipefail

packages=({{ packages }})
if [ ${#packages[@]} -gt 0 ] && ! dpkg --status "${packages[@]}" >/dev/null 2>&1; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install --yes "${packages[@]}"
fi

# The links among the provided packages, each as its target and its path. Not every unzip keeps links.
cd "$(dirname "$0")"
set -- {{ links }}
while [ $# -gt 0 ]; do
  mkdir -p "$(dirname "$2")"
  ln -sfn -- "$1" "$2"
  shift 2
done
