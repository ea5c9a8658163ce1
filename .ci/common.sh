# What the scripts in this folder share. Each one sources it first.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD

# Whatever this shell is set up to export to, the checks use only their own servers.
unset "${!OTEL_@}" "${!SENTRY_@}" "${!SPANWISE_@}"

# .ci/run shares one scratch folder among its steps, so that they can share a build.
scratch=${CI_SCRATCH:-$(mktemp -d)}
servers=()

clean_up() {
  if ((${#servers[@]})); then
    kill "${servers[@]}" 2>/dev/null || true
    wait "${servers[@]}" 2>/dev/null || true
  fi
  [[ -n ${CI_SCRATCH:-} ]] || rm -rf "$scratch"
}
trap clean_up EXIT
trap 'exit 130' INT TERM

fail() {
  printf 'FAILED: %s\n' "$*" >&2
  exit 1
}

maven() {
  mvn --batch-mode --no-transfer-progress -Dstyle.color=never "$@"
}

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

# Runs a command, and shows its output only if it fails.
quietly() {
  local log
  log=$(mktemp "$scratch/log.XXXXXX")
  "$@" >"$log" 2>&1 || { tail -n 100 "$log" >&2; fail "$*"; }
}

# Starts a server with its output in LOG, and sets $port once a line matches PATTERN, whose one
# group is the port.
start_server() {
  local log=$1 pattern=$2 deadline=$((SECONDS + 180))
  : >"$log"
  "${@:3}" >"$log" 2>&1 &
  servers+=($!)
  until port=$(sed -nE "s|.*$pattern.*|\1|p" "$log" | head -n 1) && [[ -n $port ]]; do
    kill -0 $! 2>/dev/null && ((SECONDS < deadline)) || { cat "$log" >&2; fail "${*:3} did not start."; }
    sleep 0.2
  done
}

get() {
  curl --silent --show-error --fail --noproxy '*' --max-time 60 "$@"
}

# Prints the first value of an element in the root pom.
pom_value() {
  sed -n "/<$1>/{s|.*<$1>\(.*\)</$1>.*|\1|p;q;}" "$root/pom.xml"
}

# Prints the libraries that the BOM of a source tree lists, one a line.
libraries() {
  sed -n '/<dependencyManagement>/,/<\/dependencyManagement>/s|.*<artifactId>\(.*\)</artifactId>.*|\1|p' "$1/bom/pom.xml"
}

# Copies the work tree, with its uncommitted changes and without what was built, to a new folder.
copy_work_tree() {
  mkdir -p "$1"
  git -C "$root" ls-files -z --cached --others --exclude-standard |
    while IFS= read -r -d '' file; do [[ ! -e $root/$file ]] || printf '%s\0' "$file"; done |
    tar -C "$root" --null -T - -cf - | tar -C "$1" -xf -
}

# Makes a Maven repository that has no dev.spanwise, and links to the user's own for all else.
private_repository() {
  local shared entry
  shared=$(maven --offline --debug --file "$root/bom/pom.xml" validate | sed -n 's/.*Using local repository at //p')
  [[ -n $shared ]] || fail "Maven did not name its local repository."
  # New downloads then land in the user's repository too, and are fetched only once.
  mkdir -p "$shared"/{com,dev,io,jakarta,net,org,tools} "$1/dev"
  for entry in "$shared"/* "$shared"/dev/*; do
    case ${entry#"$shared"/} in
      dev | dev/spanwise | 'dev/*') ;;
      *) ln -s "$entry" "$1/${entry#"$shared"/}" ;;
    esac
  done
}

# Clones HEAD to FOLDER/clone and installs it in FOLDER/repository, unless that is done already.
# Further arguments go to Maven.
install_clone() {
  local folder=$1
  [[ ! -e $folder/installed ]] || return 0
  private_repository "$folder/repository"
  git -c advice.detachedHead=false clone --quiet "file://$root" "$folder/clone"
  (cd "$folder/clone" && quietly maven -Dmaven.repo.local="$folder/repository" install -DskipTests "${@:2}")
  touch "$folder/installed"
}
