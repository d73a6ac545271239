# The file that Ruby would load, with the folders that Bundler and the test runners add.
$LOAD_PATH.unshift(*%w[lib test spec].map { |name| File.join(ARGV[0], name) })

$stdin.each_line(chomp: true) do |line|
  file, statement = line.split("\t")
  feature = statement[/['"](.*)/, 1]
  feature = File.expand_path(feature, File.dirname(file)) if statement.start_with?("require_relative")
  kind, path = $LOAD_PATH.resolve_feature_path(feature)
  puts(kind == :rb ? path : "")
end
