// The shell functions that run on a host. They need a POSIX shell, and the tools of GNU, BusyBox or BSD: where those
// differ, the script tries what it is about to rely on. It writes no file there.

/** A search reports which units of this size hold a hit. */
export const HIT_BYTES = 4096;
/** A search starts and ends at a multiple of this. */
export const SEARCH_BLOCK_BYTES = 64 * 1024;
const UNITS_PER_BLOCK = SEARCH_BLOCK_BYTES / HIT_BYTES;
/** Where grep cannot give offsets, it is asked of so many blocks at a time whether they hold a hit. */
const BLOCKS_PER_TEST = 16;

export const STATUS = { missing: 2, denied: 3, special: 4 } as const;

/** Each prints `MODE DEVICE:INODE SIZE MODIFIED ./NAME/` and a line feed for a file. A name holds no slash. */
const DESCRIBE = `
if stat -L -c %s / >/dev/null 2>&1; then
  describe() { stat -L -c '%A %d:%i %s %Y %n/' "$@"; }
else
  describe() { stat -L -f '%Sp %d:%i %z %m %N/' "$@"; }
fi`;

/** Tells a path that is not there from one behind a folder that may not be entered. */
const EXPLAIN_ABSENCE = `
explain_absence() {
  parent=$1
  while [ -n "$parent" ] && [ ! -e "$parent" ]; do parent=\${parent%/*}; done
  if [ -d "$parent" ] && [ ! -x "$parent" ]; then return ${STATUS.denied}; fi
  return ${STATUS.missing}
}`;

const STAT = `
stat_path() {
  if [ -f "$1" ] || [ -d "$1" ]; then describe "$1"
  elif [ -e "$1" ]; then return ${STATUS.special}
  else explain_absence "$1"
  fi
}`;

/** FOLDER PREFIX. The names go to stat in batches, since there may be more than a command can take. */
const LIST = `
list_folder() {
  [ -d "$1" ] || { explain_absence "$1"; return; }
  [ -r "$1" ] && cd "$1" || return ${STATUS.denied}
  prefix=$2
  set --
  for name in ./"$prefix"* ./."$prefix"*; do
    if [ -f "$name" ] || [ -d "$name" ]; then set -- "$@" "$name"; fi
    if [ $# -ge 200 ]; then describe "$@"; set --; fi
  done
  if [ $# -gt 0 ]; then describe "$@"; fi
  return 0
}`;

/** PATH BLOCK_SIZE SKIP COUNT. Testing the kind first keeps dd from waiting on a pipe. */
const READ = `
read_blocks() {
  [ -f "$1" ] || { explain_absence "$1"; return; }
  [ -r "$1" ] || return ${STATUS.denied}
  dd if="$1" bs="$2" skip="$3" count="$4"
}`;

/**
 * PATH SKIP COUNT, and then OPTIONS PATTERNS for each grep, where printf makes the patterns' lines of the last. The greps
 * run at once, and print whole lines: `FIRST COUNT` for units with a hit, counted from the start of the range, and
 * `failed` if a tool did. A false hit is harmless, and a missed one is not. dd counts a short read as a block, so what
 * lies beyond as many blocks as it read whole may not have been searched, and counts as a hit.
 */
const SEARCH = `
blocks() {
  { report=$(dd if="$1" bs=${SEARCH_BLOCK_BYTES} skip="$2" count="$3" 2>&1 >&4); } 4>&1 || report=
  whole=\${report%%+*}
  case $whole in
    '' | *[!0-9]*) echo failed ;;
    "$3") ;;
    *) echo $((($2 - skip + whole) * ${UNITS_PER_BLOCK})) $((($3 - whole) * ${UNITS_PER_BLOCK})) ;;
  esac >&3
}
if [ "$(printf 'x\\n\\000\\377 aB c\\n' | grep -a -b -o -i -F -e "$(printf 'Ab\\nC')" 2>/dev/null | tr '\\n' ' ')" = '5:aB 8:c ' ]; then
  search_blocks() {
    blocks "$1" "$2" "$3" |
      { grep -a -b -o "$4" -e "$(printf "$5")"; [ $? -le 1 ] || echo failed >&3; } |
      awk -F: 'BEGIN { last = -1 } { unit = int($1 / ${HIT_BYTES}); if (unit != last) { print unit, 1; fflush() } last = unit }'
  }
elif printf 'x\\n\\000\\377 aB\\n' | tr '\\000' '\\n' | grep -q -i -F -e "$(printf 'zz\\nAb')" 2>/dev/null; then
  has_hit() {
    blocks "$1" "$2" $(($3 + 1)) | tr '\\000' '\\n' | grep -c "$options" -e "$patterns" >/dev/null
    [ $? -ne 1 ]
  }
  search_blocks() {
    options=$4
    patterns=$(printf "$5")
    at=0
    while [ $at -lt "$3" ]; do
      if has_hit "$1" $(($2 + at)) ${BLOCKS_PER_TEST}; then
        echo $((at * ${UNITS_PER_BLOCK})) ${BLOCKS_PER_TEST * UNITS_PER_BLOCK}
      else
        echo
      fi
      at=$((at + ${BLOCKS_PER_TEST}))
    done
  }
else
  search_blocks() { echo failed; }
fi
search_file() {
  file=$1 skip=$2 count=$3
  shift 3
  while [ $# -gt 0 ]; do
    { search_blocks "$file" "$skip" "$count" "$1" "$2" || echo failed; } &
    shift 2
  done
  wait
}`;

/** In the C locale, tools work on bytes and fold only ASCII letters. */
const ENVIRONMENT = 'LC_ALL=C; export LC_ALL; unset GREP_OPTIONS CDPATH QUOTING_STYLE';

export const HOST_SCRIPT = [ENVIRONMENT, DESCRIBE, EXPLAIN_ABSENCE, STAT, LIST, READ, SEARCH].join('\n');
