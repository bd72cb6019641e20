#!/bin/sh
# commands.sh REVPEB, in an empty folder.
set -eu
release=$(dirname "$0")
# shellcheck source-path=SCRIPTDIR source=expect.sh
. "$release/expect.sh"
mkdir bin
ln -s "$1" bin/revpeb
PATH=$PWD/bin:$PATH

cp -R "$release/descriptions/." "$release"/src/*.peb .
mkdir examples/filters
cp -R "$release/rules" examples/filters
# A block of the manual whose fence has a name after its language is that file.
awk '/^```/ { file = $2; next } file { print >file }' "$release"/docs/tutorial.md "$release"/docs/formats.md

# The tutorial, and machines in files.
prints 0 'com.example.www\n' "echo WWW.Example.com | revpeb run --lines -e \"ascii_lower >> reverse_fields('.')\""
prints 0 'stop pots\n' "echo stop | revpeb run --lines -e 'input + \" \" + reverse'"
prints 1 '2031-03-09\n' "printf '09/03/2031\n9 March\n' | revpeb run parts.peb --machine Date --lines"
prints 0 'com.example.www 2031-03-09' "printf '09/03/2031   WWW.Example.com' | revpeb run keys.peb"
exits 0 "revpeb trace squeeze.peb 'a  b'"
exits 0 'revpeb check keys.peb'
prints 0 'accede kakao\n' "echo accede cacao | revpeb run --lines -e 'uniformize(att(\"hard.att\"))'"
prints 0 'QUIET\n' "echo quiet | revpeb run --lines -e 'json(\"upper.json\")'"

# Each command and flag.
echo a.b >host
prints 0 'com.example.www\n' "echo www.example.com | revpeb run -e \"reverse_fields('.')\" --lines"
prints 0 '\nb.a' 'revpeb run --expression reverse host'
prints 0 'b.a\ndc\r\nfe' "printf 'cd\r\nef' | revpeb run -e reverse --lines host -"
prints 0 'efbbbfff' "printf '\357\273\277\377' | revpeb run -e 'map { c => hex(c) }' --bytes"
prints 0 'éa' "printf 'a\351' | revpeb run -e reverse --encoding windows-1252"
prints 0 'éa' "printf '\377\376a\000\351\000' | revpeb run -e reverse"
prints 1 '' "printf 'a\351' | revpeb run -e reverse"
exits 2 'revpeb run -e reverse missing'
exits 2 "revpeb run -e 'reverse >>'"
exits 2 'revpeb run parts.peb'

exits 0 'revpeb check keys.peb --json'
echo '#[example("a", "b")] machine Wrong: char = input;' >wrong.peb
exits 2 'revpeb check wrong.peb'

exits 1 'revpeb gen keys.peb -o keys.rs --check'
exits 0 'revpeb gen keys.peb -o keys.rs'
exits 0 'revpeb gen keys.peb --output keys.rs --check'
exits 0 'revpeb gen keys.peb | cmp - keys.rs'
exits 1 'revpeb gen parts.peb -o keys.rs --check'

exits 0 'cd examples; revpeb trace prefixes.peb a'
exits 0 'revpeb trace examples/prefixes.peb --svg run.svg stop && test -s run.svg'
exits 0 'revpeb trace examples/prefixes.peb --backward --max-steps 100 stop'
exits 1 "revpeb trace parts.peb --machine Date '9 March'"

exits 0 'revpeb export examples/prefixes.peb --format dot >machine.dot && test -s machine.dot'
exits 0 'revpeb export parts.peb --machine Host --format json >host.json'
prints 0 'b.a' "printf A.b | revpeb run -e 'json(\"host.json\")'"
exits 0 'revpeb export examples/prefixes.peb --format peb >exported.peb'
prints 0 'a!ba!' 'printf ab | revpeb run exported.peb'

echo 'machine A: char = reverse >> reverse; machine B: char = input; machine C: char = reverse;' >three.peb
exits 0 'revpeb equiv three.peb A B --up-to 6'
exits 1 'revpeb equiv three.peb A C'

for shell in bash elvish fish powershell zsh; do
    exits 0 "revpeb completions $shell >script && test -s script"
done
exits 0 'revpeb --help'
exits 0 'revpeb --version'

# The descriptions. The outputs of these relations are the choice of `uniformize`, which may change.
exits 0 'revpeb check tests/corpus/machines/relations.peb'
printf '%s\n' 'xa.Σé<b' '2031-03-09,AC/G,,,12345,!' >texts
for file in recipes.peb strands.peb benches/workloads.peb benches/twins.peb tests/tests/figures.peb \
    tests/corpus/expressions/chosen.peb; do
    exits 0 "revpeb check $file"
    # Two squares in a row write too much for a list, and `Squaring` writes tags.
    sed -n 's/^\(pub \)*\(reversible \)*machine \([A-Za-z0-9]*\):.*/\3/p' "$file" | grep -Ev 'SquareSquare|Gadgets|Squaring' |
        while read -r item; do
            echo "== $file $item"
            revpeb run "$file" --machine "$item" --lines texts 2>errors || echo "status $?"
        done
done | LC_ALL=C cat -v >answers.txt
diff "$release/answers.txt" answers.txt >&2
