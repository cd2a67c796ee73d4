# The trees with n vertices and k leaves, through treerank's C interface.
# Trees are 1-based here, as in R or Julia: vertices are 1..n, and the root's parent is 0.
package TreeFamily;

use strict;
use warnings;

use Carp qw(croak);
use FFI::Platypus 2.00;
use Math::BigInt;

my $ffi = FFI::Platypus->new(api => 2, lib => 'libtreerank.so.1');
$ffi->attach(treerank_last_error => [] => 'string');
$ffi->attach(treerank_trees_with_leaf_count => [qw(size_t size_t opaque*)] => 'sint32');
$ffi->attach(treerank_family_free => [qw(opaque)] => 'void');
$ffi->attach(treerank_length => [qw(opaque)] => 'size_t');
$ffi->attach(treerank_rank_size => [qw(opaque size_t*)] => 'sint32');
$ffi->attach(treerank_rank => [qw(opaque sint32[] size_t uint8[] size_t)] => 'sint32');
$ffi->attach(treerank_unrank => [qw(opaque uint8[] size_t sint32[] size_t)] => 'sint32');

sub check {
    my ($status) = @_;
    croak "treerank status $status: " . treerank_last_error() if $status != 0;
}

# The foreign call would round 1.5 and wrap 2**32 + 1 without a word.
sub natural {
    my ($value) = @_;
    croak "'$value' is not a whole number below 2**31"
        unless $value =~ /\A[0-9]+\z/ && $value < 2**31;
    return $value;
}

sub new {
    my ($class, $vertices, $leaves) = @_;
    check treerank_trees_with_leaf_count(natural($vertices), natural($leaves), \my $handle);
    return bless { handle => $handle }, $class;
}

sub DESTROY { treerank_family_free($_[0]{handle}) }

# A new Perl thread must not get a copy of the handle to free again.
sub CLONE_SKIP { 1 }

sub rank {
    my ($self, @tree) = @_;
    my @parents = map { natural($_) - 1 } @tree;
    check treerank_rank_size($self->{handle}, \(my $size = 0));
    my @bytes = (0) x $size;
    check treerank_rank($self->{handle}, \@parents, scalar @parents, \@bytes, $size);
    return Math::BigInt->from_bytes(pack 'C*', @bytes);
}

sub unrank {
    my ($self, $rank) = @_;
    croak "'$rank' is not a rank" unless $rank =~ /\A[0-9]+\z/;
    my @bytes   = unpack 'C*', Math::BigInt->new($rank)->to_bytes;
    my @parents = (0) x treerank_length($self->{handle});
    check treerank_unrank($self->{handle}, \@bytes, scalar @bytes, \@parents, scalar @parents);
    return map { $_ + 1 } @parents;
}

1;
