# The partial that Action View finds, for a controller that is named like the view's folder.
require "action_view"

%w[rsb builder].each { |ending| ActionView::Template.register_template_handler(ending, ->(*) {}) }
views = ARGV[0]
$stdin.each_line(chomp: true) do |line|
  file, name = line.split("\t")
  format = File.basename(file).split(".")[1..-2].first || "html"
  context = ActionView::LookupContext.new([views], { formats: [format.to_sym] })
  prefixes = name.include?("/") ? [] : [File.dirname(file).delete_prefix("#{views}/"), "application"]
  # Otherwise it depends on the controller that renders the view.
  puts(context.find_all(name, prefixes, true).first&.identifier || "?")
end
