<?php
// Prints the calls in the files named on standard input, by PHP's own tokenizer, but for those of PHP's own functions and
// classes. Each line has the path, the kind, and the first byte and the text of the name's last part, with tabs between.
while (($path = fgets(STDIN)) !== false) {
    $path = rtrim($path, "\n");
    $tokens = array_values(array_filter(PhpToken::tokenize(file_get_contents($path)), fn($it) => !$it->isIgnorable()));
    $attributeEnds = [];
    foreach ($tokens as $at => $token) {
        if ($token->is([T_ATTRIBUTE, ord('[')])) {
            $attributeEnds[] = $token->is(T_ATTRIBUTE);
        } elseif ($token->is(ord(']'))) {
            array_pop($attributeEnds);
        }
        $isName = $token->is([T_STRING, T_NAME_QUALIFIED, T_NAME_FULLY_QUALIFIED]);
        if (!$isName || $at < 2 || !($tokens[$at + 1] ?? $token)->is('(')) {
            continue;
        }
        $before = $tokens[$at - 1];
        $kind = match (true) {
            $before->is([T_OBJECT_OPERATOR, T_NULLSAFE_OBJECT_OPERATOR]) => 'method',
            $before->is(T_DOUBLE_COLON) => 'static method',
            $before->is(T_NEW) => 'new',
            $before->is(T_FUNCTION), $before->is('&') && $tokens[$at - 2]->is(T_FUNCTION), end($attributeEnds) => null,
            default => 'function',
        };
        $isOwn = $kind === 'function' && function_exists($token->text)
            || $kind === 'new' && (class_exists($token->text, false) || $token->text === 'self');
        if ($kind !== null && !$isOwn) {
            $name = substr(strrchr("\\$token->text", '\\'), 1);
            echo implode("\t", [$path, $kind, $token->pos + strlen($token->text) - strlen($name), $name]), "\n";
        }
    }
}
