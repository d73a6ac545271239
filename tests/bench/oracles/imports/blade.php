<?php
// The file that Laravel's view finder picks. Illuminate must be on PHP's include path.
require "Illuminate/View/autoload.php";

$finder = new Illuminate\View\FileViewFinder(new Illuminate\Filesystem\Filesystem(), ["$argv[1]/resources/views"]);
while ($line = fgets(STDIN)) {
    try {
        echo $finder->find(explode("\t", trim($line))[1]), "\n";
    } catch (InvalidArgumentException) {
        echo "\n";
    }
}
