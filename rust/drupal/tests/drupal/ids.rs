//! Services, routes, permissions and types in strings.

use proptest::prelude::*;

use crate::support::{MODULE, Site};

const SERVICES: &str = "broken mail.alias mail.circle mail.sender";
const PERMISSIONS: &str = "access content edit one's own";

#[test]
fn what_a_string_is_taken_for() {
    let site = Site::drupal();
    for (code, expected) in [
        (r"\Drupal::service('‸');", SERVICES),
        (r#"\Drupal::service("ma‸"#, SERVICES),
        (r"\Drupal::service('mail.s‸');", "alias circle sender"),
        ("$this->container->get('‸');", SERVICES),
        ("function f(#[Autowire(service: '‸')] $a) {}", SERVICES),
        ("$form_state->get('‸');", ""),
        ("Url::fromRoute('‸');", "node.add"),
        ("Url::fromRoute('a', ['‸']);", ""),
        ("Link::createFromRoute('‸');", ""),
        ("Link::createFromRoute(t('a'), '‸');", "node.add"),
        (r"\Drupal\Core\Url::build('‸');", "node.add"),
        ("$a = ['route_name' => '‸'];", "node.add"),
        ("$account->hasPermission('‸');", PERMISSIONS),
        ("$account->hasPermission('access c‸');", "content"),
        ("function user(array $permissions) {} user(['a', '‸']);", PERMISSIONS),
        ("$a = ['#type' => '‸'];", "table textfield"),
        ("$a['b']['#type'] = '‸';", "table textfield"),
        ("$a = ['#title' => '‸'];", ""),
        ("function query($entity_type) {} query('‸');", "node"),
        (r"\Drupal::entityTypeManager()->getStorage('‸');", "node"),
    ] {
        assert_eq!(site.triggers(MODULE, &format!("<?php {code}")), expected, "{code}");
    }
}

#[test]
fn a_quote_in_an_id_is_escaped() {
    let chosen = Site::drupal().choose(MODULE, "<?php user_access('ed‸');", "edit one's own");
    assert_eq!(chosen, r"<?php user_access('edit one\'s own');");
}

#[test]
fn drupal_7_lists_them_in_hooks() {
    let module = "<?php
        function old_permission() { return array('see all' => array('title' => t('a')), 'fly' => ['title' => 'b']); }
        function old_element_info() { $types['dial'] = array('#input' => TRUE); $types['dial']['#a'] = 1; return $types; }";
    let site = Site::with(&[("old.module", module)]);
    assert_eq!(site.triggers("a.php", "<?php user_access('‸');"), "fly see all");
    assert_eq!(site.triggers("a.php", "<?php array('#type' => '‸');"), "dial");
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    #[test]
    fn a_broken_entry_costs_only_itself(broken in r#"([a-cé:'"\[\]{}&*!|>@#, -]|\n    ){0,20}"#) {
        let yaml = format!("services:\n  first: ~\n  x{broken}\n  last:\n    class: A\n");
        let site = Site::with(&[("a.services.yml", &yaml), ("a.module", "<?php class A { function b() {} }")]);
        prop_assert_eq!(site.triggers("a.php", r"<?php \Drupal::service('fi‸')").split(' ').any(|it| it == "first"), true);
        prop_assert_eq!(site.triggers("a.php", r"<?php \Drupal::service('last')->‸"), "b");
    }
}
