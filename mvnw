#!/bin/sh
# Runs the installed Maven, or else a pinned one fetched from the repository that MVNW_REPOURL names.
set -eu

version=3.9.16
sha512=831a8591fe20c8243b1dbe7d71e3244f31d1665b0804b2e825e38cbbe5ce0cafb8338851f90780735568773e0a6cd07bbec107cda0b896b008b861075358b6f6
cache="${MAVEN_USER_HOME:-$HOME/.m2}/wrapper"
pinned="$cache/apache-maven-$version/bin/mvn"

fail() {
  echo "mvnw: $1" >&2
  exit 1
}

cd "$(dirname "$0")"
if command -v mvn >/dev/null 2>&1; then
  exec mvn "$@"
fi

if [ ! -x "$pinned" ]; then
  [ -n "${MVNW_REPOURL:-}" ] || fail "Maven is not installed. Install Maven 3.8 or later (apt install maven, brew install maven),
or set MVNW_REPOURL to a Maven repository to fetch Maven $version from it."
  mkdir -p "$cache"
  work=$(mktemp -d "$cache/fetch.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  url="${MVNW_REPOURL%/}/org/apache/maven/apache-maven/$version/apache-maven-$version-bin.tar.gz"
  curl -fsSL -o "$work/maven.tar.gz" "$url" || fail "could not fetch $url"
  actual=$( (sha512sum "$work/maven.tar.gz" 2>/dev/null || shasum -a 512 "$work/maven.tar.gz") | cut -d' ' -f1)
  [ "$actual" = "$sha512" ] || fail "$url does not have the pinned checksum; nothing was installed"
  tar -xzf "$work/maven.tar.gz" -C "$work"
  mv "$work/apache-maven-$version" "$cache/"
  rm -rf "$work"
fi
exec "$pinned" "$@"
