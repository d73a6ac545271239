//! Hooks and overrides.

use crate::support::{CLASS, MODULE, Site};

const HOOKS: &str = "modules/shop/src/Hook/ShopHooks.php";
const START: &str = "<?php\nnamespace Drupal\\shop\\Hook;\n\nuse Drupal\\Core\\Hook\\Attribute\\Hook;\n\nclass A {\n  ";

#[test]
fn a_hook_comes_with_its_imports_and_its_comment() {
    assert_eq!(
        Site::drupal().choose(MODULE, "<?php\n\nfunction help‸\n", "shop_help"),
        "<?php\n\nuse Drupal\\Core\\Routing\\RouteMatchInterface;\nuse Drupal\\Core\\Url;\n\n\
         /**\n * Implements hook_help().\n */\nfunction shop_help($name, ?RouteMatchInterface $match, \
         $how = RouteMatchInterface::ANY, $all = PHP_INT_MAX): Url|array {\n\t$0\n}\n"
    );
}

#[test]
fn what_is_there_already_is_not_added_again() {
    let site = Site::drupal();
    let chosen = site.choose(MODULE, "<?php /** Mine. */ function shop_h‸($a) {}", "shop_help");
    assert_eq!(chosen, "<?php /** Mine. */ function shop_help($a) {}");
    assert!(site.choose(MODULE, "<?php /** @} */\n\nfunction cron‸", "shop_cron").contains("Implements"));
    assert_eq!(site.triggers(MODULE, "<?php function shop_cron() {} function cron‸"), "");
}

#[test]
fn a_samples_missing_import_is_made_good() {
    let chosen = Site::drupal().choose(MODULE, "<?php\nfunction hook_node‸", "hook_node_view");
    assert!(chosen.contains(r"use Drupal\node\NodeInterface;"), "{chosen}");
    assert!(chosen.contains("function shop_node_view(NodeInterface $node, stdClass $extra)"), "{chosen}");
}

#[test]
fn a_hook_is_named_after_the_extension() {
    let site = Site::drupal();
    site.write("themes/olive/olive.info.yml", "");
    site.write("sites/old/views.info", "");
    site.write("sites/old/views_ui.info", "");
    for (name, expected) in [
        ("modules/shop/includes/admin.inc", "shop_cron"),
        ("modules/shop/sub/sub.module", "sub_cron"),
        ("themes/olive/theme-settings.php", "olive_cron"),
        ("themes/dark-blue/template.php", "dark_blue_cron"),
        ("sites/old/views_ui.admin.inc", "views_ui_cron"),
        ("sites/old/includes/cache.inc", "views_cron"),
        ("index.php", ""),
    ] {
        assert_eq!(site.triggers(name, "<?php function cron‸"), expected, "{name}");
    }
    assert_eq!(site.triggers(MODULE, "<?php namespace A; function cron‸"), "");
}

#[test]
fn a_hook_as_a_method() {
    let site = Site::drupal();
    let choose = |code: &str, trigger| site.choose(HOOKS, &format!("{START}{code}\n}}"), trigger).replace(START, "");
    assert_eq!(
        choose("public function cr‸", "cron"),
        "/**\n   * Implements hook_cron().\n   */\n  #[Hook('cron')]\n  public function cron(): void {\n\t$0\n}\n}"
    );
    assert_eq!(
        choose("cr‸", "cron"),
        "/**\n * Implements hook_cron().\n */\n#[Hook('cron')]\npublic function cron(): void {\n\t$0\n}\n}"
    );
    assert_eq!(choose("#[Hook('cr‸')]", "cron"), "#[Hook('cron')]\n  public function cron(): void {\n  }\n}");
    assert_eq!(choose("#[Hook('cr‸')]\n  function run() {}", "cron"), "#[Hook('cron')]\n  function run() {}\n}");
    let filled = choose("#[Hook('form_node_form_alter')]\n  public function ‸", "formNodeFormAlter");
    assert!(filled.contains("function formNodeFormAlter(&$form, EntityInterface $entity)"), "{filled}");
    assert_eq!(site.triggers(HOOKS, &format!("{START}#[Hook('‸')]")), "cron form_FORM_ID_alter help node_view");
}

#[test]
fn overrides() {
    let site = Site::drupal();
    let class = |code: &str| format!("<?php\nclass Cart extends \\Drupal\\post\\Base {{\n  {code}\n}}");
    for (code, expected) in [
        ("‸", "build create"),
        ("public function ‸", "build"),
        ("public static function ‸", "create"),
        ("private function ‸", ""),
        ("function build() {} ‸", "create"),
    ] {
        assert_eq!(site.triggers(CLASS, &class(code)), expected, "{code}");
    }
    let chosen = site.choose(CLASS, &class("b‸"), "build");
    assert!(chosen.starts_with("<?php\n\nuse Drupal\\node\\NodeInterface;\n"), "{chosen}");
    assert!(chosen.contains("{@inheritdoc}\n */\nprotected function build(NodeInterface $node): array {"), "{chosen}");
}
