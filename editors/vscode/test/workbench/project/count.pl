use strict;
my $count = 0;
$count++ while <STDIN>;
print "$count\n";
