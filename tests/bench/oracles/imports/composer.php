<?php
// The file that Composer's class loader picks. Composer must be on PHP's include path.
require "Composer/Autoload/ClassLoader.php";

$manifest = json_decode(file_get_contents("$argv[1]/composer.json"), true);
$loader = new Composer\Autoload\ClassLoader();
foreach (["autoload", "autoload-dev"] as $section) {
    foreach (["psr-4" => "addPsr4", "psr-0" => "add"] as $standard => $add) {
        foreach ($manifest[$section][$standard] ?? [] as $prefix => $folders) {
            $loader->$add($prefix, array_map(fn($folder) => "$argv[1]/$folder", (array) $folders));
        }
    }
}
while ($line = fgets(STDIN)) {
    echo $loader->findFile(ltrim(explode("\t", trim($line))[1], "\\")) ?: "", "\n";
}
