# Run by `polymake --script sympol.pl FILE METHOD SECONDS`, for an .ext or an .ine without linearity.
# It prints the number of orbits that SymPol finds, and the seconds that it took with the group.
# After SECONDS it gives up, and prints nothing.
use application "polytope";
use POSIX ();
use Time::HiRes qw(time);

my ($file, $method, $limit) = @ARGV;
open my $stream, "<", $file or die "cannot read $file";
my @lines = <$stream>;
my ($begin) = grep { $lines[$_] =~ /^begin/ } 0 .. $#lines;
my $rows = new Matrix<Rational>(join "", @lines[$begin + 2 .. $#lines - 1]);
my $of_points = $file =~ /\.ext$/;
my $polytope = $of_points
  ? new Polytope(VERTICES => $rows, LINEALITY_SPACE => [])
  : new Polytope(FACETS => $rows, AFFINE_HULL => []);

# Unlike a handler in %SIG, this one also runs in the middle of a call of C++.
POSIX::sigaction(POSIX::SIGALRM(), POSIX::SigAction->new(sub { POSIX::_exit(0) }));
alarm $limit;
my $began = time;
linear_symmetries($polytope);
my $orbits = representation_conversion_up_to_symmetry(
  $polytope, v_to_h => $of_points ? 1 : 0, method => $method);
print $orbits->rows, " ", time - $began, "\n";
