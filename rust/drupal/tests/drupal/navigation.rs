//! Definitions, descriptions, signatures and uses of classes, members and ids.

use ferrite_language::{Block, ErrorKind, Language, Reach};

use crate::support::{MODULE, Site};

const START: &str = r"<?php use Drupal\node\Entity\Node; use Drupal\post\Mailer as Post; ";

#[test]
fn definitions() {
    let site = Site::drupal();
    for (code, expected) in [
        ("new Po‸st();", Ok("class Mailer {")),
        (r"use Acme\No‸de as B;", Ok("class Node {}")),
        ("/** @var Po‸st $a */", Ok("class Mailer {")),
        ("/** Implements hook_cr‸on(). */", Ok("function hook_cron(): void {}")),
        ("Node::lo‸ad(1);", Ok("public static function load($id);")),
        (r"\Drupal::VER‸SION;", Ok("const VERSION = '11';")),
        (r"\Drupal::$op‸en;", Ok("public static $open;")),
        (r"\Drupal::service('mail.se‸nder');", Ok("mail.sender:")),
        ("Url::fromRoute('node.‸add');", Ok("node.add:")),
        ("['#type' => 'ta‸ble'];", Ok("class Table {}")),
        ("Url::fromRoute('entity.‸node');", Err(ErrorKind::Unsure)),
        ("$unknown->se‸nd();", Err(ErrorKind::Unsure)),
        ("(new Post)->lo‸ad();", Err(ErrorKind::Nothing)),
        ("new Exce‸ption();", Err(ErrorKind::Nothing)),
        ("tra‸ns();", Err(ErrorKind::Nothing)),
    ] {
        let found = site.ask(MODULE, &[START, code].concat(), |it| it.definition());
        let sources = found.map(|places| places.all.into_iter().map(|place| place.source).collect::<String>());
        assert_eq!(sources.as_deref().map_err(|error| error.kind), expected, "{code}");
    }
}

#[test]
fn an_override_is_described_by_what_it_inherits() {
    let site = Site::drupal();
    let found =
        site.ask(MODULE, &[START, "Node::load(1)->la‸bel();"].concat(), |it| it.describe(Reach::Name).unwrap());
    assert_eq!((&*found.signature, &*found.origin), ("label($language = NULL)", r"Drupal\node\Entity\Node"));
    assert_eq!(found.text, Vec::from_iter(Block::plain("Gets the label.")));
}

#[test]
fn signatures() {
    let site = Site::drupal();
    for (code, name, label, text) in [
        ("Node::load(1)->label(‸", "label", "$language = NULL", "In which."),
        ("new Post($a, ‸);", "Post", "$retries = 3", ""),
        (r"\Drupal::service('mail.alias')->send(to: ['a', ‸]);", "send", "string $to", ""),
        ("throw new LogicException('a', ‸", "LogicException", "int $code = 0", ""),
    ] {
        let found = site.ask(MODULE, &[START, code].concat(), |it| it.signature().unwrap());
        let current = &found.parameters[found.current.unwrap()];
        assert_eq!((&*found.name, &*current.label, &*current.text), (name, label, text));
    }
}

#[test]
fn uses_say_how_sure_they_are() {
    let site = Site::drupal();
    let uses = |code: &str| {
        let all = site.ask(MODULE, &[START, code].concat(), |it| it.references().unwrap().all);
        all.into_iter().filter(|it| it.path.is_none()).map(|it| (it.line, it.doubt.is_some())).collect::<Vec<_>>()
    };
    let methods = "\n(new Node)->la‸bel();\n$a->label();\nnode_list()[0]->label();\n(new Post)->label(); $b->label;";
    assert_eq!(uses(methods), [(2, false), (3, true), (4, true)]);
    assert_eq!(uses("\nnew Po‸st;\nnew Mailer;\n\\Drupal\\post\\Mailer::class;"), [(1, false), (2, false), (4, false)]);
    assert_eq!(uses("\nUrl::fromRoute('node‸.add');\nt('node.add');"), [(2, false)]);
}
