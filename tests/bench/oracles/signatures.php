<?php
// Loads the files named on standard input, which must only declare. For each function and method, it prints the file,
// the name and the types as PHP resolves them, with tabs between. A class of PHP's own is printed in brackets.
$before = get_declared_classes();
while (($path = fgets(STDIN)) !== false) {
    try {
        require rtrim($path, "\n");
    } catch (Error $error) {
        fwrite(STDERR, "$path{$error->getMessage()}\n");
    }
}
$all = array_map(fn($name) => new ReflectionFunction($name), get_defined_functions()['user']);
foreach (array_diff(get_declared_classes(), $before) as $class) {
    array_push($all, ...(new ReflectionClass($class))->getMethods());
}
$marked = fn($it) => class_exists($it[0], false) || interface_exists($it[0], false) ? "[$it[0]]" : $it[0];
foreach ($all as $function) {
    $types = array_map(fn($it) => $it->getType() . ($it->isPassedByReference() ? '&' : ''), $function->getParameters());
    $types = preg_replace_callback('/[\w\\\\]+/', $marked, implode(',', $types) . ':' . $function->getReturnType());
    echo implode("\t", [$function->getFileName(), $function->getShortName(), $types]), "\n";
}
