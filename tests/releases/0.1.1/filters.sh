#!/bin/sh
# filters.sh MAIL-DOMAINS WRAP-FASTA, in an empty folder.
set -eu
# shellcheck source-path=SCRIPTDIR source=expect.sh
. "$(dirname "$0")/expect.sh"
mkdir bin
ln -s "$1" bin/mail-domains
ln -s "$2" bin/wrap-fasta
PATH=$PWD/bin:$PATH

printf 'Ann@Example.org\r\nAnn\nb@C' >mail
printf '>a\r\nAC\r\nGT\r\n' >first
printf '>b\nA?' >faulty

prints 1 'example.org\r\n' 'mail-domains mail'
prints 0 'example.org\r\nc' 'mail-domains --on-error skip mail'
prints 2 'example.org\r\nc' 'mail-domains --on-error skip missing mail'
exits 2 'mail-domains mail >>mail'

prints 0 '>a\nACGT\n' 'wrap-fasta <first'
prints 0 '>a\nACGT\n>c\nT\n' "printf '>c\nT' | wrap-fasta first -"
prints 0 '>é\nT\n' "printf '>\351\nT' | wrap-fasta --encoding windows-1252"
exits 1 'wrap-fasta faulty'
exits 2 'wrap-fasta missing'
exits 0 'wrap-fasta --help'
