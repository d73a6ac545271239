<?php
// Prints the global functions of the files named on standard input, by PHP's own tokenizer: name, tab, parameter count.
while (($path = fgets(STDIN)) !== false) {
    $skipped = [T_WHITESPACE, T_COMMENT, T_DOC_COMMENT];
    $tokens = array_values(array_filter(PhpToken::tokenize(file_get_contents(rtrim($path, "\n"))), fn($it) => !$it->is($skipped)));
    [$inClass, $headers, $depth, $isGlobal] = [[false], [], 0, true];
    foreach ($tokens as $at => $token) {
        $isMember = $at > 0 && $tokens[$at - 1]->is([T_DOUBLE_COLON, T_USE]);
        $depth += $token->is([ord('(')]) - $token->is([ord(')')]);
        $isGlobal = $token->is(T_NAMESPACE) && !$isMember ? $tokens[$at + 1]->is('{') : $isGlobal;
        if ($token->is([T_CLASS, T_INTERFACE, T_TRAIT, T_ENUM]) && !$isMember && !$tokens[$at + 1]->is(['(', ':']) || $token->is(T_CLASS) && $tokens[$at - 1]->is(T_NEW)) {
            $headers[] = $depth;
        } elseif ($token->is([ord('{'), T_CURLY_OPEN, T_DOLLAR_OPEN_CURLY_BRACES])) {
            $inClass[] = end($headers) === $depth && array_pop($headers) !== null;
        } elseif ($token->is(ord('}'))) {
            array_pop($inClass);
        } elseif ($token->is(T_FUNCTION) && !$isMember && !end($inClass) && $isGlobal) {
            $name = $at + 1 + ($tokens[$at + 1]->text === '&');
            if ($tokens[$name]->text !== '(' && $tokens[$name + 1]->text === '(') {
                for ([$count, $next] = [0, $name]; !$tokens[$next]->is([ord('{'), ord(';')]); $next++) {
                    $count += $tokens[$next]->is(T_VARIABLE);
                }
                echo $tokens[$name]->text, "\t", $count, "\n";
            }
        }
    }
}
