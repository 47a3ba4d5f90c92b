#!/usr/bin/env bash
# Runs a command on another major version of Node.js, whose binary comes from the npm package `node`:
#   .ci/with-node.sh MAJOR COMMAND...
set -euo pipefail

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# The package's install script fetches the binary for this platform from the registry.
echo '{ "allowScripts": { "node": true } }' >"$folder/package.json"
npm install --prefix "$folder" --no-audit --no-fund --prefer-offline "node@$1" >&2
PATH=$folder/node_modules/.bin:$PATH

if [[ $(node --version) != "v$1".* ]]; then
  echo "Node.js $1 was not installed: this is $(node --version)." >&2
  exit 1
fi
"${@:2}"
