# shellcheck shell=sh
# The assertions of the two scripts. Neither looks at standard error, whose text may change.

# exits STATUS COMMAND: leaves the command's output in the file `printed`.
exits() {
    (eval "$2") </dev/null >printed 2>errors && status=0 || status=$?
    [ "$status" = "$1" ] || fail "$2" "the status is $status, not $1"
}

# prints STATUS OUTPUT COMMAND: OUTPUT may have the escapes of printf.
prints() {
    exits "$1" "$3"
    printf '%b' "$2" | cmp -s - printed || fail "$3" "the output is not $2"
}

fail() {
    printf '%s\n%s\n' "$1" "$2" >&2
    cat printed errors >&2
    exit 1
}
