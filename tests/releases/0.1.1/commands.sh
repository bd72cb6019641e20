#!/bin/sh
# commands.sh REVPEB, in an empty folder.
set -eu
release=$(dirname "$0")
# shellcheck source-path=SCRIPTDIR source=expect.sh
. "$release/expect.sh"
mkdir bin
ln -s "$1" bin/revpeb
PATH=$PWD/bin:$PATH

# The descriptions name files that have not changed since 0.1.0.
cp -R "$release/../0.1.0/descriptions/." .
cp -R "$release/descriptions/." "$release/src" "$release/tables" "$release/stored" .
mkdir examples/filters
cp -R "$release/../0.1.0/rules" examples/filters
# A block of the manual whose fence has a name after its language is that file.
awk '/^```/ { file = $2; next } file { print >file }' "$release"/docs/tutorial.md "$release"/docs/formats.md

# The tutorial, and machines in files.
prints 0 'com.example.www 2031-03-09' "printf '09/03/2031   WWW.Example.com' | revpeb run keys.peb"
prints 0 'accede kakao\n' "echo accede cacao | revpeb run --lines -e 'fst(\"hard.att\")'"
{ cat hard.att && printf '%s\n' -- '0 0 k q' '0 0 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@' 0; } >two.att
prints 0 'qaqao' "printf cacao | revpeb run -e 'fst(\"two.att\", cascade = true)'"
printf '%s\n' '1 2 b y' '0 1 a x' 2 >first-line.att
prints 0 'y' "printf b | revpeb run -e 'fst(\"first-line.att\")'"

# Tables in files.
printf '%s\n' ж 1,5 ' a' '"' >keys
for table in stored/*; do
    prints 0 'zh\nx;y\n5" \n\n' "revpeb run --lines -e 'lookup(\"$table\")' keys"
    prints 0 'zh\nx;y\n5" \n\n' "revpeb run -e 'substitute(\"$table\", header = false)' keys"
done
prints 1 'x;y\n5" \n\n' "revpeb run --lines -e 'lookup(\"stored/sep.csv\", header = true)' keys"

# The example of each form in the language's tables.
awk -F ' [|] ' '/ → / {
    split($NF, sides, " → ")
    expression = substr($1, 3)
    input = sides[1]
    if (split(input, given, "`: `") == 2) { expression = given[1]; input = given[2] }
    claim = split(sides[2], result, "`") > 1 ? "example(" input ", " result[2] ")" : "rejects(" input ")"
    print "#[" claim "] pub machine M" NR ": char = " expression ";"
}' "$release/docs/language.md" | tr -d '`' | sed 's/\\|/|/g' >forms.peb
exits 0 'revpeb check forms.peb'
[ "$(wc -l <forms.peb)" -gt 35 ]

# Flags and keys that 0.1.0 did not have.
exits 0 'revpeb gen keys.peb --emit plan'
exits 0 'revpeb gen keys.peb --emit ir'
exits 0 'revpeb gen keys.peb --emit rust'
exits 0 'revpeb check keys.peb --json >keys.json'
for key in name plan window_bytes total states transitions pebbles deterministic reversible equality_tests; do
    exits 0 "grep '\"$key\"' keys.json"
done
echo 'machine A: char = ascii_upper >> ascii_lower; machine B: char = ascii_lower; machine C: char = ascii_upper;' >three.peb
exits 0 'revpeb equiv three.peb A B'
exits 1 'revpeb equiv three.peb A C'
prints 2 'ba' 'printf ab | revpeb run -e reverse missing -'

# The descriptions.
printf '%s\n' 'xa.Σé<b &lt;%41 Анна' '2031-03-09,AC/G,,,12345,!' 4a4b >texts
for file in src/recipes.peb benches/claims.peb benches/decoders.peb benches/job-twins.peb benches/jobs.peb \
    benches/streams.peb benches/trials.peb tests/corpus/expressions/chosen.peb tests/corpus/machines/look_around.peb; do
    sed -n 's/^\(.*\] \)*pub \(reversible \)*machine \([A-Za-z0-9]*\):.*/\3/p' "$file" |
        while read -r item; do
            echo "== $file $item"
            revpeb run "$file" --machine "$item" --lines texts 2>errors || echo "status $?"
        done
done | LC_ALL=C cat -v >answers.txt
exits 0 'revpeb check tests/corpus/machines/reversible.peb'
exits 0 'revpeb check tests/tests/figures.peb'
diff "$release/answers.txt" answers.txt >&2
