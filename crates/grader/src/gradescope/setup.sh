#!/usr/bin/env bash
set -euo pipefail

packages=({packages})
if [ ${{#packages[@]}} -gt 0 ] && ! dpkg --status "${{packages[@]}}" >/dev/null 2>&1; then
  apt-get update
  DEBIAN_FRONTEND=noninteractive apt-get install --yes "${{packages[@]}}"
fi
