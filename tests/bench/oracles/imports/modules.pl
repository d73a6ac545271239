# The file that Perl would load with `-Ilib -It/lib`.
use strict;
use Module::Metadata;

my @folders = ("$ARGV[0]/lib", "$ARGV[0]/t/lib", @INC);
while (my $line = <STDIN>) {
    chomp $line;
    my (undef, $module) = split /\t/, $line;
    print Module::Metadata->find_module_by_name($module, \@folders) // "", "\n";
}
