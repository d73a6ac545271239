//! What follows `->` and `::`.

use crate::support::{CLASS, MODULE, Site};

const NODE: &str = "label load setTitle";
const MAILER: &str = "send";
const IMPORTS: &str =
    r"use Drupal\node\NodeInterface; use Drupal\node\Entity\Node; use Drupal\post\{Base, Mailer, Speed};";

#[track_caller]
fn check(samples: &[(&str, &str)]) {
    let site = Site::drupal();
    for (code, expected) in samples {
        assert_eq!(site.triggers(MODULE, &format!("<?php {IMPORTS} {code}")), *expected, "{code}");
    }
}

#[test]
fn static_members() {
    check(&[
        (r"\Drupal::‸", "$open VERSION entityTypeManager service"),
        (r"Drupal::$o‸", "open"),
        ("Speed::‸", "Fast cases from tryFrom"),
        ("Speed::Fast->‸", "cases from name tryFrom value"),
        ("Unknown::‸", ""),
    ]);
}

#[test]
fn chains() {
    check(&[
        ("Node::load(1)->‸", NODE),
        ("Node::load(1)?->setTitle('a')\n  // More.\n  ->setTitle(f(1))->l‸", NODE),
        ("(new Mailer($a))->‸", MAILER),
        ("new Mailer($a)->‸", MAILER),
        ("if ($a) (new Mailer)->‸", MAILER),
        (r#"$a = new Mailer; f("é {$b} {$a->s‸} é");"#, MAILER),
        ("$a = new Mailer; f('{$a->s‸}');", ""),
        ("node_list()[0]->‸", NODE),
        ("node_list()->‸", ""),
        ("Node::load(1)->field_tags->‸", "isEmpty"),
        ("Node::load(1)->field_tags->entity->‸", "label load"),
        ("foreach (Node::load(1)->field_tags as $item) { $item->‸ }", "view"),
        ("Node::load(1)->label()->‸", ""),
    ]);
}

#[test]
fn services_and_storages() {
    check(&[
        (r"\Drupal::service('mail.sender')->‸", MAILER),
        (r"\Drupal::service('mail.alias')->‸", MAILER),
        (r"\Drupal::service(Mailer::class)->‸", MAILER),
        (r"\Drupal::service('mail.circle')->‸", ""),
        (r"\Drupal::service('mail.sender' . $a)->‸", ""),
        ("$container->get('mail.sender')->‸", MAILER),
        ("$config->get('mail.sender')->‸", ""),
        (r"\Drupal::entityTypeManager()->getStorage('node')->‸", "countRevisions load loadMultiple"),
        (r"$s = \Drupal::entityTypeManager()->getStorage('node'); $s->load(1)->‸", NODE),
        (r"\Drupal::entityTypeManager()->getStorage($a)->loadMultiple([])[1]->‸", "label load"),
    ]);
}

#[test]
fn variables() {
    check(&[
        ("function f(?NodeInterface &$a) { $a->‸ }", NODE),
        ("/** @param Mailer[] $a */ function f(array $a) { foreach ($a as $k => $v) { $v->‸ } }", MAILER),
        ("/** @param Mailer[] $a */ function f(array $a) { foreach ($a as $k => $v) { $k->‸ } }", ""),
        ("$all = node_list(); $a = reset($all); $a->‸", NODE),
        ("$a = new Node(); $a = new Mailer(); $a->‸", MAILER),
        ("$a = new Node(); $a = unknown(); $a->‸", ""),
        ("$a = new Node(); if ($b) { $a = new Mailer(); } $a->‸", "label load send setTitle"),
        ("$a = new Node(); $a = $a->‸", NODE),
        ("$a = $b ? NULL : ($c ?? new Mailer()); $a->‸", MAILER),
        ("$a = new Mailer() == $b; $a->‸", ""),
        ("$a[] = new Mailer(); $a[0]->‸", MAILER),
        ("/** @var Mailer $a */ $a = new Node(); $a->‸", MAILER),
        ("/** @var $a Mailer */ $a->‸", MAILER),
        ("/** @var Mailer $a */ $a = f(); $a = new Node(); $a->‸", NODE),
        ("if ($a instanceof Mailer) { $a->‸", MAILER),
        ("if ($a->b instanceof Mailer) { $a->b->‸", MAILER),
        (
            r"try {} catch (\LogicException $e) { $e->getPrevious()->getT‸",
            "__toString getCode getFile getLine getMessage getPrevious getTrace getTraceAsString",
        ),
    ]);
}

#[test]
fn a_variable_ends_with_its_function() {
    check(&[
        ("$a = new Mailer(); function f() { $a->‸ }", ""),
        ("function f() { $a = new Mailer(); } $a->‸", ""),
        ("$a = new Mailer(); f(function () use ($a) { $a->‸ });", MAILER),
        ("$a = new Mailer(); f(function () { $a->‸ });", ""),
        ("$a = new Mailer(); f(fn(Node $a) => $a->‸);", NODE),
        ("$a = new Mailer(); f(fn(Node $a) => 1); $a->‸", MAILER),
    ]);
}

#[test]
fn inside_a_class() {
    let class =
        |members: &str, code: &str| format!("class Cart extends Base {{ {members} function f() {{ {code} }} }}");
    check(&[
        (&class("private $own;", "$this->‸"), "build create f injected mock own untyped"),
        (&class("", "parent::‸"), "build create mock untyped"),
        (&class("", "$this->injected->‸"), MAILER),
        (&class("", "$this->untyped()->‸"), MAILER),
        (&class("", "$this->mock(Node::class)->‸"), "label load send setTitle"),
        (&class("private ?Mailer $a, $b;", "$this->b->‸"), MAILER),
        (&class("/** @var Mailer */ protected $a;", "$this->a->‸"), MAILER),
        (&class("function __construct(private readonly Mailer $a) {}", "$this->a->‸"), MAILER),
        (&class("protected $a; function __construct(Mailer $m) { $this->a = $m; }", "$this->a->‸"), MAILER),
        ("/** @method Mailer mailer(int $a) */ class A {} (new A)->mailer()->‸", MAILER),
        ("$a = new class extends Base { function g() {} }; $a->‸", "create g"),
    ]);
}

#[test]
fn half_typed_code_costs_only_itself() {
    check(&[
        ("class A { function f() { if (g($this->‸\n }\n public function later() {} }", "f later"),
        ("class A { function f() { if (1) { $this->‸\n }\n public function later() {} }", "f later"),
        ("class A { public function\n public function f() { $this->‸", "f"),
        ("class A extends A { function f() { return $this->f(); } } (new A)->f()->‸", ""),
        ("// $a = new Mailer(); $a->‸", ""),
    ]);
}

#[test]
fn a_row_has_the_inherited_summary_and_no_second_brackets() {
    let site = Site::drupal();
    let row = |code: &str| site.complete(CLASS, &format!("<?php {IMPORTS} Node::load(1)->{code}")).rows.remove(0);
    let whole = row("‸");
    assert_eq!((&*whole.snippet, &*whole.details.text), (r"label(${1:\$language = NULL})", "Gets the label."));
    assert_eq!(row("la‸bel ()").snippet, "label");
}

#[test]
fn no_depth_overflows_the_stack() {
    let (site, times) = (Site::drupal(), 20_000);
    for code in [
        format!("{}new Mailer{}->‸", "(".repeat(times), ")".repeat(times)),
        format!("$a = new Mailer; {} $a->‸", "$a = $a ?? $a;".repeat(times)),
        format!("/** @var {}Mailer{} $a */ $a->‸", "array<".repeat(times), ">".repeat(times)),
    ] {
        assert!(["", MAILER].contains(&&*site.triggers(MODULE, &format!("<?php {IMPORTS} {code}"))));
    }
    assert_eq!(
        site.triggers(MODULE, &format!("<?php {IMPORTS} Node::load(1){}->‸", "->setTitle()".repeat(2000))),
        NODE
    );
}
