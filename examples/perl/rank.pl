#!/usr/bin/perl
# Needs an installed treerank and FFI::Platypus (Debian's libffi-platypus-perl).
use strict;
use warnings;
use feature 'say';

use FindBin;
use lib $FindBin::Bin;
use TreeFamily;

my $family = TreeFamily->new(9, 5);
say $family->rank(0, 1, 2, 7, 1, 1, 2, 7, 4);    # 920196
say join ' ', $family->unrank(600000);           # 0 6 4 6 8 8 5 1 6

my $large = TreeFamily->new(40, 15);
my @tree  = $large->unrank('1' . '0' x 50);
say join ' ', @tree;
say $large->rank(@tree);

eval { $family->rank(0, 1, 2, 3, 4, 5, 6, 7, 8) };    # a path has only two leaves
print $@;
