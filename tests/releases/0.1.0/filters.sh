#!/bin/sh
# filters.sh US-DATES PICK-COLUMNS RESPELL, in an empty folder.
set -eu
# shellcheck source-path=SCRIPTDIR source=expect.sh
. "$(dirname "$0")/expect.sh"
mkdir bin
ln -s "$1" bin/us-dates
ln -s "$2" bin/pick-columns
ln -s "$3" bin/respell
PATH=$PWD/bin:$PATH

printf 'due 2031-03-09\r\nlast' >dates
printf 'a,b,c,d,e,f\nshort\n1,2,3,4,5,6\n' >rows

prints 0 'due 03/09/2031\r\nlast' 'us-dates <dates'
prints 0 'due 03/09/2031\r\nlast' 'us-dates --threads 1 dates'
prints 0 'due 03/09/2031\r\nlast\nnext\n' 'echo next | us-dates --threads 0 dates -'
prints 0 'fonik noks, nise stashuns.\n' 'echo phonic knox, nice stations. | respell'
prints 0 '03/09/2031\n' 'yes 2031-03-09 | head -n 50000 | us-dates --threads 99 | uniq'

prints 1 'e\tb\n' 'pick-columns rows'
prints 1 'e\tb\n' 'pick-columns --on-error fail rows rows'
prints 0 'e\tb\n5\t2\n' 'pick-columns --on-error skip rows'
prints 0 'e\tb\nshort\n5\t2\n' 'pick-columns --on-error=keep rows'

prints 0 'café €' "printf 'caf\351 \200' | us-dates --encoding windows-1252"
prints 0 'я' "printf '\321' | us-dates --encoding koi8-r"
prints 0 'あ' "printf '\202\240' | us-dates --encoding shift_jis"
prints 0 'é' "printf '\357\273\277é' | us-dates"
prints 0 'é' "printf '\377\376\351\000' | us-dates"
prints 0 'é' "printf '\376\377\000\351' | us-dates --encoding koi8-r"
prints 1 'a\n' "printf 'a\n\351\n' | us-dates --on-error skip"

exits 0 'us-dates --help'
exits 2 'us-dates missing'
exits 2 'us-dates --threads many'
exits 2 'us-dates --encoding klingon'
